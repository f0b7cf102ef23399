#pragma once

#include <cstddef>

#include <exact4/io/detail/mesh/elements.hpp>

// The cells of VTK's legacy and XML files.
namespace exact4::detail::vtk {

/// VTK's own codes, in order.
enum CellType : std::size_t {
  empty,
  vertex,
  vertices,
  line,
  path,
  triangle,
  strip,
  polygon,
  pixel,
  quad,
  tetrahedron
};

/// Fails at `place` for a type that cannot be read, or that cannot have so many points.
void add_cell(Elements& elements, std::size_t type, Elements::Ids points, std::size_t place);

}  // namespace exact4::detail::vtk
