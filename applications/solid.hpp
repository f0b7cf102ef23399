#pragma once

#include <memory>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {

/// Which winding numbers count as inside.
enum class Fill { nonzero, even_odd };

enum class Location { outside, boundary, inside };

/// A bounded set that is the closure of its interior. It may be empty, hollow or non-manifold, and
/// its tetrahedra may cross, coincide or be flat. Copies share the one mesh.
class Solid {
 public:
  /// Empty.
  Solid();
  /// Takes closed tetrahedra, or pentatopes. Tetrahedra whose oriented triangles cancel keep their
  /// orientation, even if it is inward; other closed ones are filled even-odd whatever `fill` says.
  /// Throws ArgumentError for lower simplices, and for an open boundary, with a triangle of its
  /// rim.
  explicit Solid(Mesh mesh, Fill fill = Fill::nonzero);
  // Moving copies, so that no solid is ever left without a mesh.
  Solid(const Solid&) = default;
  Solid& operator=(const Solid&) = default;

  /// The given tetrahedra, or the boundary() of the pentatopes.
  const Mesh& tetrahedra() const noexcept { return *tetrahedra_; }
  /// The rule in force.
  Fill fill() const noexcept { return fill_; }
  bool is_inside(int winding_number) const noexcept {
    return (fill_ == Fill::nonzero ? winding_number : winding_number % 2) != 0;
  }

 private:
  std::shared_ptr<const Mesh> tetrahedra_;
  Fill fill_ = Fill::nonzero;
};

/// Tells where points lie. A point is on the boundary if the solid and its complement both come
/// arbitrarily close, so one on a tetrahedron that has the solid on both sides is inside.
/// All methods are safe to call from many threads at once.
class Locator {
 public:
  explicit Locator(const Solid& solid, const IndexOptions& options = {});

  Location locate(const Point& point) const;
  /// In parallel. Throws ArgumentError unless the shapes are points.
  std::vector<Location> locate(const Shapes& points, const Progress& progress = {}) const;

  Statistics statistics() const { return index_.statistics(); }

 private:
  Solid solid_;
  Index index_;
  unsigned threads_;
};

}  // namespace exact4
