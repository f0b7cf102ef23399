#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <optional>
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
    Points<std::int64_t> words;
    const std::optional<int> bits = scale_alike(doubles, words);
    if (!bits) {
      Points<Rational> exact;
      for (std::size_t at = 0; at < count; ++at) std::ranges::copy(doubles[at], exact[at].begin());
      return of_exact(exact);
    }
    // At most 2^9 terms, of differences that have one bit more: on a small grid nothing is rounded.
    if (Form::degree(Dimension) * (*bits + 1) + 9 > 53) return Form::sign_of_words(words);
    return sign_of(static_cast<int>(rounded > 0) - static_cast<int>(rounded < 0));
  }

  /// Scales by one power of two to integers of up to one_word_bits, and returns how many bits they
  /// need without their common zeros. Nothing if they do not fit, or are so large or small that a
  /// determinant of them might leave the range of doubles. No floating-point mode affects it.
  static std::optional<int> scale_alike(const Points<double>& doubles,
                                        Points<std::int64_t>& words) {
    std::uint64_t largest = 0;
    for (const auto& point : doubles) {
      for (const double coordinate : point) largest = std::max(largest, bits_of(coordinate) << 1);
    }
    if (largest == 0) return 0;
    const int exponent = static_cast<int>(largest >> 53) - 1022;  // All are below 2^exponent.
    if (std::abs(exponent) > 128) return std::nullopt;
    const auto scale = std::bit_cast<double>(std::int64_t{1023 + one_word_bits - exponent} << 52);
    const auto unscale = std::bit_cast<double>(std::int64_t{1023 - one_word_bits + exponent} << 52);
    std::uint64_t used = 0;
    std::uint64_t lost = 0;
    for (std::size_t at = 0; at < count; ++at) {
      for (std::size_t axis = 0; axis < Dimension; ++axis) {
        const auto word = words[at][axis] = static_cast<std::int64_t>(doubles[at][axis] * scale);
        used |= word;
        lost |= bits_of(static_cast<double>(word) * unscale) ^ bits_of(doubles[at][axis]);
      }
    }
    // The sign of a zero does not count.
    if (lost << 1 != 0) return std::nullopt;
    return one_word_bits - std::countr_zero(used);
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
