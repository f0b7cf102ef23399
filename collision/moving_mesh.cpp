#include <exact4/collision/moving_mesh.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>
#include <string>

#include <exact4/collision/detail/frame_check.hpp>
#include <exact4/collision/detail/meshes/earliest_contact.hpp>
#include <exact4/collision/detail/meshes/mesh_motion.hpp>
#include <exact4/collision/detail/meshes/piercing.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {

using detail::Horizon;
using detail::Wanted;

namespace {

std::shared_ptr<const detail::MeshMotion> motion_between(const Mesh& start, const Mesh& end,
                                                         const MovingMeshOptions& options) {
  const detail::Reach reach(options.min_distance);
  detail::Paths paths;
  detail::Primitives primitives;
  detail::parallel_for(2, 1, [&](std::size_t task, std::size_t /*last*/) {
    if (task == 0) {
      primitives =
          detail::Primitives::of(start.vertices.size(), start.corners, start.corners_per_simplex);
    } else {
      paths = {start, end};
    }
  });
  const auto motion = std::make_shared<detail::MeshMotion>(std::move(paths), std::move(primitives),
                                                           detail::VertexFilter(), false,
                                                           options.threads, options.device);
  motion->order({.is_moving = true});
  motion->fit({.is_moving = motion->short_time(reach.high) < 1});
  return motion;
}

detail::Inquiry inquiry_of(const detail::MeshMotion& motion, const MovingMeshOptions& options,
                           Wanted wanted) {
  // Piercing is first, as it may end the search at once.
  static constexpr std::array passes{detail::Pass::piercing, detail::Pass::vertices,
                                     detail::Pass::edges};
  const bool seeks_piercing = motion.rules().has_faces() && !options.ignore_piercing;
  return {std::span(passes).subspan(seeks_piercing ? 0 : 1), detail::Reach(options.min_distance),
          wanted};
}

Point position_of(const detail::Paths& paths, Id vertex, std::size_t time) {
  if (vertex >= paths.size())
    throw ArgumentError("the mesh has no vertex " + std::to_string(vertex));
  const auto along = [&](std::size_t axis) { return paths.exact(vertex, axis, time); };
  return {along(0), along(1), along(2), 0};
}

/// Of an edge and a face: the share of the way from a0 to a1 at which it passes through.
Rational piercing_share_of(const detail::Paths& paths, const MeshContact& contact) {
  std::array<Point, 5> points;
  std::array<detail::PointView, 5> views;
  const std::vector<Id> ids = contact.ids();
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = position_of(paths, ids[i], 0);
    views[i] = detail::view(points[i]);
  }
  const detail::DefaultFloatMode mode;
  if (std::uint64_t ignored = 0; !pierces(views, ignored)) {
    throw ArgumentError("the edge does not pierce the face");
  }
  return piercing_share(views);
}

}  // namespace

std::vector<Id> MeshContact::ids() const {
  std::vector<Id> list(vertices.begin(), vertices.end());
  list.resize(point_count(kind), fifth_vertex);
  return list;
}

MovingMesh::MovingMesh(const Mesh& start, const Mesh& end, const MovingMeshOptions& options)
    : options_(options) {
  const auto began = std::chrono::steady_clock::now();
  detail::require_frame(start, 0, start);
  detail::require_frame(end, 1, start);
  if (start.vertices.size() > std::numeric_limits<Id>::max()) {
    throw LimitError("a mesh must have fewer than 2^32 vertices");
  }
  detail::with_threads(options.threads, [&] { motion_ = motion_between(start, end, options); });
  build_seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

MovingMesh::MovingMesh(const Mesh& start, const Mesh& end, unsigned threads)
    : MovingMesh(start, end, MovingMeshOptions{.threads = threads}) {}

void MovingMesh::search(Wanted wanted, const Horizon& horizon, const Progress& progress,
                        const std::function<void(const MeshContact&)>& found) const {
  const detail::DefaultFloatMode mode;
  motion_->search(inquiry_of(*motion_, options_, wanted), horizon, progress, found);
}

bool MovingMesh::detect(const Progress& progress) const {
  Horizon horizon;
  search(Wanted::verdict, horizon, progress,
         [&](const MeshContact& /*contact*/) { horizon.close(); });
  return horizon.is_closed();
}

std::uint64_t MovingMesh::count(const Progress& progress) const {
  std::atomic<std::uint64_t> found = 0;
  search(Wanted::verdict, Horizon(), progress,
         [&](const MeshContact& /*contact*/) { found.fetch_add(1, std::memory_order_relaxed); });
  return found;
}

std::vector<MeshContact> MovingMesh::report(const Progress& progress) const {
  const detail::DefaultFloatMode mode;
  return motion_->list(inquiry_of(*motion_, options_, Wanted::time), progress,
                       [](std::size_t /*bytes*/) {});
}

std::optional<double> MovingMesh::first(const Progress& progress) const {
  detail::EarliestContact earliest(Wanted::time);
  search(Wanted::time, earliest.horizon(), progress,
         [&](const MeshContact& contact) { earliest.offer(contact); });
  const std::optional<MeshContact>& contact = earliest.contact();
  return contact ? std::optional(contact->time) : std::nullopt;
}

MovingPair MovingMesh::pair(const MeshContact& contact) const {
  const detail::Paths& paths = motion_->paths();
  const bool is_piercing = contact.kind == PairKind::edge_face;
  const Rational share = is_piercing ? piercing_share_of(paths, contact) : 0;
  std::array<std::array<Point, 4>, 2> frames;
  for (std::size_t time = 0; time < 2; ++time) {
    std::array<Point, 4>& at = frames[time];
    for (std::size_t i = 0; i < 4; ++i) at[i] = position_of(paths, contact.vertices[i], time);
    if (is_piercing) {
      at = {at[0] + share * (at[1] - at[0]), at[2], at[3],
            position_of(paths, contact.fifth_vertex, time)};
    }
  }
  const bool is_edges = contact.kind == PairKind::edge_edge;
  return {is_edges ? PairKind::edge_edge : PairKind::vertex_face, frames[0], frames[1]};
}

ContactPoint MovingMesh::point(const MeshContact& contact) const {
  ContactPoint found = pair(contact).point_at(contact.time);
  std::vector<double>& weights = found.weights;
  if (contact.kind == PairKind::edge_face) {
    const Rational share = piercing_share_of(motion_->paths(), contact);
    weights[0] = share.to_double();
    weights.insert(weights.begin(), (1 - share).to_double());
  }
  const detail::DefaultFloatMode mode;
  for (const std::size_t count = point_count(contact.kind); weights.size() > count;
       weights.pop_back()) {
    weights[weights.size() - 2] += weights.back();
  }
  return found;
}

Statistics MovingMesh::statistics() const {
  Statistics total = motion_->statistics();
  total.build_seconds = build_seconds_;
  return total;
}

}  // namespace exact4
