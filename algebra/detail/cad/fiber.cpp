#include <exact4/algebra/detail/cad/fiber.hpp>

#include <utility>

#include <exact4/algebra/detail/cad/tower.hpp>

namespace exact4::detail::cad {
namespace {

/// Empty unless the leading coefficient has a sign.
template <class Precision>
Coefficients<Precision> evaluated(const Form& form, Tower& tower, Precision precision) {
  Coefficients<Precision> p;
  p.reserve(form.coefficients.size());
  for (const Expression& c : form.coefficients) p.push_back(tower.evaluate(c, precision));
  if (!has_sign(p.back())) p.clear();
  return p;
}

}  // namespace

template <class Precision>
Coefficients<Precision> Fiber::compute_coefficients(Tower& tower, Precision precision) const {
  Coefficients<Precision> p = evaluated(*quotient_.form, tower, precision);
  if (p.empty() || quotient_.divisor == nullptr) return p;
  Coefficients<Precision> monic = evaluated(*quotient_.divisor, tower, precision);
  if (monic.empty()) return {};
  const std::size_t degree = monic.size() - 1;
  precision.spend(static_cast<double>(p.size()) * degree, p.front().upper_exponent());
  for (std::size_t i = 0; i < degree; ++i) monic[i] = monic[i] / monic.back();
  for (std::size_t top = p.size() - 1; top > degree; --top) {
    for (std::size_t i = 0; i < degree; ++i) p[top - degree + i] += -p[top] * monic[i];
  }
  p.erase(p.begin(), p.begin() + degree);
  return p;
}

const Coefficients<Fine>& Fiber::coefficients(Tower& tower, Fine precision) {
  if (std::cmp_less_equal(fine_.size(), precision.tier)) fine_.resize(precision.tier + 1);
  auto& known = fine_[precision.tier];
  if (!known) known = compute_coefficients(tower, precision);
  return *known;
}

bool Fiber::has_sign_at(const FineInterval& x, Tower& tower, Fine precision) {
  const Coefficients<Fine>& p = coefficients(tower, precision);
  if (p.empty()) return false;
  precision.spend(p.size(), p.front().upper_exponent());
  return has_sign(horner(p, x));
}

bool Fiber::isolate_roots(Tower& tower, std::optional<int> last_tier) {
  tower.budget().spend(quotient_.form->coarse_ticks);
  std::vector<Bracket<CoarseInterval>> rough;
  const Coefficients<Coarse> near = compute_coefficients(tower, Coarse{});
  if (!near.empty() && isolate(near, Coarse{}, rough)) {
    leading_sign = certain_sign(near.back());
    roots.reserve(rough.size());
    for (const auto& root : rough) roots.push_back({root.range, {}, root.slope, 1, quotient_});
    return true;
  }
  std::vector<Bracket<FineInterval>> brackets;
  for (Fine precision = tower.first_fine(); !last_tier || precision.tier <= *last_tier;
       ++precision) {
    const Coefficients<Fine>& p = coefficients(tower, precision);
    if (p.empty() || !isolate(p, precision, brackets)) continue;
    leading_sign = certain_sign(p.back());
    for (const auto& bracket : brackets) {
      roots.push_back({bracket.range.coarse(), {}, bracket.slope, 1, quotient_});
      for (Fine lower = tower.first_fine(); lower.tier < precision.tier; ++lower) {
        roots.back().fine.push_back(bracket.range.with_bits(lower.bits()));
      }
      roots.back().fine.push_back(bracket.range);
    }
    return true;
  }
  return false;
}

const FineInterval& Fiber::enclose(FiberRoot& root, Tower& tower, Fine precision) {
  while (std::cmp_less_equal(root.fine.size(), precision.tier)) {
    const Fine next{precision.budget, static_cast<int>(root.fine.size())};
    Bracket<FineInterval> bracket{root.fine.empty() ? FineInterval::of(root.coarse, next.bits())
                                                    : root.fine.back().with_bits(next.bits()),
                                  root.slope};
    const Coefficients<Fine>& p = coefficients(tower, next);
    if (!p.empty()) refine(p, next, bracket);
    narrow(root.coarse, bracket.range.coarse());
    root.fine.push_back(std::move(bracket.range));
  }
  return root.fine[precision.tier];
}

}  // namespace exact4::detail::cad
