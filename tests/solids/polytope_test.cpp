#include <tests/support/catch.hpp>

#include <array>
#include <cmath>
#include <numeric>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/triangulate.hpp>
#include <exact4/solids/volume.hpp>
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
const Polygon zigzag{{0, 0}, {2, 0}, {2, 1}, {3, 1}, {3, 2}, {1, 2}, {1, 1}, {0, 1}};
const Polygon spiral{{0, 0}, {5, 0}, {5, 5}, {0, 5}, {0, 2}, {3, 2},
                     {3, 3}, {1, 3}, {1, 4}, {4, 4}, {4, 1}, {0, 1}};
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

Polytope rounded(Polytope polytope, double grid) {
  for (Point& vertex : polytope.vertices) {
    const auto on = [&](int axis) { return std::round(vertex.to_doubles()[axis] * grid) / grid; };
    vertex = {on(0), on(1), on(2), on(3)};
  }
  return polytope;
}

/// Adds the other's cells, on vertices and faces of their own.
void append(Polytope& polytope, const Polytope& other) {
  for (Indices cell : other.cells) {
    for (std::uint32_t& face : cell) face += polytope.faces.size();
    polytope.cells.push_back(cell);
  }
  for (Indices face : other.faces) {
    for (std::uint32_t& vertex : face) vertex += polytope.vertices.size();
    polytope.faces.push_back(face);
  }
  polytope.vertices.insert(polytope.vertices.end(), other.vertices.begin(), other.vertices.end());
}

Polygon rectangle(int left, int right, int low, int high) {
  return {{left, low}, {right, low}, {right, high}, {left, high}};
}

/// The box [low, high]^4, moved along x.
Polytope box(int low, int high, int shift = 0) {
  return product(rectangle(low + shift, high + shift, low, high), rectangle(low, high, low, high));
}

Mesh compound(const std::vector<Polytope>& parts) {
  Polytope all;
  for (const Polytope& part : parts) append(all, part);
  return triangulate(all).mesh;
}

/// By the parity of a ray's crossings. The point is (x + 1/2, y + 1/2), and each side is along an
/// axis.
bool holds(const Polygon& polygon, int x, int y) {
  bool is_inside = false;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const auto& next = polygon[(k + 1) % polygon.size()];
    if (next[0] > x && (polygon[k][1] > y) != (next[1] > y)) is_inside = !is_inside;
  }
  return is_inside;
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
      CHECK(winding_volume(cut.mesh) == area(base) * area(triangle));
      CHECK_FALSE(crosses_itself(cut.mesh));
    }
  }
}

TEST_CASE("rounded coordinates leave no sliver to overlap a neighbour") {
  for (const Polygon& base : {square, with_midpoints, thin_ell, cross, horseshoe, zigzag, spiral}) {
    for (int seed = 1; seed <= test::rounds(4); ++seed) {
      CAPTURE(base.size(), seed);
      const Triangulation cut =
          triangulate(rounded(disguised(product(base, with_midpoints), tumble(seed), seed),
                              seed % 2 == 0 ? 1e4 : 1e15));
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
    CHECK(winding_volume(cut.mesh) == area(cross) * scale * scale * scale * scale);
  }
}

TEST_CASE("cells that no point sees are cut into tetrahedra that cover just their points") {
  for (const Polygon& base : {horseshoe, zigzag, spiral}) {
    for (int seed = 0; seed < test::rounds(2); ++seed) {
      CAPTURE(base.size(), seed);
      const Triangulation cut = triangulate(disguised(product(base, square), tumble(seed), seed));
      CHECK((is_oriented(cut.mesh) && winding_volume(cut.mesh) == area(base)));
      CHECK_FALSE(crosses_itself(cut.mesh));
      const Index index(cut.mesh);
      for (int x = 0; x < 5; ++x) {
        for (int y = 0; y < 5; ++y) {
          const Point in_cell{x + 0.5, y + 0.5, 0.25, 0};
          CHECK(index.detect(tumble(seed)(in_cell)) == holds(base, x, y));
        }
      }
    }
  }
}

TEST_CASE("a cell with a tunnel keeps it open") {
  const Mesh mesh = triangulate(product(keyhole, square)).mesh;
  CHECK(winding_volume(mesh) == 8);
  CHECK_FALSE(Index(mesh).detect(Point{1.5, 1.5, 0.5, 0}));
}

TEST_CASE("a cell with a cavity joins the shells on its two sides") {
  // A small box is pressed into the cell x = 0 of a large one, or stands on it.
  for (const int tip : {1, -1}) {
    Polytope polytope = box(0, 3);
    append(polytope, product(rectangle(0, tip, 1, 2), rectangle(1, 2, 1, 2)));
    Indices& wall = polytope.cells[7];
    wall.insert(wall.end(), polytope.cells.back().begin(), polytope.cells.back().end());
    polytope.cells.pop_back();
    const Triangulation cut = triangulate(polytope);
    CHECK((cut.shell_count == 1 && is_oriented(cut.mesh) && winding_volume(cut.mesh) == 81 - tip));
    CHECK_FALSE(Index(cut.mesh).detect(Point{0, 1.5, 1.5, 1.5}));
  }
}

TEST_CASE("what crosses itself is refused, or on request is a signed sum of the right volume") {
  const Polytope star = product(pentagram, square);
  CHECK_THROWS_WITH(triangulate(star), EXACT4_CONTAINS("cell 0 crosses itself within face 0"));
  CHECK_THROWS_WITH(triangulate({star.vertices, star.faces, {}}),
                    EXACT4_CONTAINS("face 0 crosses itself"));
  const Triangulation cut = triangulate(star, {.signed_cells = true});
  CHECK(cut.star_cells == Indices{0, 1, 2, 3});
  CHECK((is_oriented(cut.mesh) && winding_volume(cut.mesh) == area(pentagram)));

  // An octahedron whose top is pulled down beside its base. Its faces are sound.
  Polytope crossed{
      {{0, 0, 0, 0}, {2, 0, 0, 0}, {2, 2, 0, 0}, {0, 2, 0, 0}, {1, 1, -2, 0}, {4, 1, -1, 0}},
      {},
      {{}}};
  for (std::uint32_t k = 0; k < 8; ++k) {
    crossed.faces.push_back({k % 4, (k + 1) % 4, 4 + k / 4});
    crossed.cells[0].push_back(k);
  }
  CHECK_THROWS_WITH(triangulate(crossed), EXACT4_CONTAINS("cell 0 crosses itself"));
}

TEST_CASE("a shell strictly inside another bounds a cavity, and nested shells alternate") {
  CHECK(winding_volume(compound({box(1, 3), box(0, 4)})) == 256 - 16);
  CHECK(winding_volume(compound({box(1, 5), box(2, 4), box(0, 6)})) == 1296 - 256 + 16);
  CHECK(winding_volume(compound({box(0, 9), box(1, 2), box(1, 2, 3), box(1, 2, 20)})) == 6561 - 1);

  const auto is_filled = [](const std::vector<Polytope>& parts, const Point& point) {
    return Locator(Solid(compound(parts))).locate(point) == Location::inside;
  };
  CHECK_FALSE(is_filled({box(0, 4), box(1, 3)}, {2, 2, 2, 2}));
  CHECK(is_filled({box(0, 4), box(1, 3, 1)}, {3, 2, 2, 2}));                   // They touch.
  CHECK(is_filled({box(0, 4), box(1, 3, 2)}, {3.5, 2, 2, 2}));                 // They cross.
  CHECK_FALSE(is_filled({box(0, 9), box(1, 3), box(1, 4, 2)}, {3, 2, 2, 2}));  // Cavities touch.
  CHECK_THROWS_WITH(compound({box(0, 9), box(1, 4), box(3, 6)}),
                    EXACT4_CONTAINS("overlaps that of"));
  // In the notch: within the other's hull, but outside it.
  const Polygon wide{{0, 0}, {9, 0}, {9, 9}, {6, 9}, {6, 3}, {3, 3}, {3, 9}, {0, 9}};
  CHECK(winding_volume(compound({product(wide, rectangle(0, 9, 0, 9)), box(4, 5)})) == 63 * 81 + 1);
}

TEST_CASE("faces that no cell has, and collapsed cells, stay as flat tetrahedra") {
  Polytope polytope = box(0, 1);
  const auto far = static_cast<std::uint32_t>(polytope.vertices.size());
  polytope.vertices.insert(polytope.vertices.end(),
                           {{5, 0, 0, 0}, {6, 0, 0, 0}, {5, 1, 0, 0}, {7, 7, 7, 7}});
  polytope.faces.insert(polytope.faces.end(),
                        {{far, far + 1, far + 2}, {0, 1}, {0, far}, {far}, {far + 3}});
  polytope.cells.push_back({48, 48});
  const Triangulation cut = triangulate(polytope);
  CHECK(cut.loose_faces == Indices{50, 52});
  CHECK(Indices(cut.mesh.corners.end() - 12, cut.mesh.corners.end()) ==
        Indices{far, far + 1, far + 2, far + 2, 0, far, far, far, far + 3, far + 3, far + 3,
                far + 3});
  CHECK(Indices(cut.cell_of_simplex.end() - 4, cut.cell_of_simplex.end()) == Indices{7, 8, 9, 10});
  CHECK((cut.shell_count == 1 && winding_volume(cut.mesh) == 1));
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
}
