// Input that is hard for a tree or a filter, beside a twin that differs in one harmless respect.
#include <cmath>
#include <cstdint>
#include <numbers>
#include <string>
#include <vector>

#include <bench/row.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::bench {
namespace {

/// Copies of the shapes, so far apart along x, or along a diagonal.
Shapes spread_out(const Shapes& shapes, int clusters, double distance, bool is_diagonal) {
  std::vector<double> all;
  for (int cluster = 0; cluster < clusters; ++cluster) {
    for (const double coordinate : shapes.to_doubles())
      all.push_back(coordinate + (is_diagonal || all.size() % 4 == 0 ? cluster * distance : 0));
  }
  return {shapes.points_per_shape(), std::move(all)};
}

/// Coordinates on a grid of 2^-16, so that moving them far away rounds nothing.
Shapes coarse(const std::string& workload, std::size_t count) {
  const Shapes shapes = generate(workload, count);
  std::vector<double> all;
  for (const double x : shapes.to_doubles()) all.push_back(std::round(x * 0x1p16) * 0x1p-16);
  return {shapes.points_per_shape(), std::move(all)};
}

struct Clusters {
  std::string objects;
  /// Empty for the pairs of the objects.
  std::string queries;
  std::size_t size;
  int count;
  double distance;
  bool is_diagonal;
};

Figure measure(const Clusters& clusters) {
  const auto job = [&](double distance, std::vector<std::size_t>& answers) {
    const auto spread = [&](const std::string& name, std::size_t size) {
      return spread_out(coarse(name, size), clusters.count, distance, clusters.is_diagonal);
    };
    return [objects = spread(clusters.objects, clusters.size),
            queries = clusters.queries.empty() ? Shapes() : spread(clusters.queries, clusters.size),
            &answers] {
      const Index index(objects, {.threads = 1});
      answers = queries.empty() ? std::vector<std::size_t>{Pairs::within(index).count()}
                                : index.count(queries);
    };
  };
  std::vector<std::size_t> far;
  std::vector<std::size_t> near;
  const std::vector<double> seconds =
      best_seconds({job(clusters.distance, far), job(16, near)}, Clock::processor);
  require_same(far, near);
  return {(clusters.queries.empty() ? "pairs of `" : "`" + clusters.queries + "` amid `") +
              clusters.objects + "`, " + std::to_string(clusters.count) + " clusters of " +
              std::to_string(clusters.size) + ", 10^" +
              std::to_string(std::lround(std::log10(clusters.distance))) + " apart" +
              (clusters.is_diagonal ? " on a diagonal" : " on x"),
          seconds[0],
          "16 apart",
          seconds[1],
          3,
          Goal::overhead};
}

const Row clusters_row("cliffs/clusters", [] {
  Figures figures;
  for (const Clusters& clusters :
       std::vector<Clusters>{{"small", "small-segments", 50'000, 2, 1e7, false},
                             {"small", "small-segments", 50'000, 2, 1e10, true},
                             {"small", "small-segments", 100, 1000, 1e7, true},
                             {"large", "segments", 5'000, 2, 1e7, true},
                             {"sheets", "segments", 5'000, 2, 1e7, false},
                             {"small", "", 20'000, 2, 1e7, false},
                             {"small", "", 20'000, 2, 1e10, true},
                             {"small", "", 100, 400, 1e7, true}}) {
    figures.push_back(measure(clusters));
  }
  return figures;
});

Figure measure_after_misses(const std::string& workload, const std::string& segments) {
  const Shapes objects = generate(workload, 1 << 16);
  const Shapes queries = generate(segments, 10'000);
  const Shapes misses =
      spread_out(generate(segments, 100'000), 2, 100, true).slice(100'000, 100'000);
  std::vector<std::size_t> used;
  std::vector<std::size_t> fresh;
  const std::vector<double> seconds = best_seconds({[&] {
                                                      const Index index(objects, {.threads = 1});
                                                      index.count(misses);
                                                      used = index.count(queries);
                                                    },
                                                    [&] {
                                                      const Index index(objects, {.threads = 1});
                                                      fresh = index.count(queries);
                                                      index.count(misses);
                                                    }},
                                                   Clock::processor);
  require_same(used, fresh);
  return {"10^5 segments that miss `" + workload + "`, then 10^4 amid it",
          seconds[0],
          "the other order",
          seconds[1],
          3,
          Goal::overhead};
}

const Row misses_row("cliffs/first batch", [] {
  return Figures{measure_after_misses("layers", "short-segments"),
                 measure_after_misses("sheets", "segments"),
                 measure_after_misses("needles", "segments")};
});

Point on_circle(std::size_t step, std::size_t steps) {
  const double angle =
      2 * std::numbers::pi * static_cast<double>(step % steps) / static_cast<double>(steps);
  return {std::cos(angle), std::sin(angle), 0, 0};
}

/// Triangles: a cone with its base, each a fan of this many.
Shapes capped_cone(std::size_t valence) {
  Shapes triangles;
  for (const Point& apex : {Point{0, 0, 1, 0}, Point{}}) {
    for (std::size_t step = 0; step < valence; ++step)
      triangles.push_back(Simplex{apex, on_circle(step, valence), on_circle(step + 1, valence)});
  }
  return triangles;
}

Shapes round_an_edge(std::size_t valence) {
  Shapes tetrahedra;
  for (std::size_t step = 0; step < valence; ++step) {
    tetrahedra.push_back(Simplex{Point{0, 0, 1, 0}, Point{0, 0, 0, 1}, on_circle(step, valence),
                                 on_circle(step + 1, valence)});
  }
  return tetrahedra;
}

/// Tetrahedra from one apex to the triangles of a square grid.
Shapes pyramid(std::size_t valence) {
  const auto side = static_cast<int>(std::lround(std::sqrt(static_cast<double>(valence) / 2)));
  const Point apex{side / 2.0, side / 2.0, side, side};
  Shapes tetrahedra;
  for (int x = 0; x < side; ++x) {
    for (int y = 0; y < side; ++y) {
      for (const Point& corner : {Point{x + 1, y, 0, 0}, Point{x, y + 1, 0, 0}})
        tetrahedra.push_back(Simplex{apex, Point{x, y, 0, 0}, corner, Point{x + 1, y + 1, 0, 0}});
    }
  }
  return tetrahedra;
}

Figure measure_valence(const std::string& name, Shapes (*cone)(std::size_t)) {
  const auto job = [](Shapes simplices) {
    return [simplices = std::move(simplices)] {
      require_same<std::uint64_t>({Pairs::improper(Index(simplices, {.threads = 1})).count()}, {0});
    };
  };
  const std::vector<double> seconds =
      best_seconds({job(cone(8'000)), job(cone(800))}, Clock::processor);
  return {"improper pairs of " + name + ", valence 8,000",
          seconds[0],
          "valence 800",
          seconds[1],
          20,
          Goal::overhead};
}

const Row valence_row("cliffs/valence", [] {
  return Figures{measure_valence("a cone of triangles and its base", capped_cone),
                 measure_valence("tetrahedra round an edge", round_an_edge),
                 measure_valence("a pyramid of tetrahedra", pyramid)};
});

}  // namespace
}  // namespace exact4::bench
