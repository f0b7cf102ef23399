#include <exact4/solids/overlaps.hpp>

#include <algorithm>
#include <iterator>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/solids/detail/arrangement/scene.hpp>
#include <exact4/solids/detail/arrangement/subdivision.hpp>
#include <exact4/structures/detail/searcher.hpp>

namespace exact4::detail::arrangement {
namespace {

using LaterNeighbours = std::vector<std::vector<Id>>;

LaterNeighbours find_later_neighbours(const Shapes& tetrahedra, const ArrangementOptions& options,
                                      MemoryLimit& limit) {
  LaterNeighbours later(tetrahedra.size());
  const Searcher searcher(tetrahedra, index_options(tetrahedra, options));
  searcher.run(searcher.objects(), {Goal::report, Pairing::later_objects}, {},
               [&](std::size_t id, Search& search) {
                 later[id] = search.take_ids();
                 limit.take(later[id].capacity() * sizeof(Id));
                 return true;
               });
  return later;
}

/// Clips a tetrahedron by one later neighbour after another, for as long as something is left.
template <std::size_t Size>
class TupleFinder {
 public:
  using Tuple = std::array<Id, Size>;

  TupleFinder(const Scene& scene, const LaterNeighbours& later, MemoryLimit& limit)
      : scene_(scene), later_(later), limit_(limit), geometry_(scene.corners()) {}

  void find(Id host, std::vector<Tuple>& found) {
    geometry_.reset(scene_.hull(host));
    subdivisions_[0].reset();
    tuple_[0] = host;
    candidates_[0] = later_[host];
    extend(1, scene_.hull(host).whole(), found);
  }

 private:
  /// The first `size` of the tuple meet in `common`.
  void extend(std::size_t size, PieceId common, std::vector<Tuple>& found) {
    const std::vector<Id>& candidates = candidates_[size - 1];
    for (auto next = candidates.begin(); next != candidates.end(); ++next) {
      poll_now_and_then(next - candidates.begin());
      tuple_[size] = *next;
      const bool is_last = size + 1 == Size;
      if (!is_last) {
        candidates_[size].clear();
        std::ranges::copy_if(later_[*next], std::back_inserter(candidates_[size]), [&](Id other) {
          return std::binary_search(next, candidates.end(), other);
        });
        if (size + 1 + candidates_[size].size() < Size) continue;
      }
      // The index has decided the pairs.
      const HostGeometry::Size before = geometry_.size();
      const PieceId rest = Size == 2 ? common : clip(size, common);
      if (rest != 0 && !is_last) extend(size + 1, rest, found);
      if (rest != 0 && is_last) {
        limit_.take(3 * sizeof(Tuple));
        found.push_back(tuple_);
      }
      geometry_.shrink(before);
    }
  }

  PieceId clip(std::size_t size, PieceId common) {
    subdivisions_[size] = subdivisions_[size - 1];
    return Constraints(geometry_, scene_.hull(tuple_[size])).clip(subdivisions_[size], common);
  }

  const Scene& scene_;
  const LaterNeighbours& later_;
  MemoryLimit& limit_;
  HostGeometry geometry_;
  std::vector<Subdivision> subdivisions_{Size, Subdivision(geometry_)};
  std::array<std::vector<Id>, Size> candidates_;
  Tuple tuple_{};
};

template <std::size_t Size>
std::vector<std::array<Id, Size>> find_tuples(const Shapes& tetrahedra,
                                              const ArrangementOptions& options) {
  MemoryLimit limit(options.max_bytes);
  admit(tetrahedra, limit);
  const std::size_t grain = grain_for(tetrahedra.size());
  std::vector<std::vector<std::array<Id, Size>>> by_task(tetrahedra.size() / grain + 1);
  with_threads(options.threads, [&] {
    const LaterNeighbours later = find_later_neighbours(tetrahedra, options, limit);
    const Scene scene(tetrahedra);
    parallel_for(scene.size(), grain, [&](std::size_t first, std::size_t last) {
      TupleFinder<Size> finder(scene, later, limit);
      for (auto id = static_cast<Id>(first); id < last; ++id)
        finder.find(id, by_task[first / grain]);
    });
  });

  std::size_t total = 0;
  for (const auto& some : by_task) total += some.size();
  std::vector<std::array<Id, Size>> tuples;
  tuples.reserve(total);
  for (const auto& some : by_task) tuples.insert(tuples.end(), some.begin(), some.end());
  return tuples;
}

}  // namespace
}  // namespace exact4::detail::arrangement

namespace exact4 {

std::vector<std::array<Id, 2>> intersecting_pairs(const Shapes& tetrahedra,
                                                  const ArrangementOptions& options) {
  return detail::arrangement::find_tuples<2>(tetrahedra, options);
}

std::vector<std::array<Id, 3>> intersecting_triples(const Shapes& tetrahedra,
                                                    const ArrangementOptions& options) {
  return detail::arrangement::find_tuples<3>(tetrahedra, options);
}

std::vector<std::array<Id, 4>> intersecting_quadruples(const Shapes& tetrahedra,
                                                       const ArrangementOptions& options) {
  return detail::arrangement::find_tuples<4>(tetrahedra, options);
}

}  // namespace exact4
