#include <exact4/applications/frames.hpp>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include <exact4/applications/detail/frame_check.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

/// The tetrahedra between a frame and the next. The corners of each triangle move on one at a time,
/// in the order of their ids, so the two triangles at an edge cut its quadrilateral alike.
std::vector<std::uint32_t> cut_prisms(const Mesh& frame) {
  const auto stride = static_cast<std::uint32_t>(frame.vertices.size());
  std::vector<std::uint32_t> corners;
  for (auto at = frame.corners.begin(); at != frame.corners.end(); at += 3) {
    std::array triangle{at[0], at[1], at[2]};
    for (int move = 0; move < 3; ++move) {
      corners.insert(corners.end(), {triangle[1], triangle[0], triangle[2]});
      corners.push_back(*std::ranges::min_element(triangle) += stride);
    }
  }
  return corners;
}

}  // namespace

void unify_vertices(std::span<Mesh> frames) {
  if (frames.empty()) return;
  for (const Mesh& frame : frames) {
    detail::require_valid(frame);
    if (frame.size() != frames[0].size() || frame.corners.size() != frames[0].corners.size()) {
      throw ArgumentError("frames must have equally many simplices, of one dimension");
    }
  }
  const auto hash = [&](std::size_t at) {
    std::uint64_t sum = 1;
    for (const Mesh& frame : frames) sum = detail::hash_combine(sum, frame.corners[at]);
    return sum;
  };
  const auto always_equal = [&](std::size_t a, std::size_t b) {
    return std::ranges::all_of(
        frames, [&](const Mesh& frame) { return frame.corners[a] == frame.corners[b]; });
  };
  std::vector<std::uint32_t> corners =
      detail::first_occurrences(frames[0].corners.size(), hash, always_equal);
  std::vector<std::uint32_t> first_uses;
  for (std::uint32_t at = 0; at < corners.size(); ++at) {
    const bool is_new = corners[at] == at;
    corners[at] = is_new ? static_cast<std::uint32_t>(first_uses.size()) : corners[corners[at]];
    if (is_new) first_uses.push_back(at);
  }
  for (Mesh& frame : frames) {
    std::vector<Point> vertices;
    vertices.reserve(first_uses.size());
    for (const std::uint32_t at : first_uses) vertices.push_back(frame.vertices[frame.corners[at]]);
    frame.vertices = std::move(vertices);
    frame.corners = corners;
  }
}

Mesh sweep(std::span<const Mesh> frames) {
  if (frames.size() < 2) throw ArgumentError("a sweep needs at least two frames");
  for (std::size_t k = 0; k < frames.size(); ++k) detail::require_frame(frames[k], k, frames[0]);
  const std::size_t stride = frames[0].vertices.size();
  if (stride * frames.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError("the frames together must have fewer than 2^32 vertices");
  }
  Mesh swept{.vertices = {}, .corners_per_simplex = 4, .corners = {}};
  swept.vertices.reserve(stride * frames.size());
  for (std::size_t time = 0; time < frames.size(); ++time) {
    for (const Point& at : frames[time].vertices) {
      detail::poll_now_and_then(swept.vertices.size());
      swept.vertices.emplace_back(at[0], at[1], at[2], time);
    }
  }
  const std::vector<std::uint32_t> step = cut_prisms(frames[0]);
  swept.corners.reserve(step.size() * (frames.size() - 1));
  for (std::size_t time = 0; time + 1 < frames.size(); ++time) {
    for (const std::uint32_t corner : step) {
      swept.corners.push_back(static_cast<std::uint32_t>(time * stride + corner));
    }
  }
  return swept;
}

}  // namespace exact4
