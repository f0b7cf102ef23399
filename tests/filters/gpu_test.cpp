// The kernels' filters, called directly, on contacts that are exact but whose arithmetic rounds.
#include <exact4/device/detail/kernels/all.hpp>

#include <exact4/predicates/detail/ccd/exact_motion.hpp>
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

TEST_CASE("a path on the GPU meets the rounded box of a point on it") {
  const double distance = GENERATE(0.0, 1e12);
  for_touching_pairs(
      Family::rational, ray_form, point_form,
      [&](const Shape& near, const Shape& /*object*/, const gpu::PointList& /*points*/) {
        const gpu::Origin origin{distance, distance, distance, distance};
        const Point on =
            Rational(1, 99991) * near.point(0) + Point{distance, distance, distance, distance};
        const Point way = Rational(1, 1009) * (near.point(1) - near.point(0));
        const Ray ray(on - 1000 * way, on - 999 * way);
        std::array<gpu::Box<double>, 2> boxes{};
        boxes[1] = gpu::box_round(on.to_doubles().data(), 1);
        std::array<gpu::Box<float>, 2> rounded{};
        gpu::RoundBoxes{
            {boxes[0].sides.data(), nullptr, 1, 0, 4}, 0, origin, rounded.data(), nullptr}(0);
        REQUIRE(gpu::Probe<float>(detail::view(ray).nearest, 2, true, origin).meets(rounded[1]));
      });
}

/// A time that the GPU proves is the exact one. Returns whether it has proved one.
bool times_exactly(const std::array<double, 24>& paths, bool are_edges) {
  const std::array points{paths.data(), &paths[6], &paths[12], &paths[18]};
  const gpu::Word tick = gpu::Approach(points, are_edges, 0).first_doubt(gpu::ticks);
  const double time = gpu::Crossing(points, are_edges).time_from(tick);
  if (time == 0) return false;
  const PairKind kind = are_edges ? PairKind::edge_edge : PairKind::vertex_face;
  REQUIRE(detail::ExactMotion({kind, points}).time_rounded_down() == time);
  return true;
}

/// Of 50 bits, so that small sums are exact.
double draw(Random& random) {
  return std::ldexp(static_cast<double>(random.between(-(1LL << 49), 1LL << 49)), -49);
}

TEST_CASE("the GPU times ordinary contacts exactly") {
  Random random(3);
  const double size = GENERATE(1.0, 0x1p-240, 0x1p240);
  int proved = 0;
  for (int round = 0; round < 3000; ++round) {
    std::array<double, 24> paths{};
    for (double& number : paths) number = size * draw(random);
    proved += times_exactly(paths, round % 2 == 0) ? 1 : 0;
  }
  CHECK(proved > 250);
}

/// All four move anyhow, and at the time 1 / (1 + after) the vertex is at these shares of the
/// face's sides.
std::array<double, 24> vertex_through_face(Random& random, double u, double v, double after) {
  std::array<double, 24> paths{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto short_draw = [&] {
      return std::ldexp(std::round(std::ldexp(draw(random), 46)), -46);
    };
    std::array at{0.0, short_draw(), short_draw(), short_draw()};
    at[0] = at[1] + u * (at[2] - at[1]) + v * (at[3] - at[1]);
    for (std::size_t point = 0; point < 4; ++point) {
      const double way = short_draw();
      paths[6 * point + 2 * axis] = at[point] - way;
      paths[6 * point + 2 * axis + 1] = at[point] + after * way;
    }
  }
  return paths;
}

TEST_CASE("the GPU does not round a time that is a double") {
  Random random(4);
  for (int round = 0; round < rounds(2000); ++round)
    times_exactly(vertex_through_face(random, 0.25, 0.25, 1), false);
}

TEST_CASE("the GPU does not take a miss by a rounding for a contact") {
  Random random(5);
  for (int round = 0; round < rounds(2000); ++round) {
    std::array paths = vertex_through_face(random, 0.5, 0.5, 2);
    paths[0] = std::nextafter(paths[0], 9.0);
    times_exactly(paths, false);
  }
}

TEST_CASE("the GPU does not take the second of two close roots for the first") {
  Random random(6);
  for (int round = 0; round < rounds(2000); ++round) {
    const auto through_zero = [&] {
      const double time = 0.3 + 0.001 * draw(random);
      return std::pair(-0.7 * time, 0.7 * (1 - time));
    };
    // A vertex crosses the line about which a face rocks, at about the time when that is level.
    const auto [x0, x1] = through_zero();
    const auto [z0, z1] = through_zero();
    times_exactly(
        {x0, x1, 0, 0, 0, 0, -1, -1, -1, -1, -z0, -z1, 1, 1, -1, -1, z0, z1, 0, 0, 1, 1, 0, 0},
        false);
  }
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
