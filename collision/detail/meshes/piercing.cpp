#include <exact4/collision/detail/meshes/piercing.hpp>

#include <algorithm>

#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/predicates/detail/minors.hpp>

namespace exact4::detail {
namespace {

constexpr Minor volume(std::uint8_t a, std::uint8_t b, std::uint8_t c, std::uint8_t d) {
  return {3, {{{b, a}, {c, a}, {d, a}}}};
}

constexpr std::array heights_over_face{volume(2, 3, 4, 0), volume(2, 3, 4, 1)};
constexpr std::array turns_round_sides{volume(0, 1, 2, 3), volume(0, 1, 3, 4), volume(0, 1, 4, 2)};

/// Boxes that merely touch count as apart, which spares flat grids their zero determinants.
bool boxes_are_apart(const std::array<PointView, 5>& points) {
  if (std::ranges::any_of(points, &PointView::exact)) return false;
  bool are_apart = false;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto at = [&](std::size_t point) { return points[point].nearest[axis]; };
    are_apart |= std::max(at(0), at(1)) <= std::min(std::min(at(2), at(3)), at(4));
    are_apart |= std::min(at(0), at(1)) >= std::max(std::max(at(2), at(3)), at(4));
  }
  return are_apart;
}

bool signs_show_piercing(Minors& minors) {
  const Sign side = minors.sign(heights_over_face[0]);
  if (side == Sign::zero || minors.sign(heights_over_face[1]) != -side) return false;
  // The three turns sum to the second height less the first, so they can only agree on its sign.
  return std::ranges::all_of(turns_round_sides,
                             [&](const Minor& turn) { return minors.sign(turn) == -side; });
}

}  // namespace

bool pierces(const std::array<PointView, 5>& points, std::uint64_t& exact_fallbacks) {
  if (boxes_are_apart(points)) return false;
  Minors minors(3);
  for (const PointView& point : points) minors.add(point);
  const bool found = signs_show_piercing(minors);
  exact_fallbacks += minors.width() == IntegerWidth::not_needed_yet ? 0 : 1;
  return found;
}

Rational piercing_share(const std::array<PointView, 5>& points) {
  Minors minors(3);
  for (const PointView& point : points) minors.add(point);
  mpz_class first;
  mpz_class second;
  minors.scaled_value(heights_over_face[0], first);
  minors.scaled_value(heights_over_face[1], second);
  return to_rational(mpq_class(first) / mpq_class(first - second));
}

}  // namespace exact4::detail
