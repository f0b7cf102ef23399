#pragma once

#include <array>
#include <optional>

#include <exact4/predicates/detail/ccd/motion.hpp>

namespace exact4::detail {

/// What the filter knows of the volume's only root between `low` and `high`.
struct TimeBracket {
  double low;
  double high;
  double guess;
  /// The volume's Bernstein coefficients on [0, 1], each off by at most `error`.
  std::array<double, 4> volume;
  double error;
  /// The product of the axes' reaches, each of which is within 2^-250 and 2^250.
  double scale;
};

/// The greatest double not above the root. Undecided if the root is a double or very near one, and
/// for coordinates that are not doubles.
std::optional<double> round_time_down(const MotionView& motion, const TimeBracket& bracket);

}  // namespace exact4::detail
