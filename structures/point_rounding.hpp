#pragma once

#include <optional>

#include <exact4/structures/point_set.hpp>

namespace exact4 {

/// The nearest doubles; nothing if the coordinates are all doubles already.
/// Throws ArgumentError if one lies beyond their range.
std::optional<PointSet> rounded_points(const PointSet& points);

}  // namespace exact4
