#pragma once

#include <array>
#include <span>

#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

// The caller holds a DefaultFloatMode.
namespace exact4::detail {

/// A stretch of time, whose end may be infinite. It does not straddle the Timeline's middle.
struct Window {
  double start;
  double end;
};

/// Maps all time onto the stages from 0 to 2, so that in equal steps the bodies move about equally
/// far. Until stage 1, when they have had time to cross the scene, they are seen from an observer
/// with their median velocity. After that the view also shrinks with 1/t, so that p + t v appears
/// at v + p / t, and infinity is a place like any other.
class Timeline {
 public:
  static constexpr double middle_stage = 1;
  static constexpr double last_stage = 2;

  /// Takes BodiesAccess::prisms(), which must outlive it and must not be empty.
  explicit Timeline(const Shapes& prisms);

  double time_at(double stage) const;
  /// The inverse, rounded.
  double stage_at(double time) const;
  /// A step in which a fast body moves about its own size, so that a shorter one is of no use.
  double least_step() const { return least_step_; }

  /// For each of these bodies, a swept point whose bounding box holds all that the body covers
  /// during the window, in the view of that time.
  Shapes enclose(std::span<const Id> ids, Window window) const;

 private:
  /// What enclose() gives on one axis, for a body that starts between `low` and `high`.
  std::array<double, 2> cover(double low, double high, double velocity, int axis,
                              Window window) const;

  const Shapes& prisms_;
  std::array<double, 3> centre_{};
  std::array<double, 3> drift_{};
  double middle_time_ = 1;
  double least_step_ = 1;
};

}  // namespace exact4::detail
