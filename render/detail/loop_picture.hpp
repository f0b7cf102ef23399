// Pictures of segments at z = w = 0, whose coordinates are doubles unless a comment says otherwise.
#pragma once

#include <string>

#include <exact4/render/write_slice.hpp>

namespace exact4::detail {

/// Loops are filled. The view is the square round the framing's ball, or else fits the segments.
std::string svg_of_segments(const Mesh& segments, const PictureOptions& options);

/// Triangles for a plate of this thickness, in the shape that exact segments enclose; or only its
/// rim, if they are open.
Mesh plate_of(const Mesh& segments, double thickness, unsigned threads);

}  // namespace exact4::detail
