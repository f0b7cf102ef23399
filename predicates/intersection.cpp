#include <exact4/predicates/intersection.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/predicates/detail/cone.hpp>
#include <exact4/predicates/detail/generators.hpp>
#include <exact4/predicates/intersects.hpp>

// A shape is the slice at height 1 of a cone in R^5, and cones are intersected by joining their
// duals.
namespace exact4 {
namespace {

using detail::Cone;
using detail::IntegerList;
using detail::Role;
using Face = std::vector<std::size_t>;

constexpr std::size_t height = 4;
constexpr std::size_t cone_dimension = 5;

IntegerList lift(const detail::ShapeView& shape, int index) {
  const bool is_point = detail::role_of(shape, index) == Role::point;
  std::array<mpq_class, 4> coordinates;
  mpz_class multiple = 1;
  for (int axis = 0; axis < 4; ++axis) {
    coordinates[axis] = detail::to_mpq(shape[index], axis);
    if (!is_point && detail::directions_start_at_first_point(shape)) {
      coordinates[axis] -= detail::to_mpq(shape[0], axis);
    }
    multiple = lcm(multiple, coordinates[axis].get_den());
  }
  IntegerList lifted(cone_dimension);
  for (std::size_t axis = 0; axis < 4; ++axis) {
    lifted[axis] = multiple / coordinates[axis].get_den() * coordinates[axis].get_num();
  }
  if (is_point) lifted[height] = multiple;
  return lifted;
}

void add_constraints(const Shape& shape, Cone& constraints) {
  const detail::ShapeView points = detail::view(shape);
  Cone cone;
  for (int index = 0; index < points.size; ++index) {
    auto& list = detail::role_of(points, index) == Role::line ? cone.lines : cone.rays;
    list.push_back(lift(points, index));
  }
  const Cone dual = detail::dual_cone(cone, cone_dimension);
  constraints.rays.insert(constraints.rays.end(), dual.rays.begin(), dual.rays.end());
  constraints.lines.insert(constraints.lines.end(), dual.lines.begin(), dual.lines.end());
}

Point project(const IntegerList& lifted) {
  const mpz_class divisor = lifted[height] != 0 ? lifted[height] : mpz_class(1);
  const auto at = [&](std::size_t axis) { return detail::to_rational(lifted[axis], divisor); };
  return {at(0), at(1), at(2), at(3)};
}

int rank(const Cone& cone) {
  Cone span{{}, cone.lines};
  span.lines.insert(span.lines.end(), cone.rays.begin(), cone.rays.end());
  return static_cast<int>(cone_dimension - detail::dual_cone(span, cone_dimension).lines.size());
}

/// The facets are the largest proper sets of vertices on which some constraint is tight.
std::vector<Face> find_facets(const std::vector<std::pair<Point, IntegerList>>& vertices,
                              const Cone& constraints) {
  std::vector<Face> faces;
  for (const IntegerList& normal : constraints.rays) {
    Face face;
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      if (detail::dot(normal, vertices[i].second) == 0) face.push_back(i);
    }
    if (!face.empty() && face.size() < vertices.size()) faces.push_back(std::move(face));
  }
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());

  std::vector<Face> facets;
  std::copy_if(faces.begin(), faces.end(), std::back_inserter(facets), [&](const Face& face) {
    return std::none_of(faces.begin(), faces.end(), [&](const Face& other) {
      return other.size() > face.size() &&
             std::includes(other.begin(), other.end(), face.begin(), face.end());
    });
  });
  return facets;
}

void order_round_polygon(Intersection& polygon) {
  std::vector<Face> edges = std::move(polygon.facets);
  std::vector<Point> cycle;
  for (std::size_t at = 0; !edges.empty();) {
    cycle.push_back(polygon.vertices[at]);
    const auto next = std::find_if(edges.begin(), edges.end(), [&](const Face& edge) {
      return edge[0] == at || edge[1] == at;
    });
    at = (*next)[0] + (*next)[1] - at;
    edges.erase(next);
  }
  polygon.facets = {{0, 1}, {0, cycle.size() - 1}};
  for (std::size_t i = 1; i + 1 < cycle.size(); ++i) polygon.facets.push_back({i, i + 1});
  polygon.vertices = std::move(cycle);
}

Intersection intersect_all(std::initializer_list<const Shape*> shapes) {
  Intersection result;
  if (!intersects(*shapes.begin()[0], *shapes.begin()[1])) return result;

  Cone constraints;
  for (const Shape* shape : shapes) add_constraints(*shape, constraints);
  const Cone common = detail::dual_cone(constraints, cone_dimension);
  const auto is_point = [](const IntegerList& ray) { return ray[height] != 0; };
  if (std::ranges::none_of(common.rays, is_point)) return result;
  result.dimension = rank(common) - 1;

  std::vector<std::pair<Point, IntegerList>> vertices;
  for (const IntegerList& ray : common.rays) {
    if (is_point(ray)) {
      vertices.emplace_back(project(ray), ray);
    } else {
      result.rays.push_back(project(ray));
    }
  }
  for (const IntegerList& line : common.lines) result.lines.push_back(project(line));
  std::sort(result.rays.begin(), result.rays.end());
  std::sort(vertices.begin(), vertices.end(),
            [](const auto& left, const auto& right) { return left.first < right.first; });
  for (const auto& vertex : vertices) result.vertices.push_back(vertex.first);

  if (result.rays.empty() && result.lines.empty()) {
    result.facets = find_facets(vertices, constraints);
    if (result.dimension == 2) order_round_polygon(result);
  }
  return result;
}

}  // namespace

Intersection intersection(const Shape& first, const Shape& second) {
  return intersect_all({&first, &second});
}

Intersection intersection(const Shape& first, const Shape& second, const Shape& third) {
  return intersect_all({&first, &second, &third});
}

Intersection intersection(const Shape& first, const Shape& second, const Shape& third,
                          const Shape& fourth) {
  return intersect_all({&first, &second, &third, &fourth});
}

}  // namespace exact4
