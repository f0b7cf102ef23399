#include <exact4/meshes/generate.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <set>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/meshes/detail/cone_sum.hpp>
#include <exact4/meshes/detail/cutting/cut_polytope.hpp>

// A regular polytope is found from its vertices and those of its dual, which are its cells'
// normals.
namespace exact4 {
namespace {

using detail::Vector4;
using Vectors = std::vector<Vector4>;
using Indices = std::vector<std::uint32_t>;

bool is_even(const std::array<int, 4>& order) {
  bool even = true;
  for (int j = 1; j < 4; ++j) {
    for (int i = 0; i < j; ++i) even = even != (order[i] > order[j]);
  }
  return even;
}

/// The seeds under even permutations and all changes of sign, scaled, in ascending order.
Vectors orbit(const Vectors& seeds, double scale = 1) {
  std::set<Vector4> images;
  std::array<int, 4> order{0, 1, 2, 3};
  do {
    if (!is_even(order)) continue;
    for (const Vector4& seed : seeds) {
      for (int signs = 0; signs < 16; ++signs) {
        Vector4 image{};
        for (int k = 0; k < 4; ++k)
          image[k] = seed[order[k]] * ((signs >> k & 1) != 0 ? -scale : scale);
        images.insert(image);
      }
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return {images.begin(), images.end()};
}

/// The candidates that lie furthest along `direction`. In these six polytopes the next furthest
/// fall short by more than 0.03, so rounding cannot blur the choice.
Indices furthest(const Vectors& vertices, const Indices& candidates, const Vector4& direction) {
  const auto reach = [&](std::uint32_t index) {
    const Vector4& v = vertices[index];
    return v[0] * direction[0] + v[1] * direction[1] + v[2] * direction[2] + v[3] * direction[3];
  };
  const double most = reach(std::ranges::max(candidates, {}, reach));
  Indices found;
  std::ranges::copy_if(candidates, std::back_inserter(found),
                       [&](std::uint32_t index) { return reach(index) > most - 0.001; });
  return found;
}

/// Walks round a regular polygon, always to a nearest vertex not yet visited.
Indices in_cyclic_order(const Vectors& vertices, Indices rest) {
  Indices cycle;
  for (std::uint32_t next = rest.front();;
       next = furthest(vertices, rest, vertices[next]).front()) {
    cycle.push_back(next);
    std::erase(rest, next);
    if (rest.empty()) return cycle;
  }
}

Mesh hull(const Vectors& vertices, const Vectors& normals) {
  Polytope polytope;
  Indices all;
  for (const auto& [x, y, z, w] : vertices) {
    all.push_back(all.size());
    polytope.vertices.emplace_back(x, y, z, w);
  }
  std::vector<Indices> cell_vertices;
  for (const Vector4& normal : normals) cell_vertices.push_back(furthest(vertices, all, normal));
  polytope.cells.resize(normals.size());
  for (std::size_t a = 0; a < normals.size(); ++a) {
    for (std::size_t b = a + 1; b < normals.size(); ++b) {
      Indices shared;
      std::ranges::set_intersection(cell_vertices[a], cell_vertices[b], std::back_inserter(shared));
      if (shared.size() < 3) continue;
      polytope.cells[a].push_back(polytope.faces.size());
      polytope.cells[b].push_back(polytope.faces.size());
      polytope.faces.push_back(in_cyclic_order(vertices, shared));
    }
  }
  detail::PolytopeCut cut = detail::cut_polytope(polytope, {});
  detail::turn_outward(cut.triangulation.mesh, cut.shell_of);
  return std::move(cut.triangulation.mesh);
}

Mesh five_cell() {
  const double a = std::sqrt(5.0) / 4;
  const Vectors vertices{
      {a, a, a, -0.25}, {a, -a, -a, -0.25}, {-a, a, -a, -0.25}, {-a, -a, a, -0.25}, {0, 0, 0, 1}};
  Vectors normals;
  for (const auto& [x, y, z, w] : vertices) normals.push_back({-x, -y, -z, -w});
  return hull(vertices, normals);
}

constexpr Vector4 axis{1, 0, 0, 0};
constexpr Vector4 diagonal{0.5, 0.5, 0.5, 0.5};

Vectors vertices_of_600_cell() {
  const double phi = (1 + std::sqrt(5.0)) / 2;
  return orbit({axis, diagonal, {phi / 2, 0.5, (phi - 1) / 2, 0}});
}

Vectors vertices_of_120_cell() {
  const double root = std::sqrt(5.0);
  const double phi = (1 + root) / 2;
  return orbit({{0, 0, 2, 2},
                {1, 1, 1, root},
                {2 - phi, phi, phi, phi},
                {phi - 1, phi - 1, phi - 1, phi + 1},
                {0, 2 - phi, phi + 1, 1},
                {0, phi - 1, root, phi},
                {phi - 1, 1, 2, phi}},
               1 / std::sqrt(8.0));
}

}  // namespace

Mesh regular_polytope(std::string_view name) {
  const detail::DefaultFloatMode float_mode;
  if (name == "5-cell") return five_cell();
  if (name == "tesseract") return hull(orbit({diagonal}), orbit({axis}));
  if (name == "16-cell") return hull(orbit({axis}), orbit({diagonal}));
  if (name == "24-cell") return hull(orbit({axis, diagonal}), orbit({{1, 1, 0, 0}}));
  if (name == "120-cell") return hull(vertices_of_120_cell(), vertices_of_600_cell());
  if (name == "600-cell") return hull(vertices_of_600_cell(), vertices_of_120_cell());
  throw ArgumentError("'" + std::string(name) +
                      "' is none of 5-cell, tesseract, 16-cell, 24-cell, 120-cell and 600-cell");
}

}  // namespace exact4
