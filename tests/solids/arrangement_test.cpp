#include <tests/support/catch.hpp>

#include <algorithm>
#include <fstream>
#include <map>
#include <numeric>
#include <set>
#include <sstream>

#include <exact4/io/read.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/predicates/intersection.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>
#include <exact4/solids/overlaps.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Face = Arrangement::Face;
using Cell = Arrangement::Cell;
using FVector = std::array<std::size_t, 5>;

Shapes read_case(const std::string& name) {
  return read_simplices(cases_folder() + "/arrangements/" + name + ".txt");
}

std::vector<Rational> sorted_volumes(const Arrangement& arrangement, const Rational& unit = 1) {
  std::vector<Rational> volumes;
  for (std::uint32_t id = 1; id < arrangement.f_vector()[4]; ++id) {
    volumes.push_back(arrangement.volume({id}) / unit);
  }
  std::ranges::sort(volumes);
  return volumes;
}

std::vector<Face> all_faces(const Arrangement& arrangement) {
  std::vector<Face> faces;
  for (int dimension = 0; dimension < 5; ++dimension) {
    for (std::uint32_t id = 0; id < arrangement.f_vector()[dimension]; ++id) {
      faces.emplace_back(dimension, id);
    }
  }
  return faces;
}

/// Shuffles the tetrahedra and their corners, and applies the map whose last column is the shift.
Shapes disguised(const Shapes& shapes, const std::array<Point, 5>& columns, Random& random) {
  std::vector<std::size_t> order(shapes.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  Shapes result;
  for (const std::size_t id : order) {
    std::vector<Point> points = shapes[id].points();
    random.shuffle(points);
    for (Point& p : points) {
      p = p[0] * columns[0] + p[1] * columns[1] + p[2] * columns[2] + p[3] * columns[3] +
          columns[4];
    }
    result.push_back(Simplex(points));
  }
  return result;
}

/// Whether `point` is a convex combination of `corners` with weight on the one at `index`.
bool can_weigh(const std::vector<Point>& corners, std::size_t index, const Point& point) {
  oracle::Matrix rows(5);
  for (const Point& corner : corners) {
    for (int axis = 0; axis < 5; ++axis) {
      rows[axis].push_back(axis < 4 ? oracle::to_number(corner[axis]) : 1);
    }
  }
  oracle::Vector objective(corners.size());
  objective[index] = 1;
  oracle::Vector targets = oracle::to_vector(point);
  targets.emplace_back(1);
  return oracle::maximise(objective, rows, targets).value > 0;
}

std::vector<InputFace> oracle_label(const Shapes& shapes, const Point& point) {
  std::vector<InputFace> label;
  for (Id id = 0; id < shapes.size(); ++id) {
    if (!oracle::meet(shapes[id], Shape(point))) continue;
    const std::vector<Point> corners = shapes[id].points();
    unsigned mask = 0;
    for (std::size_t at = 0; at < corners.size(); ++at) {
      std::vector<Point> others = corners;
      std::erase(others, corners[at]);
      const bool is_first = std::ranges::find(corners, corners[at]) == corners.begin() + at;
      const bool is_vertex = others.empty() || !oracle::meet(Simplex(others), Shape(corners[at]));
      if (is_first && is_vertex && can_weigh(corners, at, point)) mask |= 1U << at;
    }
    label.push_back({id, mask});
  }
  return label;
}

/// By dimension, for each convex piece that a tetrahedron is cut into: its mean vertex, and its
/// face.
std::array<std::vector<std::pair<Point, Face>>, 4> pieces_of(const Arrangement& arrangement,
                                                             Id id) {
  using namespace detail::arrangement;
  Recutter recutter(detail::ArrangementAccess::state(arrangement));
  recutter.cut(id);
  Subdivision& subdivision = recutter.subdivision();
  std::array<std::vector<std::pair<Point, Face>>, 4> pieces;
  for (PieceId piece = 0; piece < subdivision.size(); ++piece) {
    if (!subdivision[piece].is_piece()) continue;
    Point sum;
    int count = 0;
    subdivision.start_pass();
    subdivision.visit_closure(piece, [&](PieceId part) {
      if (subdivision[part].dimension != 0) return;
      sum = sum + detail::to_point(recutter.geometry().lifted(subdivision[part].first));
      ++count;
    });
    pieces[subdivision[piece].dimension].emplace_back(Rational(1, count) * sum,
                                                      to_face(recutter.face_of(piece)));
  }
  return pieces;
}

Shapes pentatope_boundary(const Point& corner, const Rational& size) {
  const std::vector<Point> points = {corner, corner + Point{size, 0, 0, 0},
                                     corner + Point{0, size, 0, 0}, corner + Point{0, 0, size, 0},
                                     corner + Point{0, 0, 0, size}};
  Shapes shapes;
  for (const Point& omitted : points) {
    std::vector<Point> rest = points;
    std::erase(rest, omitted);
    shapes.push_back(Simplex(rest));
  }
  return shapes;
}

void add_all(Shapes& shapes, const Shapes& more) {
  for (std::size_t id = 0; id < more.size(); ++id) shapes.push_back(more[id]);
}

Point diagonal(const Rational& t) { return {t, t, t, t}; }

TEST_CASE("each shared case has its f-vector and volumes in any disguise", "[arrangement]") {
  std::ifstream table(cases_folder() + "/arrangements/expected.tsv");
  std::string line;
  std::getline(table, line);
  Random random(1);
  int count = 0;
  for (; std::getline(table, line); ++count) {
    std::ranges::replace(line, ',', ' ');
    std::istringstream fields(line);
    std::string name;
    FVector f{};
    fields >> name >> f[0] >> f[1] >> f[2] >> f[3] >> f[4];
    std::vector<Rational> volumes;
    for (std::string text; fields >> text && text != "-";) volumes.emplace_back(text);
    CAPTURE(name);

    const Shapes input = read_case(name);
    const Arrangement plain(input);
    CHECK(plain.f_vector() == f);
    CHECK(sorted_volumes(plain) == volumes);
    std::array<Point, 5> columns = {Point{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
    for (int round = 0; round < rounds(8); ++round) {
      oracle::Matrix matrix;
      for (int axis = 0; axis < 4; ++axis) matrix.push_back(oracle::to_vector(columns[axis]));
      if (const mpq_class scale = abs(oracle::determinant(matrix)); scale != 0) {
        const Arrangement mapped(disguised(input, columns, random));
        CHECK(mapped.f_vector() == f);
        CHECK(sorted_volumes(mapped, oracle::to_rational(scale)) == volumes);
      }
      const auto draw = [&] {
        const auto numerator = random.between(-9, 9);
        return Rational(numerator, random.between(1, 7));
      };
      for (Point& column : columns) column = Point{draw(), draw(), draw(), draw()};
    }
  }
  CHECK(count == 30);
}

TEST_CASE("points get the oracle's labels, and the faces of their pieces", "[arrangement]") {
  Random random(2);
  for (const Family family : all_families()) {
    for (int seed = 0; seed < affordable(rounds(12), family); ++seed) {
      CAPTURE(family, seed);
      const Shapes input =
          Scene(family, seed, {.rank = 4 - seed % 3}).shapes(tetrahedron_form, 3 + seed % 3);
      const Arrangement arrangement(input);
      for (std::uint32_t id = 0; id < arrangement.f_vector()[0]; ++id) {
        REQUIRE(arrangement.locate(arrangement.point({id})) == Face(0, id));
      }
      for (const auto& pieces : pieces_of(arrangement, seed % 3)) {
        if (pieces.empty()) continue;
        const auto& [point, face] = pieces[random.bits() % pieces.size()];
        CHECK(arrangement.locate(point) == face);
        CHECK(arrangement.label(face) == oracle_label(input, point));
      }
    }
  }
}

TEST_CASE("incidences agree up and down, whatever the threads and engine", "[arrangement]") {
  for (int seed = 0; seed < rounds(12); ++seed) {
    CAPTURE(seed);
    const Shapes input = Scene(Family::grid, seed, {.rank = 4 - seed % 2, .places = 1 + seed % 3})
                             .shapes(tetrahedron_form, 10);
    const Arrangement arrangement(input, {.engine = Engine::scan, .threads = 1});
    const Arrangement again(input, {.engine = Engine::bvh, .threads = 2});
    REQUIRE(arrangement.f_vector() == again.f_vector());
    std::map<Face, std::vector<Face>> above;
    for (const Face face : all_faces(arrangement)) {
      REQUIRE(arrangement.boundary(face) == again.boundary(face));
      REQUIRE(arrangement.label(face) == again.label(face));
      for (const Face lower : arrangement.boundary(face)) above[lower].push_back(face);
    }
    for (const Face face : all_faces(arrangement)) {
      REQUIRE(arrangement.coboundary(face) == above[face]);
      REQUIRE(above[face].empty() == (face.dimension == 4));
    }
  }
}

TEST_CASE("punctures skip dimensions, and a fin has one face on both sides", "[arrangement]") {
  const Simplex floor{{0, 0, 0, 0}, {9, 0, 0, 0}, {0, 9, 0, 0}, {0, 0, 9, 0}};
  const Point tip{1, 1, 1, 0};
  const Point away{5, 5, 5, 5};
  const Arrangement arrangement({floor, Simplex{tip, {1, 1, 1, 3}, {2, 1, 1, 3}, {1, 2, 1, 3}},
                                 Simplex{away, away, away, away},
                                 Simplex{{2, 2, 2, 0}, {3, 2, 2, 0}, {2, 3, 2, 0}, {2, 3, 2, 0}}});
  const Face wall = arrangement.locate({1, 2, 1, 0});
  const Face outside = Arrangement::unbounded_cell();
  REQUIRE(wall.as<Arrangement::Wall>());
  CHECK_FALSE(wall.as<Cell>());

  const std::vector<Face> above_tip = arrangement.coboundary(arrangement.locate(tip));
  CHECK(above_tip.size() == 4);
  CHECK(above_tip.back() == wall);
  CHECK(arrangement.coboundary(arrangement.locate(away)) == std::vector{outside});
  const Face fin = arrangement.locate({2.25, 2.25, 2, 0});
  CHECK(arrangement.label(fin) == std::vector<InputFace>{{0, 0b1111}, {3, 0b0111}});
  CHECK(arrangement.coboundary(fin) == std::vector{wall, wall});
  CHECK(arrangement.coboundary(wall) == std::vector{outside, outside});
  CHECK(arrangement.boundary(wall).size() == 4 + 2 + 1);
}

TEST_CASE("a collapsed tetrahedron has the faces of its hull", "[arrangement]") {
  const auto f_vector = [](const Shape& shape) { return Arrangement({shape}).f_vector(); };
  const Point a{0, 0, 0, 1}, b{2, 0, 0, 1}, c{2, 2, 2, 1}, d{0, 2, 2, 1};
  CHECK(f_vector(Simplex{a, c, b, d}) == FVector{4, 4, 1, 0, 1});
  CHECK(f_vector(Simplex{0.5 * (a + c), a, b, c}) == FVector{3, 3, 1, 0, 1});
  CHECK(f_vector(Simplex{0.5 * (a + c), a, c, a}) == FVector{2, 1, 0, 0, 1});
  CHECK(f_vector(Simplex{a, a, a, a}) == FVector{1, 0, 0, 0, 1});
  CHECK(Arrangement({Simplex{a, c}, Simplex{b, d}}).f_vector() == FVector{5, 4, 0, 0, 1});
  CHECK(Arrangement(Shapes()).f_vector() == FVector{0, 0, 0, 0, 1});
  CHECK(Arrangement(Shapes()).locate(a) == Face(Arrangement::unbounded_cell()));
}

TEST_CASE("cavities and loose faces go to the cell round them", "[arrangement]") {
  Shapes input = pentatope_boundary(diagonal(2), 1);
  add_all(input, pentatope_boundary(diagonal(0), 100));
  add_all(input, pentatope_boundary(diagonal(10), 2));
  add_all(input, pentatope_boundary(diagonal(1), 10));
  const Point speck = diagonal(1.5);
  input.push_back(Simplex{speck, speck, speck, speck});
  const Arrangement arrangement(input);
  const auto cell_at = [&](double t) { return arrangement.locate(diagonal(t)).as<Cell>().value(); };
  CHECK(arrangement.f_vector()[4] == 5);
  CHECK(cell_at(-1) == Arrangement::unbounded_cell());
  CHECK(cell_at(0.5) == cell_at(20));
  CHECK(arrangement.volume(cell_at(0.5)) == Rational(100'000'000 - 10'000 - 16, 24));
  CHECK(arrangement.volume(cell_at(3)) == Rational(10'000 - 1, 24));
  CHECK(arrangement.volume(cell_at(10.25)) == Rational(16, 24));
  CHECK(arrangement.coboundary(arrangement.locate(speck)) == std::vector<Face>{cell_at(3)});
}

TEST_CASE("a wall's sides follow the orientation of each tetrahedron on it", "[arrangement]") {
  Shapes input = pentatope_boundary(diagonal(0), 1);
  const std::vector<Point> p = input[0].points();
  input.push_back(Simplex{p[1], p[0], p[2], p[3]});
  const Arrangement arrangement(input);
  const Point inside = diagonal(0.125);
  for (Id id = 0; id < input.size(); ++id) {
    const std::vector<Point> q = input[id].points();
    const auto wall =
        arrangement.locate(0.25 * (q[0] + q[1] + q[2] + q[3])).as<Arrangement::Wall>().value();
    const auto [negative, positive] = arrangement.sides(wall, id);
    const bool faces_inward = side_of_hyperplane(input[id], inside) == Sign::positive;
    CHECK(Face(faces_inward ? positive : negative) == arrangement.locate(inside));
    CHECK((faces_inward ? negative : positive) == Arrangement::unbounded_cell());
    CHECK_THROWS_AS(arrangement.sides(wall, (id + 2) % 5), ArgumentError);
  }
}

TEST_CASE("the cells of two crossing polytopes add up to each", "[arrangement]") {
  const Mesh first = regular_polytope("16-cell");
  const Transform motion = Transform::rotation(0, 3, 20)
                               .then(Transform::rotation(1, 2, 35))
                               .then(Transform::translation({0.25, 0.125, 0, 0.1}));
  Shapes input = to_shapes(first);
  add_all(input, to_shapes(motion(first)));
  const Arrangement arrangement(input);
  std::array<std::set<Cell>, 2> inside;
  for (std::uint32_t id = 0; id < arrangement.f_vector()[3]; ++id) {
    const Arrangement::Wall wall{id};
    inside[arrangement.label(wall)[0].tetrahedron / 16].insert(arrangement.sides(wall).negative);
  }
  for (const std::set<Cell>& cells : inside) {
    Rational total;
    for (const Cell cell : cells) total += arrangement.volume(cell);
    CHECK(cells.size() > 1);
    CHECK(total == Rational(2, 3));
  }
}

TEST_CASE("pairs, triples and quadruples are those with a common point", "[arrangement]") {
  Tally tally;
  for (int seed = 0; seed < rounds(24); ++seed) {
    const Family family = seed % 4 == 0 ? Family::rational : Family::grid;
    CAPTURE(seed);
    const Shapes s = Scene(family, seed, {.rank = 4 - seed % 3}).shapes(tetrahedron_form, 7);
    std::vector<std::array<Id, 2>> pairs;
    std::vector<std::array<Id, 3>> triples;
    std::vector<std::array<Id, 4>> quadruples;
    for (Id a = 0; a < s.size(); ++a) {
      for (Id b = a + 1; b < s.size(); ++b) {
        if (!oracle::meet(s[a], s[b])) continue;
        pairs.push_back({a, b});
        for (Id c = b + 1; c < s.size(); ++c) {
          if (intersection(s[a], s[b], s[c]).dimension < 0) continue;
          triples.push_back({a, b, c});
          for (Id d = c + 1; d < s.size(); ++d) {
            const bool meet = intersection(s[a], s[b], s[c], s[d]).dimension >= 0;
            tally.add(meet);
            if (meet) quadruples.push_back({a, b, c, d});
          }
        }
      }
    }
    CHECK(intersecting_pairs(s) == pairs);
    CHECK(intersecting_triples(s) == triples);
    CHECK(intersecting_quadruples(s) == quadruples);
  }
  CHECK_VARIETY(tally.rarer_share() > 0.1);
}

TEST_CASE("arrangements refuse what they cannot do", "[arrangement]") {
  const Shapes crowd = generate("large", 300);
  CHECK_THROWS_AS(Arrangement(crowd, {.max_bytes = 8 << 20}), MemoryLimitError);
  CHECK_THROWS_AS(intersecting_quadruples(crowd, {.max_bytes = 1 << 20}), MemoryLimitError);
  CHECK_THROWS_AS(Arrangement(Shapes(5, std::vector<double>(20))), ArgumentError);
  CHECK_THROWS_AS(Arrangement({Ray(diagonal(0), diagonal(1))}), ArgumentError);
  const auto cancel = [](std::size_t, std::size_t) { throw std::logic_error("cancelled"); };
  CHECK_THROWS_AS(Arrangement(read_case("simplex"), {}, cancel), std::logic_error);

  const Arrangement arrangement(read_case("simplex"));
  CHECK_THROWS_AS(arrangement.volume(Arrangement::unbounded_cell()), ArgumentError);
  CHECK_THROWS_AS(arrangement.point({5}), ArgumentError);
  CHECK_THROWS_AS(arrangement.boundary(Face(5, 0)), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
