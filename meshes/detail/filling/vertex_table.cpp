#include <exact4/meshes/detail/filling/vertex_table.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/predicates/detail/determinant_filter.hpp>

namespace exact4::detail::filling {
namespace {

struct Workspace {
  std::array<mpz_class, 6> minors;
  Homogeneous<3> plane;
  mpz_class value;
};

Workspace& workspace() {
  thread_local Scratch<Workspace> scratch;
  return *scratch;
}

mpz_class power_of_two(long exponent) { return mpz_class(1) << std::max(exponent, 0L); }

}  // namespace

Homogeneous<3> drop_axis(Homogeneous<4> point, int axis) {
  return linear::tabulate<4>([&](int k) { return std::move(point[k < axis ? k : k + 1]); });
}

Homogeneous<3> plane_through(const Homogeneous<3>& a, const Homogeneous<3>& b,
                             const Homogeneous<3>& c) {
  Homogeneous<3> plane;
  // With the weights last, det[b-a, c-a, d-a] has the sign of the rows b, a, c, d.
  cross(b, a, c, plane, workspace().minors);
  return plane;
}

Homogeneous<3> combination(const mpz_class& first_factor, const Homogeneous<3>& first,
                           const mpz_class& second_factor, const Homogeneous<3>& second) {
  Homogeneous<3> sum;
  for (int k = 0; k < 4; ++k) {
    set_product(sum[k], first_factor, first[k]);
    plus_product(sum[k], second_factor, second[k]);
  }
  return sum;
}

Homogeneous<3> step(const Homogeneous<3>& from, const Homogeneous<3>& to, long halvings,
                    bool away) {
  const long shift = bit_length(to[3]) - bit_length(from[3]) + halvings;
  return combination(power_of_two(shift), from, (away ? -1 : 1) * power_of_two(-shift), to);
}

VertexTable::VertexTable(std::vector<Homogeneous<3>> points) {
  entries_.reserve(points.size() + 8);
  for (Homogeneous<3>& point : points) entries_.push_back({std::move(point)});
  std::vector<std::array<Scaled, 3>> offsets;
  offsets.reserve(entries_.size());
  exponent_ = std::numeric_limits<long>::min();
  for (const Entry& entry : entries_) {
    for (const auto& [mantissa, exponent] : offsets.emplace_back(offset_of(entry.exact))) {
      if (mantissa != 0) exponent_ = std::max(exponent_, exponent + std::ilogb(mantissa) + 1);
    }
  }
  for (Vertex vertex = 0; vertex < size(); ++vertex) approximate(entries_[vertex], offsets[vertex]);
}

// Three truncations and two roundings: the relative error is below 2^-49.
std::array<VertexTable::Scaled, 3> VertexTable::offset_of(const Homogeneous<3>& point) const {
  const auto scaled = [](const mpz_class& value) {
    Scaled result{};
    result.mantissa = mpz_get_d_2exp(&result.exponent, value.get_mpz_t());
    return result;
  };
  const Homogeneous<3>& origin = exact(0);
  const Scaled weight = scaled(point[3]);
  const Scaled origin_weight = scaled(origin[3]);
  mpz_class& difference = workspace().value;
  std::array<Scaled, 3> offset{};
  for (int axis = 0; axis < 3; ++axis) {
    set_product(difference, point[axis], origin[3]);
    minus_product(difference, origin[axis], point[3]);
    const Scaled top = scaled(difference);
    offset[axis] = {top.mantissa / (weight.mantissa * origin_weight.mantissa),
                    top.exponent - weight.exponent - origin_weight.exponent};
  }
  return offset;
}

void VertexTable::approximate(Entry& entry, const std::array<Scaled, 3>& offset) const {
  entry.magnitude = 0;
  for (int axis = 0; axis < 3; ++axis) {
    entry.near[axis] = std::scalbln(offset[axis].mantissa, offset[axis].exponent - exponent_);
    entry.magnitude = std::max(entry.magnitude, std::abs(entry.near[axis]));
  }
}

Vertex VertexTable::add(Homogeneous<3> point) {
  entries_.emplace_back();
  move(size() - 1, std::move(point));
  return size() - 1;
}

void VertexTable::move(Vertex vertex, Homogeneous<3> point) {
  approximate(entries_[vertex], offset_of(point));
  entries_[vertex].exact = std::move(point);
}

Tetrahedron VertexTable::add_enclosure() {
  return {add_enclosure_corner(0), add_enclosure_corner(1), add_enclosure_corner(2),
          add_enclosure_corner(3)};
}

Vertex VertexTable::add_enclosure_corner(int index) {
  constexpr std::array<std::array<int, 3>, 4> signs{
      {{1, 1, 1}, {1, -1, -1}, {-1, -1, 1}, {-1, 1, -1}}};
  const Homogeneous<3> centre = snapped(exact(0), 0);
  const long reach = exponent_ + 8;
  const Homogeneous<3> direction{signs[index][0], signs[index][1], signs[index][2], 0};
  return add(combination(power_of_two(-reach), centre, centre[3] * power_of_two(reach), direction));
}

void VertexTable::tag(Vertex vertex, std::uint32_t plane) {
  std::vector<std::uint32_t>& tags = entries_[vertex].tags;
  if (tags.empty() || tags.back() != plane) tags.push_back(plane);
}

void VertexTable::inherit_tags(Vertex vertex, std::span<const Vertex> hull) {
  for (const std::uint32_t plane : entries_[hull[0]].tags) {
    const auto has_it = [&](Vertex other) {
      return std::ranges::binary_search(entries_[other].tags, plane);
    };
    if (std::ranges::all_of(hull, has_it)) tag(vertex, plane);
  }
}

bool VertexTable::share_tag(const Tetrahedron& corners) const {
  const Vertex fewest =
      std::ranges::min(corners, {}, [&](Vertex vertex) { return entries_[vertex].tags.size(); });
  return std::ranges::any_of(entries_[fewest].tags, [&](std::uint32_t plane) {
    return std::ranges::all_of(corners, [&](Vertex vertex) {
      return std::ranges::binary_search(entries_[vertex].tags, plane);
    });
  });
}

Sign VertexTable::orientation(const Tetrahedron& corners) const {
  const Entry& base = entries_[corners[0]];
  Matrix<double, 3> edges;
  std::array<double, 3> slack{};
  for (int edge = 0; edge < 3; ++edge) {
    const Entry& tip = entries_[corners[edge + 1]];
    for (int axis = 0; axis < 3; ++axis) edges[axis][edge] = tip.near[axis] - base.near[axis];
    slack[edge] = 0x1p-49 * (tip.magnitude + base.magnitude) + 0x1p-1020;
  }
  if (const auto sign = estimate_determinant(edges, slack).sign()) return *sign;

  const auto [a, b, c, d] = corners;
  if (a == b || a == c || a == d || b == c || b == d || c == d || share_tag(corners)) {
    return Sign::zero;
  }
  Workspace& work = workspace();
  cross(exact(b), exact(a), exact(c), work.plane, work.minors);  // As in plane_through().
  detail::dot(work.plane, exact(d), work.value);
  return sign_of(work.value);
}

Homogeneous<3> VertexTable::middle(std::span<const Vertex> vertices) const {
  // The exact mean would multiply the weights. A sum of the homogeneous points, each scaled to
  // about the same weight, is near it and only a few bits longer than they are.
  constexpr long accuracy = 8;
  long longest = 0;
  for (const Vertex vertex : vertices) longest = std::max(longest, bit_length(exact(vertex)[3]));
  const mpz_class common = power_of_two(longest + accuracy);
  Homogeneous<3> sum;
  for (const Vertex vertex : vertices) {
    const mpz_class factor = common / exact(vertex)[3];
    for (int k = 0; k < 4; ++k) plus_product(sum[k], factor, exact(vertex)[k]);
  }
  return sum;
}

Homogeneous<3> VertexTable::snapped(const Homogeneous<3>& point, long bits) const {
  const mpz_class scale = power_of_two(bits - exponent_);
  const mpz_class spacing = power_of_two(exponent_ - bits);
  const mpz_class divisor = point[3] * spacing;
  Homogeneous<3> result{0, 0, 0, scale};
  for (int k = 0; k < 3; ++k) {
    result[k] = point[k] * scale + divisor / 2;
    mpz_fdiv_q(result[k].get_mpz_t(), result[k].get_mpz_t(), divisor.get_mpz_t());
    result[k] *= spacing;
  }
  return result;
}

}  // namespace exact4::detail::filling
