#include <exact4/meshes/detail/validation/sifting.hpp>

#include <utility>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail::validation {
namespace {

/// Returns the sign of the permutation.
Sign sort_corners(Key& corners) {
  Sign sign = Sign::positive;
  for (std::size_t end = 1; end < corners.size(); ++end) {
    for (std::size_t at = end; at > 0 && corners[at - 1] > corners[at]; --at) {
      std::swap(corners[at - 1], corners[at]);
      sign = -sign;
    }
  }
  return sign;
}

}  // namespace

Sifted::Sifted(const Mesh& mesh, std::size_t dimension, std::size_t width, Record& record)
    : first_equal(first_equal_points(mesh.vertices)),
      complex{mesh.vertices, static_cast<std::uint32_t>(dimension),
              static_cast<std::uint32_t>(width)} {
  read_simplices(mesh);
  set_aside(record);
}

void Sifted::read_simplices(const Mesh& mesh) {
  complex.simplices.resize(mesh.size());
  permutations.resize(mesh.size());
  signs.resize(mesh.size());
  // No hyperplane holds all of these, of which the last is the origin.
  std::vector<Point> probes(complex.dimension + 1);
  for (std::size_t axis = 0; axis < complex.dimension; ++axis) probes[axis] = unit_vector(axis);
  parallel_for(mesh.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      Key& corners = complex.simplices[id];
      for (std::size_t k = 0; k < corners.size(); ++k) {
        corners[k] = k < complex.width ? first_equal[mesh.corners[id * complex.width + k]] : none;
      }
      permutations[id] = sort_corners(corners);
      if (complex.width > complex.dimension) {
        signs[id] = complex.side(corners, mesh.vertices[corners[complex.dimension]]);
        continue;
      }
      signs[id] = Sign::zero;
      for (std::size_t at = 0; at < probes.size() && signs[id] == Sign::zero; ++at) {
        signs[id] = complex.side(corners, probes[at]);
      }
    }
  });
}

void Sifted::set_aside(Record& record) {
  std::vector<Key>& simplices = complex.simplices;
  const std::vector<std::uint32_t> first_same = first_occurrences(
      simplices.size(), [&](std::size_t id) { return hash_indices(simplices[id]); },
      [&](std::size_t a, std::size_t b) { return simplices[a] == simplices[b]; });
  record.ids.reserve(simplices.size());
  for (std::uint32_t id = 0; id < simplices.size(); ++id) {
    if (signs[id] == Sign::zero) {
      record.add(Symptom::flat, {id});
    } else if (first_same[id] != id) {
      record.add(Symptom::duplicate, {first_same[id], id});
    } else {
      simplices[record.ids.size()] = simplices[id];
      signs[record.ids.size()] = signs[id];
      record.ids.push_back(id);
    }
  }
  simplices.resize(record.ids.size());
  signs.resize(record.ids.size());
}

}  // namespace exact4::detail::validation
