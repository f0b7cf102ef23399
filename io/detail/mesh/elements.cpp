#include <exact4/io/detail/mesh/elements.hpp>

#include <algorithm>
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

}  // namespace

Elements::Elements(const SourceFile& source, const ReadOptions& options)
    : accepts_signed_(options.signed_cells),
      fail_([&source](std::size_t line, const std::string& cause) {
        throw FileError(source.name, line, cause);
      }) {}

Elements::Elements(const ValueStream& stream)
    : accepts_signed_(stream.options().signed_cells),
      fail_([&stream](std::size_t position, const std::string& cause) {
        stream.fail_at(position, cause);
      }) {}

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
    fail_(polygon.place,
          "this face of " + std::to_string(corners) + " corners " + crossing("crosses itself"));
  }
  for (std::size_t at = 0; at < fan.size(); ++at) fan[at] = cut.triangles[at / 3][at % 3];
  return cut.is_signed;
}

MeshFile Elements::finish(const std::string& format, std::size_t space_dimension,
                          std::vector<Point> vertices) && {
  std::size_t highest = corners_.size() - 1;
  while (highest > 0 && corners_[highest].empty()) --highest;
  MeshFile file{{std::move(vertices), highest + 1, {}}, {}};
  auto& [mesh, info] = file;
  info.format = format;
  info.space_dimension = space_dimension;
  if (corners_[highest].empty()) {
    corners_[0].resize(mesh.vertices.size());
    std::iota(corners_[0].begin(), corners_[0].end(), 0);
    info.warnings.emplace_back("the file has no elements, so its vertices are read as points");
  }

  const LooseSimplices loose = find_loose(highest, mesh.vertices.size());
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
