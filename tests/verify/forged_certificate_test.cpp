#include <tests/support/catch.hpp>

#include <algorithm>

#include <exact4/io/certificate.hpp>
#include <exact4/io/detail/certificate_text.hpp>
#include <exact4/io/read.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/scratch.hpp>

// These forgeries are well-formed, and adjust whatever else would give them away.
namespace exact4::test {
namespace {

using detail::verify::Claims;
using detail::verify::FaceId;
using Faces = std::vector<FaceId>;

Claims claims_of(const Shapes& input) {
  const Scratch scratch;
  write_certificate(scratch.path("c"), Arrangement(input));
  return detail::parse_claims(detail::load_source(scratch.path("c")));
}

Claims shared_case(const std::string& name) {
  return claims_of(read_simplices(cases_folder() + "/arrangements/" + name + ".txt"));
}

std::string fault_of(Claims claims) {
  for (auto& boundaries : claims.boundaries) {
    for (Faces& boundary : boundaries) std::ranges::sort(boundary);
  }
  return detail::verify::find_fault(claims.tetrahedra, claims, {}, [](std::size_t) {})
      .value_or("none");
}

template <class List>
void erase_at(List& list, std::size_t position) {
  list.erase(list.begin() + position);
}

/// Removes every mention of a face, and closes the gap in the ids. Walls beside a dropped cell go
/// to `heir`, which comes before it.
Claims without(Claims claims, FaceId face, Id heir = 0) {
  erase_at(claims.boundaries[face.dimension], face.id);
  if (face.dimension < 4) erase_at(claims.labels[face.dimension], face.id);
  if (face.dimension == 0) erase_at(claims.vertices, face.id);
  if (face.dimension == 3) erase_at(claims.cells_beside, face.id);
  if (face.dimension == 4) {
    erase_at(claims.volumes, face.id - 1);
    for (auto& cells : claims.cells_beside) {
      for (Id& cell : cells) cell = cell == face.id ? heir : cell - (cell > face.id ? 1 : 0);
    }
  }
  for (auto& boundaries : claims.boundaries) {
    for (Faces& boundary : boundaries) {
      std::erase(boundary, face);
      for (FaceId& entry : boundary)
        entry.id -= entry.dimension == face.dimension && entry.id > face.id;
    }
  }
  return claims;
}

/// Makes one face of two, with first < second.
Claims merged(Claims claims, int dimension, Id first, Id second) {
  auto& boundaries = claims.boundaries[dimension];
  std::ranges::copy(boundaries[second], std::back_inserter(boundaries[first]));
  if (dimension == 4 && first > 0) claims.volumes[first - 1] += claims.volumes[second - 1];
  return without(std::move(claims), {dimension, second}, first);
}

Id cell_with_volume(const Claims& claims, const Rational& volume) {
  return std::ranges::find(claims.volumes, volume) - claims.volumes.begin() + 1;
}

/// Moves the walls round the cell `island` from one cell's boundary to another's.
void move_cavity(Claims& claims, Id island, Id from, Id to) {
  for (const FaceId wall : claims.boundaries[4][island]) {
    std::erase(claims.boundaries[4][from], wall);
    claims.boundaries[4][to].push_back(wall);
    std::ranges::replace(claims.cells_beside[wall.id], from, to);
  }
  if (from > 0) claims.volumes[from - 1] += claims.volumes[island - 1];
  if (to > 0) claims.volumes[to - 1] -= claims.volumes[island - 1];
}

TEST_CASE("a moved vertex and a wrong label are named", "[certificate]") {
  const Claims good = shared_case("generic4");
  REQUIRE(fault_of(good) == "none");
  for (Id id = 0; id < good.vertices.size(); ++id) {
    Claims claims = good;
    claims.vertices[id] = claims.vertices[id] + Point{0, 0x1p-200, 0, 0};
    CHECK_THAT(fault_of(claims),
               EXACT4_CONTAINS("a vertex is missing at") ||
                   EXACT4_CONTAINS("v" + std::to_string(id) + " has a wrong place"));
  }
  for (int dimension = 0; dimension < 4; ++dimension) {
    Claims claims = good;
    claims.labels[dimension][1][0].corners ^= 4;
    CHECK_THAT(fault_of(claims),
               EXACT4_CONTAINS(claims.name(FaceId{dimension, 1}) + " has a wrong") &&
                   EXACT4_CONTAINS("label"));
  }
}

TEST_CASE("a dropped face is missed", "[certificate]") {
  const Claims good = shared_case("simplices_crossing");
  for (int dimension = 0; dimension <= 4; ++dimension) {
    CHECK_THAT(fault_of(without(good, {dimension, 1})), EXACT4_CONTAINS("missing"));
  }
}

TEST_CASE("merged cells are refused", "[certificate]") {
  CHECK_THAT(fault_of(merged(shared_case("simplices_disjoint"), 4, 1, 2)),
             EXACT4_CONTAINS("c1 is not connected"));
  CHECK_THAT(fault_of(merged(shared_case("simplices_touch_vertex"), 4, 1, 2)),
             EXACT4_CONTAINS("c1 is not connected"));
  CHECK_THAT(fault_of(merged(shared_case("simplices_share_facet"), 4, 1, 2)),
             EXACT4_CONTAINS("c1 is not connected"));
  CHECK_THAT(fault_of(merged(shared_case("simplex"), 4, 0, 1)),
             EXACT4_CONTAINS("c0 is not connected"));
}

TEST_CASE("a cavity given to the wrong host is refused", "[certificate]") {
  for (const std::string file : {"simplices_nested", "simplices_touch_inside"}) {
    Claims claims = shared_case(file);
    const Id island = cell_with_volume(claims, Rational(1, 24));
    move_cavity(claims, island, 3 - island, 0);
    CHECK_THAT(fault_of(claims), EXACT4_CONTAINS("c0 is not connected"));
  }
  Claims claims = shared_case("simplices_disjoint");
  const Id island = cell_with_volume(claims, Rational(1, 24));
  move_cavity(claims, island, 0, 3 - island);
  CHECK_THAT(fault_of(claims),
             EXACT4_CONTAINS(claims.name(FaceId{4, 3 - island}) + " is not connected"));

  // A loose wall, and a loose point.
  Shapes input = shared_case("floating").tetrahedra;
  const Point inner = input[5].point(0) + Point{0.25, 0.125, 0.0625, 0.03125};
  input.push_back(Simplex{inner, inner, inner, inner});
  const Claims good = claims_of(input);
  for (const int dimension : {0, 3}) {
    claims = good;
    const FaceId loose{dimension, static_cast<Id>(good.labels[dimension].size() - 1)};
    const std::size_t count = std::erase(claims.boundaries[4][1], loose);
    REQUIRE(count == (dimension == 0 ? 1 : 2));
    claims.boundaries[4][0].insert(claims.boundaries[4][0].end(), count, loose);
    CHECK_THAT(fault_of(claims), EXACT4_CONTAINS("c0 lists " + claims.name(loose)));
  }
}

TEST_CASE("a cavity or a puncture that its host leaves out is refused", "[certificate]") {
  // The cavity's outside, as a cell of its own.
  Claims claims = shared_case("simplices_nested");
  const Id island = cell_with_volume(claims, Rational(1, 24));
  claims.boundaries[4].emplace_back();
  claims.volumes.emplace_back(0);
  move_cavity(claims, island, 3 - island, 3);
  CHECK_THAT(fault_of(claims), EXACT4_CONTAINS("overlap"));

  claims = shared_case("vertex_in_interior");
  for (Faces& boundary : claims.boundaries[3]) {
    std::erase_if(boundary, [](FaceId entry) { return entry.dimension == 0; });
  }
  CHECK_THAT(fault_of(claims), EXACT4_CONTAINS("no face of dimension 3 in 0:0123 lists v"));
}

TEST_CASE("an overlooked contact and a needless cut are refused", "[certificate]") {
  // The faces of two tetrahedra that lie apart, claimed for two that touch in one new point.
  const Shapes crossing = shared_case("triangles_cross").tetrahedra;
  const Point shift{100, 0, 0, 0};
  std::vector<Point> apart = crossing[1].points();
  for (Point& corner : apart) corner = corner + shift;
  Claims claims = claims_of({crossing[0], Simplex(apart)});
  claims.tetrahedra = crossing;
  for (Point& vertex : claims.vertices) vertex = vertex[0] > 50 ? vertex - shift : vertex;
  CHECK_THAT(fault_of(claims), EXACT4_CONTAINS("a vertex is missing at"));

  // The faces that a point on an edge makes, claimed without that point.
  const Shape single = shared_case("single").tetrahedra[0];
  const Point middle = 0.5 * (single.point(0) + single.point(1));
  claims = claims_of({single, Simplex{middle, middle, middle, middle}});
  claims.tetrahedra = {single};
  for (auto& label : claims.labels[0]) label.resize(1);
  CHECK_THAT(fault_of(claims), EXACT4_CONTAINS("is no face"));
}

TEST_CASE("no change to the faces of a random certificate passes", "[certificate]") {
  Random random(11);
  for (int seed = 0; seed < rounds(40); ++seed) {
    const Claims good = claims_of(
        Scene(Family::grid, seed, {.rank = 4 - seed % 2}).shapes(tetrahedron_form, 2 + seed % 4));
    REQUIRE(fault_of(good) == "none");
    const auto any_id = [&](int dimension) -> Id {
      return random.between(0, good.boundaries[dimension].size() - 1);
    };
    for (int change = 0; change < 25; ++change) {
      const int dimension = random.between(1, 4), lower = random.between(0, dimension - 1);
      if (good.boundaries[dimension].empty() || good.boundaries[lower].empty()) continue;
      const Id id = any_id(dimension), other = any_id(dimension);
      Claims claims = good;
      Faces& boundary = claims.boundaries[dimension][id];
      const std::size_t position = random.between(0, boundary.size() - 1);
      if (change % 5 == 0) {
        claims = without(good, {lower, any_id(lower)});
      } else if (change % 5 == 1) {
        boundary.push_back({lower, any_id(lower)});
      } else if (change % 5 == 2 && id < other) {
        claims = merged(good, dimension, id, other);
      } else {
        if (change % 5 == 3 && id != other)
          claims.boundaries[dimension][other].push_back(boundary[position]);
        erase_at(boundary, position);
      }
      CAPTURE(seed, change);
      // A forger could mend a wrong label, side or volume, so the geometry must give it away.
      CHECK_THAT(fault_of(claims), !EXACT4_CONTAINS("none") && !EXACT4_CONTAINS("wrong"));
    }
  }
}

TEST_CASE("a wrong side and a wrong volume are named", "[certificate]") {
  Claims claims = shared_case("simplex");
  claims.volumes[0] += 0x1p-300;
  CHECK(fault_of(claims) == "c1 has a wrong volume: it is 1/24");
  std::swap(claims.cells_beside[2][0], claims.cells_beside[2][1]);
  CHECK_THAT(fault_of(claims), EXACT4_CONTAINS("w2 names a wrong cell"));
}

}  // namespace
}  // namespace exact4::test
