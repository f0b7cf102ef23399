#include <numeric>

#include <bench/avx2.hpp>
#include <bench/peer/peer.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>

namespace exact4::bench {
namespace {

// The peer answers the first `peer_queries` of the queries.
Figures measure(const std::string& work, const Shapes& objects, const Shapes& queries,
                std::size_t peer_queries, std::optional<double> target) {
  const Index index(objects, {.threads = 1});
  const peer::Searcher searcher(objects);
  const peer::Simplices subset(queries.slice(0, peer_queries));
  std::vector<std::size_t> ours;
  std::vector<std::size_t> theirs;
  const auto seconds = best_seconds(
      {[&] { ours = index.count(queries); }, [&] { theirs = searcher.count(subset); }});
  require_same(ours, theirs);
  if (std::reduce(theirs.begin(), theirs.end()) == 0) throw std::runtime_error("nothing was hit");

  std::string peer_name = "R-tree + Epick_d";
  if (theirs.size() < ours.size()) peer_name += ", first " + std::to_string(theirs.size());
  return {{"count, " + std::to_string(ours.size()) + " " + work, seconds[0] / ours.size(),
           peer_name, seconds[1] / theirs.size(), target}};
}

Figures segments(const std::string& workload, std::size_t count, std::size_t peer_queries,
                 double target) {
  return measure("segments amid `" + workload + "`", generate(workload, usual_size),
                 segments_for(workload, count), peer_queries, target);
}

// Simplices of one dimension, and the workloads that make them.
struct Simplices {
  std::string name;
  std::string small;
  std::string large;
};

const Simplices edges{"segments", "small-segments", "segments"};
const Simplices triangles{"triangles", "small-triangles", "triangles"};
const Simplices tetrahedra{"tetrahedra", "small", "large"};

Row small_row(const Simplices& queries, const Simplices& objects) {
  return {"count/small_" + queries.name + "_amid_" + objects.name, [=] {
            // The size of small simplices follows from their number.
            return measure("small " + queries.name + " amid small " + objects.name,
                           generate(objects.small, usual_size),
                           generate(queries.small, usual_size, 2), usual_size, 3);
          }};
}

Row large_row(const Simplices& queries, const Simplices& objects) {
  return {"count/large_" + queries.name + "_amid_" + objects.name, [=] {
            return measure("large " + queries.name + " amid small " + objects.name,
                           generate(objects.small, usual_size), generate(queries.large, 500), 500,
                           std::nullopt);
          }};
}

const Row rows[] = {
    {"count/segments_amid_small", [] { return segments("small", 20'000, 20'000, 3); }},
    {"count/segments_amid_large", [] { return segments("large", 2'000, 50, 50); }},
    {"count/segments_amid_large_avx2", on_avx2([] { return segments("large", 2'000, 50, 110); })},
    small_row(triangles, triangles),
    small_row(tetrahedra, edges),
    small_row(triangles, tetrahedra),
    small_row(tetrahedra, tetrahedra),
    large_row(triangles, triangles),
    large_row(tetrahedra, edges),
    large_row(triangles, tetrahedra),
    large_row(tetrahedra, tetrahedra),
};

}  // namespace
}  // namespace exact4::bench
