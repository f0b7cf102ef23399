#pragma once

#include <string>

#include <exact4/render/write_slice.hpp>

// A shaded picture of a slice, ray-traced with the library's own exact Index, so that no ray slips
// between two triangles. The triangles, scaled by their Framing, are thickened into tetrahedra of
// R^4. A *sample* is a quarter of a pixel. Only the shading is inexact, and it decides no answer.
namespace exact4::detail {

/// The bytes of a PNG file that shows triangles at w = 0, whose coordinates are doubles.
std::string png_of_triangles(const Mesh& triangles, const Framing& framing,
                             const PictureOptions& options);

}  // namespace exact4::detail
