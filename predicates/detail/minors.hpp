#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/numbers/detail/wide_integer.hpp>
#include <exact4/predicates/detail/determinant_filter.hpp>

namespace exact4::detail {

/// The point numbered `plus` less the point numbered `minus`.
struct Difference {
  std::uint8_t plus;
  std::uint8_t minus;
};

/// The determinant of `order` differences of points, on as many axes.
struct Minor {
  int order = 0;
  std::array<Difference, max_dimension> rows{};
  std::array<std::uint8_t, max_dimension> axes{0, 1, 2, 3, 4, 5};
};

/// The integers that hold a set of points once each axis is scaled to clear its fractions.
enum class IntegerWidth { not_needed_yet, one_word, two_words, unbounded };

/// The minors of a few borrowed points: estimated in doubles, and exactly in the narrowest integers
/// that hold them. The results are the same in every floating-point mode.
class Minors {
 public:
  static constexpr int max_points = 22;

  explicit Minors(int dimension) : dimension_(dimension) {}

  /// Returns the point's number. All points must be added before the first exact call.
  std::uint8_t add(const PointView& point) {
    points_[point_count_] = point;
    if (point.exact != nullptr) widen_slack(point);
    return static_cast<std::uint8_t>(point_count_++);
  }

  /// How many axes are left without the last ones, on which all the points agree; at least 1.
  int varying_axes() const {
    int axes = dimension_;
    while (axes > 1 && is_constant(axes - 1)) --axes;
    return axes;
  }

  Estimate estimate(const Minor& minor) const;
  Sign exact_sign(const Minor& minor);
  Sign sign(const Minor& minor);

  /// The minor times a positive factor that depends on its axes alone, so ratios are exact.
  void scaled_value(const Minor& minor, mpz_class& value);

  IntegerWidth width() const { return width_; }

 private:
  template <class Number>
  using Coordinates = std::array<std::array<Number, max_dimension>, max_points>;

  bool is_constant(int axis) const;
  void widen_slack(const PointView& point);
  void convert_doubles();
  void convert_rationals();
  template <class Use>
  void evaluate(const Minor& minor, const Use& use);

  int dimension_;
  int point_count_ = 0;
  bool has_rationals_ = false;
  IntegerWidth width_ = IntegerWidth::not_needed_yet;
  int bits_ = 0;  // Every integer coordinate is below 2^bits_ in magnitude.
  std::array<double, max_dimension> slack_{};
  std::array<PointView, max_points> points_;
  Coordinates<std::int64_t> one_word_;
  Coordinates<Int128> two_words_;
  std::vector<mpz_class> unbounded_;
};

}  // namespace exact4::detail
