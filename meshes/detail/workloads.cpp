#include <exact4/meshes/detail/workloads.hpp>

#include <cmath>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/numbers/vector.hpp>

// Only + - * / and the square root are used, which IEEE 754 rounds alike everywhere. Each statement
// draws at most once, as the order in which arguments are evaluated is the compiler's choice.
namespace exact4::detail {
namespace {

Vector4 normalised(const Vector4& vector) { return (1 / std::sqrt(dot(vector, vector))) * vector; }

Vector4 in_unit_cube(Random& random) {
  Vector4 point{};
  for (double& coordinate : point) coordinate = random.uniform();
  return point;
}

struct DiscPoint {
  double x, y, square;
};

DiscPoint in_unit_disc(Random& random) {
  for (;;) {
    const double x = 2 * random.uniform() - 1;
    const double y = 2 * random.uniform() - 1;
    if (const double square = x * x + y * y; square > 0 && square < 1) return {x, y, square};
  }
}

/// Marsaglia's method for a uniform point of the 3-sphere.
Vector4 direction(Random& random) {
  const DiscPoint first = in_unit_disc(random);
  const DiscPoint second = in_unit_disc(random);
  const double scale = std::sqrt((1 - first.square) / second.square);
  return {first.x, first.y, scale * second.x, scale * second.y};
}

Vector4 direction_across(Random& random, std::span<const Vector4> orthonormal) {
  for (;;) {
    Vector4 vector = direction(random);
    for (const Vector4& axis : orthonormal) vector -= dot(vector, axis) * axis;
    if (dot(vector, vector) > 0.01) return normalised(vector);
  }
}

void draw_small(Random& random, double reach, std::span<Vector4> corners) {
  const Vector4 centre = in_unit_cube(random);
  for (Vector4& corner : corners) corner = centre + reach * direction(random);
}

void draw_large(Random& random, double /*reach*/, std::span<Vector4> corners) {
  for (Vector4& corner : corners) corner = in_unit_cube(random);
}

void draw_needle(Random& random, double /*reach*/, std::span<Vector4> corners) {
  const Vector4 centre = in_unit_cube(random);
  const Vector4 along = direction(random);
  for (std::size_t k = 0; k < 4; ++k) {
    const Vector4 end = centre + (k < 2 ? -0.5 : 0.5) * along;
    corners[k] = end + 0.0005 * direction_across(random, {&along, 1});
  }
}

void draw_regular_across(const Vector4& normal, Random& random, std::span<Vector4> corners) {
  const Vector4 centre = in_unit_cube(random);
  std::array<Vector4, 4> frame{normal};
  for (std::size_t k = 1; k < 4; ++k) frame[k] = direction_across(random, {frame.data(), k});
  // Alternate corners of a cube.
  const double half_side = 4.5 / std::sqrt(3.0);
  for (std::size_t k = 0; k < 4; ++k) {
    corners[k] = centre;
    for (std::size_t axis = 1; axis < 4; ++axis) {
      corners[k] += (k == 0 || k == axis ? half_side : -half_side) * frame[axis];
    }
  }
}

void draw_sheet(Random& random, double /*reach*/, std::span<Vector4> corners) {
  draw_regular_across(direction(random), random, corners);
}

void draw_layer(Random& random, double /*reach*/, std::span<Vector4> corners) {
  const Vector4 tilted = Vector4{0.5, 0.5, 0.5, 0.5} + 0.001 * direction(random);
  draw_regular_across(normalised(tilted), random, corners);
}

void draw_short_segment(Random& random, double /*reach*/, std::span<Vector4> corners) {
  corners[0] = in_unit_cube(random);
  corners[1] = corners[0] + 0.01 * direction(random);
}

/// Newton's method from above, until it stops falling.
double cube_root(double value) {
  for (double root = value + 1;;) {
    const double next = (2 * root + value / (root * root)) / 3;
    if (next >= root) return root;
    root = next;
  }
}

constexpr std::array<Workload, 13> table{{
    {{"small", "tetrahedra with vertices 0.6 n^(-1/3) from a point of the unit cube"},
     4,
     draw_small},
    {{"large", "tetrahedra with vertices uniform in the unit cube"}, 4, draw_large},
    {{"needles", "tetrahedra 1 long and 0.001 thick, in any direction"}, 4, draw_needle},
    {{"sheets", "regular tetrahedra of circumradius 4.5, with any normal"}, 4, draw_sheet},
    {{"layers", "sheets with normals within 0.001 of (1,1,1,1)/2"}, 4, draw_layer},
    {{"points", "points uniform in the unit cube"}, 1, draw_large},
    {{"segments", "segments with both ends uniform in the unit cube"}, 2, draw_large},
    {{"short-segments", "segments 0.01 long: the queries for layers"}, 2, draw_short_segment},
    {{"small-segments", "segments drawn as in small"}, 2, draw_small},
    {{"triangles", "triangles with vertices uniform in the unit cube"}, 3, draw_large},
    {{"small-triangles", "triangles drawn as in small"}, 3, draw_small},
    {{"pentatopes", "pentatopes with vertices uniform in the unit cube"}, 5, draw_large},
    {{"small-pentatopes", "pentatopes drawn as in small"}, 5, draw_small},
}};

}  // namespace

std::span<const Workload> workloads() { return table; }

Shapes draw_workload(const Workload& workload, std::size_t count, std::uint64_t seed) {
  const DefaultFloatMode float_mode;
  if (count == 0) return {workload.corners, {}};
  // Without the name in the seed, queries would share their vertices with the objects.
  Random random(seed);
  for (const char letter : workload.generator.name) {
    random = Random(random.bits() + static_cast<unsigned char>(letter));
  }
  const double reach = 0.6 / cube_root(static_cast<double>(count));
  std::vector<double> coordinates;
  coordinates.reserve(4 * workload.corners * count);
  std::vector<Vector4> corners(workload.corners);
  for (std::size_t id = 0; id < count; ++id) {
    poll_now_and_then(id);
    workload.draw(random, reach, corners);
    for (const Vector4& corner : corners) {
      coordinates.insert(coordinates.end(), corner.begin(), corner.end());
    }
  }
  return {workload.corners, std::move(coordinates)};
}

}  // namespace exact4::detail
