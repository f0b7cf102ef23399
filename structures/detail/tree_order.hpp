#pragma once

#include <span>
#include <vector>

#include <exact4/predicates/detail/box_filter.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// An order of the boxes in which each aligned run of 8, 64, 512, ... has a small hull.
/// It does not depend on the number of threads.
std::vector<Id> tree_order(std::span<const Box> boxes);

}  // namespace exact4::detail
