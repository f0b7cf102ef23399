#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <exact4/kernel/exact_sign.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/wide_integer.hpp>
#include <exact4/predicates/detail/determinant_filter.hpp>
#include <exact4/predicates/detail/scale_to_words.hpp>
#include <exact4/predicates/detail/shape_batches.hpp>

namespace exact4::detail {

/// A predicate that is the sign of one determinant on a few points. Its `Form` has
///
///     extra_points    how many points it takes, less the dimension;
///     rows(points)    the matrix, written once for vectors of any number type;
///     roundings(d)    how many the entries of one term of the determinant have in all;
///     degree(d)       of the determinant, which must be homogeneous;
///     sign_of_words   its sign for integers of up to one_word_bits, in fixed widths.
///
/// Each entry's error must be relative to that entry. Then the determinant filter applies, which
/// needs no particular floating-point mode. What it leaves is decided in machine words if
/// one power of two scales the points to those, and otherwise by exact_sign.
template <class Form, std::size_t Dimension>
class SimplexSign {
 public:
  static constexpr std::size_t count = Dimension + Form::extra_points;

  template <class... Pointers>
  [[gnu::flatten]] static Sign of_doubles(Pointers... points) {
    const Estimate rough = estimate(Points<double>{{{load(points)...}}});
    const auto sign = rough.sign();
    return sign ? *sign : exactly(rough.value, points...);
  }

  /// Throws ArgumentError unless the points agree on the axes beyond the dimension.
  static Sign of_views(const Vector<PointView, count>& points) {
    bool is_plain = true;
    for (const PointView& point : points) {
      is_plain = is_plain && point.exact == nullptr;
      for (std::size_t axis = Dimension; axis < 4; ++axis) {
        is_plain = is_plain && bits_of(point.nearest[axis]) == bits_of(points[0].nearest[axis]);
      }
    }
    if (!is_plain) return of_rationals(points);
    return std::apply([](const auto&... each) { return of_doubles(each.nearest...); }, points);
  }

  template <class... Each>
  static Sign of_points(const Each&... points) {
    return of_views({{{view(points)...}}});
  }

  static std::vector<Sign> of_rows(std::span<const double> coordinates, unsigned threads) {
    std::vector<Sign> signs(row_count(coordinates, count, Dimension));
    run_batch({signs.size(), signs_per_task, threads}, {},
              [&](std::size_t first, std::size_t last) {
                decide_rows(&coordinates[first * width], last - first, &signs[first]);
              });
    return signs;
  }

 private:
  template <class Number>
  using Points = Vector<Vector<Number, Dimension>, count>;
  static constexpr std::size_t width = count * Dimension;

  static Vector<double, Dimension> load(const double* point) {
    return linear::tabulate<Dimension>([&](std::size_t axis) { return point[axis]; });
  }

  template <class Number>
  static auto estimate(const Points<Number>& points) {
    return estimate_determinant(Form::rows(points), Form::roundings(Dimension));
  }

  /// `rounded` is the determinant in doubles.
  template <class... Pointers>
  [[gnu::noinline]] static Sign exactly(double rounded, Pointers... points) {
    const Points<double> doubles{{{load(points)...}}};
    std::uint64_t largest = 0;
    for (const auto& point : doubles) {
      for (const double coordinate : point) largest = std::max(largest, bits_of(coordinate) << 1);
    }
    // All are below 2^exponent. Far from 1, a determinant of them might leave the range of doubles.
    const int exponent = largest == 0 ? 0 : static_cast<int>(largest >> 53) - 1022;
    if (std::abs(exponent) <= 128 && is_on_small_grid(doubles, exponent))
      return sign_of(static_cast<int>(rounded > 0) - static_cast<int>(rounded < 0));
    return off_the_grid(exponent, points...);
  }

  /// Whether the determinant in doubles is exact. It has at most 2^9 terms, of differences with one
  /// bit more than the coordinates. No floating-point mode affects this test.
  static bool is_on_small_grid(const Points<double>& doubles, int exponent) {
    constexpr int bits = (53 - 9) / Form::degree(Dimension) - 1;
    // The last place of this is the grid's step.
    const double large =
        1.5 * std::bit_cast<double>(std::int64_t{1023 + 52 - bits + exponent} << 52);
    std::uint64_t lost = 0;
    for (const auto& point : doubles) {
      for (const double coordinate : point)
        lost |= bits_of((coordinate + large) - large) ^ bits_of(coordinate);
    }
    return lost << 1 == 0;  // The sign of a zero does not count.
  }

  template <class... Pointers>
  [[gnu::noinline]] static Sign off_the_grid(int exponent, Pointers... points) {
    const Points<double> doubles{{{load(points)...}}};
    Points<std::int64_t> words;
    if (std::abs(exponent) <= 128 && scale_alike(doubles, exponent, words))
      return Form::sign_of_words(words);
    Points<Rational> exact;
    for (std::size_t at = 0; at < count; ++at) std::ranges::copy(doubles[at], exact[at].begin());
    return of_exact(exact);
  }

  /// Scales by one power of two to integers of up to one_word_bits. False if they do not fit. No
  /// floating-point mode affects it.
  static bool scale_alike(const Points<double>& doubles, int exponent,
                          Points<std::int64_t>& words) {
    const auto scale = std::bit_cast<double>(std::int64_t{1023 + one_word_bits - exponent} << 52);
    const auto unscale = std::bit_cast<double>(std::int64_t{1023 - one_word_bits + exponent} << 52);
    std::uint64_t lost = 0;
    for (std::size_t at = 0; at < count; ++at) {
      for (std::size_t axis = 0; axis < Dimension; ++axis) {
        const auto word = words[at][axis] = static_cast<std::int64_t>(doubles[at][axis] * scale);
        lost |= bits_of(static_cast<double>(word) * unscale) ^ bits_of(doubles[at][axis]);
      }
    }
    return lost << 1 == 0;
  }

  [[gnu::noinline]] static Sign of_exact(const Points<Rational>& points) {
    return exact_sign([](const auto& each) { return determinant(Form::rows(each)); }, points);
  }

  [[gnu::noinline]] static Sign of_rationals(const Vector<PointView, count>& views) {
    Points<Rational> points;
    for (std::size_t at = 0; at < count; ++at) {
      for (int axis = 0; axis < 4; ++axis) {
        if (axis < static_cast<int>(Dimension)) {
          points[at][axis] = coordinate(views[at], axis);
        } else if (coordinate(views[at], axis) != coordinate(views[0], axis)) {
          throw ArgumentError(std::to_string(count) + " points are taken in R^" +
                              std::to_string(Dimension) + ", so they must agree in " +
                              "xyzw"[axis]);
        }
      }
    }
    return of_exact(points);
  }

  /// Two rows at a time, one in each half of a register.
  [[gnu::flatten]] static void decide_rows(const double* rows, std::size_t size, Sign* signs) {
    for (std::size_t first = 0; first < size; first += 2) {
      const std::size_t second = first + 1 < size ? first + 1 : first;
      const auto both = estimate(linear::tabulate<count>([&](std::size_t point) {
        return linear::tabulate<Dimension>([&](std::size_t axis) {
          const double* const entries = rows + point * Dimension + axis;
          return DoublePair{entries[first * width], entries[second * width]};
        });
      }));
      const auto decide = [&](std::size_t row, int lane) {
        const auto sign = Estimate{both.value[lane], both.error[lane]}.sign();
        if (sign) return *sign;
        return std::apply([&](auto... points) { return exactly(both.value[lane], points...); },
                          linear::tabulate<count>([&](std::size_t point) {
                            return rows + row * width + point * Dimension;
                          }));
      };
      signs[first] = decide(first, 0);
      signs[second] = decide(second, 1);
    }
  }
};

}  // namespace exact4::detail
