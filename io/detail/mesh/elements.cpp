#include <exact4/io/detail/mesh/elements.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/cutting/cell_error.hpp>
#include <exact4/meshes/detail/cutting/cut_face.hpp>

namespace exact4::detail {
namespace {

using Indices = std::vector<std::uint32_t>;

Indices cycle_of(Elements::Ids fan) {
  Indices cycle{fan[0], fan[1]};
  cycle.reserve(fan.size() / 3 + 2);
  for (std::size_t at = 2; at < fan.size(); at += 3) cycle.push_back(fan[at]);
  return cycle;
}

using Place = std::array<double, 4>;

/// The most significant digits that a coordinate with a fractional part needs in a text.
int decimal_digits(const Point& point) {
  int most = 0;
  for (const double x : point.to_doubles()) {
    if (x == std::floor(x)) continue;
    std::array<char, 32> text{};
    char* end =
        std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::scientific).ptr;
    most = std::max(most, static_cast<int>(std::count_if(
                              text.data(), std::find(text.data(), end, 'e'), is_digit)));
  }
  return most;
}

/// Whether the node is within `slack` of the edge's middle half on each axis. Nearer to an end, it
/// would make the edge double back.
bool lies_on_edge(const Place& node, const Place& from, const Place& to, double slack) {
  double along = 0;
  double length = 0;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    along += (node[axis] - from[axis]) * (to[axis] - from[axis]);
    length += (to[axis] - from[axis]) * (to[axis] - from[axis]);
  }
  const double t = length > 0 ? std::clamp(along / length, 0.25, 0.75) : 0.5;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    if (std::abs(from[axis] + t * (to[axis] - from[axis]) - node[axis]) > slack) return false;
  }
  return true;
}

}  // namespace

Elements::Elements(const SourceFile& source, const ReadOptions& options)
    : accepts_signed_(options.signed_cells), source_(&source) {}

Elements::Elements(const ValueStream& stream)
    : accepts_signed_(stream.options().signed_cells), stream_(&stream) {}

void Elements::fail(std::size_t place, const std::string& cause) const {
  if (stream_ != nullptr) stream_->fail_at(place, cause);
  throw FileError(source_->name, place, cause);
}

void Elements::add_second_order(Ids nodes, std::size_t place) {
  SecondOrder element{{}, nodes.size() == 3 ? 2U : nodes.size() == 6 ? 3U : 4U, place};
  std::ranges::copy(nodes, element.nodes.begin());
  second_order_.push_back(element);
  add_simplex(nodes.first(element.corners));
}

// A mesher can only round the middle of an edge, so the slack is that of the file's numbers. It
// decides whether the file is read, and enters no answer.
void Elements::require_straight_edges(std::span<const Point> vertices) const {
  if (second_order_.empty()) return;
  double largest = std::numeric_limits<double>::min();
  for (const Point& vertex : vertices) {
    for (const double x : vertex.to_doubles()) largest = std::max(largest, std::abs(x));
  }
  double slack = is_single_precision_ ? 0x1p-22 : 0x1p-46;
  // Corners that are short numbers show no rounding, and then a long node means what it says.
  const auto has_long_corner = [&](const SecondOrder& element) {
    return std::ranges::any_of(std::span(element.nodes).first(element.corners),
                               [&](std::uint32_t id) { return decimal_digits(vertices[id]) >= 6; });
  };
  if (std::ranges::any_of(second_order_, has_long_corner)) {
    int digits = 0;
    for (const Point& vertex : vertices) digits = std::max(digits, decimal_digits(vertex));
    slack = std::max(slack, 2 * std::pow(10.0, 1 - digits));
  }
  for (std::size_t id = 0; id < second_order_.size(); ++id) {
    poll_now_and_then(id);
    const auto& [nodes, corners, place] = second_order_[id];
    const std::size_t count = corners * (corners + 1) / 2;
    std::array<Place, 10> at{};
    for (std::size_t k = 0; k < 4 * count; ++k) {
      at[k / 4][k % 4] = vertices[nodes[k / 4]].to_doubles()[k % 4] / largest;
    }
    for (std::size_t a = 0; a < corners; ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        bool is_straight = false;
        for (std::size_t k = corners; k < count && !is_straight; ++k) {
          is_straight = std::isfinite(largest) && lies_on_edge(at[k], at[a], at[b], slack);
        }
        if (!is_straight)
          fail(place,
               "a second-order element has a curved edge, and only straight ones can be read");
      }
    }
  }
}

void Elements::add_simplex(Ids corners) {
  Indices& list = corners_[corners.size() - 1];
  list.insert(list.end(), corners.begin(), corners.end());
}

void Elements::add_polygon(Ids corners, std::size_t place) {
  if (corners.size() <= 3) return add_simplex(corners);
  polygons_.push_back({corners_[2].size() / 3, corners.size() - 2, place});
  for (std::size_t k = 1; k + 1 < corners.size(); ++k) {
    add_simplex(std::array{corners[0], corners[k], corners[k + 1]});
  }
}

void Elements::add_strip(Ids corners) {
  for (std::size_t k = 0; k + 2 < corners.size(); ++k) {
    add_simplex(std::array{corners[k + k % 2], corners[k + 1 - k % 2], corners[k + 2]});
  }
}

void Elements::add_path(Ids corners) {
  for (std::size_t k = 0; k + 1 < corners.size(); ++k) add_simplex(corners.subspan(k, 2));
}

template <class Visit>
void Elements::for_each_element(std::size_t dimension, const Visit& visit) {
  const std::span<std::uint32_t> all = corners_[dimension];
  const std::size_t width = dimension + 1;
  auto next = dimension == 2 ? polygons_.begin() : polygons_.end();
  for (std::size_t id = 0, step = 0; id * width < all.size(); ++step) {
    poll_now_and_then(step);
    const bool is_polygon = next != polygons_.end() && next->first_triangle == id;
    const Polygon* polygon = is_polygon ? &*next++ : nullptr;
    const std::size_t count = is_polygon ? polygon->triangle_count : 1;
    visit(all.subspan(id * width, count * width), polygon);
    id += count;
  }
}

LooseSimplices Elements::find_loose(std::size_t highest, std::size_t vertex_count) {
  LooseSimplices loose(vertex_count);
  for (std::size_t dimension = 0; dimension <= highest; ++dimension) {
    if (dimension == highest && loose.empty()) break;
    for_each_element(dimension, [&](Ids corners, const Polygon* polygon) {
      if (polygon != nullptr) return loose.remove_faces_of_polygon(cycle_of(corners));
      loose.remove_faces_of_simplex(corners);
      if (dimension < highest) loose.add(corners);
    });
  }
  return loose;
}

bool Elements::cut(const Polygon& polygon, std::span<std::uint32_t> fan,
                   std::span<const Point> vertices) {
  const FaceCut cut = cut_polygon(vertices, cycle_of(fan));
  if (cut.is_signed && !accepts_signed_) {
    const std::size_t corners = polygon.triangle_count + 2;
    fail(polygon.place,
         "this face of " + std::to_string(corners) + " corners " + crossing("crosses itself"));
  }
  for (std::size_t at = 0; at < fan.size(); ++at) fan[at] = cut.triangles[at / 3][at % 3];
  return cut.is_signed;
}

MeshFile Elements::finish(const std::string& format, std::size_t space_dimension,
                          std::vector<Point> vertices) && {
  require_straight_edges(vertices);
  std::size_t highest = corners_.size() - 1;
  while (highest > 0 && corners_[highest].empty()) --highest;
  MeshFile file{{std::move(vertices), highest + 1, {}}, {}};
  auto& [mesh, info] = file;
  info.format = format;
  info.space_dimension = space_dimension;
  if (corners_[highest].empty()) {
    corners_[0].resize(mesh.vertices.size());
    std::iota(corners_[0].begin(), corners_[0].end(), 0);
    info.warnings.emplace_back(
        mesh.vertices.empty() ? "the mesh is empty"
                              : "the file has no elements, so its vertices are read as points");
  }

  const LooseSimplices loose = find_loose(highest, mesh.vertices.size());
  if (loose.empty() && polygons_.empty()) {
    mesh.corners = std::move(corners_[highest]);
    info.cell_count = mesh.size();
    return file;
  }
  mesh.corners.reserve(corners_[highest].size());
  std::uint32_t cell = 0;
  for (std::size_t width = highest + 1; width > 0; --width) {
    for_each_element(width - 1, [&](std::span<std::uint32_t> corners, const Polygon* polygon) {
      if (polygon != nullptr) {
        file.info.star_cell_count += cut(*polygon, corners, file.mesh.vertices) ? 1 : 0;
      } else if (width <= highest && !loose.contains(corners)) {
        return;
      }
      for (std::size_t first = 0; first < corners.size(); first += width) {
        for (std::size_t k = 0; k <= highest; ++k) {
          file.mesh.corners.push_back(corners[first + std::min(k, width - 1)]);
        }
        if (!polygons_.empty()) file.info.cell_of_simplex.push_back(cell);
      }
      ++cell;
    });
  }
  info.cell_count = cell;
  return file;
}

}  // namespace exact4::detail
