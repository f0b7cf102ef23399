#include <exact4/meshes/mesh_locator.hpp>

#include <utility>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/meshes/detail/mesh_walk.hpp>
#include <exact4/predicates/distance.hpp>

namespace exact4 {

struct [[gnu::visibility("hidden")]] MeshLocator::State {
  State(Mesh given, unsigned most_threads) : mesh(std::move(given)), threads(most_threads) {
    detail::require_valid(mesh);
    detail::with_threads(threads, [&] { walk = detail::walk_through(mesh, threads); });
  }

  /// Answers the queries that the walk has left.
  void search(const Shapes& points, std::span<Id> found) const {
    Shapes left;
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (found[i] == detail::MeshWalk::undecided) detail::append(left, detail::view(points, i));
    }
    if (left.empty()) return;
    const auto holders = index.get([&] { return Index(mesh, {.threads = threads}); }).report(left);
    auto next = holders.begin();
    for (Id& id : found) {
      if (id != detail::MeshWalk::undecided) continue;
      id = next->empty() ? detail::MeshWalk::outside : next->front();
      ++next;
    }
  }

  Mesh mesh;
  unsigned threads;
  std::unique_ptr<const detail::MeshWalk> walk;
  detail::Lazy<Index> index;
};

MeshLocator::MeshLocator(Mesh mesh, unsigned threads)
    : state_(std::make_shared<const State>(std::move(mesh), threads)) {}

std::optional<Id> MeshLocator::find(const Point& point) const { return find(Shapes{point})[0]; }

std::optional<MeshPoint> MeshLocator::locate(const Point& point) const {
  return std::move(locate(Shapes{point})[0]);
}

std::vector<std::optional<Id>> MeshLocator::find(const Shapes& points) const {
  if (!points.empty() && points.points_per_shape() != 1) {
    throw ArgumentError("only points can be located");
  }
  std::vector<Id> found(points.size(), detail::MeshWalk::undecided);
  if (state_->walk) {
    detail::run_batch({found.size(), 1 << 10, state_->threads}, {},
                      [&](std::size_t first, std::size_t last) {
                        state_->walk->find(points, first, {&found[first], last - first});
                      });
  }
  state_->search(points, found);
  std::vector<std::optional<Id>> ids(found.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (found[i] != detail::MeshWalk::outside) ids[i] = found[i];
  }
  return ids;
}

std::vector<std::optional<MeshPoint>> MeshLocator::locate(const Shapes& points) const {
  const std::vector<std::optional<Id>> ids = find(points);
  const Mesh& mesh = state_->mesh;
  std::vector<std::optional<MeshPoint>> places(ids.size());
  detail::run_batch({ids.size(), 256, state_->threads}, {},
                    [&](std::size_t first, std::size_t last) {
                      std::vector<Point> corners(mesh.corners_per_simplex);
                      for (std::size_t i = first; i < last; ++i) {
                        const std::optional<Id> id = ids[i];
                        if (!id) continue;
                        for (std::size_t k = 0; k < corners.size(); ++k) {
                          corners[k] = mesh.vertices[mesh.corners[*id * corners.size() + k]];
                        }
                        const Point point = detail::to_point(detail::view(points, i)[0]);
                        places[i] = {*id, barycentric(Simplex(corners), point).value()};
                      }
                    });
  return places;
}

}  // namespace exact4
