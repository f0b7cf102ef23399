#include <exact4/meshes/detail/faces.hpp>

#include <algorithm>
#include <array>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4::detail {
namespace {

std::vector<std::vector<std::size_t>> subsets_of(std::size_t count, std::size_t size) {
  std::vector<std::vector<std::size_t>> subsets;
  for (unsigned mask = 0; mask < 1U << count; ++mask) {
    std::vector<std::size_t> subset;
    for (std::size_t k = 0; k < count; ++k) {
      if ((mask >> k & 1) != 0) subset.push_back(k);
    }
    if (subset.size() == size) subsets.push_back(std::move(subset));
  }
  std::ranges::sort(subsets);
  return subsets;
}

/// Returns the sign of the permutation, or 0 if two entries are equal.
int sort_with_sign(std::span<std::uint32_t> entries) {
  int sign = 1;
  for (std::size_t end = 1; end < entries.size(); ++end) {
    for (std::size_t at = end; at > 0 && entries[at - 1] >= entries[at]; --at) {
      sign = entries[at - 1] == entries[at] ? 0 : -sign;
      std::swap(entries[at - 1], entries[at]);
    }
  }
  return sign;
}

}  // namespace

Faces::Faces(const Mesh& mesh, std::size_t corners_per_face)
    : mesh_(mesh), width_(corners_per_face) {
  require_valid(mesh);
  const std::size_t corner_count = mesh.corners_per_simplex;
  first_equal_vertex_ = first_equal_points(mesh.vertices);
  subsets_ = subsets_of(corner_count, width_);
  std::vector<std::uint32_t> keys;
  keys.reserve(mesh.size() * subsets_.size() * width_);
  signs_.reserve(mesh.size() * subsets_.size());
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    poll_now_and_then(id);
    std::array<std::uint32_t, 5> corners{};
    for (std::size_t k = 0; k < corner_count; ++k) {
      corners[k] = first_equal_vertex_[mesh.corners[id * corner_count + k]];
    }
    std::array<std::uint32_t, 5> sorted = corners;
    // The first facet omits the last corner, and the signs alternate from there.
    int sign = corner_count % 2 == 0 ? -1 : 1;
    if (sort_with_sign({sorted.data(), corner_count}) == 0) sign = 0;
    for (const std::vector<std::size_t>& subset : subsets_) {
      for (const std::size_t k : subset) keys.push_back(corners[k]);
      signs_.push_back(
          static_cast<signed char>(sign * sort_with_sign(std::span(keys).last(width_))));
      sign = -sign;
    }
  }
  const auto key = [&](std::size_t use) { return std::span(keys).subspan(use * width_, width_); };
  first_use_ = first_occurrences(
      signs_.size(),
      [&](std::size_t use) {
        poll_now_and_then(use);
        return hash_indices(key(use));
      },
      [&](std::size_t a, std::size_t b) { return std::ranges::equal(key(a), key(b)); });
}

std::vector<int> Faces::net_signs() const {
  std::vector<int> net(use_count());
  for (std::uint32_t use = 0; use < use_count(); ++use) net[first_use(use)] += sign(use);
  return net;
}

std::vector<std::uint32_t> Faces::uncancelled(Cancelling rule,
                                              const std::vector<bool>& reversed) const {
  const auto counted = [&](std::uint32_t use) {
    return !reversed.empty() && reversed[simplex(use)] ? -sign(use) : sign(use);
  };
  std::vector<int> net(use_count());
  for (std::uint32_t use = 0; use < use_count(); ++use) net[first_use(use)] += counted(use);
  std::vector<std::uint32_t> kept;
  for (std::uint32_t use = 0; use < use_count(); ++use) {
    int& left = net[first_use(use)];
    if (rule == Cancelling::always) left %= 2;
    if (left * counted(use) <= 0) continue;
    left -= counted(use);
    kept.push_back(use);
  }
  return kept;
}

Agreement Faces::neighbours() const {
  Agreement agreement(mesh_.size());
  for_each_couple(
      first_use_, [&](std::uint32_t use) { return sign(use) != 0; },
      [&](std::uint32_t a, std::uint32_t b) {
        agreement.link(simplex(a), simplex(b), sign(a) == sign(b));
      });
  return agreement;
}

Mesh Faces::extract(std::span<const std::uint32_t> uses) const {
  std::vector<std::uint32_t> new_position(mesh_.vertices.size(), none);
  Mesh faces{{}, width_, {}};
  faces.corners.reserve(uses.size() * width_);
  for (std::size_t at = 0; at < uses.size(); ++at) {
    poll_now_and_then(at);
    const std::uint32_t use = uses[at];
    for (const std::size_t k : subsets_[use % subsets_.size()]) {
      const std::uint32_t vertex =
          first_equal_vertex_[mesh_.corners[simplex(use) * mesh_.corners_per_simplex + k]];
      if (new_position[vertex] == none) {
        new_position[vertex] = static_cast<std::uint32_t>(faces.vertices.size());
        faces.vertices.push_back(mesh_.vertices[vertex]);
      }
      faces.corners.push_back(new_position[vertex]);
    }
  }
  return faces;
}

std::vector<Sign> filling_signs(const Mesh& filling) {
  const std::size_t width = filling.corners_per_simplex;
  std::vector<Sign> signs(filling.size());
  for (std::size_t id = 0; id < signs.size(); ++id) {
    poll_now_and_then(id);
    const auto at = [&](int k) -> const Point& {
      return filling.vertices[filling.corners[width * id + k]];
    };
    signs[id] = width == 5   ? orientation(at(0), at(1), at(2), at(3), at(4))
                : width == 4 ? orientation(at(0), at(1), at(2), at(3))
                             : orientation(at(0), at(1), at(2));
  }
  return signs;
}

}  // namespace exact4::detail
