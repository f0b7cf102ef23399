#include <exact4/collision/frames.hpp>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>

#include <exact4/collision/detail/frame_check.hpp>
#include <exact4/collision/detail/turning.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/detail/prisms.hpp>
#include <exact4/meshes/topology.hpp>

namespace exact4 {
namespace {

/// For each vertex that no simplex uses, its path to the next frame as a simplex of so many
/// corners.
std::vector<std::uint32_t> particle_paths(const Mesh& frame, std::size_t width) {
  const auto stride = static_cast<std::uint32_t>(frame.vertices.size());
  std::vector<bool> is_used(stride);
  for (const std::uint32_t corner : frame.corners) is_used[corner] = true;
  std::vector<std::uint32_t> corners;
  for (std::uint32_t id = 0; id < stride; ++id) {
    if (is_used[id]) continue;
    corners.push_back(id);
    corners.insert(corners.end(), width - 1, id + stride);
  }
  return corners;
}

/// Into how many parts each step must be cut, if a part makes so many simplices.
std::vector<std::size_t> parts_of_steps(std::span<const Mesh> frames, const SweepOptions& options,
                                        std::size_t simplices) {
  std::vector<std::size_t> parts(frames.size() - 1, 1);
  if (!options.tolerance || simplices == 0) return parts;
  if (options.tolerance->sign() == Sign::zero) {
    detail::require_no_turning(frames);
    return parts;
  }
  std::size_t spare = std::min((1U << 22) / frames[0].vertices.size(), (1U << 25) / simplices);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const auto needed =
        detail::parts_within(frames[k], frames[k + 1], *options.tolerance, spare + 1);
    if (!needed) {
      throw LimitError(
          "the frames that this tolerance needs would add over 2^22 vertices or 2^25 "
          "simplices; choose a larger --tolerance");
    }
    parts[k] = *needed;
    spare -= *needed - 1;
  }
  return parts;
}

/// Appends the vertices of the given frame, at w = `time`.
void add_frame(const Mesh& frame, std::size_t time, std::vector<Point>& vertices) {
  for (const Point& at : frame.vertices) {
    detail::poll_now_and_then(vertices.size());
    vertices.emplace_back(at[0], at[1], at[2], time);
  }
}

/// Appends those of the frame that is this share of the way from `start`, at w = `time`, to `end`.
void add_frame_between(const Mesh& start, const Mesh& end, std::size_t time, const Rational& share,
                       std::vector<Point>& vertices) {
  const Rational w = time + share;
  for (std::size_t id = 0; id < start.vertices.size(); ++id) {
    detail::poll_now_and_then(vertices.size());
    const auto along = [&](std::size_t axis) {
      const Rational from = start.vertices[id][axis];
      return from + share * (end.vertices[id][axis] - from);
    };
    vertices.emplace_back(along(0), along(1), along(2), w);
  }
}

Mesh closed_sweep(std::vector<Mesh> frames, const SweepOptions& options) {
  for (Mesh& frame : frames) {
    const std::vector<std::uint32_t> first_equal = detail::first_equal_points(frame.vertices);
    for (std::uint32_t& corner : frame.corners) corner = first_equal[corner];
  }
  unify_vertices(frames);
  // By ids, since triangles that only meet in some frames leave a gap between those.
  Mesh by_ids = frames[0];
  for (std::size_t id = 0; id < by_ids.vertices.size(); ++id) by_ids.vertices[id] = {id, 0, 0, 0};
  if (by_ids.size() > 0 && (by_ids.corners_per_simplex != 3 || !is_closed(by_ids))) {
    throw ArgumentError("only a closed surface of triangles sweeps a solid");
  }
  Mesh swept = sweep(frames, {.tolerance = options.tolerance});
  const std::size_t stride = frames[0].vertices.size();
  const std::size_t last = swept.vertices.size() - stride;
  if (swept.size() == 0) return swept;
  add_cap(detail::cap_of(frames.front()), detail::End::first, {}, 0, stride, swept);
  add_cap(detail::cap_of(frames.back()), detail::End::last, {0, 0, 0, frames.size() - 1}, last,
          stride, swept);
  return swept;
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

Mesh sweep(std::span<const Mesh> frames, const SweepOptions& options) {
  if (frames.size() < 2) throw ArgumentError("a sweep needs at least two frames");
  if (options.tolerance && options.tolerance->sign() == Sign::negative) {
    throw ArgumentError("a tolerance cannot be negative");
  }
  for (std::size_t k = 0; k < frames.size(); ++k) detail::require_frame(frames[k], k, frames[0]);
  if (options.closed) return closed_sweep({frames.begin(), frames.end()}, options);
  const std::size_t stride = frames[0].vertices.size();
  const std::size_t width = std::clamp<std::size_t>(frames[0].corners_per_simplex, 1, 3) + 1;
  const std::array patterns{detail::cut_prisms(frames[0]), particle_paths(frames[0], width)};
  const std::size_t corners_per_step = patterns[0].size() + patterns[1].size();
  const std::vector<std::size_t> parts = parts_of_steps(frames, options, corners_per_step / width);
  const std::size_t steps = std::reduce(parts.begin(), parts.end());
  if (stride * (steps + 1) > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError("the frames together must have fewer than 2^32 vertices");
  }

  Mesh swept{.vertices = {}, .corners_per_simplex = width, .corners = {}};
  swept.vertices.reserve(stride * (steps + 1));
  add_frame(frames[0], 0, swept.vertices);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    for (std::size_t part = 1; part < parts[k]; ++part) {
      add_frame_between(frames[k], frames[k + 1], k, Rational(part, parts[k]), swept.vertices);
    }
    add_frame(frames[k + 1], k + 1, swept.vertices);
  }
  swept.corners.reserve(corners_per_step * steps);
  for (const std::vector<std::uint32_t>& pattern : patterns) {
    for (std::size_t step = 0; step < steps; ++step) {
      for (const std::uint32_t corner : pattern) {
        swept.corners.push_back(static_cast<std::uint32_t>(step * stride + corner));
      }
    }
  }
  return swept;
}

Mesh sweep(const Mesh& mesh, std::span<const Point> path) {
  std::vector<Mesh> frames;
  frames.reserve(path.size());
  for (const Point& shift : path) frames.push_back(Transform::translation(shift)(mesh));
  return sweep(frames, {.tolerance = std::nullopt});
}

}  // namespace exact4
