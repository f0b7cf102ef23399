#pragma once

#include <span>
#include <vector>

#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

// These take BodiesAccess::prisms(). The caller holds a DefaultFloatMode.
namespace exact4::detail {

/// Sets of bodies that start far apart beside their own sizes. No one view or length of window
/// suits them all, so each is searched by itself for as long as they cannot meet.
struct Clusters {
  /// Each body is in one, and each is ascending. Empty if the bodies do not fall apart.
  std::vector<std::vector<Id>> members;
  /// Bodies of different clusters do not touch up to this time, nor at it. It is finite.
  double apart_until = 0;
};

Clusters find_clusters(const Shapes& prisms);

/// A copy of some bodies. If they are far from the origin, all are moved alike to be near it, where
/// the filters are sharper.
Shapes copy_near_origin(const Shapes& prisms, std::span<const Id> ids);

}  // namespace exact4::detail
