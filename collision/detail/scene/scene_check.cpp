#include <exact4/collision/detail/scene/scene_check.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4::detail {
namespace {

void require_ids(std::span<const Id> ids, std::size_t width, std::size_t vertex_count,
                 const std::string& name) {
  if (ids.size() % width != 0) {
    throw ArgumentError(name + "s must have " + std::to_string(width) +
                        " ids each, but there are " + std::to_string(ids.size()));
  }
  const auto stray = std::ranges::find_if(ids, [&](Id id) { return id >= vertex_count; });
  if (stray == ids.end()) return;
  throw ArgumentError(name + ' ' + std::to_string((stray - ids.begin()) / width) +
                      " names vertex " + std::to_string(*stray) + ", but the scene has " +
                      std::to_string(vertex_count));
}

void require_one_each(std::size_t size, std::size_t vertex_count, const std::string& name) {
  if (size == 0 || size == vertex_count) return;
  throw ArgumentError(name + " has " + std::to_string(size) + " entries, but the scene has " +
                      std::to_string(vertex_count) + " vertices");
}

void require_groups(const ContactOptions& options) {
  const auto& matrix = options.collides;
  if (options.groups.empty() != matrix.empty()) {
    throw ArgumentError(
        "groups and collides go together: a group for each vertex, and a matrix "
        "that tells which groups collide");
  }
  if (std::ranges::any_of(matrix, [&](const auto& row) { return row.size() != matrix.size(); })) {
    throw ArgumentError("collides must be a square matrix");
  }
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    for (std::size_t column = 0; column < row; ++column) {
      if (matrix[row][column] == matrix[column][row]) continue;
      throw ArgumentError("collides must be symmetric, but is not for the groups " +
                          std::to_string(column) + " and " + std::to_string(row));
    }
  }
  const auto stray =
      std::ranges::find_if(options.groups, [&](Id id) { return id >= matrix.size(); });
  if (stray == options.groups.end()) return;
  throw ArgumentError("vertex " + std::to_string(stray - options.groups.begin()) + " is in group " +
                      std::to_string(*stray) + ", but collides has " +
                      std::to_string(matrix.size()) + " rows");
}

}  // namespace

std::size_t require_scene(std::span<const double> vertices, std::span<const Id> triangles,
                          std::span<const Id> edges, const ContactOptions& options) {
  const std::size_t dimension = options.dimension;
  if (dimension != 2 && dimension != 3) {
    throw ArgumentError("dimension must be 2 or 3, not " + std::to_string(dimension));
  }
  if (vertices.size() % dimension != 0) {
    throw ArgumentError("vertices must have " + std::to_string(dimension) +
                        " numbers each, but there are " + std::to_string(vertices.size()));
  }
  const std::size_t count = vertices.size() / dimension;
  if (count > std::numeric_limits<Id>::max()) {
    throw LimitError("a scene must have fewer than 2^32 vertices");
  }
  require_positions(vertices, count, dimension, "vertices");
  require_ids(triangles, 3, count, "triangle");
  require_ids(edges, 2, count, "edge");
  require_one_each(options.groups.size(), count, "groups");
  require_one_each(options.is_static.size(), count, "is_static");
  require_groups(options);
  return count;
}

double require_positions(std::span<const double> positions, std::size_t vertex_count,
                         std::size_t dimension, const char* name) {
  if (positions.size() != vertex_count * dimension) {
    throw ArgumentError(std::string(name) + " has " + std::to_string(positions.size()) +
                        " numbers, but the scene has " + std::to_string(vertex_count) +
                        " vertices of " + std::to_string(dimension));
  }
  std::uint64_t largest = 0;
  for (const double value : positions) largest = std::max(largest, bits_of(value) & ~sign_bit);
  if (largest < infinity_bits) return std::bit_cast<double>(largest);
  const auto stray =
      std::ranges::find_if(positions, [](double value) { return !std::isfinite(value); });
  throw ArgumentError(std::string(name) + '[' +
                      std::to_string((stray - positions.begin()) / dimension) +
                      "] has NaN or infinity in it");
}

std::string describe_intersection(const MeshContact& pair) {
  const std::vector<Id> ids = pair.ids();
  const auto named = [](std::span<const Id> corners) {
    std::string text = corners.size() == 1 ? "vertex" : corners.size() == 2 ? "edge" : "face";
    for (const Id id : corners) text += ' ' + std::to_string(id);
    return text;
  };
  const bool is_piercing = pair.kind == PairKind::edge_face;
  const std::size_t own = is_piercing || pair.kind == PairKind::edge_edge ? 2 : 1;
  return named(std::span(ids).first(own)) + (is_piercing ? " passes through " : " touches ") +
         named(std::span(ids).subspan(own));
}

}  // namespace exact4::detail
