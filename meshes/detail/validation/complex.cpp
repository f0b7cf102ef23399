#include <exact4/meshes/detail/validation/complex.hpp>

#include <algorithm>

#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4::detail::validation {
namespace {

Key without(const Key& corners, std::size_t omitted) {
  Key rest;
  for (std::size_t k = 0; k < 4; ++k) rest[k] = corners[k < omitted ? k : k + 1];
  rest[4] = none;
  return rest;
}

/// A facet's corners after the first, and then its use, as two words to sort by.
std::pair<std::uint64_t, std::uint64_t> sorting_words(const Key& facet, Use use) {
  return {std::uint64_t{facet[1]} << 32 | facet[2], std::uint64_t{facet[3]} << 32 | use};
}

}  // namespace

Key Complex::facet(Use use) const { return without(simplices[use / width], use % width); }

Sign Complex::side(const Key& corners, const Point& point) const {
  return side(corners, vertices[corners[dimension - 1]], point);
}

Sign Complex::side(const Key& corners, const Point& first, const Point& second) const {
  const auto at = [&](std::size_t k) -> const Point& { return vertices[corners[k]]; };
  if (dimension == 4) return orientation(at(0), at(1), at(2), first, second);
  if (dimension == 3) return orientation(at(0), at(1), first, second);
  return orientation(at(0), first, second);
}

Point Complex::centroid(std::uint32_t id) const {
  Point sum;
  for (std::size_t k = 0; k < width; ++k) sum = sum + vertices[simplices[id][k]];
  return Rational(1, width) * sum;
}

NearestBox Complex::box(std::uint32_t id) const {
  NearestBox bounds;
  for (std::size_t k = 0; k < width; ++k) bounds.add(view(vertices[simplices[id][k]]));
  return bounds;
}

Point unit_vector(std::size_t axis) {
  const auto entry = [&](std::size_t at) { return at == axis ? 1 : 0; };
  return {entry(0), entry(1), entry(2), entry(3)};
}

// Facets are sorted in small groups, by their first corner. That needs no table of them all.
Rings::Rings(const Complex& complex)
    : next_(checked_size(std::size_t{complex.size()} * complex.width)) {
  FlatLists starting_at;
  starting_at.gather(complex.vertices.size(), [&](const auto& add) {
    for (std::uint32_t id = 0; id < complex.size(); ++id) {
      poll_now_and_then(id);
      add(complex.simplices[id][0], id);
      add(complex.simplices[id][1], id);
    }
  });
  parallel_for(starting_at.size(), 64, [&](std::size_t first, std::size_t last) {
    std::vector<std::pair<std::uint64_t, std::uint64_t>> group;
    for (std::size_t vertex = first; vertex < last; ++vertex) {
      group.clear();
      for (const std::uint32_t id : starting_at[vertex]) __builtin_prefetch(&complex.simplices[id]);
      for (const std::uint32_t id : starting_at[vertex]) {
        const Key& corners = complex.simplices[id];
        const bool is_first = corners[0] == vertex;
        for (std::uint32_t k = is_first ? 1 : 0; k < (is_first ? complex.width : 1); ++k) {
          group.push_back(sorting_words(without(corners, k), id * complex.width + k));
        }
      }
      std::ranges::sort(group);
      for (std::size_t start = 0, at = 0; at < group.size(); ++at) {
        const bool goes_on = at + 1 < group.size() && group[at + 1].first == group[at].first &&
                             group[at + 1].second >> 32 == group[at].second >> 32;
        next_[static_cast<Use>(group[at].second)] =
            static_cast<Use>(group[goes_on ? at + 1 : start].second);
        if (!goes_on) start = at + 1;
      }
    }
  });
}

}  // namespace exact4::detail::validation
