#pragma once

#include <exact4/kernel/mesh.hpp>

namespace exact4::detail {

/// Throws ArgumentError unless the corners make whole simplices and each names a vertex.
void require_valid(const Mesh& mesh);

}  // namespace exact4::detail
