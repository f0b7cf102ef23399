#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <iosfwd>
#include <memory>

#include <exact4/kernel/numbers/rational.hpp>

namespace exact4 {

/// A point of R^4, or a direction. Each coordinate is an integer, a double or a Rational.
class Point {
 public:
  /// The origin.
  Point() noexcept = default;
  Point(const Rational& x, const Rational& y, const Rational& z, const Rational& w);

  /// Axes 0 to 3 are x, y, z and w. Throws ArgumentError for any other.
  Rational operator[](std::size_t axis) const;

  /// The nearest doubles.
  const std::array<double, 4>& to_doubles() const& noexcept { return nearest_; }
  std::array<double, 4> to_doubles() const&& noexcept { return nearest_; }
  /// Whether to_doubles() is exact.
  bool is_double() const noexcept { return exact_ == nullptr; }
  /// What std::hash gives. Equal points hash alike, however they were made.
  std::size_t hash() const;

  friend Point operator+(const Point& left, const Point& right);
  friend Point operator-(const Point& left, const Point& right);
  friend Point operator*(const Rational& factor, const Point& point);
  friend bool operator==(const Point& left, const Point& right);
  /// Lexicographic.
  friend std::strong_ordering operator<=>(const Point& left, const Point& right);
  /// Four exact numbers with spaces between.
  friend std::ostream& operator<<(std::ostream& stream, const Point& point);

 private:
  friend struct detail::Access;
  std::array<double, 4> nearest_{};
  std::shared_ptr<const std::array<Rational, 4>> exact_;
};

}  // namespace exact4

template <>
struct std::hash<exact4::Point> {
  std::size_t operator()(const exact4::Point& point) const { return point.hash(); }
};
