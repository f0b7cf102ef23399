#pragma once

#include <string>

#include <exact4/io/write.hpp>
#include <exact4/meshes/hull.hpp>

namespace exact4 {

/// The boundary in the hull's own space: whole facets where the format has them, and else
/// simplices. Rounding each vertex would bend the facets, so `round` writes the hull of the rounded
/// vertices; it throws RoundingError if that has another dimension.
void write_hull(const std::string& path, const Hull& exact, const WriteOptions& options = {});

}  // namespace exact4
