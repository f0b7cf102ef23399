#pragma once

#include <array>
#include <cmath>

namespace exact4::detail {

struct RootGuess {
  double root;
  double slope;
};

/// Newton's method, kept between `low` and `high`, for a cubic that changes sign there. The
/// constant term comes first. Nothing is promised of the result but that it lies in that range.
inline RootGuess guess_root(const std::array<double, 4>& p, double low, double high, bool rises) {
  const auto value_at = [&p](double t) { return (p[0] + t * p[1]) + t * t * (p[2] + t * p[3]); };
  const double at_low = value_at(low);
  double t = low + (high - low) * (at_low / (at_low - value_at(high)));
  double slope = 0;
  for (int round = 0; round < 40; ++round) {
    if (!(t >= low && t <= high)) t = (low + high) / 2;
    const double value = value_at(t);
    slope = p[1] + t * (2 * p[2] + 3 * p[3] * t);
    ((value > 0) == rises ? high : low) = t;
    const double step = value / slope;
    t -= step;
    if (std::abs(step) <= 0x1p-30 * t) break;  // The next step would be about its square.
  }
  return {t >= low ? (t <= high ? t : high) : low, slope};
}

}  // namespace exact4::detail
