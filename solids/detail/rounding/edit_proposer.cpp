#include <exact4/solids/detail/rounding/edit_proposer.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/solids/detail/rounding/nearness.hpp>

namespace exact4::detail::rounding {
namespace {

/// Each edit rounds a vertex's box a few times, by 2^-50 units at most, and far fewer than 2^30
/// edits ever lead to one vertex.
constexpr double safe_reach = rounding_reach - 0x1p-16;

std::vector<Face> faces_of(const Face& corners, std::size_t largest) {
  std::vector<Face> faces;
  for (unsigned mask = 1; mask < 1U << corners.size; ++mask) {
    if (static_cast<std::size_t>(std::popcount(mask)) > largest) continue;
    Face& face = faces.emplace_back();
    for (std::size_t k = 0; k < corners.size; ++k) {
      if ((mask >> k & 1) != 0) face.push_back(corners[k]);
    }
  }
  return faces;
}

Face ascending(const Face& face) {
  std::vector<std::uint32_t> ids(face.begin(), face.end());
  sort_unique(ids);
  Face result;
  for (const std::uint32_t id : ids) result.push_back(id);
  return result;
}

/// The way from the second face's first corner to the first's, and the edges that can shorten it:
/// those of the first face, then those of the second.
struct Gap {
  Vector4 way;
  Span edges;
};

template <class PlaceOf>
std::optional<Gap> gap_of(const Touch& touch, PlaceOf place_of) {
  const Vector4 a = place_of(touch.first[0]);
  const Vector4 b = place_of(touch.second[0]);
  Gap gap{a - b, {}};
  for (std::size_t k = 1; k < touch.first.size; ++k) {
    if (gap.edges.add(a - place_of(touch.first[k])) == 0) return std::nullopt;
  }
  for (std::size_t k = 1; k < touch.second.size; ++k) {
    if (gap.edges.add(place_of(touch.second[k]) - b) == 0) return std::nullopt;
  }
  return gap;
}

/// Whether they and the rest of 1 are the weights of an inner point of a face.
template <class Number>
bool are_inner(std::span<const Number> weights) {
  Number sum = 0;
  for (const Number& weight : weights) {
    if (!(weight > 0)) return false;
    sum += weight;
  }
  return sum < 1;
}

Point to_point(const Vector4& at) { return {at[0], at[1], at[2], at[3]}; }

/// A point of a face, by the weights of all corners but the first.
class InnerPoint {
 public:
  InnerPoint(const WorkingMesh& working, const Face& face) : working_(working), face_(face) {}

  void add_weights(const double* weights) {
    for (std::size_t k = 1; k < face_.size; ++k) weights_[k - 1] += weights[k - 1];
  }
  bool is_inner() const { return are_inner<Rational>({weights_.data(), face_.size - 1}); }

  Point place() const {
    const Point start = to_point(working_.vertex(face_[0]).at);
    Point sum = start;
    for (std::size_t k = 1; k < face_.size; ++k) {
      sum = sum + weights_[k - 1] * (to_point(working_.vertex(face_[k]).at) - start);
    }
    return sum;
  }

  /// One corner of the box round what it stands for.
  Vector4 blend(Vector4 Vertex::*bound) const {
    const Vector4& start = working_.vertex(face_[0]).*bound;
    Vector4 sum = start;
    for (std::size_t k = 1; k < face_.size; ++k) {
      sum += weights_[k - 1].to_double() * (working_.vertex(face_[k]).*bound - start);
    }
    return sum;
  }

 private:
  const WorkingMesh& working_;
  Face face_;
  std::array<Rational, 4> weights_;
};

}  // namespace

EditProposer::EditProposer(const Original& original, const WorkingMesh& working, Id first,
                           Id second)
    : original_(original),
      working_(working),
      first_(ascending(working.piece(first).corners)),
      second_(ascending(working.piece(second).corners)) {
  double largest = 0;
  for (const Face& corners : {first_, second_}) {
    for (const std::uint32_t id : corners) {
      for (const std::size_t axis : original.axes()) {
        largest = std::max(largest, std::abs(working.vertex(id).at[axis]));
      }
    }
  }
  for (std::size_t axis = 0; axis < 4; ++axis) {
    grid_[axis] = std::clamp(unit_in_last_place(largest) / original.units()[axis], 0x1p-900, 1.0);
  }
}

Vector4 EditProposer::place_of(std::uint32_t id) const {
  Vector4 place = original_.in_units(working_.vertex(id).at.data());
  for (std::size_t axis = 0; axis < 4; ++axis) place[axis] /= grid_[axis];
  return place;
}

std::vector<Touch> EditProposer::touches(std::size_t largest) const {
  std::vector<std::tuple<std::size_t, std::size_t, Face, Face>> found;
  const std::vector<Face> others = faces_of(second_, largest);
  for (const Face& a : faces_of(first_, largest)) {
    for (const Face& b : others) {
      if (a.size + b.size > original_.axes().size() + 2) continue;
      if (std::ranges::find_first_of(a, b) != a.end()) continue;
      const Touch touch = std::tie(a.size, a) < std::tie(b.size, b) ? Touch{a, b} : Touch{b, a};
      if (!seems_near(touch)) continue;
      found.emplace_back(touch.first.size, touch.second.size, touch.first, touch.second);
    }
  }
  sort_unique(found);
  std::vector<Touch> touches;
  touches.reserve(found.size());
  for (const auto& [first_size, second_size, a, b] : found) touches.push_back({a, b});
  return touches;
}

bool EditProposer::seems_near(const Touch& touch) const {
  const std::optional<Gap> gap = gap_of(touch, [&](std::uint32_t id) { return place_of(id); });
  if (!gap) return false;
  const Vector4 rest = gap->edges.rest_of(gap->way);
  if (!(dot(rest, rest) <= 16 * safe_reach * safe_reach)) return false;
  const Vector4 weights = gap->edges.factors_for(gap->way);
  return are_inner(std::span(weights).first(touch.first.size - 1)) &&
         are_inner(std::span(weights).subspan(touch.first.size - 1, touch.second.size - 1));
}

// Doubles find the nearest points only to a few units, so their exact distance corrects them once.
std::optional<Vertex> EditProposer::junction(const Touch& touch) const {
  std::optional<Gap> gap = gap_of(touch, [&](std::uint32_t id) { return place_of(id); });
  std::array sides{InnerPoint(working_, touch.first), InnerPoint(working_, touch.second)};
  for (int pass = 0; pass < 2; ++pass) {
    const Vector4 weights = gap->edges.factors_for(gap->way);
    if (!std::isfinite(dot(weights, weights))) return std::nullopt;
    sides[0].add_weights(weights.data());
    sides[1].add_weights(weights.data() + touch.first.size - 1);
    if (pass > 0) break;
    gap->way = original_.in_units((sides[0].place() - sides[1].place()).to_doubles().data());
    for (std::size_t axis = 0; axis < 4; ++axis) gap->way[axis] /= grid_[axis];
  }
  if (!sides[0].is_inner() || !sides[1].is_inner()) return std::nullopt;

  Vertex vertex{{sides[0].place().to_doubles()}, {}, {}};
  vertex.low.fill(HUGE_VAL);
  vertex.high.fill(-HUGE_VAL);
  for (const InnerPoint& side : sides) {
    const Point offset = side.place() - to_point(vertex.at);
    const Vector4 low = side.blend(&Vertex::low);
    const Vector4 high = side.blend(&Vertex::high);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const double shift = (offset[axis] / original_.units()[axis]).to_double();
      vertex.low[axis] = std::min(vertex.low[axis], low[axis] + shift);
      vertex.high[axis] = std::max(vertex.high[axis], high[axis] + shift);
    }
  }
  return vertex;
}

bool EditProposer::is_within_reach(const Vertex& vertex) const {
  return std::ranges::all_of(original_.axes(), [&](std::size_t axis) {
    return std::max(-vertex.low[axis], vertex.high[axis]) <= safe_reach * grid_[axis];
  });
}

std::optional<Vertex> EditProposer::moved(const Vertex& vertex, const Vector4& steps) const {
  Vertex result = vertex;
  for (const std::size_t axis : original_.axes()) {
    const double unit = original_.units()[axis];
    const double step = grid_[axis] * unit;
    const double from = vertex.at[axis] / step;
    const double middle = (vertex.low[axis] + vertex.high[axis]) / 2 / grid_[axis];
    const double whole = std::round(from);
    result.at[axis] = (whole + std::round(from - whole + middle + steps[axis])) * step;
    if (!std::isfinite(result.at[axis])) return std::nullopt;
    const double shift = (result.at[axis] - vertex.at[axis]) / unit;
    result.low[axis] -= shift;
    result.high[axis] -= shift;
  }
  return is_within_reach(result) ? std::optional(result) : std::nullopt;
}

std::optional<Edit> EditProposer::weld(const Touch& touch, bool stays) const {
  std::optional<Vertex> vertex = junction(touch);
  if (vertex && !(stays && touch.first.size == 1 && is_within_reach(*vertex))) {
    vertex = moved(*vertex, {});
  }
  return vertex ? working_.plan(touch.first, touch.second, *vertex) : std::nullopt;
}

std::optional<Edit> EditProposer::nudge(std::uint32_t id, double radius, Random& random) const {
  Vector4 steps{};
  for (double& step : steps) step = radius * (2 * random.uniform() - 1);
  const std::optional<Vertex> vertex = moved(working_.vertex(id), steps);
  if (!vertex || vertex->at == working_.vertex(id).at) return std::nullopt;
  return working_.plan({{id}, 1}, {}, *vertex);
}

}  // namespace exact4::detail::rounding
