#pragma once

#include <vector>

#include <exact4/collision/bodies.hpp>

namespace exact4::detail {

struct BodiesAccess {
  /// What each body sweeps in space-time, with time as w: its vertices, then (velocity, 1).
  static const Shapes& prisms(const Bodies& bodies) { return bodies.prisms_; }
  /// For each body, the first body of its part; a single tetrahedron is a part of its own.
  static const std::vector<Id>& parts(const Bodies& bodies) { return bodies.parts_; }
};

}  // namespace exact4::detail
