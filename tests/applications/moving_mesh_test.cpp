#include <exact4/applications/moving_mesh.hpp>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include <exact4/applications/moving_pairs.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/algebra/sturm.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Frames = std::array<Mesh, 2>;
using Random = std::mt19937_64;

/// Every pair through the pair test, with no broad phase.
std::vector<MeshContact> all_contacts(const Frames& frames) {
  std::set<std::array<Id, 3>> faces;
  std::set<std::array<Id, 2>> edges;
  for (auto corner = frames[0].corners.begin(); corner != frames[0].corners.end(); corner += 3) {
    std::array face{corner[0], corner[1], corner[2]};
    std::ranges::sort(face);
    faces.insert(face);
    edges.insert({{face[0], face[1]}, {face[0], face[2]}, {face[1], face[2]}});
  }
  std::erase_if(edges, [](const auto& edge) { return edge[0] == edge[1]; });
  std::vector<MeshContact> contacts;
  const auto test = [&](PairKind kind, const std::array<Id, 4>& ids) {
    const auto at = [&](const Mesh& mesh) {
      const std::vector<Point>& all = mesh.vertices;
      return std::array{all[ids[0]], all[ids[1]], all[ids[2]], all[ids[3]]};
    };
    const auto time = MovingPair(kind, at(frames[0]), at(frames[1])).time_rounded_down();
    if (time) contacts.push_back({kind, ids, *time});
  };
  for (const auto& [a0, a1] : edges) {
    for (const auto& [b0, b1] : edges) {
      if (a0 < b0 && a1 != b0 && a1 != b1) test(PairKind::edge_edge, {a0, a1, b0, b1});
    }
  }
  for (Id v = 0; v < frames[0].vertices.size(); ++v) {
    for (const auto& [f0, f1, f2] : faces) {
      if (v != f0 && v != f1 && v != f2) test(PairKind::vertex_face, {v, f0, f1, f2});
    }
  }
  return contacts;
}

void require_contacts(const MovingMesh& mesh, const std::vector<MeshContact>& expected) {
  REQUIRE((mesh.report() == expected));
  REQUIRE(mesh.count() == expected.size());
  REQUIRE(mesh.detect() == !expected.empty());
  std::optional<double> least;
  for (const MeshContact& contact : expected) least = std::min(least.value_or(1), contact.time);
  REQUIRE(mesh.first() == least);
}

/// Triangles on a small grid; some repeat a vertex, or each other.
Frames grid_soup(Random& random) {
  Frames frames;
  const int vertices = draw(random, 4, 16);
  const int height = draw(random, 0, 3);
  for (int i = 3 * draw(random, 1, 14); i > 0; --i)
    frames[0].corners.push_back(random() % vertices);
  frames[0].corners_per_simplex = 3;
  frames[1] = frames[0];
  for (Mesh& frame : frames) {
    for (int i = 0; i < vertices; ++i) {
      frame.vertices.push_back(
          {draw(random, -3, 3), draw(random, -3, 3), draw(random, 0, height), 0});
    }
  }
  return frames;
}

/// Two square sheets. place(sheet, time, x, y) gives their vertices.
template <class Place>
Frames two_sheets(Id side, const Place& place) {
  Frames frames;
  for (int time = 0; time < 2; ++time) {
    Mesh& frame = frames[time];
    frame.corners_per_simplex = 3;
    for (Id id = 0; id < 2 * side * side; ++id) {
      const Id x = id % side;
      const Id y = id / side % side;
      frame.vertices.push_back(place(id / side / side, time, x, y));
      if (x == 0 || y == 0) continue;
      frame.corners.insert(frame.corners.end(),
                           {id, id - 1, id - side, id - 1, id - side - 1, id - side});
    }
  }
  return frames;
}

/// One sheet falls through the other, sliding as it goes.
Frames rough_sheets(Id side, Random& random) {
  return two_sheets(side, [&](Id sheet, int time, Id x, Id y) {
    const auto noise = [&] { return draw(random, -300, 300) / 1000.0; };
    return Point{x + 2.0 * sheet * time + noise(), y + noise(), sheet * (1 - 2.0 * time) + noise(),
                 0};
  });
}

TEST_CASE("a moving mesh has the contacts of all its pairs, at any scale") {
  const std::array<Rational, 6> scales{1, Rational(1, 3), 5e-324, 0x1p1022, two_to(1100), 0x1p-140};
  Random random(1);
  std::size_t found = 0;
  for (int round = 0; round < rounds(90); ++round) {
    CAPTURE(round);
    Frames frames = grid_soup(random);
    const Point shift{round % 4 == 0 ? 0x1p55 : 0, 0, 0, 0};
    for (Mesh& frame : frames) {
      for (Point& at : frame.vertices) at = scales[round % scales.size()] * (at + shift);
    }
    const std::vector<MeshContact> expected = all_contacts(frames);
    require_contacts(MovingMesh(frames[0], frames[1]), expected);
    found += expected.size();
  }
  CHECK_VARIETY(found > 1000);
}

TEST_CASE("a moving mesh has the same contacts with any threads, instruction set and mode") {
  Random random(2);
  Frames frames = rough_sheets(8, random);
  // These leave the range of the broad phase's floats.
  frames[0].vertices[70] = {3, 3, 1e200, 0};
  frames[1].vertices[100] = {-1e60, 4, -1e60, 0};
  const std::vector<MeshContact> expected = all_contacts(frames);
  REQUIRE(expected.size() > 200);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    for (const unsigned threads : {1, 2})
      require_contacts({frames[0], frames[1], threads}, expected);
  }
  for (const FloatMode& mode : all_float_modes()) {
    const FloatModeScope scope(mode);
    require_contacts({frames[0], frames[1]}, expected);
    REQUIRE(scope.is_intact());
  }
}

TEST_CASE("boxes that touch for an instant lose no contact") {
  for (const int speed : {1, 3, 7, 49}) {
    // Flat sheets meet at time 1 / speed, vertex on vertex.
    const Frames frames = two_sheets(4, [&](Id sheet, int time, Id x, Id y) {
      const int away = static_cast<int>(sheet) * (1 - speed * time);
      return Point{x + 5.0 * away, y - 3.0 * away, away, 0};
    });
    const MovingMesh mesh(frames[0], frames[1]);
    require_contacts(mesh, all_contacts(frames));
    const MeshContact contact = mesh.report().at(0);
    CHECK(mesh.pair(contact).time() == Algebraic(Rational(1, speed)));
  }
}

TEST_CASE("the broad phase prunes, whatever the common motion, and first prunes more") {
  Random random(3);
  Frames frames = rough_sheets(50, random);
  for (Point& at : frames[1].vertices) {
    const auto [x, y, z, w] = at.to_doubles();
    at = {x + 1e7, y + 1e7, z + 1e7, w};
  }
  const MovingMesh mesh(frames[0], frames[1], 1);
  const std::vector<MeshContact> contacts = mesh.report();
  const Statistics all = mesh.statistics();
  CHECK(contacts.size() > 10'000);
  CHECK(all.pair_tests < 20 * contacts.size());
  CHECK(all.exact_fallbacks < contacts.size() / 100);
  CHECK(mesh.first() == std::ranges::min(contacts, {}, &MeshContact::time).time);
  CHECK(mesh.statistics().pair_tests - all.pair_tests < all.pair_tests / 2);
}

TEST_CASE("a moving mesh reports progress, and can be cancelled") {
  Random random(4);
  const Frames frames = rough_sheets(20, random);
  const MovingMesh mesh(frames[0], frames[1]);
  std::vector<double> shares;
  mesh.count([&](std::size_t done, std::size_t total) { shares.push_back(1.0 * done / total); });
  CHECK(shares.size() > 2);
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == 1);
  CHECK_THROWS_AS(mesh.report([](std::size_t, std::size_t) { throw LimitError("stop"); }),
                  LimitError);
}

TEST_CASE("a moving mesh may be empty, but its frames must match") {
  require_contacts({Mesh(), Mesh()}, {});
  const Mesh loose{{Point(), Point()}, 0, {}};
  require_contacts({loose, loose}, {});
  Random random(5);
  Frames frames = rough_sheets(2, random);
  const MovingMesh mesh(frames[0], frames[1]);
  CHECK_THROWS_AS(mesh.pair({PairKind::edge_edge, {0, 1, 2, 8}, 0}), ArgumentError);
  frames[1].corners[0] = 0;
  CHECK_THROWS_WITH(MovingMesh(frames[0], frames[1]),
                    EXACT4_CONTAINS("frame 1: the frames do not match"));
  frames[0].corners[0] = 8;
  CHECK_THROWS_AS(MovingMesh(frames[0], frames[0]), ArgumentError);
}

TEST_CASE("a batch of moving pairs has the times of each") {
  Random random(6);
  std::vector<MovingPair> pairs;
  std::vector<std::optional<double>> expected;
  for (int round = 0; round < 1500; ++round) {
    std::array<double, 24> at;
    for (double& value : at) value = draw(random, 0, 3);
    expected.push_back(pairs.emplace_back(PairKind::edge_edge, at).time_rounded_down());
  }
  const ContactTimes found = contact_times(pairs, 2);
  CHECK(found.times == expected);
  CHECK(found.statistics.pair_tests == pairs.size());
}

}  // namespace
}  // namespace exact4::test
