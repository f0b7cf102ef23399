// The stage of Tower that works in intervals.

#include <exact4/algebra/detail/cad/tower.hpp>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::cad {
namespace {

FineInterval enclosure_of(const Algebraic& value, long bits) {
  if (AlgebraAccess::root(value) == nullptr) {
    const mpq_class exact = to_mpq(AlgebraAccess::rational(value));
    return FineInterval::of(exact, exact, bits);
  }
  const RationalInterval range = value.enclosure(static_cast<int>(bits));
  return FineInterval::of(to_mpq(range.low), to_mpq(range.high), bits);
}

}  // namespace

Tower::Tower(int variable_count, Budget& budget)
    : variable_count_(variable_count), budget_(&budget) {
  coordinates_.reserve(variable_count);
}

void Tower::push(const Algebraic& value) {
  Coordinate& coordinate = coordinates_.emplace_back();
  coordinate.given = value;
  const double nearest = value.to_double();
  coordinate.coarse_powers.push_back(CoarseInterval::around(nearest, nearest));
}

void Tower::push(const Quotient& polynomial, const FiberRoot& root) {
  Coordinate& coordinate = coordinates_.emplace_back();
  coordinate.fiber = Fiber(polynomial);
  coordinate.root = root;
  // Everything above inherits this width, so a poor one is worth mending at once.
  if (!(root.coarse.high - root.coarse.low < 0x1p-40 * (1 + std::abs(root.coarse.low)))) {
    coordinate.fiber.enclose(coordinate.root, *this, first_fine());
  }
  coordinate.coarse_powers.push_back(coordinate.root.coarse);
}

CoarseInterval Tower::power(Expression::Power power, Coarse /*precision*/) {
  std::vector<CoarseInterval>& powers = coordinates_[power.variable].coarse_powers;
  while (std::cmp_less(powers.size(), power.exponent)) powers.push_back(powers.back() * powers[0]);
  return powers[power.exponent - 1];
}

const FineInterval& Tower::power(Expression::Power power, Fine precision) {
  Coordinate& coordinate = coordinates_[power.variable];
  if (std::cmp_less_equal(coordinate.fine_powers.size(), precision.tier)) {
    coordinate.fine_powers.resize(precision.tier + 1);
  }
  std::vector<FineInterval>& powers = coordinate.fine_powers[precision.tier];
  if (powers.empty()) {
    powers.push_back(coordinate.given
                         ? enclosure_of(*coordinate.given, precision.bits())
                         : coordinate.fiber.enclose(coordinate.root, *this, precision));
  }
  while (std::cmp_less(powers.size(), power.exponent)) {
    precision.spend(1, powers.back().upper_exponent());
    powers.push_back(powers.back() * powers[0]);
  }
  return powers[power.exponent - 1];
}

CoarseInterval Tower::evaluate(const Expression& expression, Coarse precision) {
  CoarseInterval sum;
  std::size_t next = 0;
  for (const Expression::Term& term : expression.terms) {
    CoarseInterval product = term.coarse;
    for (; next < term.powers_end; ++next) product *= power(expression.powers[next], precision);
    sum += product;
  }
  return sum;
}

FineInterval Tower::evaluate(const Expression& expression, Fine precision) {
  precision.spend(expression.powers.size() + 1, expression.height_bits);
  FineInterval sum = precision.between(0, 0);
  FineInterval product;
  std::size_t next = 0;
  for (const Expression::Term& term : expression.terms) {
    if (next == term.powers_end) {
      sum += precision.integer(term.coefficient);
    } else if (next + 1 == term.powers_end) {
      sum.add_product(term.coefficient, power(expression.powers[next++], precision));
    } else {
      product = power(expression.powers[next++], precision);
      for (; next < term.powers_end; ++next) product *= power(expression.powers[next], precision);
      sum.add_product(term.coefficient, product);
    }
  }
  return sum;
}

bool Tower::intervals_exclude_zero(const Expression& expression) {
  budget_->spend(15.0 * expression.terms.size());
  if (has_sign(evaluate(expression, Coarse{}))) return true;
  // How far to climb is a matter of speed alone: the exact stage decides whatever is left.
  const long enough = std::min(256 + expression.height_bits, 4096L);
  for (Fine precision = first_fine(); precision.bits() <= enough; ++precision) {
    if (has_sign(evaluate(expression, precision))) return true;
  }
  return false;
}

bool Tower::is_zero(const Expression& expression) {
  if (expression.powers.empty()) return expression.terms.empty();
  return !intervals_exclude_zero(expression) && vanishes(expression.exact);
}

std::size_t Tower::only_vanishing(const std::vector<Multivariate>& candidates) {
  if (candidates.size() == 1) return 0;
  std::vector<std::pair<std::size_t, Expression>> open;
  open.reserve(candidates.size());
  for (const Multivariate& candidate : candidates) open.emplace_back(open.size(), candidate);
  const auto weed = [&](auto precision) {
    std::erase_if(open,
                  [&](const auto& entry) { return has_sign(evaluate(entry.second, precision)); });
  };
  weed(Coarse{});
  for (Fine precision = first_fine(); open.size() > 1; ++precision) weed(precision);
  return open.at(0).first;
}

}  // namespace exact4::detail::cad
