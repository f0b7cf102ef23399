#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/mesh.hpp>

namespace exact4::detail {

/// When two uses of one face cancel.
enum class Cancelling { if_opposed, always };

/// The faces of one size of all simplices, matched by coordinates. A use is one face of one
/// simplex; a simplex's uses are consecutive.
class Faces {
 public:
  /// `mesh` must outlive this. Throws ArgumentError if it is not valid.
  Faces(const Mesh& mesh, std::size_t corners_per_face);
  static Faces facets(const Mesh& mesh) { return {mesh, mesh.corners_per_simplex - 1}; }

  std::size_t use_count() const { return first_use_.size(); }
  std::uint32_t simplex(std::uint32_t use) const { return use / subsets_.size(); }
  /// The first use of the same face.
  std::uint32_t first_use(std::uint32_t use) const { return first_use_[use]; }
  /// For a facet: 1 or -1, as it enters its simplex's boundary with its vertices ascending.
  /// 0 if the simplex repeats a vertex, since its boundary is then zero.
  int sign(std::uint32_t use) const { return signs_[use]; }

  /// Whether the facet enters the boundary against the order that extract() gives its corners.
  bool is_backward(std::uint32_t use) const { return (width_ - use % subsets_.size()) % 2 != 0; }
  const std::vector<std::uint32_t>& first_uses() const { return first_use_; }

  /// By first use: the sum of the signs.
  std::vector<int> net_signs() const;
  /// The uses that are left, ascending: the earliest that have the sign of their face's sum. The
  /// simplices that are `reversed`, if that is given, count with the other sign.
  std::vector<std::uint32_t> uncancelled(Cancelling rule,
                                         const std::vector<bool>& reversed = {}) const;

  /// Links the simplices across each facet that just two of them share.
  Agreement neighbours() const;
  /// The given uses as a mesh of their own, with the corners in their simplices' order.
  Mesh extract(std::span<const std::uint32_t> uses) const;

 private:
  const Mesh& mesh_;
  std::size_t width_;
  std::vector<std::uint32_t> first_equal_vertex_;
  std::vector<std::vector<std::size_t>>
      subsets_;  // Of a simplex's corners, in lexicographic order.
  std::vector<std::uint32_t> first_use_;
  std::vector<signed char> signs_;
};

/// A tetrahedron's oriented boundary: the triangle opposite each corner. Those of a positive
/// tetrahedron in R^3 run counterclockwise, seen from outside.
inline std::array<std::array<std::uint32_t, 3>, 4> outward_facets(const std::uint32_t* corners) {
  const std::uint32_t a = corners[0], b = corners[1], c = corners[2], d = corners[3];
  return {{{b, c, d}, {a, d, c}, {a, b, d}, {a, c, b}}};
}

/// The orientation of each.
/// The orientations of pentatopes, of tetrahedra of R^3, or of triangles of R^2.
std::vector<Sign> filling_signs(const Mesh& filling);

/// Swaps the simplex's first two corners.
inline void reverse_simplex(Mesh& mesh, std::size_t id) {
  std::uint32_t* corners = &mesh.corners[id * mesh.corners_per_simplex];
  std::swap(corners[0], corners[1]);
}

}  // namespace exact4::detail
