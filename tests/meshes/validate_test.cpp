#include <tests/support/catch.hpp>
#include <tests/support/tally.hpp>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/validate.hpp>
#include <tests/meshes/grid_mesh.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using Ids = GridMesh::Ids;
using Witnesses = std::vector<Ids>;

constexpr std::size_t all = 1 << 20;

/// Whether some common point has a positive weight on every corner of both.
bool relative_interiors_meet(const oracle::Matrix& first, const oracle::Matrix& second) {
  const std::size_t axes = first[0].size();
  oracle::Matrix rows(axes + 2);
  for (const oracle::Matrix* simplex : {&first, &second}) {
    const int sign = simplex == &first ? 1 : -1;
    for (const oracle::Vector& corner : *simplex) {
      for (std::size_t axis = 0; axis < axes; ++axis) rows[axis].emplace_back(sign * corner[axis]);
      rows[axes].emplace_back(sign);
      rows[axes + 1].emplace_back(1);
    }
  }
  // The last unknown is added to each weight.
  for (oracle::Vector& row : rows) row.push_back(std::reduce(row.begin(), row.end(), mpq_class()));
  oracle::Vector objective(rows[0].size()), targets(rows.size());
  objective.back() = targets.back() = 1;
  return oracle::maximise(objective, rows, targets).value > 0;
}

/// By the definitions, for all pairs.
std::map<Symptom, Witnesses> expected_clashes(const GridMesh& grid) {
  std::map<Symptom, Witnesses> found;
  std::map<std::set<Point>, std::uint32_t> kept;
  for (std::uint32_t id = 0; id < grid.simplices.size(); ++id) {
    const oracle::Matrix own = grid.matrix(grid.simplices[id]);
    std::set<Point> corners;
    for (const std::uint32_t corner : grid.simplices[id]) corners.insert(grid.points[corner]);
    const auto normals = oracle::null_space(oracle::edges(own), static_cast<int>(grid.dimension));
    if (normals.size() + own.size() > grid.dimension + 1) {
      found[Symptom::flat].push_back({id});
      continue;
    }
    if (kept.contains(corners)) {
      found[Symptom::duplicate].push_back({kept[corners], id});
      continue;
    }
    for (const auto& [other_corners, other_id] : kept) {
      const oracle::Matrix other = grid.matrix(grid.simplices[other_id]);
      if (!oracle::meet_improperly(own, other)) continue;
      std::set<Point> both = corners;
      both.insert(other_corners.begin(), other_corners.end());
      found[both.size() == own.size() + 1         ? Symptom::folded
            : relative_interiors_meet(own, other) ? Symptom::overlapping
                                                  : Symptom::nonconforming]
          .push_back({other_id, id});
    }
    kept[corners] = id;
  }
  return found;
}

void damage(GridMesh& grid, Random& random) {
  const auto any_vertex = [&] {
    return static_cast<std::uint32_t>(random.bits() % grid.points.size());
  };
  Ids& some = grid.simplices[random.bits() % grid.simplices.size()];
  const auto add_vertex = [&](const Point& point) {
    grid.points.push_back(point);
    return static_cast<std::uint32_t>(grid.points.size() - 1);
  };
  const Point middle = Rational(1, 2) * (grid.points[some[0]] + grid.points[some[1]]);
  Ids copy = some;
  switch (random.between(0, 5)) {
    case 0:
      some[0] = any_vertex();
      return;
    case 1:
      grid.points[some[0]] = Rational(1, 2) * (grid.points[any_vertex()] + middle);
      return;
    case 2:  // A hanging vertex.
      some[0] = copy[1] = add_vertex(middle);
      break;
    case 3: {  // A small copy inside, which touches nothing.
      Point sum;
      for (const std::uint32_t id : some) sum = sum + grid.points[id];
      for (std::uint32_t& id : copy) {
        id = add_vertex(Rational(1, copy.size() + 1) * (sum + grid.points[id]));
      }
      break;
    }
    case 4:
      for (std::uint32_t& id : copy) id = any_vertex();
      break;
    default:
      random.shuffle(copy);
  }
  grid.simplices.push_back(copy);
}

/// The pieces of the chosen simplices that hang together across facets. With `inside_only`, those
/// that reach the grid's surface do not count.
std::size_t count_pieces(const GridMesh& grid, const std::vector<bool>& is_chosen,
                         bool inside_only) {
  const auto outside = static_cast<std::uint32_t>(grid.simplices.size());
  Ids piece(outside + 1);
  std::iota(piece.begin(), piece.end(), 0);
  for (auto [facet, owners] : grid.facets()) {
    if (!is_chosen[owners[0]] || !is_chosen[owners.back()]) continue;
    if (owners.size() == 1 && inside_only) owners.push_back(outside);
    std::ranges::replace(piece, std::uint32_t{piece[owners[0]]},
                         std::uint32_t{piece[owners.back()]});
  }
  std::set<std::uint32_t> distinct;
  for (std::uint32_t id = 0; id < outside; ++id) {
    if (is_chosen[id] && piece[id] != piece[outside]) distinct.insert(piece[id]);
  }
  return distinct.size();
}

TEST_CASE("validate finds just the faults that an oracle finds among all pairs") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  const bool is_boundary = GENERATE(false, true);
  std::map<Symptom, int> seen;
  for (int seed = 0; seed < rounds(dimension == 4 ? 16 : 36); ++seed) {
    CAPTURE(dimension, is_boundary, seed);
    Random random(seed);
    GridMesh grid(dimension, dimension == 2 ? 3 : 1);
    random.shuffle(grid.simplices);
    grid.simplices.resize(random.between(2, dimension == 2 ? 18
                                            : is_boundary  ? 3
                                                           : 6 * (dimension - 2)));
    if (is_boundary) grid = grid.surface();
    for (int count = 0; count <= seed % 2; ++count) damage(grid, random);
    if (seed % 3 != 0) grid.shear(seed % 3 == 2);
    for (Ids& corners : grid.simplices) random.shuffle(corners);

    const Validation result = validate(grid.mesh(), {.dimension = dimension, .max_witnesses = all});
    std::map<Symptom, Witnesses> expected = expected_clashes(grid);
    CHECK(result.is_valid() == (expected.empty() && result.count(Symptom::open) == 0));
    for (const Symptom symptom : {Symptom::flat, Symptom::duplicate, Symptom::folded,
                                  Symptom::overlapping, Symptom::nonconforming}) {
      CAPTURE(symptom_name(symptom));
      if (symptom != Symptom::duplicate) std::ranges::sort(expected[symptom]);
      CHECK(result.findings.at(symptom).witnesses == expected[symptom]);
      CHECK(result.count(symptom) == expected[symptom].size());
      seen[symptom] += expected[symptom].empty() ? 0 : 1;
    }
  }
  CHECK_VARIETY((seen[Symptom::overlapping] > 0 && seen[Symptom::nonconforming] > 0));
}

TEST_CASE("any part of a grid is valid, with its parts and cavities, and so is its surface") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  std::size_t all_cavities = 0;
  for (int seed = 0; seed < rounds(dimension == 4 ? 6 : 24); ++seed) {
    CAPTURE(dimension, seed);
    Random random(seed);
    GridMesh whole(dimension, dimension == 2 ? 8 : dimension == 3 ? 4 : 2);
    if (seed % 2 != 0) whole.shear(seed % 4 == 3);
    GridMesh part = whole;
    part.simplices.clear();
    std::vector<bool> is_kept;
    Witnesses negative;
    for (Ids corners : whole.simplices) {
      is_kept.push_back(!random.one_in(2 + seed % 6));
      if (!is_kept.back()) continue;
      random.shuffle(corners);
      if (oracle::orientation(whole.matrix(corners)) == Sign::negative) {
        negative.push_back({static_cast<std::uint32_t>(part.simplices.size())});
      }
      part.simplices.push_back(corners);
    }
    const std::size_t parts = count_pieces(whole, is_kept, false);
    is_kept.flip();
    const std::size_t cavities = count_pieces(whole, is_kept, true);
    all_cavities += cavities;

    Witnesses inward;
    std::uint32_t id = 0;
    for (auto [facet, owners] : part.facets()) {
      if (owners.size() != 1) continue;
      Ids corners = facet;
      for (const std::uint32_t corner : part.simplices[owners[0]]) {
        if (std::ranges::count(facet, corner) == 0) corners.push_back(corner);
      }
      const Sign wrong = dimension == 2 ? Sign::negative : Sign::positive;
      if (oracle::orientation(whole.matrix(corners)) == wrong) inward.push_back({id});
      ++id;
    }
    for (const bool is_boundary : {false, true}) {
      const Validation result =
          validate((is_boundary ? part.surface() : part).mesh(), {.max_witnesses = all});
      CHECK((result.is_valid() && result.is_boundary == is_boundary));
      CHECK((result.dimension == dimension && result.parts == parts));
      CHECK(result.cavities == cavities);
      CHECK(result.findings.at(Symptom::reversed).witnesses == (is_boundary ? inward : negative));
    }
  }
  CHECK(all_cavities > 0);
}

TEST_CASE("each kind of damage to a Delaunay mesh fails it") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  GridMesh grid(dimension, 3);
  const auto count = [&](Symptom symptom) {
    const Validation result = validate(grid.mesh(), {.delaunay = true});
    CHECK(!result.is_valid());
    return result.count(symptom);
  };
  REQUIRE(validate(grid.mesh(), {.delaunay = true}).is_valid());
  const std::size_t middle = grid.simplices.size() / 2;

  SECTION("one missing, and another doubled") {
    grid.simplices[middle] = grid.simplices[0];
    const Validation result = validate(grid.mesh());
    CHECK((!result.is_valid() && result.cavities == 1));
    CHECK(result.findings.at(Symptom::duplicate).witnesses ==
          Witnesses{{0, static_cast<std::uint32_t>(middle)}});
  }
  SECTION("any one missing") {
    const std::vector<Ids> whole = grid.simplices;
    for (std::size_t id = 0; id < whole.size(); id += whole.size() / 16) {
      grid.simplices = whole;
      grid.simplices.erase(grid.simplices.begin() + static_cast<std::ptrdiff_t>(id));
      CHECK(count(Symptom::unfilled) + count(Symptom::missing) > 0);
      CHECK(validate(grid.mesh()).is_valid());
    }
  }
  SECTION("a point left out, but not a repeated one") {
    grid.points.push_back(grid.points[5]);
    CHECK(validate(grid.mesh(), {.delaunay = true}).is_valid());
    grid.points.emplace_back(0.5, 0.25, 0, 0);
    CHECK(count(Symptom::missing) == 1);
    CHECK(validate(grid.mesh()).count(Symptom::unused) == 1);
  }
  SECTION("a vertex moved by its last bit") {
    Point& inner = grid.points[grid.simplices[middle][0]];
    inner = inner + Point(0x1p-52, 0, 0, 0);
    CHECK(count(Symptom::encroached) > 0);
    CHECK(validate(grid.mesh()).is_valid());
  }
  SECTION("a second piece") {
    grid.simplices = {grid.simplices.front(), grid.simplices.back()};
    CHECK(count(Symptom::unfilled) == 1);
  }
}

TEST_CASE("weights decide which points a Delaunay mesh must have") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  GridMesh grid(dimension, 2);
  // A linear weight tilts the lifted mesh, and changes nothing else.
  ValidateOptions options{.delaunay = true};
  for (const Point& point : grid.points) options.weights.push_back(point[0] / 3);
  CHECK(validate(grid.mesh(), options).is_valid());

  // The middle of an edge of length 1 is lifted to 1/4 below that edge.
  grid.points.emplace_back(0.5, 0, 0, 0);
  options.weights.push_back(Rational(1, 6) - Rational(1, 4));
  CHECK(validate(grid.mesh(), options).is_valid());
  options.weights.back() += 0x1p-200;
  CHECK(validate(grid.mesh(), options).count(Symptom::missing) == 1);
  grid.points.back() = {-1, 0, 0, 0};
  options.weights.back() = -100;
  CHECK(validate(grid.mesh(), options).count(Symptom::missing) == 1);

  // The first vertex is in every simplex of its cube; the second only in some.
  grid.points.back() = grid.points[1];
  CHECK(validate(grid.mesh(), options).is_valid());
  options.weights.back() = 1;
  CHECK(validate(grid.mesh(), options).count(Symptom::encroached) > 0);
}

TEST_CASE("a fan that winds twice round a vertex overlaps, although each facet is sound") {
  Mesh fan{{{3, 0, 0, 0}, {1, 3, 0, 0}, {-2, 2, 0, 0}, {-2, -2, 0, 0}, {1, -3, 0, 0}, {}}, 3, {}};
  Mesh outline{fan.vertices, 2, {}};
  for (std::uint32_t at = 0; at < 5; ++at) {
    fan.corners.insert(fan.corners.end(), {at, (at + 2) % 5, 5});
    outline.corners.insert(outline.corners.end(), {at, (at + 2) % 5});
  }
  CHECK(validate(fan).count(Symptom::overlapping) == 5);
  CHECK(validate(outline).count(Symptom::overlapping) == 5);
  const Validation cut_short = validate(fan, {.max_pairs = 0});
  CHECK((!cut_short.is_valid() && !cut_short.is_complete));
}

TEST_CASE("a boundary must be closed, and other meshes are refused") {
  Mesh skin = to_mesh(generate("600-cell"));
  const Validation whole = validate(skin);
  CHECK((whole.is_valid() && whole.parts == 1 && whole.count(Symptom::reversed) == 0));
  CHECK_THROWS_WITH(validate(skin, {.delaunay = true}), EXACT4_CONTAINS("has 5 corners"));
  CHECK_THROWS_WITH(validate(skin, {.dimension = 3}), EXACT4_CONTAINS("its w is not 0"));
  CHECK_THROWS_AS(validate(skin, {.weights = {1}}), ArgumentError);
  skin.corners.resize(skin.corners.size() - 4);
  const Validation holed = validate(skin);
  CHECK((holed.count(Symptom::open) == 4 && !holed.is_valid() && !holed.parts));
  skin.corners_per_simplex = 2;
  CHECK_THROWS_AS(validate(skin), ArgumentError);
  CHECK(validate({}, {.delaunay = true}).is_valid());
}

}  // namespace
}  // namespace exact4::test
