#include <exact4/solids/detail/arrangement/scene.hpp>

#include <algorithm>
#include <bit>
#include <string>
#include <utility>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/solids/detail/space.hpp>
#include <exact4/structures/detail/searcher.hpp>

namespace exact4::detail::arrangement {
namespace {

Slot smallest_face(std::span<const Slot> faces) {
  return std::ranges::min(faces, {}, [](Slot slot) { return std::popcount(slot & 15); });
}

/// Cuts the span of `basis` down to the zeros of a function.
void restrict_to_zeros(std::vector<Homogeneous<4>>& basis, const Homogeneous<4>& function) {
  std::vector<mpz_class> values(basis.size());
  for (std::size_t at = 0; at < basis.size(); ++at) dot(function, basis[at], values[at]);
  const auto found =
      std::ranges::find_if(values, [](const mpz_class& value) { return value != 0; });
  if (found == values.end()) return;
  const std::size_t pivot = found - values.begin();
  for (std::size_t at = pivot + 1; at < basis.size(); ++at) {
    for (int axis = 0; axis < 5; ++axis) {
      basis[at][axis] *= values[pivot];
      minus_product(basis[at][axis], values[at], basis[pivot][axis]);
    }
  }
  basis.erase(basis.begin() + static_cast<std::ptrdiff_t>(pivot));
}

}  // namespace

void require_tetrahedra(const Shapes& shapes, int space) {
  require_space(space);
  if (shapes.kind() != ShapeKind::simplex || shapes.points_per_shape() > 4) {
    throw ArgumentError("only tetrahedra and lower simplices can be arranged");
  }
  if (std::cmp_greater(shapes.points_per_shape(), space)) {
    throw ArgumentError("simplices of " + std::to_string(shapes.points_per_shape()) +
                        " corners cannot be arranged in R^" + std::to_string(space));
  }
  require_within(shapes, space, "simplex");
  if (shapes.size() >= std::size_t{1} << 28) {
    throw LimitError("an arrangement has fewer than 2^28 tetrahedra");
  }
}

void admit(const Shapes& shapes, MemoryLimit& limit, int space) {
  // Two copies of the input, its corners, its hulls and an index; the digits of rationals are
  // shared.
  require_tetrahedra(shapes, space);
  limit.take(shapes.size() * (shapes.is_double() ? 800 : 3000));
}

IndexOptions index_options(const Shapes& tetrahedra, const ArrangementOptions& options) {
  return {.engine = options.engine,
          .threads = options.threads,
          .expected_queries = tetrahedra.size(),
          .max_bytes = std::min(options.max_bytes / 2, IndexOptions{}.max_bytes),
          .device = Device::cpu};
}

Scene::Scene(Mesh mesh, int space)
    : space_(space), corners_(std::move(mesh.vertices)), hulls_(mesh.size()) {
  const std::size_t width = mesh.corners_per_simplex;
  parallel_for(size(), 1024, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      hulls_[id] = InputHull(corners_, std::span(mesh.corners).subspan(id * width, width), space);
    }
  });
  find_equal_faces();
}

void Scene::find_equal_faces() {
  // Only a face whose corners are all used more than once can have an equal.
  std::vector<std::uint8_t> uses(4 * hulls_.size());
  for (const InputHull& hull : hulls_) {
    for (int index = 0; index < hull.vertex_count(); ++index) {
      if (uses[hull.vertex(index)] < 2) ++uses[hull.vertex(index)];
    }
  }
  first_equal_.resize(16 * hulls_.size());
  std::vector<std::uint32_t> candidates;
  for (Id id = 0; id < size(); ++id) {
    poll_now_and_then(id);
    unsigned unshared = 0;
    for (int index = 0; index < hulls_[id].vertex_count(); ++index) {
      if (uses[hulls_[id].vertex(index)] < 2) unshared |= 1U << index;
    }
    for (unsigned mask = 1; mask < 16; ++mask) {
      if (!hulls_[id].has_face(mask)) continue;
      first_equal_[id << 4 | mask] = to_slot({id, hulls_[id].to_corner_mask(mask)});
      if ((mask & unshared) == 0) candidates.push_back(id << 4 | mask);
    }
  }

  const auto corners_of = [&](std::size_t candidate) {
    const std::uint32_t at = candidates[candidate];
    std::array<Generator, 4> corners{};
    for (int index = 0; index < 4; ++index) {
      corners[index] = (at >> index & 1) != 0 ? hulls_[at >> 4].vertex(index) : first_axis;
    }
    std::ranges::sort(corners);
    return corners;
  };
  std::vector<std::array<Generator, 4>> keys(candidates.size());
  for_each_index(keys.size(), 4096, [&](std::size_t item) { keys[item] = corners_of(item); });
  const std::vector<std::uint32_t> firsts = first_occurrences(
      keys.size(), [&](std::size_t item) { return hash_indices(keys[item]); },
      [&](std::size_t a, std::size_t b) { return keys[a] == keys[b]; });
  for (std::size_t item = 0; item < candidates.size(); ++item) {
    first_equal_[candidates[item]] = first_equal_[candidates[firsts[item]]];
  }
}

Sign Scene::side(Id tetrahedron, Generator corner) const {
  const auto at = [&](int index) -> const Point& {
    return corners_[hull(tetrahedron).vertex(index)];
  };
  if (space_ == 2) return -orientation(at(0), at(1), corners_[corner]);
  if (space_ == 3) return orientation(at(0), at(1), at(2), corners_[corner]);
  return orientation(at(0), at(1), at(2), at(3), corners_[corner]);
}

void Scene::load_together(std::span<const Id> tetrahedra) const {
  constexpr std::size_t most = 16;
  for (const Id id : tetrahedra.first(std::min(tetrahedra.size(), most))) {
    __builtin_prefetch(&first_equal_[id << 4]);
    __builtin_prefetch(&first_equal_[id << 4 | 15]);
    for (int index = 0; index < 4; ++index) __builtin_prefetch(&corners_[hulls_[id].vertex(index)]);
  }
}

FlatLists Scene::later_equal_faces() const {
  FlatLists later;
  later.gather(first_equal_.size(), [&](const auto& add) {
    for (std::uint32_t at = 0; at < first_equal_.size(); ++at) {
      const Id id = at >> 4;
      if (first_equal_[at] == 0 || first_equal_[at] >> 4 == id) continue;
      add(first_equal_[at], to_slot({id, hulls_[id].to_corner_mask(at & 15)}));
    }
  });
  return later;
}

Point Scene::common_point(std::span<const Slot> faces) const {
  const Slot least = smallest_face(faces);
  if (!std::has_single_bit(least & 15)) return to_point(lifted_common_point(faces));
  const InputHull& holder = hull(least >> 4);
  return corners_[holder.vertex(std::countr_zero(holder.from_corner_mask(least & 15)))];
}

Homogeneous<4> Scene::lifted_common_point(std::span<const Slot> faces) const {
  const auto mask_of = [&](Slot slot) { return hull(slot >> 4).from_corner_mask(slot & 15); };
  const Slot least = smallest_face(faces);
  const InputHull& start = hull(least >> 4);
  std::vector<Homogeneous<4>> basis;
  for (int index = 0; index < 4 && std::ssize(basis) <= start.dimension(); ++index) {
    if ((mask_of(least) >> index & 1) != 0) basis.push_back(corners_.lifted(start.vertex(index)));
  }
  Homogeneous<4> function;
  const auto apply = [&](const InputHyperplane& hyperplane) {
    if (basis.size() == 1) return;
    corners_.exact(hyperplane, function);
    restrict_to_zeros(basis, function);
  };
  for (const Slot slot : faces) {
    if (slot == least) continue;
    const InputHull& other = hull(slot >> 4);
    for (int index = 0; index < other.equation_count(); ++index) apply(other.equation(index));
    for (int index = 0; index < other.facet_count(); ++index) {
      if ((mask_of(slot) & ~other.facet_mask(index)) == 0) apply(other.facet(index));
    }
  }
  if (basis.size() != 1 || basis[0][4] == 0) throw ArgumentError("a vertex's label fixes no point");
  if (basis[0][4] < 0) basis[0] = -basis[0];
  return std::move(basis[0]);
}

Cuts find_cuts(const Scene& scene, const Shapes& tetrahedra, const ArrangementOptions& options,
               MemoryLimit& limit, const Progress& progress) {
  constexpr std::size_t bytes_per_pair = 4 * sizeof(Id);
  const Searcher searcher(tetrahedra, index_options(tetrahedra, options));
  std::vector<std::vector<Id>> met(scene.size());
  const auto keep = [&](Id id, Search& search, const auto& is_unwanted) {
    met[id] = search.take_ids();
    std::erase_if(met[id], is_unwanted);
    limit.take(met[id].capacity() * bytes_per_pair);
    return true;
  };

  // The shared corners of a collapsed tetrahedron need not span a face of it, so all its pairs
  // count.
  std::vector<Id> collapsed_ids;
  Shapes collapsed;
  for (Id id = 0; id < scene.size(); ++id) {
    if (scene.hull(id).is_solid()) continue;
    collapsed_ids.push_back(id);
    append(collapsed, view(tetrahedra, id));
  }
  const Request improper{Goal::report, Pairing::later_objects_improper};
  const auto pairs =
      scene.space() == 3 ? searcher.pairs_directly(improper, progress) : std::nullopt;
  if (pairs) {
    limit.take(pairs->size() * 2 * bytes_per_pair);
    for (const auto& [id, other] : *pairs) {
      if (scene.hull(id).is_solid() && scene.hull(other).is_solid()) met[id].push_back(other);
    }
  } else if (collapsed.size() < scene.size()) {
    searcher.run(searcher.objects(), improper, progress, [&](std::size_t id, Search& search) {
      return keep(id, search, [&](Id other) { return !scene.hull(other).is_solid(); });
    });
  }
  if (!collapsed.empty()) {
    searcher.run(collapsed, {Goal::report}, {}, [&](std::size_t query, Search& search) {
      const Id id = collapsed_ids[query];
      return keep(id, search,
                  [&](Id other) { return other <= id && !scene.hull(other).is_solid(); });
    });
  }

  Cuts cuts{{}, searcher.statistics()};
  cuts.cutters.gather(scene.size(), [&](const auto& add) {
    for (Id id = 0; id < scene.size(); ++id) {
      for (const Id other : met[id]) {
        if (!scene.is_repeat(other)) add(id, other);
        if (!scene.is_repeat(id)) add(other, id);
      }
    }
  });
  // Sorted input would make the trees of cuts into lists.
  for (Id id = 0; id < scene.size(); ++id) {
    poll_now_and_then(id);
    std::ranges::sort(cuts.cutters[id], {}, [](Id other) { return hash_combine(1, other); });
  }
  return cuts;
}

}  // namespace exact4::detail::arrangement
