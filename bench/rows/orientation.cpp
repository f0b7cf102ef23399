#include <exact4/predicates/orientation.hpp>

#include <array>

#include <bench/peer/peer.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>

namespace exact4::bench {
namespace {

constexpr std::size_t case_count = std::size_t{1} << 14;

// One coordinate of each of the five points.
using Column = std::array<double, 5>;
using Weights = std::array<double, 3>;
using DrawColumn = Column (*)(std::mt19937_64&, const Weights&);

Column random_column(std::mt19937_64& random, const Weights& /*weights*/) {
  Column column;
  for (double& value : column) value = draw_coordinate(random);
  return column;
}

// The fifth point is an affine combination of the others, but for rounding.
Column rounded_column(std::mt19937_64& random, const Weights& weights) {
  Column column = random_column(random, weights);
  column[4] = column[0];
  for (std::size_t i = 0; i < 3; ++i) column[4] += weights[i] * (column[i + 1] - column[0]);
  return column;
}

// Draws until b + c + d - 2 a happens to be a double, so that no mantissa is cut short.
Column exact_column(std::mt19937_64& random, const Weights& weights) {
  while (true) {
    Column column = random_column(random, weights);
    const Rational sum = Rational(column[1]) + column[2] + column[3] - 2 * column[0];
    column[4] = sum.to_double();
    if (sum.is_double()) return column;
  }
}

Shapes draw_pentatopes(DrawColumn draw_column) {
  std::mt19937_64 random(1);
  std::vector<double> coordinates(20 * case_count);
  for (std::size_t start = 0; start < coordinates.size(); start += 20) {
    Weights weights;
    for (double& weight : weights) weight = draw_coordinate(random);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const Column column = draw_column(random, weights);
      for (std::size_t i = 0; i < 5; ++i) coordinates[start + 4 * i + axis] = column[i];
    }
  }
  return {5, coordinates};
}

Figures measure(const std::string& input, DrawColumn draw_column, double target) {
  const Shapes pentatopes = draw_pentatopes(draw_column);
  const peer::Simplices peer_pentatopes(pentatopes);
  std::vector<Point> points;
  for (std::size_t id = 0; id < case_count; ++id) {
    for (const Point& point : pentatopes[id].points()) points.push_back(point);
  }

  std::vector<Sign> singly(case_count);
  std::vector<Sign> batched;
  std::vector<Sign> theirs;
  const auto call_singly = [&] {
    const Point* p = points.data();
    for (Sign& sign : singly) {
      sign = orientation(p[0], p[1], p[2], p[3], p[4]);
      p += 5;
    }
  };
  const auto seconds = best_seconds({call_singly, [&] { batched = orientation(pentatopes, 1); },
                                     [&] { theirs = peer_pentatopes.orientations(); }});
  require_same(singly, theirs);
  require_same(batched, theirs);
  const auto figure = [&](const char* calls, double ours) {
    return Figure{"orientation, " + input + ", " + calls, ours / case_count, "Epick_d",
                  seconds[2] / case_count, target};
  };
  return {figure("single calls", seconds[0]), figure("batch", seconds[1])};
}

const Row random_row("orientation/random", [] { return measure("random", random_column, 5); });
const Row nearly_row("orientation/nearly_degenerate",
                     [] { return measure("nearly degenerate", rounded_column, 10); });
const Row exactly_row("orientation/exactly_degenerate",
                      [] { return measure("exactly degenerate", exact_column, 5); });

}  // namespace
}  // namespace exact4::bench
