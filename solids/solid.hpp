#pragma once

#include <memory>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/mesh.hpp>

namespace exact4 {

/// Which winding numbers count as inside.
enum class Fill { nonzero, even_odd };

/// The `max_crossings` of a volume or a slice was passed.
class CrossingLimitError : public LimitError {
 public:
  using LimitError::LimitError;
};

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
  ///
  /// Likewise a solid of R^3 is closed triangles or any tetrahedra, at w = 0; and one of R^2 is
  /// closed segments or any triangles, at z = w = 0. A `dimension` of 0 takes the simplices for a
  /// boundary, unless they are pentatopes, or tetrahedra at w = 0 that are not closed.
  explicit Solid(Mesh mesh, Fill fill = Fill::nonzero, int dimension = 0);
  // Moving copies, so that no solid is ever left without a mesh.
  Solid(const Solid&) = default;
  Solid& operator=(const Solid&) = default;

  int dimension() const noexcept { return static_cast<int>(tetrahedra_->corners_per_simplex); }

  /// The given tetrahedra, or the boundary() of the pentatopes. In R^3 they are triangles, and in
  /// R^2 segments.
  const Mesh& tetrahedra() const& noexcept { return *tetrahedra_; }
  Mesh tetrahedra() const&& { return *tetrahedra_; }
  /// The rule in force.
  Fill fill() const noexcept { return fill_; }

 private:
  std::shared_ptr<const Mesh> tetrahedra_;
  Fill fill_ = Fill::nonzero;
};

}  // namespace exact4
