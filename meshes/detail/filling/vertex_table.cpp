#include <exact4/meshes/detail/filling/vertex_table.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/predicates/detail/determinant_filter.hpp>

namespace exact4::detail::meshing {
namespace {

struct Workspace {
  std::array<mpz_class, 6> minors;
  Row plane;
  mpz_class value;
};

Workspace& workspace() {
  thread_local Scratch<Workspace> scratch;
  return *scratch;
}

mpz_class power_of_two(long exponent) { return mpz_class(1) << std::max(exponent, 0L); }

}  // namespace

Row plane_through(const Row& a, const Row& b, const Row& c) {
  Row plane;
  cross(a, b, c, plane, workspace().minors);
  return plane;
}

Row combination(const mpz_class& first_factor, const Row& first, const mpz_class& second_factor,
                const Row& second) {
  Row sum;
  for (int k = 0; k < 4; ++k) {
    set_product(sum[k], first_factor, first[k]);
    plus_product(sum[k], second_factor, second[k]);
  }
  return sum;
}

Row step(const Row& from, const Row& to, long halvings, bool away) {
  const long shift = bit_length(to[0]) - bit_length(from[0]) + halvings;
  return combination(power_of_two(shift), from, (away ? -1 : 1) * power_of_two(-shift), to);
}

Frame::Frame(std::vector<Row> points) {
  points_.reserve(points.size() + 8);
  for (Row& point : points) points_.push_back({std::move(point)});
  std::vector<std::array<Scaled, 3>> offsets;
  offsets.reserve(points_.size());
  exponent_ = std::numeric_limits<long>::min();
  for (const Entry& entry : points_) {
    for (const auto& [mantissa, exponent] : offsets.emplace_back(offset_of(entry.exact))) {
      if (mantissa != 0) exponent_ = std::max(exponent_, exponent + std::ilogb(mantissa) + 1);
    }
  }
  for (Vertex vertex = 0; vertex < size(); ++vertex) approximate(points_[vertex], offsets[vertex]);
}

// Three truncations and two roundings: the relative error is below 2^-49.
std::array<Frame::Scaled, 3> Frame::offset_of(const Row& point) const {
  const auto scaled = [](const mpz_class& value) {
    Scaled result{};
    result.mantissa = mpz_get_d_2exp(&result.exponent, value.get_mpz_t());
    return result;
  };
  const Row& origin = exact(0);
  const Scaled weight = scaled(point[0]);
  const Scaled origin_weight = scaled(origin[0]);
  mpz_class& difference = workspace().value;
  std::array<Scaled, 3> offset{};
  for (int axis = 0; axis < 3; ++axis) {
    set_product(difference, point[axis + 1], origin[0]);
    minus_product(difference, origin[axis + 1], point[0]);
    const Scaled top = scaled(difference);
    offset[axis] = {top.mantissa / (weight.mantissa * origin_weight.mantissa),
                    top.exponent - weight.exponent - origin_weight.exponent};
  }
  return offset;
}

void Frame::approximate(Entry& entry, const std::array<Scaled, 3>& offset) const {
  entry.magnitude = 0;
  for (int axis = 0; axis < 3; ++axis) {
    entry.near[axis] = std::scalbln(offset[axis].mantissa, offset[axis].exponent - exponent_);
    entry.magnitude = std::max(entry.magnitude, std::abs(entry.near[axis]));
  }
}

Vertex Frame::add(Row point) {
  points_.emplace_back();
  move(size() - 1, std::move(point));
  return size() - 1;
}

void Frame::move(Vertex vertex, Row point) {
  approximate(points_[vertex], offset_of(point));
  points_[vertex].exact = std::move(point);
}

Tetrahedron Frame::add_enclosure() {
  constexpr std::array<std::array<int, 3>, 4> signs{
      {{1, 1, 1}, {1, -1, -1}, {-1, -1, 1}, {-1, 1, -1}}};
  const Row centre = snapped(exact(0), 0);
  const long reach = exponent_ + 8;
  Tetrahedron corners{};
  for (int k = 0; k < 4; ++k) {
    const Row direction{0, signs[k][0], signs[k][1], signs[k][2]};
    corners[k] =
        add(combination(power_of_two(-reach), centre, centre[0] * power_of_two(reach), direction));
  }
  return corners;
}

void Frame::tag(Vertex vertex, std::uint32_t plane) {
  std::vector<std::uint32_t>& tags = points_[vertex].tags;
  if (tags.empty() || tags.back() != plane) tags.push_back(plane);
}

void Frame::inherit_tags(Vertex vertex, std::span<const Vertex> hull) {
  for (const std::uint32_t plane : points_[hull[0]].tags) {
    const auto has_it = [&](Vertex other) {
      return std::ranges::binary_search(points_[other].tags, plane);
    };
    if (std::ranges::all_of(hull, has_it)) tag(vertex, plane);
  }
}

bool Frame::share_tag(const Tetrahedron& corners) const {
  const Vertex fewest =
      std::ranges::min(corners, {}, [&](Vertex vertex) { return points_[vertex].tags.size(); });
  return std::ranges::any_of(points_[fewest].tags, [&](std::uint32_t plane) {
    return std::ranges::all_of(corners, [&](Vertex vertex) {
      return std::ranges::binary_search(points_[vertex].tags, plane);
    });
  });
}

Sign Frame::orientation(const Tetrahedron& corners) const {
  const Entry& base = points_[corners[0]];
  Matrix<double, 3> edges;
  std::array<double, 3> slack{};
  for (int edge = 0; edge < 3; ++edge) {
    const Entry& tip = points_[corners[edge + 1]];
    for (int axis = 0; axis < 3; ++axis) edges[axis][edge] = tip.near[axis] - base.near[axis];
    slack[edge] = 0x1p-49 * (tip.magnitude + base.magnitude) + 0x1p-1020;
  }
  if (const auto sign = estimate_determinant(edges, slack).sign()) return *sign;

  const auto [a, b, c, d] = corners;
  if (a == b || a == c || a == d || b == c || b == d || c == d || share_tag(corners)) {
    return Sign::zero;
  }
  Workspace& work = workspace();
  cross(exact(a), exact(b), exact(c), work.plane, work.minors);
  detail::dot(work.plane, exact(d), work.value);
  return sign_of(work.value);
}

Row Frame::middle(std::span<const Vertex> vertices) const {
  // Adding rows adds no more than a few bits, where the exact mean would multiply the weights.
  constexpr long accuracy = 8;
  long longest = 0;
  for (const Vertex vertex : vertices) longest = std::max(longest, bit_length(exact(vertex)[0]));
  const mpz_class common = power_of_two(longest + accuracy);
  Row sum;
  for (const Vertex vertex : vertices) {
    const mpz_class factor = common / exact(vertex)[0];
    for (int k = 0; k < 4; ++k) plus_product(sum[k], factor, exact(vertex)[k]);
  }
  return sum;
}

Row Frame::snapped(const Row& point, long bits) const {
  const mpz_class scale = power_of_two(bits - exponent_);
  const mpz_class spacing = power_of_two(exponent_ - bits);
  const mpz_class divisor = point[0] * spacing;
  Row result{scale, 0, 0, 0};
  for (int k = 1; k < 4; ++k) {
    result[k] = point[k] * scale + divisor / 2;
    mpz_fdiv_q(result[k].get_mpz_t(), result[k].get_mpz_t(), divisor.get_mpz_t());
    result[k] *= spacing;
  }
  return result;
}

}  // namespace exact4::detail::meshing
