#pragma once

#include <array>
#include <optional>

#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/predicates/detail/distance/reach.hpp>

// What a moving pair is asked about distances. features.hpp has the terms and the method.
// The caller holds a DefaultFloatMode.
namespace exact4::detail {

/// As decide() without a reach, for the first time at which the distance is at most that.
Decision decide(const MotionView& motion, const Reach& reach, Wanted wanted, double limit = 1);

/// That time itself.
std::optional<Algebraic> exact_time(const MotionView& motion, const Reach& reach);

/// The greatest *coarse time* that is not above the time. They are at most 2^-20 of their size
/// apart, so the filter mostly settles one. None is a short binary fraction, as true times so often
/// are. Times below 2^-1000 are all coarse.
double coarse_time(double time);
/// The least coarse time above one.
double coarse_time_after(double coarse);

/// The two nearest points of a pair.
struct NearestPair {
  /// Barycentric: none is negative, and those of each primitive sum to 1.
  std::array<double, 4> weights;
  double distance;
  /// From the second primitive toward the first. Zero if they touch.
  std::array<double, 3> normal;
};

/// Nothing unless the pair is within reach at time 0. NearPairs states the errors.
std::optional<NearestPair> nearest_within(const MotionView& motion, const Reach& reach,
                                          bool& is_exact_stage);

/// Those of NearestPair, at any time. ContactPoint states the error.
std::array<double, 4> nearest_weights(const MotionView& motion, double time);

}  // namespace exact4::detail
