#include <tests/support/catch.hpp>

#include <array>
#include <cmath>
#include <numeric>

#include <exact4/applications/polytope.hpp>
#include <exact4/applications/topology.hpp>
#include <exact4/applications/volume.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>

using namespace exact4;

namespace {

using Indices = std::vector<std::uint32_t>;
using Polygon = std::vector<std::array<int, 2>>;

const Polygon triangle{{0, 0}, {2, 0}, {0, 1}};
const Polygon square{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
const Polygon with_midpoints{{0, 0}, {1, 0}, {2, 0}, {2, 2}, {1, 1}};
const Polygon thin_ell{{9, 0}, {9, 1}, {1, 1}, {1, 9}, {0, 9}, {0, 0}};
const Polygon cross{{1, 0}, {2, 0}, {2, 1}, {3, 1}, {3, 2}, {2, 2},
                    {2, 3}, {1, 3}, {1, 2}, {0, 2}, {0, 1}, {1, 1}};
const Polygon horseshoe{{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
const Polygon keyhole{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0},
                      {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}};
const Polygon pentagram{{0, 5}, {-3, -4}, {5, 2}, {-5, 2}, {3, -4}};

Rational area(const Polygon& polygon) {
  int twice = 0;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const auto& [x, y] = polygon[(k + 1) % polygon.size()];
    twice += polygon[k][0] * y - polygon[k][1] * x;
  }
  return {std::abs(twice), 2};
}

/// Its volume is the product of the areas. Each cell lists faces of its own, on vertices of its
/// own.
Polytope product(const Polygon& first, const Polygon& second) {
  Polytope polytope;
  const auto add_prisms = [&](const Polygon& base, const Polygon& ring, bool swapped) {
    const auto add_face = [&](const std::vector<std::array<std::size_t, 2>>& corners) {
      polytope.cells.back().push_back(polytope.faces.size());
      polytope.faces.emplace_back();
      for (const auto& [i, j] : corners) {
        const auto& [x, y] = base[i % base.size()];
        const auto& [z, w] = ring[j % ring.size()];
        polytope.faces.back().push_back(polytope.vertices.size());
        polytope.vertices.push_back(swapped ? Point{z, w, x, y} : Point{x, y, z, w});
      }
    };
    for (std::size_t j = 0; j < ring.size(); ++j) {
      polytope.cells.emplace_back();
      for (const std::size_t end : {j, j + 1}) {
        std::vector<std::array<std::size_t, 2>> cap(base.size());
        for (std::size_t i = 0; i < base.size(); ++i) cap[i] = {i, end};
        add_face(cap);
      }
      for (std::size_t i = 0; i < base.size(); ++i)
        add_face({{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}});
    }
  };
  add_prisms(first, second, false);
  add_prisms(second, first, true);
  return polytope;
}

/// The same polytope under `map`, with its vertices and cells in a random order.
Polytope disguised(Polytope polytope, const Transform& map, std::uint64_t seed) {
  test::Random random(seed);
  Indices place(polytope.vertices.size());
  std::iota(place.begin(), place.end(), 0);
  random.shuffle(place);
  const Mesh images = map(Mesh{polytope.vertices, 0, {}});
  for (std::size_t v = 0; v < place.size(); ++v) polytope.vertices[place[v]] = images.vertices[v];
  for (Indices& face : polytope.faces) {
    for (std::uint32_t& vertex : face) vertex = place[vertex];
  }
  random.shuffle(polytope.cells);
  return polytope;
}

Transform tumble(int seed) {
  return Transform::rotation(0, 3, 17 * seed)
      .then(Transform::rotation(1, 2, 29 * seed))
      .then(Transform::rotation(0, 1, 41 * seed));
}

bool crosses_itself(const Mesh& mesh) { return Pairs::improper(Index(to_shapes(mesh))).detect(); }

}  // namespace

TEST_CASE("cells that a point sees whole are cut properly, with the exact volume") {
  for (const Polygon& base : {square, with_midpoints, thin_ell, cross}) {
    for (int seed = 0; seed < test::rounds(3); ++seed) {
      CAPTURE(base.size(), seed);
      const Triangulation cut = triangulate(disguised(product(base, triangle), tumble(seed), seed));
      CHECK((cut.star_cells.empty() && cut.shell_count == 1));
      CHECK(is_oriented(cut.mesh));
      CHECK(orient(cut.mesh).corners == cut.mesh.corners);
      CHECK(volume(cut.mesh) == area(base) * area(triangle));
      CHECK_FALSE(crosses_itself(cut.mesh));
    }
  }
}

TEST_CASE("rounded coordinates leave no sliver to overlap a neighbour") {
  for (const Polygon& base : {square, with_midpoints, thin_ell, cross}) {
    for (int seed = 1; seed <= test::rounds(6); ++seed) {
      CAPTURE(base.size(), seed);
      Polytope bent = disguised(product(base, with_midpoints), tumble(seed), seed);
      const double grid = seed % 2 == 0 ? 1e4 : 1e15;
      for (Point& vertex : bent.vertices) {
        const auto on = [&](int axis) {
          return std::round(vertex.to_doubles()[axis] * grid) / grid;
        };
        vertex = {on(0), on(1), on(2), on(3)};
      }
      const Triangulation cut = triangulate(bent);
      CHECK((cut.star_cells.empty() && is_oriented(cut.mesh) && to_shapes(cut.mesh).is_double()));
      CHECK_FALSE(crosses_itself(cut.mesh));
    }
  }
}

TEST_CASE("the cut is sound at any scale") {
  for (const Rational& scale : {Rational(5e-324), Rational(0x1p1023), Rational(1e300) * 1e300}) {
    const Transform map = Transform::translation({-2, -1, 0, 0}).then(Transform::scaling(scale));
    const Triangulation cut = triangulate(disguised(product(cross, square), map, 1));
    CHECK(cut.star_cells.empty());
    CHECK(volume(cut.mesh) == area(cross) * scale * scale * scale * scale);
  }
}

TEST_CASE("cells that no point sees, or with crossed faces, are signed sums of the right volume") {
  for (const Polygon& base : {horseshoe, pentagram}) {
    const Triangulation cut = triangulate(product(base, square));
    const auto first = static_cast<std::uint32_t>(base.size());
    CHECK(cut.star_cells == Indices{0, 1, 2, 3});
    CHECK(cut.cell_of_simplex.back() == first + 3);
    CHECK(is_oriented(cut.mesh));
    CHECK(volume(cut.mesh) == area(base));
  }
}

TEST_CASE("the triangles of a face cover it once") {
  for (const Polygon& polygon : {with_midpoints, thin_ell, cross, horseshoe, keyhole}) {
    for (std::size_t start = 0; start < polygon.size(); ++start) {
      Polytope face{{}, {Indices(polygon.size())}, {}};
      for (const auto& [x, y] : polygon) face.vertices.emplace_back(7, x, x + y, y);
      for (std::size_t k = 0; k < polygon.size(); ++k)
        face.faces[0][k] = (k + start) % polygon.size();
      const Triangulation cut = triangulate(face);
      Rational covered;
      for (std::size_t at = 0; at < cut.mesh.corners.size(); at += 3) {
        const std::uint32_t* corner = &cut.mesh.corners[at];
        const Rational part = area({polygon[corner[0]], polygon[corner[1]], polygon[corner[2]]});
        CHECK(part > 0);
        covered += part;
      }
      CHECK((covered == area(polygon) && cut.star_cells.empty()));
    }
  }
}

TEST_CASE("broken polytopes are refused") {
  Polytope polytope = product(square, square);
  polytope.cells[2].pop_back();
  CHECK_THROWS_WITH(triangulate(polytope), EXACT4_CONTAINS("cell 2 is not closed"));
  polytope.cells[2] = {48};
  CHECK_THROWS_WITH(triangulate(polytope), EXACT4_CONTAINS("names face 48"));
  polytope.faces[1].clear();
  CHECK_THROWS_WITH(triangulate(polytope), EXACT4_CONTAINS("face 1 is empty"));

  Polytope comb{{}, {{}}, {}};
  for (int k = 0; k < 2049; ++k) {
    comb.vertices.emplace_back(k, k % 2, 0, 0);
    comb.faces[0].push_back(k);
  }
  CHECK_THROWS_AS(triangulate(comb), LimitError);
}
