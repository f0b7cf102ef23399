// The kernels' filters, called directly, on contacts that are exact but whose arithmetic rounds.
#include <exact4/device/detail/kernels/all.hpp>

#include <exact4/predicates/intersects.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

namespace gpu = detail::gpu;

/// Calls check(query, object, points) on pairs that mostly touch.
template <class Check>
void for_touching_pairs(Family family, Form query_form, Form object_form, const Check& check) {
  for (int round = 0; round < rounds(20); ++round) {
    Scene scene(family, round);
    for (int pair = 0; pair < 40; ++pair) {
      const Shape query = scene.shape(query_form);
      const Shape object = scene.shape(object_form);
      const detail::ShapeView one = detail::view(query);
      const detail::ShapeView other = detail::view(object);
      check(query, object,
            gpu::PointList{one.nearest, other.nearest, one.size, one.size + other.size,
                           one.exact == nullptr && other.exact == nullptr});
    }
  }
}

void require_sound(gpu::Verdict::Outcome outcome, const Shape& query, const Shape& object) {
  if (outcome == gpu::Verdict::open) return;
  REQUIRE((outcome == gpu::Verdict::hit) == intersects(query, object));
}

TEST_CASE("the GPU's dependence has the signs of long doubles") {
  for_touching_pairs(Family::full_mantissa, segment_form, tetrahedron_form,
                     [](const Shape& query, const Shape& object, const gpu::PointList& points) {
                       require_sound(gpu::judge_by_dependence(points, false).outcome, query,
                                     object);
                     });
}

TEST_CASE("the GPU's dependence has the signs of far rationals") {
  for_touching_pairs(Family::grid, segment_form, tetrahedron_form,
                     [](const Shape& query, const Shape& object, const gpu::PointList& /*points*/) {
                       const auto far = [](const Shape& shape) {
                         std::vector<Point> points = shape.points();
                         for (Point& point : points)
                           point = Rational(311, 997) * point + Point{1e6, 1e6, 1e6, 1e6};
                         return Shape(shape.kind(), points);
                       };
                       const Shape one = far(query), other = far(object);
                       const gpu::PointList rounded{detail::view(one).nearest,
                                                    detail::view(other).nearest, 2, 6, false};
                       require_sound(gpu::judge_by_dependence(rounded, false).outcome, one, other);
                     });
}

TEST_CASE("the GPU's integers decide a grid, and nothing that is off it") {
  const Form form = GENERATE(point_form, ray_form, triangle_form, pentatope_form);
  for (const Family family : {Family::grid, Family::nudged, Family::extreme_mixed}) {
    for_touching_pairs(family, form, tetrahedron_form,
                       [&](const Shape& query, const Shape& object, const gpu::PointList& points) {
                         const auto outcome =
                             gpu::judge_in_integers(points, form.kind == ShapeKind::ray);
                         if (family == Family::grid) REQUIRE(outcome != gpu::Verdict::open);
                         require_sound(outcome, query, object);
                       });
  }
}

TEST_CASE("the GPU's integers hold the largest small ones") {
  Random random(1);
  for (int round = 0; round < rounds(2000); ++round) {
    std::vector<double> numbers(40);
    for (std::size_t at = 4; at < 40; ++at)
      numbers[at] = static_cast<double>((random.one_in(2) ? 1 : -1) * random.between(8189, 8191));
    const Shapes pair(5, numbers);
    const auto outcome = gpu::judge_in_integers({numbers.data(), &numbers[20], 5, 10, true}, false);
    REQUIRE(outcome != gpu::Verdict::open);
    require_sound(outcome, pair[0], pair[1]);
  }
}

TEST_CASE("a path on the GPU meets the box of a point on it") {
  for_touching_pairs(Family::rational, ray_form, point_form,
                     [](const Shape& ray, const Shape& /*object*/, const gpu::PointList& points) {
                       const Point on = ray.point(0) + 1000 * (ray.point(1) - ray.point(0));
                       const gpu::Box box = gpu::box_round(on.to_doubles().data(), 1);
                       REQUIRE(gpu::Probe<double>(points.first, 2, true).meets(box));
                     });
}

TEST_CASE("a vertex that slides in a face is never clear of it on the GPU") {
  for (int round = 0; round < rounds(50); ++round) {
    const Shape face = Scene(Family::rational, round, {.rank = 4}).shape(triangle_form);
    const Point middle = Rational(1, 3) * (face.point(0) + face.point(1) + face.point(2));
    const std::array points{middle, face.point(0), face.point(1), face.point(2)};
    std::array<double, 24> paths{};
    for (std::size_t at = 0; at < 24; ++at) paths[at] = points[at / 6].to_doubles()[at % 6 / 2];
    const gpu::Approach approach({paths.data(), &paths[6], &paths[12], &paths[18]}, false, 0);
    REQUIRE(approach.first_doubt(gpu::ticks) == 0);
  }
}

TEST_CASE("moving boxes that touch for an instant meet on the GPU") {
  Random random(2);
  for (int round = 0; round < rounds(300); ++round) {
    // A point passes through the origin at time 1/3, on each axis with other roundings.
    std::array<double, 12> point{};
    for (std::size_t at = 0; at < 6; at += 2) {
      const auto start = static_cast<double>(random.between(-(1LL << 53), 1LL << 53));
      point[at] = point[6 + at] = start;
      point[at + 1] = point[7 + at] = -2 * start;
    }
    REQUIRE(gpu::moving_boxes_meet(point.data(), std::array<double, 12>{}.data(), 0, 1));
  }
}

TEST_CASE("a moving box on the GPU holds the margin of a safe step") {
  const std::array<double, 6> path{1, 1, 0, 0, 0, 0};
  std::array<double, 24> boxes{};
  gpu::Word order = 0;
  gpu::FitLeaves{
      {boxes.data(), &order, 1, 0, 6}, {path.data(), nullptr, 1}, gpu::box_margin, false}(0);
  const double away = 0x1p-48;
  const std::array<double, 12> other{1, 1, away, away, 0, 0, 1, 1, away, away, 0, 0};
  CHECK(gpu::moving_boxes_meet(&boxes[12], other.data(), 0, 1));
}

}  // namespace
}  // namespace exact4::test
