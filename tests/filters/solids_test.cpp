#include <numeric>

#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/meshes/detail/cutting/local_chart.hpp>
#include <exact4/meshes/detail/filling/polygon.hpp>
#include <exact4/solids/detail/arrangement/host_geometry.hpp>
#include <exact4/solids/detail/boolean/hyperplane_projection.hpp>
#include <exact4/solids/detail/boolean/owner_finder.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

namespace arrangement = detail::arrangement;
namespace filling = detail::filling;
namespace meshing = detail::meshing;

/// The origin, and then the x, y and z of each point. Each has a long weight of its own, so that
/// equal coordinates are rounded differently.
filling::VertexTable vertex_table_of(Random& random, const std::vector<Point>& points) {
  std::vector<detail::Homogeneous<3>> exact_points{{0, 0, 0, 1}};
  for (const Point& point : points) {
    const detail::Homogeneous<4> exact = detail::to_homogeneous(point);
    const mpz_class factor = random.between(1, 1L << 62);
    exact_points.push_back(
        {factor * exact[0], factor * exact[1], factor * exact[2], factor * exact[4]});
  }
  return filling::VertexTable(exact_points);
}

TEST_CASE("an arrangement finds a vertex in the hyperplane of another tetrahedron") {
  Random random(1);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(10); ++round) {
      std::vector<Point> points = draw_points(random, 8, spare_bits);
      points[4] = mix(random, std::span(points).first(4));
      for (Point& point : points) point = place(point);
      const arrangement::InputCorners corners(points);
      const arrangement::InputHyperplane hyperplane{{0, 1, 2, 3}};
      CAPTURE(place.name, round);
      REQUIRE(corners.side(hyperplane, points[4]) == Sign::zero);

      const arrangement::InputHull host(corners, std::array<arrangement::Generator, 4>{4, 5, 6, 7});
      arrangement::HostGeometry geometry(corners);
      geometry.reset(host);
      REQUIRE(geometry.side(0, geometry.add_plane(hyperplane)) == Sign::zero);
    }
  }
}

TEST_CASE("the mesher finds four close points of one plane flat") {
  Random random(2);
  for (int round = 0; round < rounds(40); ++round) {
    std::vector<Point> points = draw_points(random, 3);
    for (Point& point : points) point = Point{1, 1, 1, 1} + 0x1p-20 * point;
    points.push_back(mix(random, points));
    CAPTURE(round);
    REQUIRE(vertex_table_of(random, points).orientation({1, 2, 3, 4}) == Sign::zero);
  }
}

TEST_CASE("the triangles of a star in a plane normal to an axis add up to it") {
  Random random(3);
  const auto area = [](const Point& a, const Point& b, const Point& c) {
    return (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1]);
  };
  for (int round = 0; round < rounds(30); ++round) {
    constexpr filling::Vertex count = 16;
    std::vector<Point> star;
    for (filling::Vertex k = 0; k < count; ++k) {
      const int radius = k % 2 == 0 ? random.between(1, 20) : random.between(50, 200);
      std::array<int, 2> way{2, static_cast<int>(k % 4) - 2};
      for (unsigned turn = 0; turn < k / 4; ++turn) way = {-way[1], way[0]};
      star.emplace_back(Rational(-1, 3), radius * way[0], radius * way[1], 0);
    }
    std::vector<filling::Vertex> vertices(count);
    std::iota(vertices.begin(), vertices.end(), 1);
    std::vector<filling::Segment> edges;
    Rational uncovered;
    for (const filling::Vertex vertex : vertices) {
      edges.push_back({vertex, vertex % count + 1});
      uncovered += area({}, star[vertex - 1], star[vertex % count]);
    }
    CAPTURE(round);
    std::vector<filling::Triangle> triangles;
    REQUIRE_NOTHROW(triangles =
                        triangulate_polygon(vertex_table_of(random, star), vertices, edges, 0));
    for (const auto& [a, b, c] : triangles)
      uncovered -= area(star[a - 1], star[b - 1], star[c - 1]);
    REQUIRE(uncovered == 0);
  }
}

TEST_CASE("a tetrahedron thinner than the rounding of its corners covers itself") {
  Random random(4);
  for (int round = 0; round < rounds(40); ++round) {
    const Rational x(draw_double(random), 3);
    const Mesh mesh{
        {{x, 0, 0, 0}, {x + 0x1p-70, 0, 0, 0}, {x, 1, 0, 0}, {x, 0, 1, 0}}, 4, {0, 1, 2, 3}};
    filling::VertexTable points = vertex_table_of(random, mesh.vertices);
    const meshing::HyperplaneProjection project({mesh, 0});
    meshing::OwnerFinder finder(
        points, [&](const Point& point) { return project(detail::to_homogeneous(point)); }, mesh,
        std::array<Id, 1>{0});
    CAPTURE(round);
    REQUIRE_NOTHROW(finder.owner_of({1, 2, 3, 4}));
  }
}

TEST_CASE("a corner of a face sees no edge that it is in line with") {
  Random random(5);
  const std::vector<std::array<std::uint32_t, 2>> edges{{0, 1}, {1, 2}, {2, 3}, {3, 0}};
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(10); ++round) {
      std::vector<Point> corners = draw_points(random, 4);
      corners[3] = mix(random, std::span(corners).subspan(1, 2));
      for (Point& corner : corners) corner = place(corner);
      const detail::LocalChart<2> chart(corners, edges);
      CAPTURE(place.name, round);
      REQUIRE_FALSE((chart.sees(3, {1, 2}) || chart.sees(3, {2, 1})));
    }
  }
}

}  // namespace
}  // namespace exact4::test
