#pragma once

#include <span>
#include <vector>

#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// An order of the boxes in which each aligned run of `width`, of its square, and so on has a small
/// hull. `width` is a power of two above 1. The order does not depend on the number of threads.
/// It is there for Box, and for AxisBox of doubles on four or six axes.
template <class AnyBox>
std::vector<Id> tree_order(std::span<const AnyBox> boxes, std::size_t width);

}  // namespace exact4::detail
