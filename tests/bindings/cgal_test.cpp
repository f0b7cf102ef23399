// With this, each of CGAL's GPL headers refuses to compile.
#define CGAL_LICENSE_ERROR
#include <exact4/cgal.hpp>
#undef CGAL_LICENSE_ERROR

#include <CGAL/Epeck_d.h>
#include <CGAL/Epick_d.h>
#include <CGAL/Exact_rational.h>
#include <CGAL/Polyhedron_3.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/boost/graph/generators.h>

#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

TEST_CASE("CGAL's points come through exactly") {
  using Inexact = CGAL::Epick_d<CGAL::Dimension_tag<4>>;
  CHECK(cgal::to_point(Inexact::Point_d(0.1, -2, 5e-324, 1e300)) == Point{0.1, -2, 5e-324, 1e300});

  using Exact = CGAL::Epeck_d<CGAL::Dynamic_dimension_tag>;
  const std::vector<Exact::FT> numbers{Exact::FT(-1) / 3, Exact::FT(1e300) + 0.1, 0, 7, 1};
  const std::vector points{Exact::Point_d(numbers.begin(), numbers.end() - 1)};
  CHECK(cgal::to_simplex(points) == Simplex{Point{Rational(-1, 3), Rational(1e300) + 0.1, 0, 7}});
  CHECK_THROWS_AS(cgal::to_point(Exact::Point_d(numbers.begin(), numbers.end())), ArgumentError);
}

template <class Graph, class CgalPoint>
void check_graph() {
  const auto third = typename CGAL::Kernel_traits<CgalPoint>::Kernel::FT(1) / 3;
  const std::array corners{CgalPoint(0, 0, 0), CgalPoint(1, 0, 0), CgalPoint(0, 1, third)};
  Graph graph;
  CGAL::make_triangle(corners[0], corners[1], corners[2], graph);
  const Mesh mesh = cgal::to_mesh(graph);
  REQUIRE(mesh.size() == 1);
  std::vector<Point> points = to_shapes(mesh)[0].points();
  std::rotate(points.begin(), std::min_element(points.begin(), points.end()), points.end());
  const Rational height = std::is_same_v<decltype(third), const double> ? 1.0 / 3 : Rational(1, 3);
  CHECK(points == std::vector{Point(), Point{1, 0, 0, 0}, Point{0, 1, height, 0}});

  CGAL::make_quad(corners[0], corners[1], corners[2], CgalPoint(5, 5, 5), graph);
  CHECK_THROWS_WITH(cgal::to_mesh(graph), "face 1 is not a triangle");
}

TEST_CASE("CGAL's face graphs keep their numbers and their orientation") {
  using Doubles = CGAL::Simple_cartesian<double>;
  using Rationals = CGAL::Simple_cartesian<CGAL::Exact_rational>;
  check_graph<CGAL::Polyhedron_3<Doubles>, Doubles::Point_3>();
  check_graph<CGAL::Surface_mesh<Rationals::Point_3>, Rationals::Point_3>();
}

}  // namespace
}  // namespace exact4::test
