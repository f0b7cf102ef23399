#pragma once

#include <vector>

#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// Large, disjoint sets of bodies whose velocities differ far less from each other than from the
/// rest's, each ascending. Within one, a view and windows of its own prune much better. Bodies of
/// equal velocity are never parted, and no crowd holds all the bodies.
/// Takes BodiesAccess::prisms(). The caller holds a DefaultFloatMode.
std::vector<std::vector<Id>> find_crowds(const Shapes& prisms);

}  // namespace exact4::detail
