// Writes the rows, coefficients and keys of crossing.hpp, and classifies objects against a cell.
#include <exact4/structures/detail/multilevel/crossing.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/generators.hpp>

namespace exact4::detail::multilevel {
namespace {

/// A key is off by at most this fraction of 1 plus its magnitude.
constexpr double key_error = 0x1p-36;

constexpr double alternating(int index) { return index % 2 == 0 ? 1 : -1; }

/// The generator whose weight serves as level `index`. A direction that runs both ways may have a
/// weight of either sign, so its level just repeats that of the first point.
int generator_to_omit(const ShapeView& shape, int index) {
  return role_of(shape, index) == Role::line ? 0 : index;
}

/// Balls that hold the true generators of every query with a key in the box.
std::vector<HomogeneousBalls> generators_in(const KeyBox& region, int axes) {
  std::vector<HomogeneousBalls> generators(region.low.size() / axes);
  for (std::size_t i = 0; i < region.low.size(); ++i) {
    const double centre = region.low[i] / 2 + region.high[i] / 2;
    const double reach = std::max(std::abs(region.low[i]), std::abs(region.high[i]));
    generators[i / axes][i % axes] = {centre,
                                      region.high[i] - centre + 2 * key_error * (1 + reach)};
  }
  return generators;
}

/// Bounds the error of the product of part of a row with any vector in the balls. Each entry of the
/// row is off by at most 2^-23; doubling that covers the roundings of the sum in doubles.
double feature_margin(std::span<const Ball> balls) {
  double margin = 0;
  for (const Ball& ball : balls) margin += (std::abs(ball.centre) + ball.radius) * 0x1p-22;
  return margin;
}

/// A box round some generators, in the chart's coordinates.
struct AxisBounds {
  /// A direction, which has 0 and not 1 as its last coordinate, makes the box unbounded.
  void add(const HomogeneousBalls& generator, int dimension) {
    const bool is_point = generator[dimension].centre - generator[dimension].radius > 0.75;
    for (int axis = 0; axis < dimension; ++axis) {
      const Ball& entry = generator[axis];
      const double reach = entry.radius + std::abs(entry.centre) * 0x1p-50;
      const bool is_bounded = is_point && std::isfinite(reach);
      low[axis] = is_bounded ? std::min(low[axis], entry.centre - reach) : -HUGE_VAL;
      high[axis] = is_bounded ? std::max(high[axis], entry.centre + reach) : HUGE_VAL;
    }
  }
  bool misses(const AxisBounds& other, int dimension) const {
    for (int axis = 0; axis < dimension; ++axis) {
      if (high[axis] < other.low[axis] || other.high[axis] < low[axis]) return true;
    }
    return false;
  }

  std::array<double, max_dimension> low{HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array<double, max_dimension> high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL,
                                         -HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
};

AxisBounds bounds_of(const Chart& chart, const ShapeView& shape) {
  AxisBounds extent;
  for (int index = 0; index < shape.size; ++index)
    extent.add(chart.generator(shape, index, -1), shape.dimension);
  return extent;
}

/// 1 or -1 if the product has that sign throughout the balls; else 0.
template <class Number>
int sign_over(const Number* features, const Ball* balls, std::size_t count, double margin) {
  double centre = 0;
  for (std::size_t i = 0; i < count; ++i) {
    centre += features[i] * balls[i].centre;
    margin += std::abs(features[i]) * balls[i].radius;
  }
  return static_cast<int>(centre > margin) - static_cast<int>(centre < -margin);
}

}  // namespace

CrossingLevels::CrossingLevels(const ShapeList& objects, std::span<const Id> ids)
    : chart(objects, ids, objects[0].dimension),
      object_size(objects[0].size),
      query_size(chart.axes() + 1 - object_size),
      first_query_level(query_size <= object_size ? 0 : object_size),
      first_object_level(query_size <= object_size ? query_size : 0),
      levels(object_size + query_size) {
  const std::size_t whole = axis_sets(chart.axes(), object_size).size();
  const std::size_t facet = axis_sets(chart.axes(), query_size).size();
  for (int i = 0; i < query_size; ++i)
    levels[query_level(i)] = {0, whole, facet + i * whole, whole};
  for (int i = 0; i < object_size; ++i)
    levels[object_level(i)] = {whole + i * facet, facet, 0, facet};
  width = whole + object_size * facet;
  terms = facet + query_size * whole;
}

CrossingConditions::CrossingConditions(const CrossingLevels& crossing, const ShapeList& objects,
                                       std::span<const Id> subset)
    : crossing_(crossing), objects_(objects) {
  levels = crossing.levels;
  width = crossing.width;
  freedom = crossing.freedom();
  ids = subset;
  rows.resize((ids.empty() ? objects.size() : ids.size()) * width);
  parallel_for(size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      write_row(objects[id_of(i)], &rows[i * width]);
    }
  });
}

void CrossingConditions::write_row(const ShapeView& object, float* row) const {
  const int axes = crossing_.chart.axes();
  Wedge spanned;
  crossing_.chart.span(object, -1, spanned);
  dualise(axes, object.size, spanned);
  // A row and its negative stand for the same object. Taking the one on the positive side of a
  // fixed hyperplane keeps similar objects close together in the tree.
  const std::size_t whole = levels[crossing_.query_level(0)].width;
  double leaning = 0;
  for (std::size_t i = 0; i + 1 < whole; ++i)
    leaning += spanned[i].centre / static_cast<double>(i + 3);
  const double turn = leaning < 0 ? -1 : 1;
  write_unit(std::span(spanned).first(whole), turn, row);

  for (int index = 0; index < object.size; ++index) {
    const Level& level = levels[crossing_.object_level(index)];
    const int omitted = generator_to_omit(object, index);
    crossing_.chart.span(object, omitted, spanned);
    dualise(axes, object.size - 1, spanned);
    write_unit(std::span(spanned).first(level.width),
               -turn * alternating(crossing_.query_size + omitted), row + level.column);
  }
}

double CrossingConditions::value(std::size_t level, const float* columns,
                                 const double* coefficients) const {
  double sum = 0;
  for (std::size_t i = 0; i < levels[level].width; ++i) sum += columns[i] * coefficients[i];
  return sum;
}

// Settles the levels of facets for a cell of segments, whichever way they cross the object. Returns
// false if they all miss it.
//
// Let H be the object's hyperplane, N its normal, and f the barycentric coordinate that vanishes on
// a facet, extended to be constant along N. For a segment ab, that facet's level is H(b) f(a) -
// H(a) f(b). If f is positive at both ends, this has the common sign of the levels of the ends,
// H(b) and -H(a), whenever they have one: it is implied. If f is negative at both ends, the segment
// misses. The sign of f(x) is that of the level of the line through x along N, which is H(N) f(x)
// with H(N) > 0.
bool CrossingConditions::settle_facets(const float* row, std::span<const HomogeneousBalls> ends,
                                       std::span<const double> margins, Known& known) const {
  const int axes = crossing_.chart.axes();
  std::array<double, max_axes> normal{};
  std::copy_n(row, axes - 1, normal.begin());
  double squares = 0;
  for (const double entry : normal) squares += entry * entry;
  if (squares < 0x1p-36) return true;

  for (int facet = 0; facet < crossing_.object_size; ++facet) {
    const std::size_t level = crossing_.object_level(facet);
    if (!known.is_open(level)) continue;
    std::array<double, max_axes> barycentric{};
    const float* feature = row + levels[level].column;
    for (int high = 1; high < axes; ++high) {
      for (int low = 0; low < high; ++low, ++feature) {
        barycentric[low] += *feature * normal[high];
        barycentric[high] -= *feature * normal[low];
      }
    }
    const int sign = sign_over(barycentric.data(), ends[0].data(), axes, margins[0]);
    if (sign == 0 || sign != sign_over(barycentric.data(), ends[1].data(), axes, margins[1]))
      continue;
    if (sign < 0) return false;
    known.settled |= 1U << level;
  }
  return true;
}

void CrossingConditions::classify(const KeyBox& region, std::span<Conflict> conflicts) const {
  const int axes = crossing_.chart.axes();
  const std::vector<HomogeneousBalls> generators = generators_in(region, axes);
  std::vector<Wedge> query_wedges(levels.size());
  std::vector<double> margins(levels.size());
  for (int index = 0; index < crossing_.object_size; ++index) {
    wedge(axes, generators, query_wedges[crossing_.object_level(index)]);
  }
  for (int index = 0; index < crossing_.query_size; ++index) {
    std::vector<HomogeneousBalls> others = generators;
    others.erase(others.begin() + index);
    Wedge& query_wedge = query_wedges[crossing_.query_level(index)];
    wedge(axes, others, query_wedge);
    for (Ball& entry : query_wedge) entry.centre *= alternating(index);
  }
  for (std::size_t level = 0; level < levels.size(); ++level) {
    margins[level] = feature_margin(std::span(query_wedges[level]).first(levels[level].width));
  }
  std::vector<double> end_margins(generators.size());
  std::ranges::transform(generators, end_margins.begin(), feature_margin);

  const std::uint32_t all = (1U << levels.size()) - 1;
  // The hyperplane of a small, distant object may still cross the cell, so the levels alone would
  // keep it. Its bounding box rules it out.
  AxisBounds reach;
  for (const HomogeneousBalls& generator : generators) reach.add(generator, axes - 1);
  for (auto& [index, known, fate] : conflicts) {
    fate = Fate::miss;
    if (reach.misses(bounds_of(crossing_.chart, objects_[id_of(index)]), axes - 1)) continue;
    for (std::size_t level = 0; level < levels.size(); ++level) {
      if (!known.is_open(level)) continue;
      const int sign = sign_over(row(index) + levels[level].column, query_wedges[level].data(),
                                 levels[level].width, margins[level]);
      if (sign != 0) known.settle(level, sign > 0);
    }
    const bool misses =
        (known.positive != 0 && known.negative != 0) ||
        (crossing_.query_size == 2 && !settle_facets(row(index), generators, end_margins, known));
    fate = misses ? Fate::miss : known.settled == all ? Fate::hit : Fate::open;
    // From here on it matters only which sign was seen, not at which level. Forgetting the level
    // lets more objects share a subset.
    known.positive = known.positive != 0 ? 1 : 0;
    known.negative = known.negative != 0 ? 1 : 0;
  }
}

void CrossingProbe::set_query(const CrossingLevels& crossing, const ShapeView& query) {
  floats_.levels = crossing.levels;
  floats_.whole.resize(crossing.terms);
  Wedge spanned;
  crossing.chart.span(query, -1, spanned);
  write_unit(std::span(spanned).first(crossing.levels[crossing.object_level(0)].terms), 1,
             floats_.whole.data());
  for (int index = 0; index < query.size; ++index) {
    const Level& level = crossing.levels[crossing.query_level(index)];
    const int omitted = generator_to_omit(query, index);
    crossing.chart.span(query, omitted, spanned);
    write_unit(std::span(spanned).first(level.terms), alternating(omitted),
               &floats_.whole[level.coefficient]);
  }
  coefficients.assign(floats_.whole.begin(), floats_.whole.end());
  set_key(crossing.chart, query);
}

// The key lists the generators, with directions scaled to a largest entry of 1. There is none if
// rounding exceeds key_error, nor for a flat, whose levels are not those that classify() bounds.
void CrossingProbe::set_key(const Chart& chart, const ShapeView& query) {
  key.clear();
  for (int index = 0; index < query.size; ++index) {
    const HomogeneousBalls generator = chart.generator(query, index, -1);
    double length = 0;
    for (const Ball& entry : generator) length = std::max(length, std::abs(entry.centre));
    const Role role = role_of(query, index);
    if (role == Role::line || !(length > 0x1p-100 && length < 0x1p100)) return key.clear();
    const double scale = role == Role::point ? 1 : 1 / length;
    for (int axis = 0; axis < chart.axes(); ++axis) {
      key.push_back(generator[axis].centre * scale);
      if (!(generator[axis].radius * scale < key_error / 2 * (1 + std::abs(key.back())))) {
        return key.clear();
      }
    }
  }
}

void CrossingProbe::set_anchor(std::span<const double> anchor) {
  floats_.difference = floats_.whole;
  for (std::size_t i = 0; i < anchor.size(); ++i)
    floats_.difference[i] -= static_cast<float>(anchor[i]);
}

}  // namespace exact4::detail::multilevel
