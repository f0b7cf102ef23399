#include <algorithm>
#include <array>

#include <bench/row.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/slice.hpp>

namespace exact4::bench {
namespace {

/// Uniform in [-1, 1]^4, in simplices of `width` corners.
Mesh random_simplices(std::uint32_t count, std::uint32_t width) {
  detail::Random random(1);
  const auto next = [&] { return 2 * random.uniform() - 1; };
  Mesh mesh{{}, width, {}};
  for (std::uint32_t corner = 0; corner < count * width; ++corner) {
    mesh.vertices.push_back({next(), next(), next(), next()});
    mesh.corners.push_back(corner);
  }
  return mesh;
}

std::vector<Location> locate(const Mesh& solid, const Shapes& points) {
  return Locator(Solid(solid), {.threads = 1, .expected_queries = points.size()}).locate(points);
}

Figures vertex_at_origin() {
  const Mesh ball = regular_polytope("600-cell");
  const Mesh points = random_simplices(20'000, 1);
  const Transform shift = Transform::translation(Point() - ball.vertices[ball.corners[0]]);
  const std::array solids{round_to_doubles(shift(ball)), ball};
  const std::array queries{to_shapes(round_to_doubles(shift(points))), to_shapes(points)};
  std::array<std::vector<Location>, 2> answers;
  const auto run = [&](int at) { answers[at] = locate(solids[at], queries[at]); };
  const auto seconds = best_seconds({[&] { run(0); }, [&] { run(1); }}, Clock::processor);
  require_same(answers[0], answers[1]);
  return {{"20,000 points in a 600-cell whose first vertex is the origin", seconds[0],
           "its centre there", seconds[1], 3, Goal::overhead}};
}

Figures shared_vertex() {
  Mesh fan = random_simplices(40, 5);
  for (std::size_t id = 0; id < fan.size(); ++id) fan.vertices[5 * id] = Point();
  std::vector<Location> answer;
  const auto seconds =
      best_seconds({[&] { answer = locate(fan, Shapes{Point()}); }}, Clock::processor);
  require_same(answer, {Location::boundary});
  return {{"the shared vertex of 40 overlapping pentatopes", seconds[0], "one second", 1, 0.25,
           Goal::overhead}};
}

Figures slice_of_result() {
  const Mesh ball = regular_polytope("600-cell");
  const Point shift{Rational(1, 2), Rational(1, 3), Rational(1, 5), Rational(1, 7)};
  const Mesh other = Transform::rotation(0, 3, 20)
                         .then(Transform::rotation(1, 2, 35))
                         .then(Transform::translation(shift))(ball);
  Mesh result;
  std::array<Slice, 2> slices;
  const auto cut = [&](int at, const Point& normal) {
    slices[at] = slice(result, {normal, Rational(1, 5)}, {.threads = 1});
  };
  const auto seconds = best_seconds(
      {[&] {
         result = boolean(Operation::intersect, {Solid(ball), Solid(other)}, {.threads = 1}).mesh;
       },
       [&] {
         cut(0, {0, 0, 0, 1});
       },
       [&] {
         cut(1, {1, 1, 1, 1});
       }},
      Clock::processor);
  const auto is_sound = [](const Slice& one) {
    return one.surface.size() > 0 && is_oriented(one.surface);
  };
  if (!std::ranges::all_of(slices, is_sound)) throw std::runtime_error("a slice is empty or open");
  return {{"slice of the intersection of two 600-cells, at w = 1/5", seconds[1], "the Boolean",
           seconds[0], 0.5, Goal::overhead},
          {"the same at x + y + z + w = 1/5", seconds[2], "the Boolean", seconds[0], 0.5,
           Goal::overhead}};
}

const Row origin_row("cliffs/inside-origin", vertex_at_origin);
const Row fan_row("cliffs/inside-fan", shared_vertex);
const Row slice_row("cliffs/slice", slice_of_result);

}  // namespace
}  // namespace exact4::bench
