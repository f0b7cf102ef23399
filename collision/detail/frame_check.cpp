#include <exact4/collision/detail/frame_check.hpp>

#include <algorithm>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

std::string corners_of(const Mesh& mesh, std::size_t simplex) {
  std::string list;
  for (std::size_t k = 0; k < mesh.corners_per_simplex; ++k) {
    list += ' ' + std::to_string(mesh.corners[mesh.corners_per_simplex * simplex + k]);
  }
  return list;
}

std::string simplex_name(const Mesh& mesh) {
  return mesh.corners_per_simplex == 1   ? "point"
         : mesh.corners_per_simplex == 2 ? "edge"
                                         : "triangle";
}

}  // namespace

std::optional<std::string> frame_fault(const Mesh& frame, const Mesh& first,
                                       const std::string& first_name) {
  if (frame.size() > 0 && frame.corners_per_simplex > 3) {
    return "a frame must consist of triangles, edges or points, but its simplices have " +
           std::to_string(frame.corners_per_simplex) + " corners";
  }
  const auto outside = std::ranges::find_if(frame.vertices, [](const Point& at) {
    return at.is_double() ? at.to_doubles()[3] != 0 : at[3] != Rational();
  });
  if (outside != frame.vertices.end()) {
    return "a frame must be a 3D mesh, but its vertex " +
           std::to_string(outside - frame.vertices.begin()) + " is not at w = 0";
  }
  const std::string mismatch = "the frames do not match: ";
  const auto simplices = [](const Mesh& mesh) {
    return std::to_string(mesh.size()) + ' ' + simplex_name(mesh) + 's';
  };
  const auto versus = [&](const std::string& own, const std::string& expected) {
    return mismatch + "it has " + own + ", but " + first_name + " has " + expected;
  };
  if (frame.size() != first.size() || frame.corners.size() != first.corners.size()) {
    const bool are_alike = simplex_name(frame) == simplex_name(first);
    return versus(simplices(frame), are_alike ? std::to_string(first.size()) : simplices(first));
  }
  if (frame.vertices.size() != first.vertices.size()) {
    return versus(std::to_string(frame.vertices.size()) + " vertices",
                  std::to_string(first.vertices.size()));
  }
  const auto differing = std::ranges::mismatch(frame.corners, first.corners).in1;
  if (differing == frame.corners.end()) return std::nullopt;
  const std::size_t simplex =
      static_cast<std::size_t>(differing - frame.corners.begin()) / frame.corners_per_simplex;
  return mismatch + "its " + simplex_name(frame) + ' ' + std::to_string(simplex) + " has vertices" +
         corners_of(frame, simplex) + ", but that of " + first_name + " has" +
         corners_of(first, simplex);
}

void require_frame(const Mesh& frame, std::size_t number, const Mesh& first) {
  require_valid(frame);
  if (const auto fault = frame_fault(frame, first, "frame 0")) {
    throw ArgumentError("frame " + std::to_string(number) + ": " + *fault);
  }
}

}  // namespace exact4::detail
