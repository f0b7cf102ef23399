#include <exact4/io/detail/mesh/vtk_cells.hpp>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace exact4::detail::vtk {
namespace {

/// The fewest and the most corners of each.
constexpr std::size_t any = std::numeric_limits<std::size_t>::max();
constexpr std::array<std::pair<std::size_t, std::size_t>, 11> corner_counts{{{0, 0},
                                                                             {1, 1},
                                                                             {1, any},
                                                                             {2, 2},
                                                                             {2, any},
                                                                             {3, 3},
                                                                             {3, any},
                                                                             {3, any},
                                                                             {4, 4},
                                                                             {4, 4},
                                                                             {4, 4}}};

/// Of a quadratic simplex, or of a Lagrange simplex, which has any order; 0 for other types.
std::size_t corners_of_higher_order(std::size_t type) {
  return type == 21 || type == 68   ? 2
         : type == 22 || type == 69 ? 3
         : type == 24 || type == 71 ? 4
                                    : 0;
}

std::string name_of(std::size_t type) {
  constexpr std::array<std::pair<std::size_t, std::string_view>, 14> names{
      {{11, "a voxel"},
       {12, "a hexahedron"},
       {13, "a wedge"},
       {14, "a pyramid"},
       {15, "a pentagonal prism"},
       {16, "a hexagonal prism"},
       {23, "a quadratic quad"},
       {25, "a quadratic hexahedron"},
       {26, "a quadratic wedge"},
       {27, "a quadratic pyramid"},
       {28, "a biquadratic quad"},
       {29, "a triquadratic hexahedron"},
       {42, "a polyhedron"},
       {72, "a Lagrange hexahedron"}}};
  std::string name = "cell type " + std::to_string(type);
  for (const auto& [code, words] : names) {
    if (code == type) name.append(", ").append(words) += ',';
  }
  return name;
}

}  // namespace

void add_cell(Elements& elements, std::size_t type, Elements::Ids points, std::size_t place) {
  const std::size_t count = points.size();
  if (const std::size_t corners = corners_of_higher_order(type); corners != 0) {
    if (count == corners) return elements.add_simplex(points);
    if (count == corners * (corners + 1) / 2) return elements.add_second_order(points, place);
    elements.fail(place,
                  not_a_simplex(name_of(type) + " with " + std::to_string(count) + " points"));
  }
  if (type > tetrahedron) elements.fail(place, not_a_simplex(name_of(type)));
  if (count < corner_counts[type].first || count > corner_counts[type].second) {
    elements.fail(place, "a cell of type " + std::to_string(type) + " cannot have " +
                             std::to_string(count) + " points");
  }
  if (type == tetrahedron) {
    elements.add_simplex(points);
  } else if (type == strip) {
    elements.add_strip(points);
  } else if (type == pixel) {
    elements.add_polygon(std::array{points[2], points[0], points[1], points[3]}, place);
  } else if (type >= triangle) {
    elements.add_polygon(points, place);
  } else if (type >= line) {
    elements.add_path(points);
  } else {
    for (const std::uint32_t point : points) elements.add_simplex({&point, 1});
  }
}

}  // namespace exact4::detail::vtk
