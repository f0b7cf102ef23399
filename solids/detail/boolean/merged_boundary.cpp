#include <exact4/solids/detail/boolean/merged_boundary.hpp>

#include <ranges>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>

// Merges from the walls down, one dimension at a time. A face *dissolves* if it has just two
// neighbours one dimension up that remain, and they continue each other: two walls of one group in
// one hyperplane, two ridges in one plane, two edges on one line. Those two are then joined. The
// faces of whole tetrahedra are *pinned*, and always remain. In R^3 and R^2 there are fewer steps.
namespace exact4::detail::meshing {
namespace {

using Face = Arrangement::Face;

/// A vertex, an edge or a ridge, with the remaining faces one dimension up that meet at it.
struct Junction {
  /// How many those are. One that lies on both sides of it counts twice.
  std::uint32_t sides = 0;
  /// The first two of those faces.
  std::array<std::uint32_t, 2> above{};
  /// For a vertex or an edge: how many polygons it lies in.
  std::uint32_t polygon_count = 0;
  bool is_pinned = false;
  bool remains = false;
  /// Joined faces all have the same neighbours, so the first of those that remain stands for them.
  bool stands_for_all = false;
  /// For a ridge: whether its first two walls are known to lie in different hyperplanes.
  bool is_bent = false;

  void add(std::uint32_t face) {
    if (sides < 2) above[sides] = face;
    ++sides;
  }
};

/// The faces in the boundary of some faces, by dimension. Their facets are listed once for each
/// side, and lower faces once.
using Closure = std::array<std::vector<std::uint32_t>, 3>;

/// As Arrangement::boundary() gives it, but without a copy.
using Boundary = std::ranges::transform_view<std::span<const arrangement::FaceCode>,
                                             Face (*)(arrangement::FaceCode)>;

class WallMerger {
 public:
  WallMerger(const Arrangement& arrangement, const Mesh& tetrahedra,
             std::span<const KeptWall> walls)
      : arrangement_(arrangement),
        state_(ArrangementAccess::state(arrangement)),
        top_(arrangement.dimension() - 1),
        tetrahedra_(tetrahedra),
        walls_(walls) {
    for (int dimension = 0; dimension <= top_; ++dimension) {
      const std::size_t count = dimension < top_ ? arrangement.f_vector()[dimension] : walls.size();
      if (dimension < top_) junctions_[dimension].resize(count);
      joined_.emplace_back(count);
    }
    for (std::uint32_t at = 0; at < walls.size(); ++at) enter_wall(at);
    dissolve(top_ - 1, [&](Junction& ridge) { return continues_across(ridge); });
    if (top_ == 2) dissolve(0, [&](const Junction& vertex) { return are_collinear(vertex); });
    if (top_ == 3) dissolve_below_ridges();
    if (top_ > 1) find_ends();
    for (int dimension = 0; dimension < top_; ++dimension) {
      for (std::uint32_t id = 0; id < junctions_[dimension].size(); ++id) {
        Junction& junction = junctions_[dimension][id];
        junction.stands_for_all = junction.remains && joined_[dimension].find(id).root == id;
      }
    }
  }

  MergedBoundary merged() {
    MergedBoundary result;
    std::vector<std::uint32_t> polygon_at(junctions_[2].size(), none);
    result.polygons.resize(polygons_.size());
    for_each_index(polygons_.size(), 256, [&](std::size_t at) {
      const auto [root, closure] = std::move(polygons_[at]);
      polygon_at[root] = static_cast<std::uint32_t>(at);
      result.polygons[at] = {remaining(closure, 0), segments(closure),
                             walls_[junctions_[2][root].above[0]].owner};
    });
    const FlatLists members = groups(top_, [](std::uint32_t) { return true; });
    result.patches.resize(members.size());
    for_each_index(members.size(), 128,
                   [&](std::size_t at) { result.patches[at] = patch_of(members[at], polygon_at); });
    return result;
  }

 private:
  MergedBoundary::Patch patch_of(std::span<const std::uint32_t> members,
                                 std::span<const std::uint32_t> polygon_at) {
    MergedBoundary::Patch patch;
    patch.wall = members[0];
    patch.owners = {walls_[members[0]].owner};
    if (!whole_corners_[members[0]].empty()) {
      patch.vertices = std::move(whole_corners_[members[0]]);
      return patch;
    }
    std::vector<Face> faces;
    for (const std::uint32_t at : members) {
      faces.push_back(arrangement_.face(walls_[at].wall));
      if (walls_[at].owner != patch.owners.back()) patch.owners.push_back(walls_[at].owner);
    }
    const Closure closure = closure_of(faces);
    patch.vertices = remaining(closure, 0);
    patch.edges = segments(closure);
    for (const std::uint32_t ridge : remaining(closure, 2))
      patch.polygons.push_back(polygon_at[ridge]);
    return patch;
  }

  Boundary boundary_of(Face face) const {
    return {state_.table.boundaries[face.dimension][face.id], &arrangement::to_face};
  }

  Closure closure_of(std::span<const Face> faces) const {
    Closure closure;
    const auto add_boundary = [&](Face face) {
      for (const Face below : boundary_of(face)) {
        closure[below.dimension].push_back(below.id);
      }
    };
    for (const Face face : faces) add_boundary(face);
    const int facet_dimension = faces[0].dimension - 1;
    for (int dimension = facet_dimension; dimension >= 0; --dimension) {
      if (dimension < facet_dimension) sort_unique(closure[dimension]);
      if (dimension == 0) break;
      for (const std::uint32_t id : closure[dimension]) add_boundary({dimension, id});
    }
    return closure;
  }

  Point point(std::uint32_t vertex) const { return arrangement_.point({vertex}); }
  Corners owner_of(std::uint32_t wall) const { return {tetrahedra_, walls_[wall].owner}; }

  void enter_wall(std::uint32_t at) {
    poll_now_and_then(at);
    const Face wall = arrangement_.face(walls_[at].wall);
    whole_corners_.emplace_back();
    if (!walls_[at].is_whole) return add_to_facets(wall, at);
    whole_corners_[at].resize(top_ + 1);
    pin_boundary(wall, at);
  }

  void pin_boundary(Face face, std::uint32_t wall) {
    for (const Face below : boundary_of(face)) {
      junctions_[below.dimension][below.id].is_pinned = true;
      if (below.dimension > 0) {
        pin_boundary(below, wall);
        continue;
      }

      const auto label = state_.table.labels[0][below.id];
      for (int k = 0; k <= top_; ++k) {
        if (std::ranges::binary_search(label, state_.scene.face(walls_[wall].owner, 1U << k)))
          whole_corners_[wall][k] = below.id;
      }
    }
  }

  void add_to_facets(Face face, std::uint32_t name) {
    for (const Face below : boundary_of(face)) {
      if (below.dimension == face.dimension - 1) junctions_[below.dimension][below.id].add(name);
    }
  }

  template <class Continues>
  void dissolve(int dimension, Continues continues) {
    for (std::uint32_t id = 0; id < junctions_[dimension].size(); ++id) {
      poll_now_and_then(id);
      Junction& junction = junctions_[dimension][id];
      if (!junction.is_pinned && junction.sides == 2 && continues(junction)) {
        joined_[dimension + 1].link(junction.above[0], junction.above[1], false);
        continue;
      }
      junction.remains = junction.is_pinned || junction.sides > 0;
      if (junction.sides > 0 && dimension > 0) add_to_facets({dimension, id}, id);
    }
  }

  void dissolve_below_ridges() {
    dissolve(1, [&](const Junction& edge) { return are_coplanar(edge); });
    gather_polygons();
    dissolve(0, [&](const Junction& vertex) {
      // Two edges in the same polygons are collinear, and no other polygon may touch them here.
      return std::ranges::all_of(vertex.above, [&](std::uint32_t edge) {
        return junctions_[1][edge].polygon_count == vertex.polygon_count;
      });
    });
  }

  bool continues_across(Junction& ridge) const {
    const auto [first, second] = ridge.above;
    if (walls_[first].owner == walls_[second].owner) return true;
    ridge.is_bent = !owner_of(first).spans(owner_of(second));
    return !ridge.is_bent && walls_[first].group == walls_[second].group;
  }

  /// In R^3, of the only two edges at a vertex. The same walls reach from one to the other, so if
  /// they are in two planes, both edges lie where those meet.
  bool are_collinear(const Junction& vertex) const {
    if (junctions_[1][vertex.above[0]].is_bent) return true;
    const auto end = [&](int edge, int k) {
      return point(boundary_of({1, vertex.above[edge]})[k].id);
    };
    const Point start = end(0, 0);
    const Point way = end(0, 1) - start;
    const auto is_on_line = [&](const Point& other) {
      const Point to = other - start;
      return way[0] * to[1] == way[1] * to[0] && way[1] * to[2] == way[2] * to[1] &&
             way[2] * to[0] == way[0] * to[2];
    };
    return is_on_line(end(1, 0)) && is_on_line(end(1, 1));
  }

  /// Whether the only two ridges at an edge lie in one plane. All walls there reach from one to the
  /// other, so if they are in two hyperplanes, both ridges lie where those meet.
  bool are_coplanar(const Junction& edge) const {
    const auto [first, second] = edge.above;
    if (first == second || junctions_[2][first].is_bent) return true;
    const auto vertices_of = [&](Face face) { return closure_of({&face, 1})[0]; };
    const Corners owner = owner_of(junctions_[2][first].above[0]);
    const Point off = *owner.point_off_hyperplane();
    const std::vector<Vertex> own = vertices_of({2, first});
    const Point a = point(own[0]);
    const Point b = point(own[1]);
    for (const Vertex third : own) {
      const auto is_in_plane = [&, c = point(third)](const Point& other) {
        return orientation(a, b, c, off, other) == Sign::zero;
      };
      const bool is_collinear = is_in_plane(owner[0]) && is_in_plane(owner[1]) &&
                                is_in_plane(owner[2]) && is_in_plane(owner[3]);
      if (is_collinear) continue;
      return std::ranges::all_of(vertices_of({2, second}),
                                 [&](Vertex vertex) { return is_in_plane(point(vertex)); });
    }
    return false;
  }

  /// The sets of joined faces, each ascending, in the order of their first members.
  template <class Counts>
  FlatLists groups(int dimension, Counts counts) {
    const std::size_t count = dimension < top_ ? junctions_[dimension].size() : walls_.size();
    std::vector<std::uint32_t> group_at(count, none);
    std::uint32_t group_count = 0;
    for (std::uint32_t id = 0; id < count; ++id) {
      poll_now_and_then(id);
      if (!counts(id)) continue;
      const std::uint32_t root = joined_[dimension].find(id).root;
      group_at[id] = root == id ? group_count++ : group_at[root];
    }
    FlatLists result;
    result.gather(group_count, [&](const auto& add) {
      for (std::uint32_t id = 0; id < count; ++id) {
        if (group_at[id] != none) add(group_at[id], id);
      }
    });
    return result;
  }

  void gather_polygons() {
    const FlatLists members = groups(2, [&](std::uint32_t id) {
      return junctions_[2][id].remains && junctions_[2][id].sides > 0;
    });
    polygons_.resize(members.size());
    for_each_index(members.size(), 256, [&](std::size_t at) {
      std::vector<Face> faces;
      faces.reserve(members[at].size());
      for (const std::uint32_t id : members[at]) faces.emplace_back(2, id);
      polygons_[at] = {members[at][0], closure_of(faces)};
      std::ranges::sort(polygons_[at].second[1]);
    });
    for (const auto& [root, closure] : polygons_) {
      for (int dimension = 0; dimension < 2; ++dimension) {
        std::uint32_t previous = none;
        for (const std::uint32_t id : closure[dimension]) {
          if (std::exchange(previous, id) != id) ++junctions_[dimension][id].polygon_count;
        }
      }
    }
  }

  void find_ends() {
    ends_.assign(junctions_[1].size(), {none, none});
    for (std::uint32_t id = 0; id < ends_.size(); ++id) {
      poll_now_and_then(id);
      if (!junctions_[1][id].remains) continue;
      Segment& ends = ends_[joined_[1].find(id).root];
      for (const Face end : boundary_of({1, id})) {
        if (junctions_[0][end.id].remains) ends[ends[0] == none ? 0 : 1] = end.id;
      }
    }
  }

  std::vector<std::uint32_t> remaining(const Closure& closure, int dimension) const {
    std::vector<std::uint32_t> ids;
    for (const std::uint32_t id : closure[dimension]) {
      if (junctions_[dimension][id].stands_for_all) ids.push_back(id);
    }
    return ids;
  }

  std::vector<Segment> segments(const Closure& closure) const {
    std::vector<Segment> result;
    for (const std::uint32_t edge : remaining(closure, 1)) result.push_back(ends_[edge]);
    return result;
  }

  const Arrangement& arrangement_;
  const ArrangementState& state_;
  /// The dimension of the walls.
  int top_;
  const Mesh& tetrahedra_;
  std::span<const KeptWall> walls_;
  /// By dimension. Walls go by their positions in `walls_`, other faces by their ids.
  std::array<std::vector<Junction>, 3> junctions_;
  std::vector<Agreement> joined_;
  /// By wall; empty unless it is a whole tetrahedron.
  std::vector<std::vector<Vertex>> whole_corners_;
  /// Each with its first ridge.
  std::vector<std::pair<std::uint32_t, Closure>> polygons_;
  /// By the first of joined edges.
  std::vector<Segment> ends_;
};

}  // namespace

KeptWall within_owner(const Arrangement& arrangement, Arrangement::Wall wall) {
  const ArrangementState& state = ArrangementAccess::state(arrangement);
  const Id owner = state.table.wall_owner(wall.id);
  return {wall, owner, owner, false, state.cuts().cutters[owner].empty()};
}

MergedBoundary merge_walls(const Arrangement& arrangement, const Mesh& tetrahedra,
                           std::span<const KeptWall> walls) {
  return WallMerger(arrangement, tetrahedra, walls).merged();
}

}  // namespace exact4::detail::meshing
