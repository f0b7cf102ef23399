#pragma once

#include <optional>

#include <exact4/predicates/detail/distance/reach.hpp>
#include <exact4/predicates/detail/distance/rounded_polygon.hpp>

// The last stage for distances, which decides every pair. features.hpp has the method.
namespace exact4::detail {

/// At time 0 or time 1.
bool is_exactly_within(const MotionView& motion, std::size_t time, const Reach& reach);

/// The first time within reach, if that is at most `high`. There must be none before `low`.
std::optional<Algebraic> first_time_within(const MotionView& motion, const Reach& reach, double low,
                                           double high);

/// The true nearest point at that time, with each number rounded a few times. Only its distance
/// can overflow. Its direction is zero if the primitives touch.
NearestPoint rounded_nearest_point(const MotionView& motion, double time);

}  // namespace exact4::detail
