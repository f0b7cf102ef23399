#pragma once

#include <vector>

#include <exact4/collision/bodies.hpp>

namespace exact4::detail {

struct BodiesAccess {
  /// What each body sweeps in space-time, with time as w: its vertices, then (velocity, 1).
  static const Shapes& prisms(const Bodies& bodies) { return bodies.prisms_; }
  /// For each body, the first body of its part; a single tetrahedron is a part of its own.
  static const std::vector<Id>& parts(const Bodies& bodies) { return bodies.parts_; }
  /// For each body, the first that common vertices connect it with, within its part.
  static const std::vector<Id>& pieces(const Bodies& bodies) { return bodies.pieces_; }
  static const std::vector<ClosedSurface>& surfaces(const Bodies& bodies) {
    return bodies.surfaces_;
  }
};

}  // namespace exact4::detail
