#include <exact4/collision/moving_mesh.hpp>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <tuple>

#include <exact4/collision/detail/meshes/mesh_motion.hpp>

namespace exact4 {

using detail::Horizon;
using detail::Wanted;

std::vector<Id> MeshContact::ids() const {
  std::vector<Id> list(vertices.begin(), vertices.end());
  if (kind == PairKind::edge_face) list.push_back(fifth_vertex);
  if (kind == PairKind::vertex_edge) list.resize(3);
  if (kind == PairKind::vertex_vertex) list.resize(2);
  return list;
}

MovingMesh::MovingMesh(const Mesh& start, const Mesh& end, const MovingMeshOptions& options)
    : motion_(std::make_shared<const detail::MeshMotion>(start, end, options)) {}

MovingMesh::MovingMesh(const Mesh& start, const Mesh& end, unsigned threads)
    : MovingMesh(start, end, MovingMeshOptions{.threads = threads}) {}

bool MovingMesh::detect(const Progress& progress) const {
  Horizon horizon;
  motion_->search(Wanted::verdict, horizon, progress,
                  [&](const MeshContact& /*contact*/) { horizon.close(); });
  return horizon.is_closed();
}

std::uint64_t MovingMesh::count(const Progress& progress) const {
  std::atomic<std::uint64_t> found = 0;
  motion_->search(Wanted::verdict, Horizon(), progress, [&](const MeshContact& /*contact*/) {
    found.fetch_add(1, std::memory_order_relaxed);
  });
  return found;
}

std::vector<MeshContact> MovingMesh::report(const Progress& progress) const {
  std::mutex mutex;
  std::vector<MeshContact> contacts;
  motion_->search(Wanted::time, Horizon(), progress, [&](const MeshContact& contact) {
    const std::lock_guard lock(mutex);
    contacts.push_back(contact);
  });
  std::ranges::sort(contacts, {}, [](const MeshContact& contact) {
    return std::tie(contact.kind, contact.vertices, contact.fifth_vertex);
  });
  return contacts;
}

std::optional<double> MovingMesh::first(const Progress& progress) const {
  std::mutex mutex;
  std::optional<double> earliest;
  Horizon horizon;
  motion_->search(Wanted::time, horizon, progress, [&](const MeshContact& contact) {
    const std::lock_guard lock(mutex);
    if (earliest && *earliest <= contact.time) return;
    earliest = contact.time;
    if (contact.time == 0) return horizon.close();
    horizon.move_to(contact.time);
  });
  return earliest;
}

MovingPair MovingMesh::pair(const MeshContact& contact) const { return motion_->pair(contact); }

Statistics MovingMesh::statistics() const { return motion_->statistics(); }

}  // namespace exact4
