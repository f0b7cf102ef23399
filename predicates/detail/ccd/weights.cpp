#include <exact4/predicates/detail/ccd/exact_motion.hpp>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

bool vanishes(const Cubic& p, const Algebraic& time) {
  return exact4::sign_at(p.to_univariate(), time) == Sign::zero;
}

Algebraic value_at(const Cubic& p, const Algebraic& time) {
  const Univariate reduced = p.to_univariate() % time.minimal_polynomial();
  Algebraic value;
  for (int power = reduced.degree(); power >= 0; --power) {
    value = value * time + reduced.coefficient(power);
  }
  return value;
}

}  // namespace

std::array<Algebraic, 4> ExactMotion::weights_at(const Algebraic& time) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (vanishes(normal_[axis], time)) continue;
    const Algebraic whole = value_at(normal_[axis], time);
    const auto share = [&](std::size_t side) { return value_at(sides(axis)[side], time) / whole; };
    const Algebraic u = share(0);
    const Algebraic v = share(1);
    if (kind_ == PairKind::vertex_face) return {1, share(2), u, v};
    return {1 - u, u, 1 - v, v};
  }
  return weights_on_boundary(time);
}

// A collapsed polygon is the union of its sides, and lies on a line through the origin.
std::array<Algebraic, 4> ExactMotion::weights_on_boundary(const Algebraic& time) {
  // Where the origin lies between two corners, from 0 to 1.
  const auto position = [&](std::size_t from, std::size_t to) -> std::optional<Algebraic> {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Cubic start = corner(from, axis);
      if (vanishes(start, time)) continue;
      const Cubic end = corner(to, axis);
      if (exact4::sign_at(start.to_univariate() * end.to_univariate(), time) == Sign::positive) {
        return std::nullopt;
      }
      Cubic length;
      length.set_difference(start, end);
      return value_at(start, time) / value_at(length, time);
    }
    return 0;
  };
  // The sides named here join all the corners, so they cover the line's part of the polygon.
  const bool is_face = kind_ == PairKind::vertex_face;
  if (const auto u = position(0, 1)) {
    return is_face ? std::array<Algebraic, 4>{1, 1 - *u, *u, 0}
                   : std::array<Algebraic, 4>{1 - *u, *u, 1, 0};
  }
  if (const auto v = position(0, 2)) {
    return is_face ? std::array<Algebraic, 4>{1, 1 - *v, 0, *v}
                   : std::array<Algebraic, 4>{1, 0, 1 - *v, *v};
  }
  if (const auto v = is_face ? std::nullopt : position(1, 3)) return {0, 1, 1 - *v, *v};
  throw ArgumentError("the primitives do not touch at this time");
}

}  // namespace exact4::detail
