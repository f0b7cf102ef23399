#include <exact4/applications/detail/cut_face.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <exact4/applications/detail/local_frame.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>

// Triangles that are all positive, and whose boundaries add up to the polygon, cover each point as
// often as the polygon winds round it. So no diagonal needs testing against the edges.
namespace exact4::detail {
namespace {

using Frame = LocalFrame<2>;

constexpr std::size_t most_corners_to_search = 2048;

/// The triangle's height over its longest side, roughly; zero or less unless it is positive.
double thickness(const Frame& frame, const Triangle& triangle) {
  const double area = frame.cone(frame.local(triangle[0]), {triangle[1], triangle[2]});
  if (area <= Frame::certain) return area < -Frame::certain ? area : 0;
  double longest = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const auto& from = frame.local(triangle[k]);
    const auto& to = frame.local(triangle[(k + 1) % 3]);
    longest = std::max({longest, std::abs(to[0] - from[0]), std::abs(to[1] - from[1])});
  }
  return area / longest;
}

/// The cut whose thinnest triangle is thickest, by dynamic programming over the diagonals; empty if
/// no cut is positive throughout.
std::vector<Triangle> thickest_cut(const Frame& frame) {
  const auto count = static_cast<std::uint32_t>(frame.size());
  constexpr double barely_positive = Frame::certain / 4;
  // For the part from corner i to corner j: best[i][j] and best[j][i], so that both are read in
  // order.
  std::vector<std::vector<double>> best(count, std::vector<double>(count));
  std::vector<std::vector<std::uint32_t>> tip(count, std::vector<std::uint32_t>(count));
  for (std::uint32_t i = 0; i + 1 < count; ++i) best[i][i + 1] = best[i + 1][i] = 1;
  for (std::uint32_t span = 2; span < count; ++span) {
    InterruptAccess::poll();
    for (std::uint32_t i = 0, j = span; j < count; ++i, ++j) {
      for (std::uint32_t k = i + 1; k < j; ++k) {
        const double sides = std::min(best[i][k], best[j][k]);
        if (sides <= best[i][j]) continue;
        double own = thickness(frame, {i, k, j});
        if (own == 0 && best[i][j] == 0 && frame.sees(i, {k, j})) own = barely_positive;
        if (own <= best[i][j]) continue;
        best[i][j] = best[j][i] = std::min(own, sides);
        tip[i][j] = k;
      }
    }
  }
  if (best[0][count - 1] == 0) return {};
  std::vector<Triangle> triangles{{0, tip[0][count - 1], count - 1}};
  for (std::size_t at = 0; at < triangles.size(); ++at) {
    const auto [i, k, j] = triangles[at];
    if (k > i + 1) triangles.push_back({i, tip[i][k], k});
    if (j > k + 1) triangles.push_back({k, tip[k][j], j});
  }
  return triangles;
}

/// Replaces the fan where that is thin or not positive, and a better cut exists.
void improve(const Frame& frame, FaceCut& fan) {
  // A regular polygon's ears are some 5 / n^2 thick. Far thinner ones come from corners that are
  // collinear but for rounding.
  const auto count = static_cast<double>(frame.size());
  const double thick_enough = std::min(0.01, 1 / (count * count));
  if (std::ranges::all_of(fan.triangles,
                          [&](const Triangle& t) { return thickness(frame, t) >= thick_enough; })) {
    return;
  }
  if (frame.size() <= most_corners_to_search) {
    std::vector<Triangle> triangles = thickest_cut(frame);
    fan.is_signed = triangles.empty();
    if (!fan.is_signed) fan.triangles = std::move(triangles);
  } else if (!std::ranges::all_of(fan.triangles, [&](const Triangle& t) {
               return frame.sees(t[0], {t[1], t[2]});
             })) {
    throw LimitError("a face that is not strictly convex may have at most " +
                     std::to_string(most_corners_to_search) + " vertices, not " +
                     std::to_string(frame.size()));
  }
}

}  // namespace

FaceCut cut_face(std::span<const Point> vertices, std::span<const std::uint32_t> cycle) {
  const auto count = static_cast<std::uint32_t>(cycle.size());
  FaceCut cut;
  for (std::uint32_t k = 1; k + 1 < count; ++k) cut.triangles.push_back({0, k, k + 1});
  if (count > 3) {
    std::vector<Point> corners;
    std::vector<Frame::Facet> edges;
    for (std::uint32_t k = 0; k < count; ++k) {
      corners.push_back(vertices[cycle[k]]);
      edges.push_back({k, (k + 1) % count});
    }
    improve(Frame(std::move(corners), edges), cut);
  }
  for (Triangle& triangle : cut.triangles) {
    for (std::uint32_t& corner : triangle) corner = cycle[corner];
  }
  return cut;
}

}  // namespace exact4::detail
