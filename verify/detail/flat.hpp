#pragma once

#include <gmpxx.h>

#include <array>
#include <vector>

#include <exact4/kernel/point.hpp>

namespace exact4::detail::verify {

/// Five integers (d, x, y, z, w), so the axes are 1 to 4. They stand for the point (x, y, z, w) / d
/// with d > 0, a direction with d = 0, or the affine form that takes their dot product with those.
using Vector = std::array<mpz_class, 5>;

/// In lowest terms, so that equal points give equal vectors.
Vector to_vector(const Point& point);
void reduce(Vector& vector);

/// What its digits take from the heap.
std::size_t heap_bytes(const Vector& vector);

mpz_class dot(const Vector& form, const Vector& point);
int sign_at(const Vector& form, const Vector& point);

/// The sign of det[b - a, c - a, d - a, the unit vector of `axis`].
int orientation_along(const std::array<Vector, 4>& points, int axis);

/// The affine hull of some points, in reduced row echelon form. Its free axes are the first that
/// serve as coordinates in it. The free axes of a flat inside it are among them.
class Flat {
 public:
  Flat() = default;
  explicit Flat(const std::vector<const Vector*>& points);

  int dimension() const;
  bool is_free(int axis) const { return (pivots_ >> axis & 1) != 0; }
  int last_free_axis() const;
  /// The first axis that is free here, but not in `inner`.
  int axis_across(const Flat& inner) const;

  /// For a free axis: the direction in the flat in which it grows, and the other free ones stay.
  const Vector& direction(int axis) const { return by_axis_[axis - 1]; }
  /// For any other axis: a form that is zero on the flat, grows with that axis, and reads only it
  /// and the free ones.
  const Vector& equation(int axis) const { return by_axis_[axis - 1]; }

 private:
  unsigned pivots_ = 0;
  std::array<Vector, 4> by_axis_;
};

}  // namespace exact4::detail::verify
