#pragma once

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/solids/detail/arrangement/cache.hpp>
#include <exact4/solids/detail/arrangement/face_table.hpp>
#include <exact4/solids/detail/arrangement/point_location.hpp>

// This folder builds the arrangement of tetrahedra in R^4: the vertices, edges, ridges, walls and
// cells, of dimension 0 to 4, into which they divide space. The *label* of a point is the open
// faces of input tetrahedra that hold it, and a face of the arrangement is a maximal connected set
// with one label. It need not be convex.
//
// The same code arranges triangles in R^3 and segments in R^2. They are then what it calls
// tetrahedra; cells have the dimension of the *space*, walls one less, and ridges two less.
//
// 1. An index finds each tetrahedron's *cutters*: those that meet it other than in a common face.
// 2. Each tetrahedron in turn is the *host*, and is split by its cutters' hyperplanes into convex
//    *pieces* with one label each. Hosts are independent, and run in parallel.
// 3. Adjacent pieces with one label are joined into faces, and the pieces are dropped. What needs
//    them later (volumes, point location) cuts the host again.
// 4. Hosts match the faces that they share, by labels and boundaries alone. The *owner* of a face
//    is the first tetrahedron of its label.
// 5. Walls are sorted round each ridge, which joins their sides into *shells*. Rays tell which
//    shells bound the same cell.
//
// Every point is where three input hyperplanes meet in a host, so numbers do not grow with the
// depth of cutting. Every sign is exact: balls first, then shared corners, then integers. Only the
// order of the cutters and the directions of rays are random, with fixed seeds, and they affect
// only the time. A ray that grazes a lower face is drawn again; such directions lie in finitely
// many hyperplanes.
//
//   scene           the input, its equal faces, and step 1
//   input_corners   its points, and the hyperplanes that they span
//   input_hull      a tetrahedron, flat or not, as equations and facets
//   host_geometry   the planes and points within one host
//   subdivision     its convex pieces, and how a plane splits them
//   cutter          step 2
//   local_faces     step 3
//   face_table      step 4, and the faces as they are stored
//   radial_order    step 5, round the ridges
//   cells           step 5, with rays
//   point_location  the face at a point, and the walls along a ray
//   volumes         those of the cells, with `fraction` for their long sums
//   assemble        an arrangement from stored parts
//   state           all that an Arrangement holds
namespace exact4::detail {

/// What an Arrangement is. Whatever can be derived from the table waits until it is asked for.
struct ArrangementState {
  ArrangementState(Shapes input, const ArrangementOptions& given_options)
      : tetrahedra(std::move(input)),
        options(given_options),
        scene(tetrahedra, options.dimension),
        search_trees(scene.size()) {
    table.space = options.dimension;
  }

  const arrangement::Cuts& cuts() const;
  /// Runs `work` with the arrangement's threads, in the default floating-point mode.
  void run(const std::function<void()>& work) const;

  Shapes tetrahedra;
  ArrangementOptions options;
  arrangement::Scene scene;
  arrangement::FaceTable table;

  Lazy<arrangement::Cuts> found_cuts;
  Lazy<FlatLists> later_equal_faces;
  std::array<Lazy<FlatLists>, 4> coboundaries;
  /// Of the cells 1, 2, ...
  Lazy<std::vector<Rational>> volumes;
  Lazy<Index> index;
  Lazy<arrangement::Separators> separators;
  arrangement::Cache<arrangement::SearchTree> search_trees;
};

struct ArrangementAccess {
  static const ArrangementState& state(const Arrangement& arrangement) {
    return *arrangement.state_;
  }
  static Arrangement wrap(std::shared_ptr<const ArrangementState> state) {
    return Arrangement(std::move(state));
  }
};

namespace arrangement {

/// Cuts tetrahedra again, once their faces are in the table.
class Recutter {
 public:
  explicit Recutter(const ArrangementState& state)
      : table_(state.table), cutter_(state.scene, state.cuts().cutters) {}

  void cut(Id host) {
    cutter_.cut(host);
    joiner_.join(cutter_);
    codes_ = table_.find(joiner_.faces());
  }

  HostGeometry& geometry() { return cutter_.geometry(); }
  Subdivision& subdivision() { return cutter_.subdivision(); }
  FaceCode face_of(PieceId piece) const { return codes_[joiner_.face_of(piece)]; }
  const Joiner& joiner() const { return joiner_; }
  /// By local face.
  std::span<const FaceCode> faces() const { return codes_; }

 private:
  const FaceTable& table_;
  Cutter cutter_;
  Joiner joiner_;
  std::vector<FaceCode> codes_;
};

/// Fills in the cells, given the other faces and the apexes that find_faces returned.
void find_cells(ArrangementState& state, const std::vector<std::uint8_t>& apexes);

/// Those of the cells 1, 2, ...
std::vector<Rational> find_volumes(const ArrangementState& state);

}  // namespace arrangement
}  // namespace exact4::detail
