#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <exact4/kernel/mesh.hpp>

namespace exact4::detail {

/// Why `frame` is no mesh of triangles, edges or points at w = 0 with the vertex count and the
/// simplices of `first`, if it is none. The cause calls the frame "it", and the first by
/// `first_name`.
std::optional<std::string> frame_fault(const Mesh& frame, const Mesh& first,
                                       const std::string& first_name);

/// Throws an ArgumentError that names the frame by its number, if it has a fault.
void require_frame(const Mesh& frame, std::size_t number, const Mesh& first);

/// The corners of the triangles, and then of each edge as `a b b`. Throws ArgumentError if an edge
/// names no vertex.
std::vector<std::uint32_t> as_triangles(std::span<const std::uint32_t> triangles,
                                        std::span<const std::uint32_t> edges,
                                        std::size_t vertex_count);

}  // namespace exact4::detail
