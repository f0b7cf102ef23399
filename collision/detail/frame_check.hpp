#pragma once

#include <optional>
#include <string>

#include <exact4/kernel/mesh.hpp>

namespace exact4::detail {

/// Why `frame` is no mesh of triangles, edges or points at w = 0 with the vertex count and the
/// simplices of `first`, if it is none. The cause calls the frame "it", and the first by
/// `first_name`.
std::optional<std::string> frame_fault(const Mesh& frame, const Mesh& first,
                                       const std::string& first_name);

/// Throws an ArgumentError that names the frame by its number, if it has a fault.
void require_frame(const Mesh& frame, std::size_t number, const Mesh& first);

}  // namespace exact4::detail
