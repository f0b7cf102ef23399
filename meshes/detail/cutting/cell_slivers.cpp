#include <exact4/meshes/detail/cutting/cell_slivers.hpp>

#include <cmath>
#include <map>
#include <utility>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/detail/faces.hpp>

// Four corners of a face that rounding has bent make a sliver: a tetrahedron so thin that the
// rounding sets its hyperplane, and it can cut the next cell. It is removed by choosing a point a
// little way in from it, growing a cavity of tetrahedra until the point sees all the cavity's faces
// from a good height, and coning those from the point. The boundary stays, and every tetrahedron is
// positive by an exact sign, so the new ones fill what the old did. Floating point only ranks the
// choices.
namespace exact4::detail {
namespace {

using CellChart = LocalChart<3>;
using Indices = std::vector<std::uint32_t>;

/// A replacement must be this many times as high as its sliver. So the work ends, and tetrahedra
/// that are thin because the cell is are left alone.
constexpr double least_gain = 4;
constexpr std::size_t largest_cavity = 2048;
/// The search may grow cavities this often for each tetrahedron of the cell, or of a small cell.
constexpr std::size_t steps_per_piece = 100;
constexpr std::size_t pieces_of_small_cell = 4000;

/// A tetrahedron this high is tilted by the cell's bend too little to reach the next cell.
double safe_height(const CellView& cell) {
  return std::min(sliver_height, 1000 * std::max(cell.bend(), CellChart::certain));
}

Vector3 between(const Vector3& from, const Vector3& to, double part) {
  return {std::lerp(from[0], to[0], part), std::lerp(from[1], to[1], part),
          std::lerp(from[2], to[2], part)};
}

double twice_area(const Vector3& a, const Vector3& b, const Vector3& c) {
  double sum = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t j = (i + 1) % 3;
    const double minor = (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
    sum += minor * minor;
  }
  return std::sqrt(sum);
}

Triangle reversed(const Triangle& face) { return {face[0], face[2], face[1]}; }

class SliverRemover {
 public:
  SliverRemover(CellView& cell, const std::vector<Tetrahedron>& tetrahedra)
      : cell_(cell),
        chart_(cell.chart()),
        safe_height_(safe_height(cell)),
        steps_left_(steps_per_piece * std::max(tetrahedra.size(), pieces_of_small_cell)) {
    for (const Tetrahedron& corners : tetrahedra) add(corners);
  }

  std::vector<Tetrahedron> run() {
    // A sliver that lies under others may have to wait until they are gone.
    for (Indices ids = untried_slivers(); !ids.empty(); ids = untried_slivers()) {
      for (const std::uint32_t id : ids) {
        InterruptAccess::poll();
        pieces_[id].is_tried = true;
        if (pieces_[id].is_live && steps_left_ > 0) try_replacing(id);
      }
    }
    std::vector<Tetrahedron> tetrahedra;
    for (const RatedTetrahedron& piece : pieces_) {
      if (piece.is_live) tetrahedra.push_back(piece.corners);
    }
    return tetrahedra;
  }

 private:
  struct RatedTetrahedron {
    Tetrahedron corners;
    double height;
    bool is_live = true;
    /// Whether replacing it has been tried since its neighbours last changed.
    bool is_tried = false;
  };
  struct CavityWall {
    Triangle face;
    /// That of its cone from the cavity's point.
    double height;
    /// The piece beyond it; none at the cell's boundary.
    std::uint32_t beyond;
  };
  struct Cavity {
    Vector3 point{};
    Indices members;
    std::vector<CavityWall> walls;
    double height = 0;
  };

  /// The least of the cone's four heights; zero or less unless it is surely positive.
  double height(const Vector3& apex, const Triangle& base) const {
    const double volume = chart_.cone(apex, base);
    if (volume <= CellChart::certain) return volume - CellChart::certain;
    const Vector3& a = chart_.local(base[0]);
    const Vector3& b = chart_.local(base[1]);
    const Vector3& c = chart_.local(base[2]);
    return volume / std::max({twice_area(a, b, c), twice_area(apex, a, b), twice_area(apex, b, c),
                              twice_area(apex, c, a)});
  }

  /// The thinnest first.
  Indices untried_slivers() const {
    Indices ids;
    for (std::uint32_t id = 0; id < pieces_.size(); ++id) {
      const RatedTetrahedron& piece = pieces_[id];
      if (piece.is_live && !piece.is_tried && piece.height < safe_height_) ids.push_back(id);
    }
    std::ranges::sort(ids, {}, [&](std::uint32_t id) { return std::pair(pieces_[id].height, id); });
    return ids;
  }

  Vector3 centre(std::uint32_t id) const {
    const auto at = [&](std::size_t k) { return chart_.local(pieces_[id].corners[k]); };
    return between(between(at(0), at(1), 0.5), between(at(2), at(3), 0.5), 0.5);
  }

  void add(const Tetrahedron& corners) {
    for (const Triangle& face : outward_facets(corners.data())) {
      owner_[least_first(face)] = static_cast<std::uint32_t>(pieces_.size());
    }
    pieces_.push_back(
        {corners, height(chart_.local(corners[0]), outward_facets(corners.data())[0])});
  }

  std::uint32_t beyond(const Triangle& face) const {
    const auto found = owner_.find(reversed(least_first(face)));
    return found != owner_.end() && pieces_[found->second].is_live ? found->second : none;
  }

  /// The centres of a few pieces nearby that are at least so high: they show the way in.
  std::vector<Vector3> targets_near(std::uint32_t sliver, double least) const {
    constexpr std::size_t enough = 4;
    std::vector<Vector3> targets;
    Indices reached{sliver};
    for (std::size_t at = 0; at < std::min(reached.size(), largest_cavity); ++at) {
      if (pieces_[reached[at]].height > least) targets.push_back(centre(reached[at]));
      if (targets.size() == enough) break;
      for (const Triangle& face : outward_facets(pieces_[reached[at]].corners.data())) {
        const std::uint32_t next = beyond(face);
        if (next != none && !contains(reached, next)) reached.push_back(next);
      }
    }
    return targets;
  }

  /// Grows a cavity from the sliver, always across its lowest wall, and keeps in `best` each stage
  /// that beats it.
  void grow(const Vector3& point, std::uint32_t sliver, Cavity& best) {
    Cavity cavity{point, {}, {}};
    for (std::uint32_t next = sliver; next != none && cavity.members.size() < largest_cavity;) {
      if (steps_left_ == 0 || contains(cavity.members, next)) return;
      --steps_left_;
      cavity.members.push_back(next);
      for (const Triangle& face : outward_facets(pieces_[next].corners.data())) {
        const Triangle back = reversed(least_first(face));
        const auto shared = std::ranges::find_if(cavity.walls, [&](const CavityWall& wall) {
          return wall.face[0] == back[0] && wall.face[1] == back[1] && wall.face[2] == back[2];
        });
        if (shared != cavity.walls.end()) {
          cavity.walls.erase(shared);
          continue;
        }
        const CavityWall wall{least_first(face), height(point, face), beyond(face)};
        if (wall.beyond == none && wall.height <= best.height) return;
        cavity.walls.push_back(wall);
      }
      if (cavity.walls.empty()) return;
      const CavityWall& lowest = *std::ranges::min_element(cavity.walls, {}, &CavityWall::height);
      cavity.height = lowest.height;
      if (cavity.height > best.height) best = cavity;
      next = cavity.height < safe_height_ ? lowest.beyond : none;
    }
  }

  /// It has no members if nothing gains enough.
  Cavity best_cavity(std::uint32_t sliver) {
    Cavity best;
    best.height = least_gain * std::max(pieces_[sliver].height, CellChart::certain);
    // From the middle of an edge, the cavity is little more than the pieces round that edge.
    const Tetrahedron& corners = pieces_[sliver].corners;
    std::vector<Vector3> starts{centre(sliver)};
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        starts.push_back(between(chart_.local(corners[i]), chart_.local(corners[j]), 0.5));
      }
    }
    const std::vector<Vector3> targets = targets_near(sliver, best.height);
    for (const double part : {0.75, 0.25, 0.0625}) {
      for (const Vector3& start : starts) {
        for (const Vector3& target : targets) grow(between(start, target, part), sliver, best);
        if (!best.members.empty() && best.height >= safe_height_) return best;
      }
    }
    return best;
  }

  void try_replacing(std::uint32_t sliver) {
    const Cavity cavity = best_cavity(sliver);
    if (cavity.members.empty()) return;
    const bool has_doubles = chart_.point(0).is_double();
    const auto on = [&](std::size_t k) {
      const mpq_class exact = chart_.global(k, cavity.point[k]);
      return has_doubles ? shortened(exact) : exact;
    };
    Point point = cell_.point_over({on(0), on(1), on(2)});
    const auto is_seen = [&](const CavityWall& wall) { return chart_.sees(point, wall.face); };
    if (!std::ranges::all_of(cavity.walls, is_seen)) return;

    const std::uint32_t apex = cell_.add(std::move(point));
    for (const std::uint32_t member : cavity.members) pieces_[member].is_live = false;
    for (const CavityWall& wall : cavity.walls) {
      add({apex, wall.face[0], wall.face[1], wall.face[2]});
      if (wall.beyond != none) pieces_[wall.beyond].is_tried = false;
    }
  }

  CellView& cell_;
  const CellChart& chart_;
  double safe_height_;
  std::size_t steps_left_;
  std::vector<RatedTetrahedron> pieces_;
  /// The last piece that had this face in its boundary.
  std::map<Triangle, std::uint32_t> owner_;
};

}  // namespace

void remove_slivers(CellView& cell, std::vector<Tetrahedron>& tetrahedra) {
  if (cell.bend() > 0) tetrahedra = SliverRemover(cell, tetrahedra).run();
}

}  // namespace exact4::detail
