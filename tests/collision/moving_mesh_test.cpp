#include <exact4/collision/moving_mesh.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <set>

#include <exact4/collision/moving_pairs.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/algebra/sturm.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/moving_clusters.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Frames = std::array<Mesh, 2>;
using Random = std::mt19937_64;
using Ids = std::vector<Id>;

Simplex simplex_of(const Mesh& frame, const Ids& ids) {
  std::vector<Point> points;
  for (const Id id : ids) points.push_back(frame.vertices[id]);
  return Simplex(points);
}

bool meet(const Mesh& frame, const Ids& first, const Ids& second) {
  return oracle::meet(Shape(simplex_of(frame, first)), Shape(simplex_of(frame, second)));
}

/// By linear programs: they meet, but neither meets the other's boundary.
bool is_pierced(const Mesh& frame, const Ids& edge, const Ids& face) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto at = [&](Id id) { return frame.vertices[id].to_doubles()[axis]; };
    const auto [low, high] = std::ranges::minmax(face, {}, at);
    if (std::ranges::all_of(edge, [&](Id id) { return at(id) < at(low); }) ||
        std::ranges::all_of(edge, [&](Id id) { return at(id) > at(high); })) {
      return false;
    }
  }
  return meet(frame, edge, face) && !meet(frame, {edge[0]}, face) &&
         !meet(frame, {edge[1]}, face) && !meet(frame, edge, {face[0], face[1]}) &&
         !meet(frame, edge, {face[0], face[2]}) && !meet(frame, edge, {face[1], face[2]});
}

struct Parts {
  explicit Parts(const Mesh& mesh) {
    const std::size_t width = mesh.corners_per_simplex;
    for (std::size_t at = 0; at < mesh.corners.size(); at += width) {
      const std::set<Id> ids(&mesh.corners[at], &mesh.corners[at] + width);
      if (ids.size() == 3) faces.emplace(ids.begin(), ids.end());
      if (ids.size() == 2) rods.emplace(ids.begin(), ids.end());
    }
    for (const Ids& face : faces) {
      edges.insert({{face[0], face[1]}, {face[0], face[2]}, {face[1], face[2]}});
    }
    std::erase_if(rods, [&](const Ids& rod) { return !edges.insert(rod).second; });
  }

  /// Whether every edge at the vertex leads to one of these.
  bool leads_only_to(Id vertex, const Ids& others) const {
    return std::ranges::all_of(edges, [&](const Ids& edge) {
      const bool is_its = edge[0] == vertex || edge[1] == vertex;
      return !is_its || std::ranges::count(others, edge[0] + edge[1] - vertex) > 0;
    });
  }

  std::set<Ids> faces;
  std::set<Ids> edges;
  std::set<Ids> rods;
};

/// Every pair through the pair test or a linear program, with no broad phase.
std::vector<MeshContact> all_contacts(const Frames& frames) {
  const Parts parts(frames[0]);
  std::vector<MeshContact> contacts;
  const auto test = [&](PairKind kind, Ids ids, const Ids& others) {
    if (std::ranges::find_first_of(ids, others) != ids.end()) return;
    if (kind == PairKind::edge_face) {
      if (!is_pierced(frames[0], ids, others)) return;
      return contacts.push_back({kind, {ids[0], ids[1], others[0], others[1]}, 0, others[2]});
    }
    ids.insert(ids.end(), others.begin(), others.end());
    ids.resize(4, others.back());
    const auto at = [&](const Mesh& mesh) {
      const std::vector<Point>& all = mesh.vertices;
      return std::array{all[ids[0]], all[ids[1]], all[ids[2]], all[ids[3]]};
    };
    const PairKind tested = kind == PairKind::edge_edge ? kind : PairKind::vertex_face;
    const auto time = MovingPair(tested, at(frames[0]), at(frames[1])).time_rounded_down();
    if (time) contacts.push_back({kind, {ids[0], ids[1], ids[2], ids[3]}, *time});
  };
  for (const Ids& edge : parts.edges) {
    for (const Ids& other : parts.edges) {
      if (edge < other) test(PairKind::edge_edge, edge, other);
    }
    for (const Ids& face : parts.faces) test(PairKind::edge_face, edge, face);
  }
  for (Id v = 0; v < frames[0].vertices.size(); ++v) {
    for (const Ids& face : parts.faces) test(PairKind::vertex_face, {v}, face);
    for (const Ids& rod : parts.rods) {
      if (parts.leads_only_to(v, rod)) test(PairKind::vertex_edge, {v}, rod);
    }
    for (Id u = 0; u < v && parts.leads_only_to(v, {}); ++u) {
      if (parts.leads_only_to(u, {})) test(PairKind::vertex_vertex, {u}, {v});
    }
  }
  std::ranges::sort(contacts, {}, [](const MeshContact& c) { return std::pair(c.kind, c.ids()); });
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
  std::size_t piercing = 0;
  for (int round = 0; round < rounds(60); ++round) {
    CAPTURE(round);
    Frames frames = grid_soup(random);
    const Point shift{round % 4 == 0 ? 0x1p55 : 0, 0, 0, 0};
    for (Mesh& frame : frames) {
      for (Point& at : frame.vertices) at = scales[round % scales.size()] * (at + shift);
    }
    std::vector<MeshContact> expected = all_contacts(frames);
    require_contacts(MovingMesh(frames[0], frames[1]), expected);
    require_contacts(MovingMesh(frames[0], frames[1], {.device = Device::gpu}), expected);
    found += expected.size();
    piercing +=
        std::erase_if(expected, [](const auto& c) { return c.kind == PairKind::edge_face; });
    require_contacts(MovingMesh(frames[0], frames[1], {.ignore_piercing = true}), expected);
  }
  CHECK_VARIETY((found > 1000 && piercing > 50));
}

/// Vertices with coordinates from 0 to 2; in some scenes they share a plane, or a line.
Frames tiny_grid(Random& random, std::size_t vertices, std::size_t width, const Ids& corners) {
  const int dimension = draw(random, 1, 3);
  Frames frames;
  for (Mesh& frame : frames) {
    frame = {std::vector<Point>(vertices), width, corners};
    const auto along = [&](int axis) { return axis < dimension ? draw(random, 0, 2) : 0; };
    for (Point& at : frame.vertices) at = {along(0), along(1), along(2), 0};
  }
  return frames;
}

TEST_CASE("a moving mesh of rods and particles has the contacts of all its pairs") {
  Random random(7);
  std::map<PairKind, int> found;
  for (int round = 0; round < rounds(150); ++round) {
    CAPTURE(round);
    const std::size_t width = round % 4;
    Ids corners(width * draw(random, 1, 5));
    for (std::size_t at = 0; at < corners.size(); ++at) {
      corners[at] = at % width == 2 && random() % 2 == 0 ? corners[at - 1] : random() % 9;
    }
    const Frames frames = tiny_grid(random, 10, width, corners);
    const MovingMesh mesh(frames[0], frames[1]);
    require_contacts(mesh, all_contacts(frames));
    require_contacts(MovingMesh(frames[0], frames[1], {.device = Device::gpu}), mesh.report());
    for (const MeshContact& contact : mesh.report()) {
      ++found[contact.kind];
      REQUIRE(mesh.pair(contact).time_rounded_down() == contact.time);
    }
  }
  CHECK_VARIETY((found[PairKind::vertex_edge] > 100 && found[PairKind::vertex_vertex] > 100));
}

TEST_CASE("a moving mesh has a contact by the time that any two of its simplices meet") {
  Random random(8);
  Tally tally;
  for (int round = 0; round < rounds(900); ++round) {
    CAPTURE(round);
    const Id split = 1 + round % 3;
    const Id count = split + 1 + round / 3 % 3;
    const Ids first{0, split / 2, split - 1};
    const Ids second{split, (split + count) / 2, count - 1};
    const Frames frames =
        tiny_grid(random, count, 3, {0, first[1], first[2], split, second[1], second[2]});
    const std::optional<double> time = MovingMesh(frames[0], frames[1]).first();
    Mesh now = frames[0];
    for (const double t : {0.0, 0.25, 0.5, 1.0}) {
      for (Id id = 0; id < count; ++id) {
        now.vertices[id] = (1 - t) * frames[0].vertices[id] + t * frames[1].vertices[id];
      }
      if (meet(now, first, second)) REQUIRE(time.value_or(2) <= t);
      if (t == 0 && time == 0) REQUIRE(meet(now, first, second));
    }
    tally.add(time.has_value());
  }
  CHECK_VARIETY(tally.rarer_share() > 0.2);
}

TEST_CASE("a moving mesh finds what meets a simplex to which it is tied") {
  const auto report = [](const std::vector<Point>& resting, const Point& from, const Point& to,
                         const Ids& corners) {
    Frames frames{Mesh{resting, 3, corners}, Mesh{resting, 3, corners}};
    frames[0].vertices.push_back(from);
    frames[1].vertices.push_back(to);
    return MovingMesh(frames[0], frames[1]).report();
  };
  using Contacts = std::vector<MeshContact>;
  const std::vector<Point> face{{0, 0, 0, 0}, {4, 0, 0, 0}, {0, 4, 0, 0}};
  // A short rod and a long one swing through the face; then the end of a strand folds back.
  CHECK((report(face, {1, 1, 1, 0}, {1, 1, -1, 0}, {0, 1, 2, 0, 3, 3}) ==
         Contacts{{PairKind::vertex_face, {3, 0, 1, 2}, 0.5}}));
  CHECK((report(face, {5, 5, 1, 0}, {5, 5, -1, 0}, {0, 1, 2, 0, 3, 3}) ==
         Contacts{{PairKind::edge_edge, {0, 3, 1, 2}, 0.5}}));
  CHECK((report(face, {1, 0, 1, 0}, {1, 0, -1, 0}, {0, 1, 1, 1, 3, 3}) ==
         Contacts{{PairKind::vertex_edge, {3, 0, 1, 1}, 0.5}}));

  // Two triangles with one common vertex cross.
  const Mesh crossed{
      {face[0], face[1], face[2], {1, 1, 1, 0}, {1, 1, -3, 0}}, 3, {0, 1, 2, 0, 3, 4}};
  const MovingMesh mesh(crossed, crossed);
  require_contacts(mesh, {{PairKind::edge_face, {3, 4, 0, 1}, 0, 2}});
  CHECK(mesh.report()[0].ids() == Ids{3, 4, 0, 1, 2});
  const Impact impact = mesh.pair(mesh.report()[0]).impact().value();
  CHECK((impact.time == 0 && impact.weights[1] == Rational(1, 2) && impact.weights[3] == 0.25));
  CHECK_THROWS_AS(mesh.pair({PairKind::edge_face, {1, 2, 0, 3}, 0, 4}), ArgumentError);
  CHECK_THROWS_AS(MovingPair(PairKind::edge_face, std::array<double, 24>{}), ArgumentError);
}

TEST_CASE("clusters of a moving mesh cost the same work, however far apart they are") {
  const auto work_of = [](const MovingMesh& mesh) {
    return mesh.statistics().nodes_visited + mesh.statistics().pair_tests;
  };
  for (const ClusterLayout& layout : cluster_layouts()) {
    const Frames twin = sheet_clusters(layout, 200, 2000);
    const MovingMesh near(twin[0], twin[1]);
    const std::vector<MeshContact> expected = near.report();
    REQUIRE(expected.size() > 50);
    for (const double distance : {1e5, 1e7, 1e14}) {
      CAPTURE(layout.name, distance);
      const Frames frames = sheet_clusters(layout, distance, 2000);
      const MovingMesh far(frames[0], frames[1]);
      REQUIRE((far.report() == expected));
      CHECK(work_of(far) < 3 * work_of(near) / 2);
    }
  }
}

TEST_CASE("a moving mesh has the same contacts with any threads, instruction set and mode") {
  Random random(2);
  Frames frames = rough_sheets(8, random);
  // Stretched to two far clusters, the sheets make the boxes doubles.
  if (GENERATE(false, true)) {
    for (Mesh& frame : frames) {
      for (std::size_t id = 0; id < frame.vertices.size(); ++id) {
        if (id % 8 >= 5) frame.vertices[id] = frame.vertices[id] + Point{1e9, 0, 0, 0};
      }
    }
  }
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
  require_contacts({loose, loose}, {{PairKind::vertex_vertex, {0, 1, 1, 1}, 0}});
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
  CHECK(contact_times_within(pairs, 0, 2, {}, Device::gpu).times == expected);
  CHECK(contact_times_within(pairs, 0.5, 2, {}, Device::gpu).times ==
        contact_times_within(pairs, 0.5).times);
}

}  // namespace
}  // namespace exact4::test
