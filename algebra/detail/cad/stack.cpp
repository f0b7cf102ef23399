#include <exact4/algebra/detail/cad/stack.hpp>

#include <algorithm>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::cad {
namespace {

/// The number with the fewest binary digits in a closed interval.
Rational shortest_in(const FineInterval& range) {
  if (!has_sign(range)) return 0;
  if (range.high < 0) return -shortest_in(-range);
  const mpz_class difference = (range.low - 1) ^ range.high;
  const long dropped = bit_length(difference) - 1;
  const mpz_class digits = range.high >> dropped;
  const long exponent = dropped - range.bits;
  return exponent >= 0 ? to_rational(digits << exponent, 1)
                       : to_rational(digits, mpz_class(1) << -exponent);
}

/// A point that keeps clear of both sections, so that the roots above it lie well apart.
Rational sample_between(const FineInterval& below, const FineInterval& above) {
  const mpz_class margin = (above.low - below.high) / 4 + 1;
  return shortest_in({below.high + margin, above.low - margin, below.bits});
}

/// Whether sample_between() has room.
bool leave_gap(const FineInterval& below, const FineInterval& above) {
  return above.low - below.high >= 4;
}

Rational integer_above(const FineInterval& range) {
  if (range.high < 0) return range.upper_exponent() < 0 ? 1 : 0;
  return to_rational(((range.high >> (range.bits - 1)) + 3) / 2, 1);
}

}  // namespace

void Stack::signs_at(std::size_t position, std::vector<Sign>& signs) const {
  signs.resize(fibers_.size());
  for (std::size_t i = 0; i < fibers_.size(); ++i) {
    Sign sign = fibers_[i].leading_sign;
    for (const FiberRoot& root : fibers_[i].roots) {
      const std::size_t place = 2 * root.section + 1;
      if (place == position) sign = Sign::zero;
      if (place > position && root.multiplicity % 2 == 1) sign = -sign;
    }
    signs[i] = sign;
  }
}

void Stack::choose_samples(Tower& tower) {
  tower.budget().spend(1000.0 * size());
  if (sections_.empty()) {
    sector_samples_.emplace_back(0);
    return;
  }
  const auto fine = [&](std::size_t section, Fine precision) {
    Fiber& fiber = fibers_[sections_[section].fiber];
    return fiber.enclose(fiber.roots[sections_[section].root], tower, precision);
  };
  const auto at_hand = [&](std::size_t section) {
    const FiberRoot& root = fibers_[sections_[section].fiber].roots[sections_[section].root];
    return root.fine.empty() ? FineInterval::of(root.coarse, tower.first_fine().bits())
                             : root.fine[0];
  };
  sector_samples_.reserve(sections_.size() + 1);
  FineInterval below = at_hand(0);
  sector_samples_.push_back(-integer_above(-below));
  for (std::size_t section = 1; section < sections_.size(); ++section) {
    FineInterval above = at_hand(section);
    for (Fine precision = tower.first_fine(); !leave_gap(below, above); ++precision) {
      below = fine(section - 1, precision);
      above = fine(section, precision);
    }
    sector_samples_.push_back(sample_between(below, above));
    below = above.with_bits(tower.first_fine().bits());
  }
  sector_samples_.push_back(integer_above(below));
}

void Stack::push_sample(std::size_t position, Tower& tower) const {
  if (position % 2 == 0) {
    tower.push(sector_samples_[position / 2]);
  } else {
    const RootIndex index = sections_[position / 2];
    tower.push(fibers_[index.fiber].quotient(), fibers_[index.fiber].roots[index.root]);
  }
}

/// The tower's last coordinate is known to be one of the fiber's roots.
std::size_t Stack::locate_root_of(Fiber fiber, Tower& tower) const {
  std::vector<FiberRoot> candidates = std::move(fiber.roots);
  for (Fine precision = tower.first_fine(); candidates.size() > 1; ++precision) {
    const FineInterval point = tower.enclose(tower.size() - 1, precision);
    for (FiberRoot& root : candidates) fiber.enclose(root, tower, precision);
    std::erase_if(candidates, [&](const FiberRoot& root) {
      return !may_meet(root.fine[precision.tier], point);
    });
  }
  return 2 * candidates.at(0).section + 1;
}

std::size_t Stack::locate(Tower& tower) const {
  const int variable = tower.size() - 1;
  std::size_t first = 0;
  std::size_t last = sections_.size();
  while (first < last) {
    const std::size_t middle = first + (last - first) / 2;
    const Fiber& fiber = fibers_[sections_[middle].fiber];
    FiberRoot root = fiber.roots[sections_[middle].root];
    const CoarseInterval point = tower.enclose(variable, Coarse{});
    bool is_above = is_below(root.coarse, point);
    if (may_meet(root.coarse, point)) {
      if (tower.is_zero(Expression(fiber.quotient().form->exact)))
        return locate_root_of(fiber, tower);
      Fiber own(fiber.quotient());
      Fine precision = tower.first_fine();
      while (may_meet(own.enclose(root, tower, precision), tower.enclose(variable, precision))) {
        ++precision;
      }
      is_above = is_below(root.fine[precision.tier], tower.enclose(variable, precision));
    }
    if (is_above) {
      first = middle + 1;
    } else {
      last = middle;
    }
  }
  return 2 * first;
}

}  // namespace exact4::detail::cad
