#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <utility>

#include <exact4/predicates/detail/determinant_filter.hpp>
#include <exact4/predicates/detail/filter_frame.hpp>
#include <exact4/predicates/detail/generators.hpp>

// Pluecker coordinates in homogeneous R^5, whose last axis is 1 for points and 0 for directions.
// A wedge of K vectors has one coordinate for each set of K axes, in the order of the sets' bit
// masks.
namespace exact4::detail {

/// The product of two results of to_unit() differs from a positive multiple of the true product by
/// less than this. Each is within 2 units of 2^-24, in length, of a true vector of length at most
/// 1, and summing ten terms adds 10 units: 14 in all, with 2 to spare for terms of higher order.
inline constexpr float unit_product_error = 0x1p-20F;

constexpr std::size_t wedge_size(std::size_t grade) {
  constexpr std::array<std::size_t, 6> binomials{1, 5, 10, 10, 5, 1};
  return binomials[grade];
}

/// Calls `call` with 0 to Count - 1, each as a constant.
template <std::size_t Count, class Call>
[[gnu::always_inline]] inline void unrolled(const Call& call) {
  [&]<std::size_t... Index>(std::index_sequence<Index...>) __attribute__((always_inline)) {
    (call(std::integral_constant<std::size_t, Index>()), ...);
  }
  (std::make_index_sequence<Count>());
}

/// Entries rounded once, and besides off by at most `slack`.
struct Factor {
  std::array<double, 5> entries;
  double slack;
};

/// A shape's generator. If `from` is a point's index, a point is given as its difference from that
/// one, which leaves a wedge that has both unchanged, and keeps it accurate for small shapes.
inline Factor to_factor(const FilterFrame& frame, const ShapeView& shape, int index, int from) {
  const bool is_point = role_of(shape, index) == Role::point;
  if (!is_point) from = directions_start_at_first_point(shape) ? 0 : -1;
  const PointView point = shape[index];
  Factor factor{{0, 0, 0, 0, is_point && from < 0 ? 1.0 : 0.0}, 0};
  static constexpr std::array<double, 4> origin{};
  const double* start = from >= 0  ? shape[from].nearest
                        : is_point ? frame.centre.data()
                                   : origin.data();
  for (int axis = 0; axis < 4; ++axis) {
    factor.entries[axis] = (point.nearest[axis] - start[axis]) * frame.scale[axis];
  }
  if (shape.exact != nullptr) {
    for (int axis = 0; axis < 4; ++axis) {
      const double slack =
          frame.slack(point, axis) + (from >= 0 ? frame.slack(shape[from], axis) : 0);
      factor.slack = std::max(factor.slack, slack);
    }
  }
  return factor;
}

/// The factors of all of a shape's `Count` generators, or of `Count` with `omitted` left out.
template <std::size_t Count>
inline std::array<Factor, Count> factors_of(const FilterFrame& frame, const ShapeView& shape,
                                            int omitted = Count) {
  std::array<Factor, Count> factors;
  const int first = omitted == 0 ? 1 : 0;
  for (int i = 0; i < static_cast<int>(Count); ++i) {
    factors[i] = to_factor(frame, shape, i < omitted ? i : i + 1, i == 0 ? -1 : first);
  }
  return factors;
}

template <std::size_t Grade>
inline std::array<double, wedge_size(Grade)> wedge(const Factor* factors) {
  if constexpr (Grade == 0) {
    return {1};
  } else if constexpr (Grade == 1) {
    return factors[0].entries;
  } else {
    const auto rest = wedge<Grade - 1>(factors + 1);
    std::array<double, wedge_size(Grade)> result;
    unrolled<wedge_size(Grade)>([&](auto position) __attribute__((always_inline)) {
      constexpr unsigned axes = nth_mask(position, Grade);
      unrolled<5>([&](auto axis) __attribute__((always_inline)) {
        constexpr unsigned bit = 1U << axis;
        if constexpr ((axes & bit) != 0) {
          constexpr int before = std::popcount(axes & (bit - 1));
          constexpr std::size_t other = mask_position(axes ^ bit);
          const double term = factors[0].entries[axis] * rest[other];
          if constexpr (before == 0) {
            result[position] = term;
          } else {
            result[position] += before % 2 == 0 ? term : -term;
          }
        }
      });
    });
    return result;
  }
}

template <std::size_t Grade>
using UnitWedge = std::array<float, wedge_size(Grade)>;

/// The wedge, times `sign` and a positive factor that makes it at most 1 long and its error at most
/// 2^-24, and then rounded. It is shorter, down to zero, where the factors are nearly dependent or
/// out of range, so one threshold serves all products.
template <std::size_t Grade>
inline UnitWedge<Grade> to_unit(const std::array<Factor, Grade>& factors, double sign = 1) {
  std::array<double, Grade> largest;
  std::array<double, Grade> slack;
  for (std::size_t i = 0; i < Grade; ++i) {
    largest[i] = 0;
    for (const double entry : factors[i].entries)
      largest[i] = std::max(largest[i], std::abs(entry));
    slack[i] = factors[i].slack;
  }
  // Each entry is rounded once; the step to grade k adds a product and k - 1 sums. The range keeps
  // the squares below finite.
  constexpr int roundings = static_cast<int>(Grade + Grade * (Grade + 1) / 2);
  const double error = expansion_error(largest, slack.data(), roundings, 0x1p90);
  UnitWedge<Grade> unit{};
  if (!(error < 0x1p1000)) return unit;

  const auto exact = wedge<Grade>(factors.data());
  double squares = 0;
  for (const double entry : exact) squares += entry * entry;
  const double factor = sign / std::max(std::sqrt(squares), error * 0x1p26);  // 4 > sqrt(10)
  for (std::size_t i = 0; i < unit.size(); ++i) {
    // Snapping to a multiple of 2^-40 keeps slow subnormals out of the products.
    unit[i] = static_cast<float>((exact[i] * factor + 0x1p12) - 0x1p12);
  }
  return unit;
}

/// The coefficients that give det(wedge's vectors, other vectors) from the others' wedge.
template <std::size_t Grade>
inline UnitWedge<5 - Grade> to_dual(const UnitWedge<Grade>& unit) {
  UnitWedge<5 - Grade> dual;
  unrolled<wedge_size(Grade)>([&](auto position) {
    constexpr unsigned axes = nth_mask(position, Grade);
    // Moving these axes to the front takes (their sum) - (0 + 1 + ... + Grade - 1) swaps.
    constexpr bool odd = (std::popcount(axes & 0b01010U) + Grade / 2) % 2 != 0;
    constexpr std::size_t other = mask_position(axes ^ 0b11111U);
    dual[other] = odd ? -unit[position] : unit[position];
  });
  return dual;
}

/// Calls `call` with `count`, from 1 to 5, as a constant; does nothing for any other.
template <class Call>
inline void with_point_count(int count, const Call& call) {
  unrolled<5>([&](auto index) {
    if (count == static_cast<int>(index) + 1)
      call(std::integral_constant<std::size_t, index + 1>());
  });
}

}  // namespace exact4::detail
