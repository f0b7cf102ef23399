#pragma once

#include <algorithm>
#include <cmath>

namespace exact4::detail {

/// Chooses the lengths of windows, in stages of a Timeline. Any choice gives the same answers.
/// Costs are counted in candidates for each body. A window's own number is its *crowding*.
class StepControl {
 public:
  StepControl(double bodies, double least_step)
      : least_step_(least_step),
        step_(2 * std::max(least_step, 1 / std::cbrt(bodies))),
        allowance_(bodies) {}

  /// Once the windows have cost as much as testing all pairs would, they grow as long as they can.
  double step() const { return allowance_ > 0 ? step_ : 1; }

  /// Whether to search a window of this length; if not, the next try is shorter. `standing` gives
  /// the crowding at the window's first instant, which no shorter window would be rid of.
  template <class Standing>
  bool accepts(double length, double crowding, const Standing& standing) {
    if (allowance_ <= 0) return true;
    allowance_ -= window_cost;
    if (!has_standing_ && (crowding > window_cost || ++even_steps_ % 8 == 0)) {
      standing_ = standing();
      has_standing_ = true;
    }
    const double excess = (crowding - standing_) / (window_cost + standing_);
    if (excess > 1 && length > least_step_) {
      step_ = length / 2;
      return false;
    }
    if (excess < 1.0 / 6) {
      step_ = std::min(2 * step_, 1.0);
      even_steps_ = 0;
    }
    allowance_ -= crowding;
    has_standing_ = false;
    return true;
  }

 private:
  static constexpr double window_cost = 16;

  double least_step_;
  double step_;
  double allowance_;
  double standing_ = 0;
  bool has_standing_ = false;  // Whether it is that of the present start.
  unsigned even_steps_ = 0;
};

}  // namespace exact4::detail
