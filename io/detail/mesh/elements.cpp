#include <exact4/io/detail/mesh/elements.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

namespace exact4::detail {
namespace {

using Vector = std::array<double, 3>;

Vector normal(const Mesh& mesh, std::size_t triangle) {
  const auto corner = [&](std::size_t k) -> const std::array<double, 4>& {
    return mesh.vertices[mesh.corners[3 * triangle + k]].to_doubles();
  };
  Vector result{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::size_t i = (axis + 1) % 3;
    const std::size_t j = (axis + 2) % 3;
    result[axis] = (corner(1)[i] - corner(0)[i]) * (corner(2)[j] - corner(0)[j]) -
                   (corner(1)[j] - corner(0)[j]) * (corner(2)[i] - corner(0)[i]);
  }
  return result;
}

/// Whether one of these triangles faces against their sum, by more than the rounding of collinear
/// corners explains. This decides a notice, never an answer.
bool folds_back(const Mesh& mesh, std::size_t first, std::size_t last) {
  Vector total{};
  for (std::size_t triangle = first; triangle < last; ++triangle) {
    std::ranges::transform(total, normal(mesh, triangle), total.begin(), std::plus{});
  }
  const auto along_total = [&](const Vector& vector) {
    return std::inner_product(vector.begin(), vector.end(), total.begin(), 0.0);
  };
  for (std::size_t triangle = first; triangle < last; ++triangle) {
    if (along_total(normal(mesh, triangle)) < -1e-5 * along_total(total)) return true;
  }
  return false;
}

std::size_t count_folded_fans(const Mesh& mesh, std::span<const std::uint32_t> polygon_of) {
  std::size_t count = 0;
  for (std::size_t first = 0, last = 0; first < polygon_of.size(); first = last) {
    while (last < polygon_of.size() && polygon_of[last] == polygon_of[first]) ++last;
    count += last - first > 1 && folds_back(mesh, first, last) ? 1 : 0;
  }
  return count;
}

}  // namespace

void Elements::add_simplex(std::span<const std::uint32_t> corners) {
  if (corners.size() == 3) return add_polygon(corners);
  std::vector<std::uint32_t>& list = corners_[corners.size() - 1];
  list.insert(list.end(), corners.begin(), corners.end());
}

void Elements::add_polygon(std::span<const std::uint32_t> corners) {
  for (std::size_t k = 1; k + 1 < corners.size(); ++k) {
    corners_[2].insert(corners_[2].end(), {corners[0], corners[k], corners[k + 1]});
    polygon_of_triangle_.push_back(polygon_count_);
  }
  ++polygon_count_;
}

void Elements::add_strip(std::span<const std::uint32_t> corners) {
  for (std::size_t k = 0; k + 2 < corners.size(); ++k) {
    add_polygon(std::array{corners[k + k % 2], corners[k + 1 - k % 2], corners[k + 2]});
  }
}

void Elements::add_path(std::span<const std::uint32_t> corners) {
  for (std::size_t k = 0; k + 1 < corners.size(); ++k) add_simplex(corners.subspan(k, 2));
}

void Elements::add_unreadable(std::size_t dimension, const std::string& name,
                              const ValueStream& stream) {
  if (!unreadable_ || dimension > unreadable_->dimension) unreadable_ = {dimension, name, stream};
}

// Most lower elements only label the boundary, and leaving those out loses nothing.
void Elements::warn_of_loose_parts(MeshFile& file) const {
  constexpr std::array<const char*, 4> names{"points", "segments", "triangles", "tetrahedra"};
  const std::size_t highest = file.mesh.corners_per_simplex - 1;
  std::vector<bool> is_used(file.mesh.vertices.size());
  for (const std::uint32_t corner : file.mesh.corners) is_used[corner] = true;
  for (std::size_t lower = 1; lower < highest; ++lower) {
    if (std::ranges::all_of(corners_[lower], [&](std::uint32_t at) { return is_used[at]; })) {
      continue;
    }
    file.info.warnings.push_back(std::string("the ") + names[highest] + " are read, and the " +
                                 names[lower] + " left out");
  }
}

MeshFile Elements::finish(const std::string& format, std::vector<Point> vertices) && {
  std::size_t highest = 3;
  while (highest > 0 && corners_[highest].empty()) --highest;
  if (unreadable_ && unreadable_->dimension >= highest) {
    unreadable_->place.fail(unreadable_->name + " cannot be read: it is not a straight simplex");
  }
  MeshFile file{{std::move(vertices), highest + 1, std::move(corners_[highest])}, {}};
  if (file.mesh.corners.empty()) {
    file.mesh.corners.resize(file.mesh.vertices.size());
    std::iota(file.mesh.corners.begin(), file.mesh.corners.end(), 0);
    file.info.warnings.emplace_back("the file has no elements, so its vertices are read as points");
  }
  file.info.format = format;
  file.info.space_dimension = 3;
  warn_of_loose_parts(file);
  if (highest == 2 && polygon_count_ < polygon_of_triangle_.size()) {
    file.info.star_cell_count = count_folded_fans(file.mesh, polygon_of_triangle_);
    file.info.cell_count = polygon_count_;
    file.info.cell_of_simplex = std::move(polygon_of_triangle_);
  }
  return file;
}

}  // namespace exact4::detail
