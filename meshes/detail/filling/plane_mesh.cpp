#include <exact4/meshes/detail/filling/plane_mesh.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <span>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>

namespace exact4::detail::filling {
namespace {

/// In the order of a k-d tree, so that neighbours in the list are near each other.
void sort_by_place(const VertexTable& points, std::span<Vertex> vertices) {
  if (vertices.size() <= 16) return;
  const auto extent = [&](int axis) {
    const auto along = [&](Vertex vertex) { return points.near(vertex)[axis]; };
    const auto [low, high] = std::ranges::minmax(vertices, {}, along);
    return along(high) - along(low);
  };
  const int widest = std::ranges::max({0, 1, 2}, {}, extent);
  std::ranges::sort(vertices, {},
                    [&](Vertex vertex) { return std::pair(points.near(vertex)[widest], vertex); });
  sort_by_place(points, vertices.first(vertices.size() / 2));
  sort_by_place(points, vertices.subspan(vertices.size() / 2));
}

}  // namespace

PlaneMesh::PlaneMesh(const VertexTable& points, std::vector<Vertex> vertices, Vertex above)
    : points_(points), above_(above), ghost_(points.size()), leaving_(points.size() + 1, none) {
  links_.reserve(6 * vertices.size());
  sort_by_place(points, vertices);
  const Vertex first = vertices.front(), last = vertices.back();
  const auto third = std::ranges::find_if(
      vertices, [&](Vertex vertex) { return turn(first, last, vertex) != Sign::zero; });
  ensure(third != vertices.end(), "a polygon spans a plane");
  start(first, last, *third);
  for (std::size_t step = std::bit_floor(vertices.size()); step > 0; step /= 2) {
    for (std::size_t at = step; at < vertices.size(); at += 2 * step) {
      poll_now_and_then(links_.size() / 6);
      if (leaving_[vertices[at]] == none) insert(vertices[at], vertices[at - step]);
    }
  }
}

bool PlaneMesh::is_outer(HalfEdge edge) const {
  return from(edge) == ghost_ || to(edge) == ghost_ || tip(edge) == ghost_;
}

void PlaneMesh::set(HalfEdge edge, const Link& link) {
  links_[edge] = link;
  links_[link.twin].twin = edge;
  leaving_[link.from] = edge;
}

void PlaneMesh::start(Vertex a, Vertex b, Vertex c) {
  if (turn(a, b, c) == Sign::negative) std::swap(a, b);
  links_ = {{a, 3}, {b, 6}, {c, 9},       {b, 0}, {a, 11}, {ghost_, 7},
            {c, 1}, {b, 5}, {ghost_, 10}, {a, 2}, {c, 8},  {ghost_, 4}};
  for (HalfEdge edge = 0; edge < links_.size(); ++edge) leaving_[from(edge)] = edge;
}

/// An edge of the triangle that holds the vertex, or of an outer one whose edge of the hull it
/// sees. A walk with random choices cannot circle for ever.
PlaneMesh::HalfEdge PlaneMesh::locate(Vertex vertex, Vertex nearby, bool& is_on_edge) {
  HalfEdge edge = leaving_[nearby];
  while (is_outer(edge)) edge = twin(previous(edge));
  for (HalfEdge entered = none;;) {
    HalfEdge holder = none;
    HalfEdge exit = none;
    edge = edge - edge % 3 + random_.bits() % 3;
    for (int k = 0; k < 3 && exit == none; ++k, edge = next(edge)) {
      const Sign side = edge == entered ? Sign::positive : turn(from(edge), to(edge), vertex);
      if (side == Sign::zero) holder = edge;
      if (side == Sign::negative) exit = edge;
    }
    is_on_edge = exit == none && holder != none;
    if (exit == none) return is_on_edge ? holder : edge;
    edge = entered = twin(exit);
    if (is_outer(edge)) return edge;
  }
}

void PlaneMesh::insert(Vertex vertex, Vertex nearby) {
  bool is_on_edge = false;
  const HalfEdge base = locate(vertex, nearby, is_on_edge);
  const HalfEdge second = next(base), third = previous(base);
  const Vertex a = from(base), b = to(base), c = tip(base);
  const auto added = static_cast<HalfEdge>(links_.size());
  links_.resize(added + 6);
  set(added, links_[second]);
  set(added + 3, links_[third]);
  set(second, {b, added + 2});
  set(added + 2, {vertex, second});
  set(added + 1, {c, added + 5});
  set(added + 5, {vertex, added + 1});
  set(added + 4, {a, third});
  set(third, {vertex, added + 4});

  // Each edge here faces the new vertex, which each flip gives one more neighbour. So this ends.
  pending_ = {added, added + 3, base};
  for (bool must_flip = is_on_edge; !pending_.empty(); must_flip = false) {
    const HalfEdge edge = pending_.back();
    pending_.pop_back();
    if (!must_flip && !should_flip(edge)) continue;
    const HalfEdge other = twin(edge);
    flip(edge);
    pending_.insert(pending_.end(), {previous(edge), next(other)});
  }
}

bool PlaneMesh::can_flip(HalfEdge edge) const {
  const Vertex left = tip(edge), right = tip(twin(edge));
  return (from(edge) == ghost_ || turn(right, left, from(edge)) == Sign::positive) &&
         (to(edge) == ghost_ || turn(left, right, to(edge)) == Sign::positive);
}

bool PlaneMesh::should_flip(HalfEdge edge) const {
  const Vertex left = tip(edge), right = tip(twin(edge));
  if (left == ghost_ || right == ghost_ || links_[edge].count > 0) return false;
  // An edge to the ghost must go wherever the hull would otherwise have a dent.
  if (from(edge) == ghost_ || to(edge) == ghost_) return can_flip(edge);
  const auto angle_at = [&](Vertex corner) {
    const Vector3 u = points_.near(from(edge)) - points_.near(corner);
    const Vector3 v = points_.near(to(edge)) - points_.near(corner);
    const Vector3 normal = cross(u, v);
    return std::pair(dot(u, v), std::sqrt(dot(normal, normal)));
  };
  const auto [left_cosine, left_sine] = angle_at(left);
  const auto [right_cosine, right_sine] = angle_at(right);
  return left_sine * right_cosine + right_sine * left_cosine < 0 && can_flip(edge);
}

/// Afterwards the half-edge leads from its old tip's opposite to that tip.
void PlaneMesh::flip(HalfEdge edge) {
  const HalfEdge other = twin(edge);
  const Link to_left = links_[next(edge)], from_left = links_[previous(edge)];
  const Link to_right = links_[next(other)], from_right = links_[previous(other)];
  set(edge, {from_right.from, other});
  set(other, {from_left.from, edge});
  set(next(edge), from_left);
  set(previous(edge), to_right);
  set(next(other), from_right);
  set(previous(other), to_left);
}

/// `none` if it is no edge. It goes round both ends at once, as one may have very many edges.
PlaneMesh::HalfEdge PlaneMesh::find(const Segment& edge) const {
  HalfEdge forward = leaving_[edge[0]], backward = leaving_[edge[1]];
  do {
    if (to(forward) == edge[1]) return forward;
    if (to(backward) == edge[0]) return twin(backward);
    forward = twin(previous(forward));
    backward = twin(previous(backward));
  } while (forward != leaving_[edge[0]] && backward != leaving_[edge[1]]);
  return none;
}

std::vector<Segment> PlaneMesh::crossing(const Segment& edge) const {
  const auto [a, b] = edge;
  HalfEdge crossed = leaving_[a];
  while (is_outer(crossed) || turn(a, b, to(crossed)) != Sign::negative ||
         turn(a, b, tip(crossed)) != Sign::positive) {
    crossed = twin(previous(crossed));
    ensure(crossed != leaving_[a], "no vertex lies within an edge");
  }
  std::vector<Segment> found;
  for (crossed = next(crossed);;) {
    ensure(links_[crossed].count == 0, "the edges of a polygon do not cross");
    found.push_back({from(crossed), to(crossed)});
    const HalfEdge beyond = twin(crossed);
    if (tip(beyond) == b) return found;
    const Sign side = turn(a, b, tip(beyond));
    ensure(side != Sign::zero, "no vertex lies within an edge");
    crossed = side == Sign::positive ? next(beyond) : previous(beyond);
  }
}

void PlaneMesh::add_edge(const Segment& edge) {
  if (find(edge) == none) {
    const std::vector<Segment> found = crossing(edge);
    // One of those that cross can always be flipped, and Sloan's rounds remove them all.
    for (std::deque left(found.begin(), found.end()); !left.empty(); left.pop_front()) {
      InterruptAccess::poll();
      const HalfEdge crossed = find(left.front());
      if (can_flip(crossed)) flip(crossed);
      if (turn(edge[0], edge[1], from(crossed)) * turn(edge[0], edge[1], to(crossed)) ==
          Sign::negative) {
        left.push_back({from(crossed), to(crossed)});
      }
      const HalfEdge other = twin(crossed);
      pending_.insert(pending_.end(),
                      {crossed, next(crossed), previous(crossed), next(other), previous(other)});
    }
  }
  const HalfEdge found = find(edge);
  ++links_[found].count;
  ++links_[twin(found)].count;
}

std::vector<Triangle> PlaneMesh::enclosed() {
  // Rounded angles could ask for flips without end.
  for (std::size_t budget = 4 * links_.size(); budget > 0 && !pending_.empty();) {
    const HalfEdge edge = pending_.back();
    pending_.pop_back();
    if (!should_flip(edge)) continue;
    poll_now_and_then(--budget);
    flip(edge);
    pending_.insert(pending_.end(),
                    {next(edge), previous(edge), next(twin(edge)), previous(twin(edge))});
  }

  std::vector<Triangle> kept;
  std::vector<bool> is_reached(links_.size() / 3);
  std::vector<std::pair<HalfEdge, bool>> front{{leaving_[ghost_], false}};
  while (!front.empty()) {
    const auto [entered, is_inside] = front.back();
    front.pop_back();
    if (is_reached[entered / 3]) continue;
    is_reached[entered / 3] = true;
    if (is_inside) kept.push_back({from(entered), to(entered), tip(entered)});
    for (const HalfEdge edge : {entered, next(entered), previous(entered)}) {
      front.emplace_back(twin(edge), is_inside != (links_[edge].count % 2 != 0));
    }
  }
  return kept;
}

}  // namespace exact4::detail::filling
