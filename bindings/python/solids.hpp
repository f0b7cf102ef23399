#pragma once

#include <exact4/kernel/mesh.hpp>

#include "conversions.hpp"

namespace exact4::python {

/// (four numbers for each vertex, the corners, the corners in a simplex).
nb::tuple mesh_parts(const Mesh& mesh);

void bind_solids(nb::module_& module);

}  // namespace exact4::python
