#include <exact4/predicates/detail/ccd/exact_motion.hpp>

#include <algorithm>
#include <bit>
#include <climits>

#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {
namespace {

/// One axis of the four points, each at time 0 and then at time 1.
using Column = std::array<StackInteger, 8>;

void scale_doubles(const MotionView& motion, std::size_t axis, Column& column) {
  std::array<Dyadic, 8> values;
  int least = INT_MAX;
  for (std::size_t i = 0; i < 8; ++i) {
    Dyadic& value = values[i] = decode(motion.nearest[i / 2][2 * axis + i % 2]);
    if (value.mantissa == 0) continue;
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(value.mantissa));
    value = {value.mantissa >> zeros, value.exponent + zeros};
    least = std::min(least, value.exponent);
  }
  for (std::size_t i = 0; i < 8; ++i) {
    column[i].set(values[i].mantissa, values[i].mantissa == 0 ? 0 : values[i].exponent - least);
  }
}

void scale_rationals(const MotionView& motion, std::size_t axis, Column& column) {
  std::array<mpq_class, 8> values;
  mpz_class denominator = 1;
  for (std::size_t i = 0; i < 8; ++i) {
    values[i] = to_mpq(motion.exact[i / 2][2 * axis + i % 2]);
    denominator = lcm(denominator, values[i].get_den());
  }
  for (std::size_t i = 0; i < 8; ++i) {
    column[i].set(mpz_class(denominator / values[i].get_den() * values[i].get_num()));
  }
}

/// `result` must be zero.
void cross(const std::array<Cubic, 3>& left, const std::array<Cubic, 3>& right, std::size_t axis,
           Cubic& result) {
  result.add_product(left[(axis + 1) % 3], right[(axis + 2) % 3]);
  result.add_product(left[(axis + 2) % 3], right[(axis + 1) % 3], true);
}

}  // namespace

ExactMotion::ExactMotion(const MotionView& motion) : kind_(motion.kind) {
  const auto differences = differences_of(kind_);
  Column column;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    (motion.is_double() ? scale_doubles : scale_rationals)(motion, axis, column);
    for (std::size_t row = 0; row < 3; ++row) {
      const auto [to, from] = differences[row];
      auto& terms = rows_[row][axis].terms;
      terms[0].set_difference(column[2 * to], column[2 * from]);
      terms[1].set_difference(column[2 * to + 1], column[2 * from + 1]);
      terms[1].set_difference(terms[1], terms[0]);
    }
  }
  for (std::size_t axis = 0; axis < 3; ++axis) cross(rows_[1], rows_[2], axis, normal_[axis]);
}

Cubic ExactMotion::corner(std::size_t index, std::size_t axis) const {
  Cubic sum = rows_[0][axis];
  if ((index & 1) != 0) sum.set_sum(sum, rows_[1][axis]);
  if ((index & 2) != 0) sum.set_sum(sum, rows_[2][axis]);
  return sum;
}

std::span<const Cubic> ExactMotion::sides(std::size_t axis) {
  std::array<Cubic, 4>& list = sides_[axis];
  if (!has_sides_[axis]) {
    has_sides_[axis] = true;
    cross(rows_[2], rows_[0], axis, list[0]);
    cross(rows_[0], rows_[1], axis, list[1]);
    list[2].set_difference(normal_[axis], list[0]);
    if (kind_ == PairKind::vertex_face) {
      list[2].set_difference(list[2], list[1]);
    } else {
      list[3].set_difference(normal_[axis], list[1]);
    }
  }
  return std::span(list).first(corner_count());
}

bool ExactMotion::touches_at(const CubicRoot& time) {
  // The sides sum to a multiple of the normal. So if they agree and are not all zero, the shadow is
  // a true picture of the polygon's plane.
  for (std::size_t axis = 0; axis < 3; ++axis) {
    int common = 0;
    for (const Cubic& side : sides(axis)) {
      const int sign = time.sign_of(side);
      if (sign * common < 0) return false;
      if (sign != 0) common = sign;
    }
    if (common != 0) return true;
  }
  // A corner is the origin, or they all lie on one line through it. Either way the box decides.
  for (std::size_t axis = 0; axis < 3; ++axis) {
    int total = 0;
    for (std::size_t i = 0; i < corner_count(); ++i) total += time.sign_of(corner(i, axis));
    if (std::abs(total) == static_cast<int>(corner_count())) return false;
  }
  return true;
}

void ExactMotion::visit_contacts(const RootVisitor& visit) {
  Cubic volume;
  for (std::size_t axis = 0; axis < 3; ++axis) volume.add_product(rows_[0][axis], normal_[axis]);
  if (volume.degree() < 0) return visit_coplanar_contacts(visit);
  visit_roots(volume, [&](const CubicRoot& time) {
    if (!touches_at(time)) return false;
    visit(time);
    return true;
  });
}

// After time 0, the origin can only come in across a side, at a root of that side's polynomials.
// If they are all zero it moves along the side's line, and comes in at a corner.
void ExactMotion::visit_coplanar_contacts(const RootVisitor& visit) {
  const DyadicTime zero(0);
  if (const CubicRoot start(zero); touches_at(start)) {
    visit(start);
    return;
  }
  bool is_stopped = false;
  const RootVisitor try_time = [&](const CubicRoot& time) {
    if (!touches_at(time)) return false;
    is_stopped = visit(time);
    return true;
  };
  const auto try_zeros_of_vector = [&](const auto& component) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Cubic& polynomial = component(axis);
      if (polynomial.degree() < 0) continue;
      visit_roots(polynomial, try_time);
      return true;
    }
    return false;
  };
  bool needs_corners = false;
  for (std::size_t i = 0; i < corner_count() && !is_stopped; ++i) {
    needs_corners |=
        !try_zeros_of_vector([&](std::size_t axis) -> const Cubic& { return sides(axis)[i]; });
  }
  for (std::size_t i = 0; i < corner_count() && needs_corners && !is_stopped; ++i) {
    try_zeros_of_vector([&](std::size_t axis) { return corner(i, axis); });
  }
}

bool ExactMotion::collides() {
  bool found = false;
  visit_contacts([&](const CubicRoot& /*time*/) { return found = true; });
  return found;
}

std::optional<double> ExactMotion::time_rounded_down() {
  std::optional<double> first;
  visit_contacts([&](const CubicRoot& time) {
    first = std::min(first.value_or(1), time.rounded_down());
    return false;
  });
  return first;
}

std::optional<Algebraic> ExactMotion::time() {
  std::optional<Algebraic> first;
  visit_contacts([&](const CubicRoot& time) {
    first = std::min(first.value_or(1), time.to_algebraic());
    return false;
  });
  return first;
}

}  // namespace exact4::detail
