#pragma once

#include <span>
#include <string>

#include <exact4/collision/contact_scene.hpp>

// What a ContactScene refuses. All of these throw ArgumentError, or LimitError for sizes.
namespace exact4::detail {

/// Returns the number of vertices.
std::size_t require_scene(std::span<const double> vertices, std::span<const Id> triangles,
                          std::span<const Id> edges, const ContactOptions& options);

/// Returns the largest magnitude. `name` is the parameter's.
double require_positions(std::span<const double> positions, std::size_t vertex_count,
                         std::size_t dimension, const char* name);

/// Such as "edge 1 2 passes through face 3 4 5".
std::string describe_intersection(const MeshContact& pair);

}  // namespace exact4::detail
