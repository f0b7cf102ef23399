#include <exact4/meshes/detail/cutting/polygon_search.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail {
namespace {

using FaceChart = LocalChart<2>;

double longest_side(const FaceChart& chart, const Triangle& triangle) {
  double longest = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const auto& from = chart.local(triangle[k]);
    const auto& to = chart.local(triangle[(k + 1) % 3]);
    longest = std::max({longest, std::abs(to[0] - from[0]), std::abs(to[1] - from[1])});
  }
  return longest;
}

class EarClipper {
 public:
  explicit EarClipper(const FaceChart& chart) : chart_(chart), by_x_(chart.size()) {
    const auto count = static_cast<std::uint32_t>(chart.size());
    std::iota(by_x_.begin(), by_x_.end(), 0);
    std::ranges::sort(by_x_, {}, [&](std::uint32_t corner) { return chart.local(corner)[0]; });
    for (std::uint32_t k = 0; k < count; ++k) {
      ears_.push_back({(k + count - 1) % count, k, (k + 1) % count});
      offer(k);
    }
  }

  std::vector<Triangle> cut() {
    std::vector<Triangle> triangles;
    for (std::size_t step = 0; triangles.size() + 2 < chart_.size(); ++step) {
      poll_now_and_then(step);
      if (offers_.empty()) return {};
      const auto [merit, ear] = offers_.top();
      offers_.pop();
      const auto [before, tip, after] = ear;
      if (ears_[tip] != ear || (merit != flat && holds_corner(ear))) continue;
      triangles.push_back(ear);
      ears_[tip] = clipped;
      ears_[before][2] = after;
      ears_[after][0] = before;
      offer(before);
      offer(after);
    }
    return triangles;
  }

 private:
  static constexpr double flat = -1;
  static constexpr Triangle clipped{};

  /// Small, thick ears go first, as few corners need testing against them; flat ones go last.
  void offer(std::uint32_t tip) {
    const Triangle& ear = ears_[tip];
    const Sign sign = turn(chart_, ear);
    if (sign == Sign::negative) return;
    const double size = std::max(longest_side(chart_, ear), FaceChart::certain);
    offers_.emplace(sign == Sign::zero ? flat : thickness(chart_, ear) / (size * size * size), ear);
  }

  // Rounding keeps the order of coordinates, so the box holds all that the triangle does.
  bool holds_corner(const Triangle& ear) const {
    const auto range = [&](std::size_t axis) {
      return std::minmax(
          {chart_.local(ear[0])[axis], chart_.local(ear[1])[axis], chart_.local(ear[2])[axis]});
    };
    const auto [left, right] = range(0);
    const auto [low, high] = range(1);
    const auto x_of = [&](std::uint32_t corner) { return chart_.local(corner)[0]; };
    for (auto at = std::ranges::lower_bound(by_x_, left, {}, x_of);
         at != by_x_.end() && x_of(*at) <= right; ++at) {
      const double y = chart_.local(*at)[1];
      if (y >= low && y <= high && ears_[*at] != clipped && holds(ear, *at)) return true;
    }
    return false;
  }

  bool holds(const Triangle& ear, std::uint32_t corner) const {
    for (std::size_t k = 0; k < 3; ++k) {
      if (chart_.point(corner) == chart_.point(ear[k])) return false;
    }
    for (std::size_t k = 0; k < 3; ++k) {
      if (chart_.side(corner, {ear[k], ear[(k + 1) % 3]}) == Sign::negative) return false;
    }
    return true;
  }

  const FaceChart& chart_;
  std::vector<std::uint32_t> by_x_;
  /// For each corner: the one before it, itself, and the one after it.
  std::vector<Triangle> ears_;
  std::priority_queue<std::pair<double, Triangle>> offers_;
};

}  // namespace

double thickness(const FaceChart& chart, const Triangle& triangle) {
  const double area = chart.cone(chart.local(triangle[0]), {triangle[1], triangle[2]});
  if (area <= FaceChart::certain) return area < -FaceChart::certain ? area : 0;
  return area / longest_side(chart, triangle);
}

std::vector<Triangle> thickest_cut(const FaceChart& chart, Sign least) {
  const auto count = static_cast<std::uint32_t>(chart.size());
  constexpr double barely_allowed = FaceChart::certain / 4;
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
        double own = thickness(chart, {i, k, j});
        if (own == 0 && best[i][j] == 0 && turn(chart, {i, k, j}) >= least) own = barely_allowed;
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

std::vector<Triangle> clip_ears(const FaceChart& chart) { return EarClipper(chart).cut(); }

bool has_crossing_sides(const FaceChart& chart) {
  const auto count = static_cast<std::uint32_t>(chart.size());
  const auto are_apart = [&](const FaceChart::Facet& a, const FaceChart::Facet& b,
                             std::size_t axis) {
    const auto [a_low, a_high] = std::minmax(chart.local(a[0])[axis], chart.local(a[1])[axis]);
    const auto [b_low, b_high] = std::minmax(chart.local(b[0])[axis], chart.local(b[1])[axis]);
    return a_high < b_low || b_high < a_low;
  };
  const auto straddles = [&](const FaceChart::Facet& ends, const FaceChart::Facet& line) {
    return chart.side(ends[0], line) * chart.side(ends[1], line) == Sign::negative;
  };
  for (std::uint32_t i = 2; i < count; ++i) {
    poll_now_and_then(i);
    const FaceChart::Facet a{i, (i + 1) % count};
    for (FaceChart::Facet b{0, 1}; b[1] < i; b = {b[1], b[1] + 1}) {
      if (!are_apart(a, b, 0) && !are_apart(a, b, 1) && straddles(a, b) && straddles(b, a))
        return true;
    }
  }
  return false;
}

}  // namespace exact4::detail
