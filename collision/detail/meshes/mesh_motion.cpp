#include <exact4/collision/detail/meshes/mesh_motion.hpp>

#include <algorithm>
#include <chrono>
#include <numeric>

#include <exact4/collision/detail/frame_check.hpp>
#include <exact4/collision/detail/meshes/piercing.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {

MeshMotion::MeshMotion(const Mesh& start, const Mesh& end, const MovingMeshOptions& options)
    : options_(options) {
  const auto began = std::chrono::steady_clock::now();
  require_frame(start, 0, start);
  require_frame(end, 1, start);
  if (start.vertices.size() > std::numeric_limits<Id>::max()) {
    throw LimitError("a mesh must have fewer than 2^32 vertices");
  }
  with_threads(options.threads, [&] {
    copy_paths(start, end);
    build_trees(start, end);
  });
  statistics_.engine = Engine::bvh;
  statistics_.build_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

void MeshMotion::build_trees(const Mesh& start, const Mesh& end) {
  std::vector<Id> vertices(start.vertices.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  std::vector<MovingBox<float>> singles;
  MovingTree<float> trial;
  std::optional<Primitives> primitives;
  parallel_for(2, 1, [&](std::size_t task, std::size_t /*last*/) {
    if (task == 0) {
      primitives.emplace(start);
    } else {
      singles = single_boxes(start, end);
      trial = {singles, vertices, 1};
    }
  });
  has_faces_ = primitives->face_count > 0;
  if (primitives->targets.size() > 3 * primitives->face_count) {
    kinds_ = ContactKinds(*primitives, vertices.size());
  }

  const auto complete = [&]<class Side>(const std::vector<MovingBox<Side>>& boxes,
                                        MovingTree<Side> vertex_tree) {
    Trees<Side>& trees = trees_.emplace<Trees<Side>>();
    trees.vertices = std::move(vertex_tree);
    parallel_for(2, 1, [&](std::size_t task, std::size_t /*last*/) {
      if (task == 0) trees.edges = {boxes, primitives->edges, 2};
      if (task == 1) trees.targets = {boxes, primitives->targets, 3};
    });
    statistics_.index_bytes = trees.vertices.bytes() + trees.edges.bytes() + trees.targets.bytes();
  };
  if (!is_blurred(trial)) return complete(singles, std::move(trial));
  const std::vector<MovingBox<double>> doubles = double_boxes(start, end);
  complete(doubles, MovingTree<double>(doubles, vertices, 1));
}

void MeshMotion::copy_paths(const Mesh& start, const Mesh& end) {
  const std::size_t count = start.vertices.size();
  is_double_.resize(count);
  for (std::size_t id = 0; id < count; ++id) {
    is_double_[id] = start.vertices[id].is_double() && end.vertices[id].is_double();
  }
  nearest_.resize(path_size * count);
  if (std::find(is_double_.begin(), is_double_.end(), false) != is_double_.end()) {
    exact_.resize(nearest_.size());
  }
  for (std::size_t id = 0; id < count; ++id) {
    for (std::size_t i = 0; i < path_size; ++i) {
      const Point& point = (i % 2 == 0 ? start : end).vertices[id];
      nearest_[path_size * id + i] = point.to_doubles()[i / 2];
      if (!exact_.empty()) exact_[path_size * id + i] = point[i / 2];
    }
  }
}

inline bool MeshMotion::is_double(std::span<const Id> vertices) const {
  return exact_.empty() || std::ranges::all_of(vertices, [&](Id id) { return is_double_[id]; });
}

bool MeshMotion::starts_pierced(const Candidate& ids, MotionWork& work) const {
  ++work.pair_tests;
  std::array<double, 15> nearest;
  std::vector<Rational> exact(is_double(ids) ? 0 : nearest.size());
  std::array<PointView, 5> points;
  for (std::size_t point = 0; point < points.size(); ++point) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::size_t at = path_size * ids[point] + 2 * axis;
      nearest[3 * point + axis] = nearest_[at];
      if (!exact.empty()) exact[3 * point + axis] = exact_[at];
    }
    points[point] = {&nearest[3 * point], exact.empty() ? nullptr : &exact[3 * point]};
  }
  return pierces(points, work.exact_fallbacks);
}

inline std::optional<MeshContact> MeshMotion::test(Pass pass, const Candidate& ids, Wanted wanted,
                                                   double limit, MotionWork& work) const {
  const auto [a, b, c, d, fifth] = ids;
  if (pass == Pass::piercing) {
    const bool is_face = d != fifth;
    if (!is_face || !starts_pierced(ids, work)) return std::nullopt;
    return MeshContact{PairKind::edge_face, {a, b, c, d}, 0, fifth};
  }
  const PairKind tested = pass == Pass::edges ? PairKind::edge_edge : PairKind::vertex_face;
  const std::optional<PairKind> kind = pass == Pass::edges ? tested : kinds_.kind_of(a, {b, c, d});
  if (!kind) return std::nullopt;
  const Rational* const exact = is_double(std::span(ids).first(4)) ? nullptr : exact_.data();
  const Decision decision =
      work.decide(MotionView::of(tested, nearest_.data(), exact, {a, b, c, d}), wanted, limit);
  if (!decision.collides) return std::nullopt;
  return MeshContact{*kind, {a, b, c, d}, decision.time};
}

void MeshMotion::search(Wanted wanted, const Horizon& horizon, const Progress& progress,
                        const std::function<void(const MeshContact&)>& found) const {
  const auto search_trees = [&](const auto& trees) {
    const std::size_t piercing_end =
        has_faces_ && !options_.ignore_piercing ? trees.edges.blocks() : 0;
    const std::size_t vertices_end = piercing_end + trees.vertices.blocks();
    const auto search_blocks = [&](std::size_t first, std::size_t last) {
      MotionWork work;
      Pass pass{};
      const CandidateVisitor visit = [&](std::span<const Candidate> candidates) {
        for (const Candidate& ids : candidates) {
          const double limit = horizon.time();
          if (limit < 0) break;
          if (const auto contact = test(pass, ids, wanted, limit, work)) found(*contact);
        }
        return horizon.time();
      };
      const auto walk = [&](Pass next, const auto& queries, std::size_t block,
                            const auto& targets) {
        pass = next;
        work.nodes_visited += visit_candidates(queries, block, targets, horizon.time(), visit);
      };
      for (std::size_t block = first; block < last && !horizon.is_closed(); ++block) {
        if (block < piercing_end) {
          walk(Pass::piercing, trees.edges, block, trees.targets);
        } else if (block < vertices_end) {
          walk(Pass::vertices, trees.vertices, block - piercing_end, trees.targets);
        } else {
          walk(Pass::edges, trees.edges, block - vertices_end, trees.edges);
        }
      }
      const std::lock_guard lock(statistics_mutex_);
      work.add_to(statistics_);
    };
    run_batch({vertices_end + trees.edges.blocks(), 16, options_.threads}, progress, search_blocks);
  };
  std::visit(search_trees, trees_);
}

Point MeshMotion::position(Id vertex, std::size_t time) const {
  if (vertex >= is_double_.size()) {
    throw ArgumentError("the mesh has no vertex " + std::to_string(vertex));
  }
  const auto along = [&](std::size_t axis) {
    const std::size_t at = path_size * vertex + 2 * axis + time;
    return exact_.empty() ? Rational(nearest_[at]) : exact_[at];
  };
  return {along(0), along(1), along(2), 0};
}

MovingPair MeshMotion::pair(const MeshContact& contact) const {
  std::array<std::array<Point, 4>, 2> frames;
  for (std::size_t time = 0; time < 2; ++time) {
    std::ranges::transform(contact.vertices, frames[time].begin(),
                           [&](Id vertex) { return position(vertex, time); });
  }
  if (contact.kind == PairKind::edge_face) {
    const auto& [a0, a1, f0, f1] = frames[0];
    const Point f2 = position(contact.fifth_vertex, 0);
    const std::array points{view(a0), view(a1), view(f0), view(f1), view(f2)};
    const DefaultFloatMode mode;
    if (std::uint64_t ignored = 0; !pierces(points, ignored)) {
      throw ArgumentError("the edge does not pierce the face");
    }
    const Rational share = piercing_share(points);
    for (std::size_t time = 0; time < 2; ++time) {
      const std::array<Point, 4> at = frames[time];
      frames[time] = {at[0] + share * (at[1] - at[0]), at[2], at[3],
                      position(contact.fifth_vertex, time)};
    }
  }
  const bool is_edges = contact.kind == PairKind::edge_edge;
  return {is_edges ? PairKind::edge_edge : PairKind::vertex_face, frames[0], frames[1]};
}

Statistics MeshMotion::statistics() const {
  const std::lock_guard lock(statistics_mutex_);
  return statistics_;
}

}  // namespace exact4::detail
