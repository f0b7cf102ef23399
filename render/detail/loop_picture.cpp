#include <exact4/render/detail/loop_picture.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <exact4/io/number_text.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/prisms.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/structures/detail/axis_box.hpp>

namespace exact4::detail {
namespace {

/// In SVG's own axes, whose y runs down: left, top, width and height.
std::array<double, 4> view_box(const Mesh& segments, const PictureOptions& options) {
  NearestBox box;
  for (const std::uint32_t corner : segments.corners) box.add(view(segments.vertices[corner]));
  if (options.framing || segments.size() == 0) {
    const Framing framing = options.framing.value_or(Framing());
    for (std::size_t axis = 0; axis < 2; ++axis) {
      box.low[axis] = framing.centre[axis] - framing.radius;
      box.high[axis] = framing.centre[axis] + framing.radius;
    }
  }
  const double width = box.high[0] - box.low[0], height = box.high[1] - box.low[1];
  const double margin = std::max(width, height) / 32;
  const std::array sides{box.low[0] - margin, -box.high[1] - margin, width + 2 * margin,
                         height + 2 * margin};
  if (!std::ranges::all_of(sides, [](double side) { return std::isfinite(side); })) {
    throw ArgumentError("the slice is too large for a picture");
  }
  return sides;
}

}  // namespace

std::string svg_of_segments(const Mesh& segments, const PictureOptions& options) {
  std::string path;
  for (const std::vector<std::uint32_t>& loop : loops(segments)) {
    const bool is_loop = loop.front() == loop.back();
    for (std::size_t k = 0; k + (is_loop ? 1 : 0) < loop.size(); ++k) {
      const auto& [x, y, z, w] = segments.vertices[loop[k]].to_doubles();
      path.append(k == 0 ? "M " : " L ").append(to_decimal(x)).append(" ").append(to_decimal(y));
    }
    path += is_loop ? " Z\n" : "\n";
  }
  const auto [left, top, width, height] = view_box(segments, options);
  const double longest = std::max(width, height);
  const auto pixels = [&](double side) {
    return std::to_string(std::lround(side / longest * static_cast<double>(options.size)));
  };
  return R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" + pixels(width) + R"(" height=")" +
         pixels(height) + R"(" viewBox=")" + to_decimal(left) + ' ' + to_decimal(top) + ' ' +
         to_decimal(width) + ' ' + to_decimal(height) + "\">\n" +
         R"svg(<path transform="scale(1 -1)" stroke="#1d3557" stroke-linejoin="round" stroke-width=")svg" +
         to_decimal(longest / 256) + R"(" fill=")" + (is_oriented(segments) ? "#a8dadc" : "none") +
         R"(" d=")" + path + "\"/>\n</svg>\n";
}

Mesh plate_of(const Mesh& segments, double thickness, unsigned threads) {
  const bool has_inside = segments.size() > 0 && is_closed(segments);
  const Mesh rim = has_inside
                       ? boolean(Operation::unite, {Solid(segments)}, {.threads = threads}).mesh
                       : segments;
  Mesh plate{rim.vertices, 3, cut_prisms(rim)};
  for (const Point& vertex : rim.vertices)
    plate.vertices.push_back(vertex - Point{0, 0, thickness, 0});
  if (has_inside) {
    const Mesh top = cap_of_clean(rim);
    plate.corners.insert(plate.corners.end(), top.corners.begin(), top.corners.end());
  }
  return plate;
}

}  // namespace exact4::detail
