#pragma once

#include <string>

#include <exact4/render/write_slice.hpp>

namespace exact4::detail {

/// The bytes of a PNG file that shows triangles at w = 0, whose coordinates are doubles.
std::string png_of_triangles(const Mesh& triangles, const Framing& framing,
                             const PictureOptions& options);

}  // namespace exact4::detail
