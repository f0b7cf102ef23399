#pragma once

#include <vector>

#include <exact4/kernel/progress.hpp>
#include <exact4/solids/solid.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {

enum class Location { outside = -1, boundary = 0, inside = 1 };

/// Tells where points lie. A point is on the boundary if the solid and its complement both come
/// arbitrarily close, so one on a tetrahedron that has the solid on both sides is inside.
/// All methods are safe to call from many threads at once.
class Locator {
 public:
  explicit Locator(const Solid& solid, const IndexOptions& options = {});

  Location locate(const Point& point) const;
  /// In parallel. Throws ArgumentError unless the shapes are points of the solid's space.
  std::vector<Location> locate(const Shapes& points, const Progress& progress = {}) const;

  Statistics statistics() const { return index_.statistics(); }

 private:
  Solid solid_;
  Index index_;
  unsigned threads_;
};

}  // namespace exact4
