#include <exact4/judge/detail/witness.hpp>

#include <algorithm>
#include <array>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/predicates/detail/cone.hpp>
#include <exact4/predicates/detail/generators.hpp>

// The unknowns are (normal, top, bottom), with normal . x <= top on the lower set and >= bottom on
// the upper one. They form a cone, and any of its rays with top < bottom separates the sets.
namespace exact4::detail {
namespace {

constexpr std::size_t top = 4;
constexpr std::size_t bottom = 5;
constexpr std::size_t unknowns = 6;

void constrain(const Point& generator, Role role, bool is_above, Cone& constraints) {
  Homogeneous<4> lifted = to_homogeneous(generator);
  if (!is_above) {
    for (mpz_class& entry : lifted) entry = -entry;
  }
  IntegerList row(lifted.begin(), lifted.begin() + 4);
  row.resize(unknowns);
  if (role == Role::point) row[is_above ? bottom : top] = -lifted[4];
  (role == Role::line ? constraints.lines : constraints.rays).push_back(std::move(row));
}

void constrain(const Shape& shape, bool is_above, Cone& constraints) {
  const ShapeView points = view(shape);
  for (int index = 0; index < points.size; ++index) {
    const Role role = role_of(points, index);
    const bool is_difference = role != Role::point && directions_start_at_first_point(points);
    constrain(shape.point(index) - (is_difference ? shape.point(0) : Point()), role, is_above,
              constraints);
  }
}

/// The hyperplane midway between the sets, if this normal separates them.
std::optional<Separation> try_normal(const Cone& constraints, IntegerList normal) {
  normal.resize(unknowns);
  for (const IntegerList& row : constraints.lines) {
    if (dot(row, normal) != 0) return std::nullopt;
  }
  std::vector<Rational> lower;
  std::vector<Rational> upper;
  for (const IntegerList& row : constraints.rays) {
    const mpz_class height = dot(row, normal);
    if (row[top] != 0) lower.push_back(to_rational(-height, row[top]));
    if (row[bottom] != 0) upper.push_back(to_rational(-height, row[bottom]));
    if (row[top] == 0 && row[bottom] == 0 && height < 0) return std::nullopt;
  }
  const Rational low = std::ranges::max(lower);
  const Rational high = std::ranges::min(upper);
  if (low >= high) return std::nullopt;
  const auto entry = [&](std::size_t axis) { return to_rational(normal[axis], 1); };
  return Separation{{entry(0), entry(1), entry(2), entry(3)}, (low + high) / 2};
}

/// About the same direction, with no entry above `size` and no common factor.
IntegerList shortened(IntegerList normal, const mpz_class& size) {
  normal.resize(4);
  mpz_class largest = 0;
  for (const mpz_class& entry : normal) largest = std::max<mpz_class>(largest, abs(entry));
  mpz_class divisor = 0;
  for (mpz_class& entry : normal) {
    if (largest > size) entry = sgn(entry) * ((2 * abs(entry) * size + largest) / (2 * largest));
    divisor = gcd(divisor, entry);
  }
  for (mpz_class& entry : normal) entry /= divisor;
  return normal;
}

std::optional<Separation> solve(const Cone& constraints) {
  Cone ordered = constraints;
  ordered.rays.push_back({0, 0, 0, 0, -1, 1});
  std::vector<IntegerList> solutions = dual_cone(ordered, unknowns).rays;
  std::erase_if(solutions, [](const IntegerList& ray) { return ray[top] == ray[bottom]; });
  if (solutions.empty()) return std::nullopt;

  // A witness is for people: try the axes, and then ever finer roundings. The last is exact.
  for (std::size_t choice = 0; choice < 8; ++choice) {
    IntegerList axis(4);
    axis[choice / 2] = choice % 2 == 0 ? 1 : -1;
    if (auto separation = try_normal(constraints, axis)) return separation;
  }
  for (mpz_class size = 1;; size *= size < 1024 ? mpz_class(2) : size) {
    for (const IntegerList& solution : solutions) {
      if (auto separation = try_normal(constraints, shortened(solution, size))) return separation;
    }
  }
}

}  // namespace

std::optional<Separation> separate(const Shape& below, const Shape& above) {
  Cone constraints;
  constrain(below, false, constraints);
  constrain(above, true, constraints);
  return solve(constraints);
}

std::optional<Separation> separate(std::span<const Point> below, std::span<const Point> above) {
  Cone constraints;
  for (const Point& point : below) constrain(point, Role::point, false, constraints);
  for (const Point& point : above) constrain(point, Role::point, true, constraints);
  return solve(constraints);
}

std::string point_text(const Point& point, std::size_t dimension) {
  std::string text;
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    text += (axis == 0 ? "(" : ", ") + point[axis].to_string();
  }
  return text + ")";
}

std::string linear_form_text(const Point& coefficients) {
  Polynomial form;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    form += coefficients[axis] * Polynomial::variable(axis);
  }
  return form.to_string();
}

}  // namespace exact4::detail
