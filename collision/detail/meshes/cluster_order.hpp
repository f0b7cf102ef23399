#pragma once

#include <functional>
#include <vector>

#include <exact4/collision/detail/meshes/moving_tree.hpp>

namespace exact4::detail {

/// An order of moving boxes in which each aligned run of 16, 256, ... has a small hull, however far
/// apart their clusters are. It does not depend on the number of threads.
std::vector<Id> cluster_order(std::size_t count,
                              const std::function<MovingBox<double>(std::size_t)>& box_at);

}  // namespace exact4::detail
