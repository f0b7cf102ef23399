#include <tests/support/catch.hpp>

#include <functional>
#include <map>

#include <exact4/collision/frames.hpp>
#include <exact4/io/certificate.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/write.hpp>
#include <exact4/judge/mistakes.hpp>
#include <exact4/kernel/interrupt.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/slice.hpp>
#include <exact4/solids/triangulate.hpp>
#include <exact4/solids/volume.hpp>
#include <tests/support/scratch.hpp>

namespace exact4 {
namespace {

struct Cancelled {};

/// Runs the work, and cancels it at this poll unless that is 0. Returns how often it polled.
int polls_of(const std::function<void()>& work, int fatal_poll = 0) {
  int polls = 0;
  const InterruptScope scope([&] {
    if (++polls == fatal_poll) throw Cancelled();
  });
  work();
  return polls;
}

/// Each kind of work on an input of about `size` simplices.
std::map<std::string, int> polls_by_work(std::size_t size) {
  const Mesh closed = duoprism(3, size / 12);
  const Mesh pentatopes = to_mesh(generate("small-pentatopes", size));
  const Transform thirds = Transform::scaling(Rational(1) / 3);
  const Mesh rational = thirds(pentatopes);
  const Shapes tetrahedra = generate("small", size);
  const std::vector<Mesh> frames(2, to_3d(to_mesh(generate("triangles", size)), {{0, 0, 0, 1}, 0}));
  Polytope polytope{frames[0].vertices, {}, {}};
  for (std::uint32_t at = 0; at < 3 * size; at += 3) polytope.faces.push_back({at, at + 1, at + 2});
  const Slicer slicer(closed, {.threads = 1});
  const Index index(Shapes{Point()}, {.engine = Engine::scan, .threads = 1});
  const std::vector<bool> all_wrong(size / 100, true);
  const test::Scratch scratch;
  write_simplices(scratch.path("table.txt"), tetrahedra);
  write_certificate(scratch.path("proof"), Arrangement(to_shapes(closed)));

  const std::map<std::string, std::function<void()>> works{
      {"to_mesh", [&] { to_mesh(tetrahedra); }},
      {"to_shapes", [&] { to_shapes(rational); }},
      {"transform", [&] { thirds(pentatopes); }},
      {"is_closed", [&] { is_closed(closed); }},
      {"is_oriented", [&] { is_oriented(pentatopes); }},
      {"boundary", [&] { boundary(pentatopes); }},
      {"skeleton", [&] { skeleton(closed, 1); }},
      {"orient", [&] { orient(closed); }},
      {"volume", [&] { volume(closed, 1); }},
      {"winding_volume", [&] { winding_volume(closed); }},
      {"triangulate", [&] { triangulate(polytope); }},
      {"workload", [&] { generate("small", size); }},
      {"duoprism", [&] { duoprism(3, size / 12); }},
      {"sweep", [&] { sweep(frames); }},
      {"slice",
       [&] {
         slicer({{1, 0, 0, 0}, 0});
       }},
      {"find_mistakes", [&] { find_mistakes(index, tetrahedra.slice(0, size / 100), all_wrong); }},
      {"read_simplices", [&] { read_simplices(scratch.path("table.txt"), {.threads = 1}); }},
      {"write_simplices",
       [&] { write_simplices(scratch.path("copy.txt"), tetrahedra, {.threads = 1}); }},
      {"read_arrangement", [&] { read_arrangement(scratch.path("proof"), {.threads = 1}); }},
  };
  std::map<std::string, int> polls;
  for (const auto& [name, work] : works) {
    INFO(name);
    CHECK_THROWS_AS(polls_of(work, 1), Cancelled);
    CHECK(scratch.names().size() == 2);  // A cancelled write leaves no file.
    polls[name] = polls_of(work);
    CHECK_THROWS_AS(polls_of(work, polls[name]), Cancelled);
  }
  return polls;
}

TEST_CASE("work on a whole mesh or file can be cancelled, more often as it grows") {
  const std::map<std::string, int> small = polls_by_work(600);
  for (const auto& entry : polls_by_work(2400)) {
    INFO(entry.first);
    CHECK(entry.second >= 2 * small.at(entry.first));
  }
}

}  // namespace
}  // namespace exact4
