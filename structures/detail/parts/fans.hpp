#pragma once

#include <memory>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/parts/part.hpp>

// A fan is many simplices round one vertex or edge, its hinge. They all touch there, so no boxes
// can part them, and finding those that meet improperly would take all their pairs. A simplex's
// link is its face opposite the hinge; the links are small, and lie apart.
namespace exact4::detail {

Division find_fans(const Shapes& simplices);

/// A tree of the links' boxes. It serves only Pairing::later_objects_improper, as it leaves out
/// what touches a query in shared vertices alone.
std::unique_ptr<SearchEngine> build_fan_tree(const Part& fan);

}  // namespace exact4::detail
