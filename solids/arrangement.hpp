#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {
namespace detail {
struct ArrangementState;
struct ArrangementAccess;
}  // namespace detail

/// A relatively open face of the convex hull of one input tetrahedron.
struct InputFace {
  Id tetrahedron = 0;
  /// Bit i is set if corner i is a vertex of the face. Of equal corners only the first counts, and
  /// a corner of a collapsed tetrahedron that is no vertex of its hull never does.
  unsigned corners = 0;

  friend auto operator<=>(const InputFace&, const InputFace&) = default;
};

struct ArrangementOptions {
  /// Finds the pairs that meet.
  Engine engine = Engine::automatic;
  /// The most threads to use; 0 means all.
  unsigned threads = 0;
  /// The build throws MemoryLimitError rather than take more memory than this.
  std::size_t max_bytes = std::size_t{4} << 30;
  /// Of the space that an Arrangement divides: 3 for triangles at w = 0, and 2 for segments at
  /// z = w = 0. An Overlay takes that of its operands instead.
  int dimension = 4;
};

/// How tetrahedra divide R^4. The label of a point is the set of input faces that hold it, and a
/// face of the arrangement is a connected component of the points with one label. So a face is
/// relatively open, but need not be convex, and may have holes.
///
/// In R^3 or R^2, read triangles or segments for tetrahedra. A Cell then has the dimension of the
/// space, and a Wall one less. A Face does not know its space, so go between the two with face()
/// and as().
///
/// Within one release, ids depend on the input alone; a certificate keeps them. All methods are
/// safe to call from many threads at once, and throw ArgumentError for a face that does not exist.
/// Copies share the one structure.
class Arrangement {
 public:
  /// Ids count from 0 in each dimension.
  template <int Dimension>
  struct Handle {
    std::uint32_t id = 0;

    friend auto operator<=>(const Handle&, const Handle&) = default;
  };
  using Vertex = Handle<0>;
  using Edge = Handle<1>;
  using Ridge = Handle<2>;
  using Wall = Handle<3>;
  using Cell = Handle<4>;

  /// A face of any dimension.
  struct Face {
    int dimension = 0;
    std::uint32_t id = 0;

    Face() = default;
    Face(int face_dimension, std::uint32_t face_id) : dimension(face_dimension), id(face_id) {}
    template <int Dimension>
    Face(Handle<Dimension> handle) : dimension(Dimension), id(handle.id) {}

    /// As in face.as<Arrangement::Cell>(), for R^4. Nothing if the face is of another dimension.
    template <class Typed>
    std::optional<Typed> as() const {
      return Face(Typed{id}) == *this ? std::optional(Typed{id}) : std::nullopt;
    }

    friend auto operator<=>(const Face&, const Face&) = default;
  };

  /// The cells beside a wall. They are equal if it separates nothing.
  struct Sides {
    /// Where orientation(a, b, c, d, p) is negative, for the tetrahedron a b c d; or
    /// orientation(a, b, c, p) for a triangle; or on the left of a segment.
    Cell negative;
    Cell positive;

    friend bool operator==(const Sides&, const Sides&) = default;
  };

  /// Simplices of fewer than four points count as collapsed tetrahedra. Tetrahedra in R^3, and
  /// triangles in R^2, are replaced by the skeleton() of their facets. Throws ArgumentError for
  /// shapes of any other kind or outside the space, MemoryLimitError, and LimitError for 2^28
  /// tetrahedra.
  explicit Arrangement(Shapes tetrahedra, const ArrangementOptions& options = {},
                       const Progress& progress = {});
  // Moving copies, so that no arrangement is ever left empty.
  Arrangement(const Arrangement&) = default;
  Arrangement& operator=(const Arrangement&) = default;

  const Shapes& tetrahedra() const& noexcept;
  Shapes tetrahedra() const&& { return tetrahedra(); }
  /// The work of finding the pairs that meet.
  Statistics statistics() const;

  int dimension() const noexcept;

  template <int Dimension>
  Face face(Handle<Dimension> handle) const noexcept {
    return {Dimension < 3 ? Dimension : Dimension - 4 + dimension(), handle.id};
  }
  /// As in as<Arrangement::Cell>(face). Nothing if the face is of another dimension.
  template <class Typed>
  std::optional<Typed> as(Face any) const noexcept {
    return face(Typed{any.id}) == any ? std::optional(Typed{any.id}) : std::nullopt;
  }

  /// The number of faces of each dimension, and 0 beyond that of the space. The unbounded cell is
  /// counted.
  std::array<std::size_t, 5> f_vector() const noexcept;
  static Cell unbounded_cell() noexcept { return {0}; }

  /// Ascending, with one entry for each tetrahedron that holds the face; none for a cell.
  std::vector<InputFace> label(Face face) const;

  /// The faces in the closure of `face` with no other face between them and it, ascending. These
  /// are its facets, and any lower faces that only puncture it. A facet that has `face` on both of
  /// its sides is listed twice.
  std::vector<Face> boundary(Face face) const;
  /// The faces whose boundary() lists `face`, ascending, and as often as they list it.
  std::vector<Face> coboundary(Face face) const;

  template <int Dimension>
  std::vector<InputFace> label(Handle<Dimension> handle) const {
    return label(face(handle));
  }
  template <int Dimension>
  std::vector<Face> boundary(Handle<Dimension> handle) const {
    return boundary(face(handle));
  }
  template <int Dimension>
  std::vector<Face> coboundary(Handle<Dimension> handle) const {
    return coboundary(face(handle));
  }

  Point point(Vertex vertex) const;

  /// By the orientation of the first tetrahedron of the wall's label.
  Sides sides(Wall wall) const;
  /// By the orientation of any tetrahedron of the wall's label. Throws ArgumentError for another.
  Sides sides(Wall wall, Id tetrahedron) const;

  /// The volume, without that of any cavity. The first call may compute those of all cells.
  /// Throws ArgumentError for the unbounded cell.
  Rational volume(Cell cell) const;

  /// The face that holds the point. Throws ArgumentError for one outside the space.
  Face locate(const Point& point) const;

 private:
  friend struct detail::ArrangementAccess;
  explicit Arrangement(std::shared_ptr<const detail::ArrangementState> state);

  std::shared_ptr<const detail::ArrangementState> state_;
};

}  // namespace exact4
