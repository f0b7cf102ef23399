#include <exact4/structures/detail/partition/curved/strata.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/algebra/cad.hpp>

namespace exact4::detail::partition {
namespace {

int steepest_axis(const Polynomial& linear) {
  std::array<double, 4> slopes;
  for (std::size_t axis = 0; axis < 4; ++axis)
    slopes[axis] = std::abs(linear.derivative(axis)(Point{0, 0, 0, 0}).to_double());
  return static_cast<int>(std::ranges::max_element(slopes) - slopes.begin());
}

}  // namespace

Strata::Strata(const Cut& cut, const Box& root, std::uint64_t cad_budget) {
  const Polynomial& polynomial = cut.polynomial();
  if (polynomial.degree() == 1) {
    axis = steepest_axis(polynomial);
    sheets.emplace();
    return;
  }
  axis = static_cast<int>(polynomial.variable_count()) - 1;
  std::vector<Polynomial> family{polynomial};
  for (Polynomial next = polynomial.derivative(axis); next.degree() > 0;
       next = next.derivative(axis)) {
    family.push_back(next);
    derivatives.emplace_back(next, root);
  }
  try {
    const Cad cad(family, polynomial.variable_count(), {.budget = cad_budget, .threads = 1});
    for (const Stratum& stratum : cad.strata(0)) {
      const std::span<const Sign> signs = cad.signs(stratum.cell).subspan(1);
      if (stratum.free_variables.size() + 1 == cad.variable_count() &&
          std::ranges::count(signs, Sign::zero) == 0) {
        sheets.emplace(signs.begin(), signs.end());
      }
    }
  } catch (const LimitError&) {
    sheets.clear();
  }
}

std::size_t Strata::bytes() const {
  std::size_t total = 0;
  for (const Cut& derivative : derivatives) total += derivative.bytes();
  return total;
}

}  // namespace exact4::detail::partition
