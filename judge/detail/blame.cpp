#include <exact4/judge/detail/blame.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <exact4/judge/detail/witness.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/predicates/detail/generators.hpp>
#include <exact4/predicates/intersection.hpp>
#include <exact4/predicates/intersects.hpp>

namespace exact4::detail {
namespace {

void add_witness(const Suspects& suspects, const Shape& query, const std::string& subject,
                 Mistake& mistake) {
  const Shape object = suspects.index.objects()[*mistake.object];
  const std::string name = "object " + std::to_string(*mistake.object);
  const Intersection common = intersection(query, object);
  if (common.dimension >= 0) {
    mistake.common_point = common.vertices[0];
    mistake.explanation += "\n" + name + " and the query share the point " +
                           point_text(common.vertices[0], suspects.dimension);
    return;
  }
  mistake.separation = separate(query, object).value();
  mistake.explanation += "\nthe hyperplane " + linear_form_text(mistake.separation->normal) +
                         " = " + mistake.separation->offset.to_string() + " has " + subject +
                         " below it and " + name + " above it";
}

/// Steps along each axis, from a few last bits of the query's coordinates to a sixteenth of them.
std::vector<Point> nudges(const Shape& query) {
  double size = 0;
  for (const Point& point : query.points()) {
    for (const double value : point.to_doubles()) size = std::max(size, std::abs(value));
  }
  const Rational unit = size > 0 && std::isfinite(size) ? std::ldexp(1.0, std::ilogb(size)) : 1;
  std::vector<Point> steps;
  for (const double share : {0x1p-48, 0x1p-36, 0x1p-20, 0x1p-10, 0x1p-4}) {
    for (int axis = 0; axis < 4; ++axis) {
      for (const int sign : {1, -1}) {
        const Point direction{axis == 0 ? sign : 0, axis == 1 ? sign : 0, axis == 2 ? sign : 0,
                              axis == 3 ? sign : 0};
        steps.push_back(unit * share * direction);
      }
    }
  }
  return steps;
}

Shape moved(const Shape& shape, const Point& step) {
  std::vector<Point> points = shape.points();
  for (int index = 0; index < member_count(view(shape)); ++index) {
    points[index] = points[index] + step;
  }
  return {shape.kind(), points};
}

std::optional<Id> nearest_by_first_point(const Shapes& objects, const Shape& query,
                                         std::span<const Id> met) {
  std::optional<Id> nearest;
  double least = std::numeric_limits<double>::infinity();
  for (Id id = 0; id < objects.size(); ++id) {
    double distance = 0;
    for (int axis = 0; axis < 4; ++axis) {
      distance += std::abs(view(objects, id).nearest[axis] - view(query).nearest[axis]);
    }
    if ((nearest && !(distance < least)) || std::ranges::binary_search(met, id)) continue;
    nearest = id;
    least = distance;
  }
  return nearest;
}

}  // namespace

Mistake blame(const Suspects& suspects, const Shape& query, Id object,
              const std::string& complaint) {
  Mistake mistake{.explanation = complaint, .object = object};
  add_witness(suspects, query, "the query", mistake);
  return mistake;
}

Point point_at(const Shape& path, const Rational& t) {
  return path.point(0) + t * (path.point(1) - path.point(0));
}

Mistake blame_at(const Suspects& suspects, const Shape& path, const Rational& t, Id object,
                 const std::string& complaint) {
  const Point point = point_at(path, t);
  Mistake mistake{.explanation = complaint, .object = object};
  add_witness(suspects, point, point_text(point, suspects.dimension), mistake);
  mistake.explanation += (mistake.common_point ? ", at t = " : "; that point is at t = ");
  mistake.explanation += t.to_string();
  return mistake;
}

Id narrowest_hit(const Index& index, const Shape& query, std::span<const Id> met) {
  if (met.size() == 1) return met[0];
  for (const Point& step : nudges(query)) {
    const Shape nearby = moved(query, step);
    for (const Id id : met) {
      if (!intersects(nearby, index.objects()[id])) return id;
    }
  }
  return met[0];
}

std::optional<Id> narrowest_miss(const Index& index, const Shape& query, std::span<const Id> met) {
  if (met.size() + 1 < index.objects().size()) {
    for (const Point& step : nudges(query)) {
      // A sweep also finds what a thin query would step over.
      const bool can_sweep = query.kind() == ShapeKind::simplex;
      for (const Id id : index.report(can_sweep ? Swept(query, step, 1) : moved(query, step))) {
        if (!std::ranges::binary_search(met, id)) return id;
      }
    }
  }
  return nearest_by_first_point(index.objects(), query, met);
}

}  // namespace exact4::detail
