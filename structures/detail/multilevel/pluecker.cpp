#include <exact4/structures/detail/multilevel/pluecker.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include <exact4/predicates/detail/generators.hpp>

namespace exact4::detail::multilevel {
namespace {

constexpr unsigned all_sets = 1U << max_axes;

struct SetTable {
  std::array<std::array<unsigned char, max_wedge>, max_axes + 1> by_grade{};
  std::array<unsigned char, all_sets> position{};
  /// By the number of axes and the grade.
  std::array<std::array<unsigned char, max_axes + 1>, max_axes + 1> count{};
};

constexpr SetTable table = [] {
  SetTable made;
  std::array<unsigned char, max_axes + 1> filled{};
  for (unsigned set = 0; set < all_sets; ++set) {
    const int grade = std::popcount(set);
    made.position[set] = filled[grade];
    made.by_grade[grade][filled[grade]++] = static_cast<unsigned char>(set);
    for (int axes = std::bit_width(set); axes <= max_axes; ++axes) ++made.count[axes][grade];
  }
  return made;
}();

/// The wedge of a vector with a wedge of `grade - 1`, by expanding each minor along its first row.
void extend(int axes, int grade, const HomogeneousBalls& vector, const Wedge& rest, Wedge& result) {
  // Each term is rounded `grade` times: in its product, and in the sums. An entry's share of the
  // error is those roundings plus its own radius, for each unit of the other factor.
  std::array<double, max_axes> shares;
  for (int axis = 0; axis < axes; ++axis) shares[axis] = vector[axis].error_share(grade);
  const std::span<const unsigned char> sets = axis_sets(axes, grade);
  for (std::size_t i = 0; i < sets.size(); ++i) {
    Ball sum{0, underflow_allowance};
    double sign = 1;
    for (unsigned left = sets[i]; left != 0; left &= left - 1, sign = -sign) {
      const int axis = std::countr_zero(left);
      const Ball& other = rest[table.position[sets[i] ^ (1U << axis)]];
      sum.centre += sign * vector[axis].centre * other.centre;
      sum.radius += shares[axis] * (std::abs(other.centre) + other.radius) +
                    std::abs(vector[axis].centre) * other.radius;
    }
    result[i] = {sum.centre, sum.radius * (1 + 0x1p-40)};
  }
}

double rounding_of(const PointView& point, int axis) {
  return point.exact == nullptr
             ? 0
             : ball_around(point.nearest[axis], point.exact[axis].is_double()).radius;
}

/// Added to every radius. It widens no ball noticeably, and keeps products of two from being
/// subnormal.
constexpr double least_radius = 0x1p-300;

}  // namespace

std::span<const unsigned char> axis_sets(int axes, int grade) {
  return {table.by_grade[grade].data(), table.count[axes][grade]};
}

void wedge(int axes, std::span<const HomogeneousBalls> vectors, Wedge& result) {
  const int count = static_cast<int>(vectors.size());
  if (count == 0) {
    result[0] = {1, 0};
    return;
  }
  Wedge other;
  Wedge* from = count % 2 == 1 ? &result : &other;
  Wedge* to = count % 2 == 1 ? &other : &result;
  std::copy_n(vectors.back().begin(), axes, from->begin());
  for (int grade = 2; grade <= count; ++grade, std::swap(from, to)) {
    extend(axes, grade, vectors[count - grade], *from, *to);
  }
}

// The complements of ascending masks descend, hence the reversal. The sign is that of the
// permutation that moves a set of k axes to the front, which takes (their sum) - k (k - 1) / 2
// swaps. Modulo 2, that is the number of odd axes plus k / 2.
void dualise(int axes, int grade, Wedge& wedge) {
  const std::span<const unsigned char> others = axis_sets(axes, axes - grade);
  std::reverse(wedge.begin(), wedge.begin() + others.size());
  for (std::size_t i = 0; i < others.size(); ++i) {
    const int odd_axes = __builtin_parity(others[i] & 0b0101010U);
    if ((odd_axes + (axes - grade) / 2) % 2 != 0) wedge[i].centre = -wedge[i].centre;
  }
}

void write_unit(std::span<const Ball> wedge, double sign, float* unit) {
  double squares = 0;
  double error = 0;
  for (const Ball& entry : wedge) {
    squares += entry.centre * entry.centre;
    error += entry.radius;
  }
  const bool is_in_range = squares > 0x1p-900 && squares < 0x1p900 && error < 0x1p900;
  // Scaling leaves at most 2^-25 of the balls' error, and rounding to floats adds 2^-24.
  const double factor = sign / std::max(std::sqrt(squares), error * 0x1p25);
  for (std::size_t i = 0; i < wedge.size(); ++i) {
    // Snapping to a multiple of 2^-40 keeps slow subnormals out of the products.
    unit[i] = is_in_range ? static_cast<float>((wedge[i].centre * factor + 0x1p12) - 0x1p12) : 0;
  }
}

Chart::Chart(const ShapeList& shapes, std::span<const Id> ids, int dimension)
    : dimension_(dimension) {
  const std::size_t count = ids.empty() ? shapes.size() : ids.size();
  const std::size_t sampled = std::min<std::size_t>(count, 256);
  std::array<double, max_dimension> spread{};
  for (int axis = 0; axis < dimension && count > 0; ++axis) {
    std::vector<double> values;
    for (std::size_t i = 0; i < sampled; ++i) {
      const ShapeView shape = shapes[ids.empty() ? i * count / sampled : ids[i * count / sampled]];
      for (int index = 0; index < member_count(shape); ++index) {
        values.push_back(std::clamp(shape[index].nearest[axis], -0x1p1022, 0x1p1022));
      }
    }
    std::ranges::sort(values);
    centre_[axis] = values[values.size() / 2];
    spread[axis] = values[values.size() - 1 - values.size() / 16] - values[values.size() / 16];
  }
  // Axes of like extent keep one scale, and so their angles.
  const double widest = *std::ranges::max_element(spread);
  for (int axis = 0; axis < dimension; ++axis) {
    const double width = spread[axis] > 0 && spread[axis] < widest / 8 ? spread[axis] : widest;
    scale_[axis] = width > 0 ? std::ldexp(2.0, -std::clamp(std::ilogb(width), -1000, 1000)) : 1;
  }
}

HomogeneousBalls Chart::generator(const ShapeView& shape, int index, int from) const {
  const bool is_point = role_of(shape, index) == Role::point;
  if (!is_point) from = directions_start_at_first_point(shape) ? 0 : -1;
  const PointView point = shape[index];
  HomogeneousBalls vector;
  for (int axis = 0; axis < dimension_; ++axis) {
    const double start = from >= 0 ? shape[from].nearest[axis] : is_point ? centre_[axis] : 0;
    const double entry = (point.nearest[axis] - start) * scale_[axis];
    const double slack =
        rounding_of(point, axis) + (from >= 0 ? rounding_of(shape[from], axis) : 0);
    vector[axis] = {entry,
                    2 * (rounding_unit * std::abs(entry) + slack * scale_[axis]) + least_radius};
  }
  vector[dimension_] = {is_point && from < 0 ? 1.0 : 0.0, least_radius};
  return vector;
}

// Differences from the first point leave the wedge unchanged, and keep it accurate for small
// shapes.
void Chart::span(const ShapeView& shape, int omitted, Wedge& result) const {
  std::array<HomogeneousBalls, max_axes> vectors;
  const int first = omitted == 0 ? 1 : 0;
  std::size_t count = 0;
  for (int index = first; index < shape.size; ++index) {
    if (index != omitted) vectors[count++] = generator(shape, index, index == first ? -1 : first);
  }
  wedge(axes(), std::span(vectors).first(count), result);
}

}  // namespace exact4::detail::multilevel
