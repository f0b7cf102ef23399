// Input in which no coordinate is a double, against the same rounded to doubles.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include <bench/peer/peer.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>

namespace exact4::bench {
namespace {

constexpr std::size_t path_count = 20'000;

struct Twins {
  Shapes rational;
  Shapes rounded;
};

// Each coordinate moves to a fraction nearby, with an odd denominator of nine digits of its own.
Twins twins_of(const Shapes& shapes, std::mt19937_64& random) {
  const auto fraction_near = [&](double value) {
    for (;;) {
      const auto denominator = static_cast<double>((100'000'000 + random() % 900'000'000) | 1);
      Rational fraction(std::floor(value * denominator) + static_cast<double>(random() % 2),
                        denominator);
      if (!fraction.is_double()) return fraction;
    }
  };
  Shapes rational;
  std::vector<Point> points;
  const std::span<const double> x = shapes.to_doubles();
  for (std::size_t at = 0; at < x.size(); at += 4) {
    points.push_back(Point{fraction_near(x[at]), fraction_near(x[at + 1]), fraction_near(x[at + 2]),
                           fraction_near(x[at + 3])});
    if (points.size() == shapes.points_per_shape())
      rational.push_back(Shape(shapes.kind(), std::exchange(points, {})));
  }
  const std::span<const double> nearest = rational.to_doubles();
  Shapes rounded(shapes.points_per_shape(), {nearest.begin(), nearest.end()}, shapes.kind());
  return {std::move(rational), std::move(rounded)};
}

// Few random segments meet anything, and only a hit needs an exact parameter.
Shapes rays_at_centres(const Shapes& tetrahedra) {
  const Shapes origins = generate("points", path_count);
  Shapes rays;
  for (std::size_t id = 0; id < path_count; ++id) {
    const std::vector<Point> corners = tetrahedra[id].points();
    rays.push_back(
        Ray(origins[id].point(0), 0.25 * (corners[0] + corners[1] + corners[2] + corners[3])));
  }
  return rays;
}

Figure beside_rounded(const std::string& work, const std::vector<double>& seconds,
                      std::size_t count) {
  return {work, seconds[0] / count, "rounded to doubles", seconds[1] / count, 5, Goal::overhead};
}

// An index takes its objects over, so the copy that each round needs is made in a turn of its own.
Figure building(const Twins& objects) {
  Shapes copy;
  std::optional<Index> index;
  const auto prepare = [&](const Shapes& shapes) {
    index.reset();
    copy = shapes;
  };
  const auto build = [&] {
    index.emplace(std::move(copy), IndexOptions{.engine = Engine::bvh, .threads = 1});
  };
  const auto seconds = best_seconds(
      {[&] { prepare(objects.rational); }, build, [&] { prepare(objects.rounded); }, build});
  return beside_rounded("BVH build, rational `small`", {seconds[1], seconds[3]}, 1);
}

/// Rounding changes no hit of generic input, so the peer's answers hold for both sides.
class Comparison {
 public:
  explicit Comparison(Twins objects)
      : peer_(objects.rounded),
        rational_(std::move(objects.rational), {.threads = 1}),
        rounded_(std::move(objects.rounded), {.threads = 1}) {}

  Figure count(const std::string& name, const Twins& queries) const {
    std::array<std::vector<std::size_t>, 2> counts;
    const auto seconds = best_seconds({[&] { counts[0] = rational_.count(queries.rational); },
                                       [&] { counts[1] = rounded_.count(queries.rounded); }});
    require_same(counts[1], peer_.count(peer::Simplices(queries.rounded)));
    require_same(counts[0], counts[1]);
    return beside_rounded("count, rational " + name, seconds, counts[0].size());
  }

  Figure first_hit(const std::string& name, const Twins& paths) const {
    std::array<std::vector<std::optional<Hit>>, 2> hits;
    const auto seconds = best_seconds({[&] { hits[0] = rational_.first_hit(paths.rational); },
                                       [&] { hits[1] = rounded_.first_hit(paths.rounded); }});
    std::vector<std::optional<Hit>> theirs =
        peer_.first_hits(peer::Simplices(paths.rounded)).converted();
    for (std::size_t path = 0; path < theirs.size(); ++path) {
      std::optional<Hit>& hit = theirs[path];
      if (hit && paths.rounded.kind() != ShapeKind::ray && hit->parameter > 1) hit.reset();
      std::optional<Hit>& ours = hits[0][path];
      if (hit && ours && std::abs((ours->parameter - hit->parameter).to_double()) < 1e-9)
        ours->parameter = hit->parameter;
    }
    require_same(hits[0], theirs);
    require_same(hits[1], theirs);
    const std::size_t found = theirs.size() - std::ranges::count(theirs, std::optional<Hit>());
    return beside_rounded("first hit, rational " + name + ", " + std::to_string(found) + " of " +
                              std::to_string(theirs.size()) + " hit",
                          seconds, theirs.size());
  }

 private:
  peer::Searcher peer_;
  Index rational_;
  Index rounded_;
};

Figures measure() {
  std::mt19937_64 random(1);
  Twins objects = twins_of(generate("small", usual_size), random);
  const Twins segments = twins_of(generate("segments", path_count), random);
  const Twins rays = twins_of(rays_at_centres(objects.rounded), random);
  const Twins triangles = twins_of(generate("small-triangles", usual_size, 2), random);
  const Figure build = building(objects);
  const Comparison comparison(std::move(objects));
  return {build, comparison.count("segments", segments),
          comparison.count("small triangles", triangles),
          comparison.first_hit("segments", segments), comparison.first_hit("aimed rays", rays)};
}

const Row row("rational/small", measure);

}  // namespace
}  // namespace exact4::bench
