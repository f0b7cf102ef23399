#pragma once

#include <limits>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

/// The std::numeric_limits of a field that is exact and unbounded. Generic code relies on them:
/// Eigen takes a type that is not known to be signed for its own absolute value.
template <class Number>
struct ExactLimits {
  static constexpr bool is_specialized = true;
  static constexpr bool is_signed = true;
  static constexpr bool is_exact = true;
  static constexpr bool is_integer = false;
  static constexpr bool is_bounded = false;
  static constexpr bool is_modulo = false;
  static constexpr bool is_iec559 = false;
  static constexpr bool has_infinity = false;
  static constexpr bool has_quiet_NaN = false;
  static constexpr bool has_signaling_NaN = false;
  static constexpr bool has_denorm_loss = false;
  static constexpr std::float_denorm_style has_denorm = std::denorm_absent;
  static constexpr std::float_round_style round_style = std::round_indeterminate;
  static constexpr bool traps = true;
  static constexpr bool tinyness_before = false;
  static constexpr int radix = 2;
  static constexpr int digits = 0;
  static constexpr int digits10 = 0;
  static constexpr int max_digits10 = 0;
  static constexpr int min_exponent = 0;
  static constexpr int min_exponent10 = 0;
  static constexpr int max_exponent = 0;
  static constexpr int max_exponent10 = 0;

  // Tolerances that are made of these come out as exact tests.
  static Number epsilon() { return {}; }
  static Number round_error() { return {}; }
  static Number min() { return {}; }
  static Number denorm_min() { return {}; }

  // These throw ArgumentError. A search that started from the usual 0 would be silently wrong.
  static Number max() { return missing(); }
  static Number lowest() { return missing(); }
  static Number infinity() { return missing(); }
  static Number quiet_NaN() { return missing(); }      // NOLINT(readability-identifier-naming)
  static Number signaling_NaN() { return missing(); }  // NOLINT(readability-identifier-naming)

 private:
  static Number missing() {
    throw ArgumentError("exact numbers have no greatest or least value, infinity or NaN");
  }
};

}  // namespace exact4::detail
