#include <tests/support/catch.hpp>

#include <exact4/solids/volume.hpp>
#include <tests/support/boxes.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

TEST_CASE("the volume of boxes is the number of unit cells that they fill", "[volume]") {
  Random random(1);
  for (int round = 0; round < rounds(8); ++round) {
    const Boxes boxes(random, 2 + round % 2);
    const Fill fill = round % 4 < 2 ? Fill::nonzero : Fill::even_odd;
    for (const Mesh& mesh : {boxes.pentatopes, boxes.shells}) {
      int cells = 0;
      for (const double w : {0.5, 1.5, 2.5, 3.5}) {
        for (const Point& middle : Boxes::middles(w))
          cells += boxes.holds(mesh, fill, middle) ? 1 : 0;
      }
      CAPTURE(round, mesh.corners_per_simplex);
      CHECK(volume(Solid(mesh, fill)) == cells);
    }
  }
}

TEST_CASE("shells that meet only in common faces need no arrangement", "[volume]") {
  const auto measured = [](const Mesh& mesh, Fill fill = Fill::nonzero) {
    return volume(Solid(mesh, fill), {.max_crossings = 0, .max_bytes = 0});
  };
  const Mesh outer = box(4, {});
  const Mesh inner = box(1, {1, 1, 1, 1});
  CHECK(measured(joined(inner, inside_out(box(1, {3, 0, 0, 0})))) == 2);
  CHECK(measured(joined(outer, inner)) == 256);
  CHECK(measured(joined(outer, inner), Fill::even_odd) == 255);
  CHECK(measured(joined(outer, inside_out(inner))) == 255);
  CHECK(measured(joined(joined(outer, outer), inside_out(inner))) == 256);
  CHECK(measured(joined(inner, inner)) == 1);
  CHECK(measured(joined(kuhn_cube(), kuhn_cube())) == 1);
  for (const Point& corner : {Point{2, 1, 1, 1}, {2, 2, 1, 1}, {2, 2, 2, 1}, {2, 2, 2, 2}}) {
    CHECK(measured(joined(inner, inside_out(box(1, corner)))) == 2);
    CHECK(measured(joined(outer, inside_out(joined(inner, box(1, corner))))) == 254);
  }
  // A loose edge and a loose point.
  Mesh with_loose = inner;
  with_loose.vertices.emplace_back(9, 9, 9, 9);
  const auto loose = static_cast<std::uint32_t>(inner.vertices.size());
  with_loose.corners.insert(with_loose.corners.end(), {0, loose, loose, loose, 1, 1, 1, 1});
  CHECK(measured(with_loose) == 1);
}

TEST_CASE("only tetrahedra that pass through each other count towards the limit", "[volume]") {
  const Solid crossing(joined(box(2, {}), box(2, {1, 1, 1, 0.5})));
  CHECK(volume(crossing) == 30.5);
  CHECK_THROWS_AS(volume(crossing, {.max_crossings = 0}), CrossingLimitError);
  CHECK_THROWS_AS(volume(crossing, {.max_bytes = 0}), MemoryLimitError);
  CHECK(winding_volume(crossing.tetrahedra(), {.max_crossings = 0}) == 32);
  const Solid touching(joined(box(2, {}), box(1, {2, 0.5, 0.25, 0})));
  CHECK(volume(touching, {.max_crossings = 0}) == 17);
}

}  // namespace
}  // namespace exact4::test
