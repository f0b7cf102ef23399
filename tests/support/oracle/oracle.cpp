#include <tests/support/oracle/oracle.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

namespace exact4::oracle {
namespace {

std::size_t generator_count(const Convex& set) { return set.points.size() + set.rays.size(); }

const Vector& generator(const Convex& set, std::size_t index) {
  return index < set.points.size() ? set.points[index] : set.rays[index - set.points.size()];
}

// The unknowns weigh the generators of the first set, then those of the second, so that both name
// the same point. `objective` covers the first set's weights, or some of them.
Optimum maximise_weights(const Convex& first, const Convex& second, Vector objective) {
  const std::size_t dimension = first.points[0].size();
  const std::size_t split = generator_count(first);
  objective.resize(split + generator_count(second));
  Matrix rows(dimension + 2, Vector(objective.size()));
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    for (std::size_t j = 0; j < split; ++j) rows[axis][j] = generator(first, j)[axis];
    for (std::size_t j = split; j < objective.size(); ++j) {
      rows[axis][j] = -generator(second, j - split)[axis];
    }
  }
  std::fill_n(rows[dimension].data(), first.points.size(), 1);
  std::fill_n(rows[dimension + 1].data() + split, second.points.size(), 1);
  Vector targets(dimension + 2);
  targets[dimension] = targets[dimension + 1] = 1;
  return maximise(objective, rows, targets);
}

// Up to sign, these include the normal of every half-space that is needed to cut out the hull.
Matrix hull_normals(const Matrix& points) {
  const auto dimension = static_cast<int>(points[0].size());
  const Matrix across = null_space(edges(points), dimension);
  const std::size_t facet_size = dimension - across.size();
  Matrix normals = across;
  for (unsigned subset = 1; subset < 1U << points.size(); ++subset) {
    Matrix facet;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if ((subset >> i & 1) != 0) facet.push_back(points[i]);
    }
    if (facet.size() != facet_size) continue;
    Matrix rows = edges(facet);
    rows.insert(rows.end(), across.begin(), across.end());
    normals.push_back(null_space(rows, dimension).front());
  }
  return normals;
}

}  // namespace

mpq_class to_number(const Rational& value) {
  return value.is_double() ? mpq_class(value.to_double()) : mpq_class(value.to_string());
}

Rational to_rational(const mpq_class& value) { return Rational(value.get_str()); }

Vector to_vector(const Point& point) { return to_matrix(detail::view(Shape(point))).front(); }

Matrix to_matrix(const detail::ShapeView& shape) {
  Matrix points(shape.size);
  for (int index = 0; index < shape.size; ++index) {
    for (int axis = 0; axis < shape.dimension; ++axis) {
      points[index].push_back(to_number(detail::coordinate(shape[index], axis)));
    }
  }
  return points;
}

Convex::Convex(Matrix hull_points, Matrix directions)
    : points(std::move(hull_points)), rays(std::move(directions)) {}

Convex::Convex(const detail::ShapeView& shape) : points(to_matrix(shape)) {
  if (shape.kind == ShapeKind::swept_forever) {
    rays = {points.back()};
    points.pop_back();
  } else if (shape.kind == ShapeKind::ray || shape.kind == ShapeKind::flat) {
    for (const Vector& edge : edges(points)) {
      rays.push_back(edge);
      if (shape.kind == ShapeKind::flat) rays.push_back(negated(edge));
    }
    points.resize(1);
  }
}

Convex::Convex(const Shape& shape) : Convex(detail::view(shape)) {}

bool meet(const Convex& first, const Convex& second) {
  return maximise_weights(first, second, {}).outcome != Outcome::infeasible;
}

Optimum support(const Convex& first, const Convex& second, const Vector& direction) {
  Vector objective;
  for (std::size_t j = 0; j < generator_count(first); ++j) {
    objective.push_back(dot(generator(first, j), direction));
  }
  return maximise_weights(first, second, objective);
}

std::optional<Contact> contact(const Convex& path, const Convex& shape) {
  // t is the weight of the path's second generator: a segment's end, or a ray's direction.
  const Optimum least = maximise_weights(path, shape, {0, -1});
  if (least.outcome == Outcome::infeasible) return std::nullopt;
  const Optimum greatest = maximise_weights(path, shape, {0, 1});
  Contact interval{to_rational(-least.value), std::nullopt};
  if (greatest.outcome == Outcome::attained) interval.leave = to_rational(greatest.value);
  return interval;
}

bool meet_improperly(const Convex& first, const Convex& second) {
  Matrix shared;
  for (const Vector& point : first.points) {
    if (std::count(second.points.begin(), second.points.end(), point) > 0) shared.push_back(point);
  }
  if (shared.empty()) return meet(first, second);
  const auto reaches_further = [&](const Vector& direction) {
    const mpq_class reach = support(first, second, direction).value;
    return std::all_of(shared.begin(), shared.end(),
                       [&](const Vector& point) { return dot(point, direction) < reach; });
  };
  const Matrix normals = hull_normals(shared);
  return std::any_of(normals.begin(), normals.end(), [&](const Vector& normal) {
    return reaches_further(normal) || reaches_further(negated(normal));
  });
}

Sign orientation(const Matrix& points) {
  return static_cast<Sign>(sgn(determinant(edges(points))));
}

}  // namespace exact4::oracle
