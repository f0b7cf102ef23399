#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/predicates/contact.hpp>

// Where a path a + t (b - a), a segment or a ray, passes through a shape.
namespace exact4::detail {

/// Throws ArgumentError unless such a shape is a segment or a ray.
void require_path(ShapeKind kind, std::size_t point_count);

/// A value of t. It is not reduced, since most are only compared; the denominator is positive.
struct Parameter {
  mpz_class numerator;
  mpz_class denominator;

  void set(long integer);
  Rational to_rational() const;
  /// A double that is no less, for a value that is not negative.
  double upper_bound() const;
};

/// Negative, zero or positive as `left` is less than, equal to or greater than `right`.
int compare(const Parameter& left, const Parameter& right);

struct Entry {
  Parameter parameter;
  /// If not 0, the points of the shape, by bit, whose hull holds the point of entry.
  std::uint32_t face = 0;
};

/// Finds the least t in the shape, reusing the memory of `entry`. Returns false if there is none.
bool find_entry(const ShapeView& path, const ShapeView& shape, Entry& entry,
                std::uint64_t& exact_fallbacks);

std::optional<Contact> find_contact(const ShapeView& path, const ShapeView& shape,
                                    std::uint64_t& exact_fallbacks);

struct Bounds {
  double low;
  double high;
};

/// Bounds on the t at which the path's line crosses the shape's hyperplane, in R^4 or in the R^3 or
/// R^2 that both lie in. Nothing unless the shape certainly spans a hyperplane, and the line
/// certainly crosses it in one point. Needs the default floating-point mode.
std::optional<Bounds> crossing_bounds(const ShapeView& path, const ShapeView& shape);

/// That t exactly, for a pair that has such bounds.
void find_crossing(const ShapeView& path, const ShapeView& shape, Parameter& t);

}  // namespace exact4::detail
