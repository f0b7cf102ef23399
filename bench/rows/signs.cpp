#include <array>
#include <cmath>
#include <utility>

#include <bench/peer/signs.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/kernel/exact_sign.hpp>
#include <exact4/predicates/in_sphere.hpp>
#include <exact4/predicates/orientation.hpp>

// Orientation in two and three dimensions, in_sphere, and a user's own in-sphere test.
namespace exact4::bench {
namespace {

constexpr std::size_t case_count = std::size_t{1} << 14;

enum class Input { random, grid, nearly_degenerate };

/// On the grid, a third or more of the cases are exactly degenerate.
std::vector<double> draw_points(Input input, std::size_t dimension, std::size_t count,
                                bool on_sphere) {
  std::mt19937_64 random(1);
  std::vector<double> coordinates(count * dimension);
  for (double& value : coordinates) {
    value = input == Input::grid ? static_cast<double>(random() % (on_sphere ? 2 : 3))
                                 : draw_coordinate(random);
  }
  for (std::size_t at = 0; at < count && input == Input::nearly_degenerate; ++at) {
    const std::span point(&coordinates[at * dimension], dimension);
    double square = 0;
    double height = 0.1;
    for (const double value : point) square += value * value;
    for (const double value : point.first(dimension - 1)) height += 0.3 * value;
    for (double& value : point) value /= on_sphere ? std::sqrt(square) : 1;
    if (!on_sphere) point.back() = height;
  }
  return coordinates;
}

template <std::size_t Count, class Vertex, class Predicate>
void call_singly(const std::vector<Vertex>& points, Predicate predicate, std::vector<Sign>& signs) {
  const Vertex* row = points.data();
  for (Sign& sign : signs) {
    sign = [&]<std::size_t... At>(std::index_sequence<At...>) { return predicate(row[At]...); }
    (std::make_index_sequence<Count>());
    row += Count;
  }
}

Sign own_in_sphere(const Point& a, const Point& b, const Point& c, const Point& d, const Point& e,
                   const Point& point) {
  const auto formula = [](const auto& p, const auto&... vertices) {
    return determinant(append(vertices - p, dot(vertices - p, vertices - p))...);
  };
  return exact_sign(formula, point, a, b, c, d, e);
}

template <std::size_t Dimension, std::size_t Count>
void measure(Input input, const std::string& input_name, Figures& figures) {
  constexpr bool is_sphere = Count == Dimension + 2;
  const auto predicate = [](const auto&... given) {
    if constexpr (is_sphere) {
      return in_sphere(given...);
    } else {
      return orientation(given...);
    }
  };
  const std::vector<double> rows = draw_points(input, Dimension, Count * case_count, is_sphere);
  // As CGAL does, single calls take a point of their own dimension.
  std::vector<std::conditional_t<Dimension == 4, Point, std::array<double, Dimension>>> points;
  points.reserve(Count * case_count);
  for (std::size_t at = 0; at < rows.size(); at += Dimension) {
    [&]<std::size_t... Axis>(std::index_sequence<Axis...>) {
      points.push_back({rows[at + Axis]...});
    }
    (std::make_index_sequence<Dimension>());
  }

  std::vector<Sign> theirs(case_count), singly(case_count), batched, own(case_count);
  const auto peer_loop = peer::sign_loop(Dimension, Count, rows);
  std::vector<std::function<void()>> contenders{
      [&] { peer_loop(theirs); }, [&] { call_singly<Count>(points, predicate, singly); },
      [&] { batched = predicate(Dimension, rows, 1U); }};
  if constexpr (Dimension == 4) {
    contenders.emplace_back([&] { call_singly<Count>(points, own_in_sphere, own); });
  }
  const std::vector<double> seconds = best_seconds(contenders);
  require_same(singly, theirs);
  require_same(batched, theirs);

  const auto add = [&](const char* calls, double ours, double target, Goal goal) {
    figures.push_back({(is_sphere ? "in_sphere " : "orientation ") + std::to_string(Dimension) +
                           "D, " + input_name + ", " + calls,
                       ours / case_count, Dimension == 4 ? "Epick_d" : "Epick",
                       seconds[0] / case_count, target, goal});
  };
  add("single calls", seconds[1], 1, Goal::speedup);
  add("batch", seconds[2], 1, Goal::speedup);
  if constexpr (Dimension == 4) {
    require_same(own, theirs);
    add("by exact_sign", seconds[3], 2, Goal::overhead);
  }
}

template <std::size_t Dimension, std::size_t Count>
Figures measure_inputs() {
  Figures figures;
  measure<Dimension, Count>(Input::random, "random", figures);
  measure<Dimension, Count>(Input::grid, "grid", figures);
  measure<Dimension, Count>(Input::nearly_degenerate, "nearly degenerate", figures);
  return figures;
}

const Row plane_row("signs/orientation_2d", measure_inputs<2, 3>);
const Row space_row("signs/orientation_3d", measure_inputs<3, 4>);
const Row circle_row("signs/in_sphere_2d", measure_inputs<2, 4>);
const Row sphere_row("signs/in_sphere_3d", measure_inputs<3, 5>);
const Row glome_row("signs/in_sphere_4d", measure_inputs<4, 6>);

}  // namespace
}  // namespace exact4::bench
