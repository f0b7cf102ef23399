#include <exact4/applications/detail/ccd/mesh_motion.hpp>

#include <algorithm>
#include <chrono>
#include <numeric>

#include <exact4/applications/detail/ccd/batches.hpp>
#include <exact4/applications/detail/frame_check.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

/// Each run of `Corners` ids once.
template <std::size_t Corners>
std::vector<Id> distinct(std::vector<Id> ids) {
  const auto at = [&](std::size_t i) { return std::span<Id, Corners>(&ids[Corners * i], Corners); };
  const std::vector<std::uint32_t> firsts = first_occurrences(
      ids.size() / Corners, [&](std::size_t i) { return hash_indices(at(i)); },
      [&](std::size_t i, std::size_t j) { return std::ranges::equal(at(i), at(j)); });
  std::size_t kept = 0;
  for (std::size_t i = 0; i < firsts.size(); ++i) {
    if (firsts[i] != i) continue;
    for (const Id id : at(i)) ids[kept++] = id;
  }
  ids.resize(kept);
  return ids;
}

std::vector<Id> faces_of(const Mesh& mesh) {
  std::vector<Id> ids = mesh.corners;
  for (auto face = ids.begin(); face != ids.end(); face += 3) std::sort(face, face + 3);
  return distinct<3>(std::move(ids));
}

std::vector<Id> edges_of(const std::vector<Id>& faces) {
  std::vector<Id> ids;
  ids.reserve(2 * faces.size());
  for (std::size_t face = 0; face < faces.size(); face += 3) {
    for (const auto& [from, to] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
      if (faces[face + from] == faces[face + to]) continue;
      ids.push_back(faces[face + from]);
      ids.push_back(faces[face + to]);
    }
  }
  return distinct<2>(std::move(ids));
}

}  // namespace

MeshMotion::MeshMotion(const Mesh& start, const Mesh& end, unsigned threads) : threads_(threads) {
  const auto began = std::chrono::steady_clock::now();
  require_frame(start, 0, start);
  require_frame(end, 1, start);
  if (start.vertices.size() > std::numeric_limits<Id>::max()) {
    throw LimitError("a mesh must have fewer than 2^32 vertices");
  }
  with_threads(threads, [&] {
    copy_paths(start, end);
    const std::vector<MovingBox> boxes = vertex_boxes(start, end);
    const std::vector<Id> faces = faces_of(start);
    std::vector<Id> vertices(boxes.size());
    std::iota(vertices.begin(), vertices.end(), 0);
    parallel_for(3, 1, [&](std::size_t task, std::size_t /*last*/) {
      if (task == 0) edges_ = MovingTree(boxes, edges_of(faces), 2);
      if (task == 1) vertices_ = MovingTree(boxes, vertices, 1);
      if (task == 2) faces_ = MovingTree(boxes, faces, 3);
    });
  });
  statistics_.engine = Engine::bvh;
  statistics_.index_bytes = vertices_.bytes() + edges_.bytes() + faces_.bytes();
  statistics_.build_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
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

inline MotionView MeshMotion::view_of(PairKind kind, const Quad& vertices) const {
  const bool is_double =
      exact_.empty() || std::ranges::all_of(vertices, [&](Id id) { return is_double_[id]; });
  return MotionView::of(kind, nearest_.data(), is_double ? nullptr : exact_.data(),
                        {vertices[0], vertices[1], vertices[2], vertices[3]});
}

void MeshMotion::search(Wanted wanted, const Horizon& horizon, const Progress& progress,
                        const std::function<void(const MeshContact&)>& found) const {
  const auto search_blocks = [&](std::size_t first, std::size_t last, MotionWork& work) {
    PairKind kind{};
    const CandidateVisitor test = [&](std::span<const Quad> candidates) {
      for (const Quad& vertices : candidates) {
        const double limit = horizon.time();
        if (limit < 0) break;
        const Decision decision = work.decide(view_of(kind, vertices), wanted, limit);
        if (decision.collides) found({kind, vertices, decision.time});
      }
      return horizon.time();
    };
    for (std::size_t block = first; block < last && !horizon.is_closed(); ++block) {
      const bool is_vertices = block < vertices_.blocks();
      kind = is_vertices ? PairKind::vertex_face : PairKind::edge_edge;
      work.nodes_visited +=
          is_vertices
              ? visit_candidates(vertices_, block, faces_, horizon.time(), test)
              : visit_candidates(edges_, block - vertices_.blocks(), edges_, horizon.time(), test);
    }
  };
  const MotionWork work =
      run_batches(vertices_.blocks() + edges_.blocks(), 16, threads_, progress, search_blocks);
  const std::lock_guard lock(statistics_mutex_);
  work.add_to(statistics_);
}

MovingPair MeshMotion::pair(PairKind kind, const Quad& vertices) const {
  std::array<Rational, 24> coordinates;
  for (std::size_t point = 0; point < 4; ++point) {
    if (vertices[point] >= is_double_.size()) {
      throw ArgumentError("the mesh has no vertex " + std::to_string(vertices[point]));
    }
    for (std::size_t i = 0; i < path_size; ++i) {
      const std::size_t at = path_size * vertices[point] + i;
      coordinates[12 * (i % 2) + 3 * point + i / 2] = exact_.empty() ? nearest_[at] : exact_[at];
    }
  }
  return {kind, coordinates};
}

Statistics MeshMotion::statistics() const {
  const std::lock_guard lock(statistics_mutex_);
  return statistics_;
}

}  // namespace exact4::detail
