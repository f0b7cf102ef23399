#include <exact4/applications/detail/frame_check.hpp>

#include <algorithm>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

std::string corners_of(const Mesh& mesh, std::size_t triangle) {
  return std::to_string(mesh.corners[3 * triangle]) + " " +
         std::to_string(mesh.corners[3 * triangle + 1]) + " " +
         std::to_string(mesh.corners[3 * triangle + 2]);
}

}  // namespace

std::optional<std::string> frame_fault(const Mesh& frame, const Mesh& first,
                                       const std::string& first_name) {
  if (frame.size() > 0 && frame.corners_per_simplex != 3) {
    return "a frame must consist of triangles, but its simplices have " +
           std::to_string(frame.corners_per_simplex) + " corners";
  }
  const auto outside =
      std::ranges::find_if(frame.vertices, [](const Point& at) { return at[3] != Rational(); });
  if (outside != frame.vertices.end()) {
    return "a frame must be a 3D mesh, but its vertex " +
           std::to_string(outside - frame.vertices.begin()) + " is not at w = 0";
  }
  const std::string mismatch = "the frames do not match: ";
  const auto counts = [&](std::size_t own, std::size_t expected, const char* things) {
    return mismatch + "it has " + std::to_string(own) + things + ", but " + first_name + " has " +
           std::to_string(expected);
  };
  if (frame.size() != first.size()) return counts(frame.size(), first.size(), " triangles");
  if (frame.vertices.size() != first.vertices.size()) {
    return counts(frame.vertices.size(), first.vertices.size(), " vertices");
  }
  const auto differing = std::ranges::mismatch(frame.corners, first.corners).in1;
  if (differing == frame.corners.end()) return std::nullopt;
  const auto triangle = static_cast<std::size_t>(differing - frame.corners.begin()) / 3;
  return mismatch + "its triangle " + std::to_string(triangle) + " has vertices " +
         corners_of(frame, triangle) + ", but that of " + first_name + " has " +
         corners_of(first, triangle);
}

void require_frame(const Mesh& frame, std::size_t number, const Mesh& first) {
  require_valid(frame);
  if (const auto fault = frame_fault(frame, first, "frame 0")) {
    throw ArgumentError("frame " + std::to_string(number) + ": " + *fault);
  }
}

}  // namespace exact4::detail
