// A grid mesh queried along its own edges, against the same with every vertex moved a little.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include <bench/peer/peer.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/kernel/mesh.hpp>

namespace exact4::bench {
namespace {

constexpr int side = 8;
constexpr std::uint32_t vertex_count = (side + 1) * (side + 1) * (side + 1) * (side + 1);

using Node = std::array<int, 4>;
using Place = std::function<Rational(int)>;

Node node_of(std::uint32_t vertex) {
  Node node{};
  for (int& index : node) {
    index = static_cast<int>(vertex % (side + 1));
    vertex /= side + 1;
  }
  return node;
}

std::uint32_t vertex_of(const Node& node) {
  return node[0] + (side + 1) * (node[1] + (side + 1) * (node[2] + (side + 1) * node[3]));
}

/// One step along each axis in the set.
Node stepped(Node node, unsigned axes) {
  for (int axis = 0; axis < 4; ++axis) node[axis] += static_cast<int>(axes >> axis & 1);
  return node;
}

bool is_inside(const Node& node) { return std::ranges::max(node) <= side; }

Point point_at(const Node& node, const Place& place) {
  return {place(node[0]), place(node[1]), place(node[2]), place(node[3])};
}

// A tetrahedron of Kuhn's triangulation is a walk of three steps, along disjoint sets of axes.
Mesh kuhn_tetrahedra(const Place& place) {
  Mesh mesh{{}, 4, {}};
  for (std::uint32_t vertex = 0; vertex < vertex_count; ++vertex) {
    const Node node = node_of(vertex);
    mesh.vertices.push_back(point_at(node, place));
    for (unsigned all = 1; all < 16; ++all) {
      if (!is_inside(stepped(node, all))) continue;
      for (unsigned two = (all - 1) & all; two != 0; two = (two - 1) & all) {
        for (unsigned one = (two - 1) & two; one != 0; one = (one - 1) & two) {
          for (const unsigned axes : {0U, one, two, all})
            mesh.corners.push_back(vertex_of(stepped(node, axes)));
        }
      }
    }
  }
  return mesh;
}

struct Path {
  Node from;
  Node to;
  /// The vertices on it, in order, if it runs along edges.
  std::vector<std::uint32_t> vertices;
};

Node draw_node(std::mt19937_64& random) { return node_of(random() % vertex_count); }

Path draw_edge(std::mt19937_64& random) {
  for (;;) {
    Node from = draw_node(random);
    Node to = stepped(from, 1 + random() % 15);
    if (!is_inside(to)) continue;
    if (random() % 2 == 0) std::swap(from, to);
    return {from, to, {vertex_of(from), vertex_of(to)}};
  }
}

Path draw_line(std::mt19937_64& random) {
  Node node = draw_node(random);
  Path line{node, node, {}};
  const std::size_t axis = random() % 4;
  const bool rises = random() % 2 == 0;
  line.from[axis] = rises ? -1 : side + 1;
  line.to[axis] = rises ? side + 1 : -1;
  for (int step = 0; step <= side; ++step) {
    node[axis] = rises ? step : side - step;
    line.vertices.push_back(vertex_of(node));
  }
  return line;
}

Path draw_chord(std::mt19937_64& random) { return {draw_node(random), draw_node(random), {}}; }

/// A mesh on the grid, and its generic twin.
class Grid {
 public:
  explicit Grid(Place place)
      : place_(std::move(place)),
        mesh_(kuhn_tetrahedra(place_)),
        index_(mesh_, {.threads = 1}),
        twin_(moved(mesh_), {.threads = 1}),
        twin_peer_(twin_.objects()),
        stars_(vertex_count) {
    for (std::size_t at = 0; at < mesh_.corners.size(); ++at)
      stars_[mesh_.corners[at]].push_back(static_cast<Id>(at / 4));
  }

  Figures along_edges(const std::string& name, std::size_t count, Path (*draw)(std::mt19937_64&),
                      ShapeKind kind) {
    const Queries queries = draw_queries(count, draw, kind);
    std::array<std::vector<std::size_t>, 2> counts;
    std::array<std::vector<std::optional<Hit>>, 2> hits;
    const auto seconds = best_seconds({[&] { counts[0] = index_.count(queries.exact); },
                                       [&] { counts[1] = twin_.count(queries.moved); },
                                       [&] { hits[0] = index_.first_hit(queries.exact); },
                                       [&] { hits[1] = twin_.first_hit(queries.moved); }});
    std::vector<std::size_t> true_counts;
    std::vector<std::optional<Hit>> true_hits;
    for (const Path& path : queries.paths) {
      true_counts.push_back(count_along(path));
      true_hits.emplace_back(first_along(path));
    }
    require_same(counts[0], true_counts);
    require_same(hits[0], true_hits);

    // The peer counts for segments and shoots rays. Each of our rays ends outside the grid.
    const peer::Simplices peer_queries(queries.moved);
    std::vector<std::optional<Hit>> peer_hits = twin_peer_.first_hits(peer_queries).converted();
    for (std::optional<Hit>& hit : peer_hits) {
      if (hit && hit->parameter > 1) hit.reset();
    }
    require_same(counts[1], twin_peer_.count(peer_queries));
    require_same(hits[1], peer_hits);
    return {
        counting(name, counts, seconds, 5),
        {"first hit, " + name, seconds[2] / count, "moved", seconds[3] / count, 5, Goal::overhead}};
  }

  Figure chords(const std::string& name) {
    const Queries queries = draw_queries(100, draw_chord, ShapeKind::simplex);
    std::array<std::vector<std::size_t>, 2> counts;
    const auto seconds = best_seconds({[&] { counts[0] = index_.count(queries.exact); },
                                       [&] { counts[1] = twin_.count(queries.moved); }});
    require_same(counts[1], twin_peer_.count(peer::Simplices(queries.moved)));

    // The peer takes only doubles, and is slow here. A rational grid is the integer one, scaled.
    const Place in_doubles =
        index_.objects().is_double() ? place_ : [](int index) { return Rational(index); };
    Shapes few;
    for (const Path& path : std::span(queries.paths).first(10))
      few.push_back(Simplex{point_at(path.from, in_doubles), point_at(path.to, in_doubles)});
    require_same(
        counts[0],
        peer::Searcher(to_shapes(kuhn_tetrahedra(in_doubles))).count(peer::Simplices(few)));
    return counting(name, counts, seconds, std::nullopt);
  }

 private:
  struct Queries {
    std::vector<Path> paths;
    Shapes exact;
    Shapes moved;
  };

  static Figure counting(const std::string& name,
                         const std::array<std::vector<std::size_t>, 2>& counts,
                         const std::vector<double>& seconds, std::optional<double> target) {
    const std::size_t count = counts[0].size();
    const auto mean_hits = [&](const std::vector<std::size_t>& some) {
      return ", " + std::to_string(std::reduce(some.begin(), some.end()) / count) + " hits";
    };
    return {"count, " + name + mean_hits(counts[0]),
            seconds[0] / count,
            "moved" + mean_hits(counts[1]),
            seconds[1] / count,
            target,
            Goal::overhead};
  }

  Point moved(const Point& point) {
    const double reach = place_(1).to_double() / 16;
    std::array<double, 4> x = point.to_doubles();
    for (double& value : x) value += reach * draw_coordinate(random_);
    return {x[0], x[1], x[2], x[3]};
  }

  Mesh moved(Mesh mesh) {
    for (Point& vertex : mesh.vertices) vertex = moved(vertex);
    return mesh;
  }

  Queries draw_queries(std::size_t count, Path (*draw)(std::mt19937_64&), ShapeKind kind) {
    Queries queries;
    while (queries.paths.size() < count) {
      const Path& path = queries.paths.emplace_back(draw(random_));
      const std::vector<Point> ends{point_at(path.from, place_), point_at(path.to, place_)};
      queries.exact.push_back(Shape(kind, ends));
      queries.moved.push_back(Shape(kind, std::vector{moved(ends[0]), moved(ends[1])}));
    }
    return queries;
  }

  // In a triangulation, a tetrahedron meets a chain of edges only if it has one of their vertices.
  std::size_t count_along(const Path& path) const {
    std::vector<Id> ids;
    for (const std::uint32_t vertex : path.vertices)
      ids.insert(ids.end(), stars_[vertex].begin(), stars_[vertex].end());
    std::ranges::sort(ids);
    return std::unique(ids.begin(), ids.end()) - ids.begin();
  }

  Hit first_along(const Path& path) const {
    const std::uint32_t first = path.vertices.front();
    const std::size_t axis = std::ranges::mismatch(path.from, path.to).in1 - path.from.begin();
    const Rational start = place_(path.from[axis]);
    return {stars_[first].front(),
            (place_(node_of(first)[axis]) - start) / (place_(path.to[axis]) - start)};
  }

  std::mt19937_64 random_{1};
  Place place_;
  Mesh mesh_;
  Index index_;
  Index twin_;
  peer::Searcher twin_peer_;
  std::vector<std::vector<Id>> stars_;  // By vertex, the tetrahedra that have it, ascending.
};

Row grid_row(const std::string& name, const Place& place) {
  return {"degenerate/" + name, [=] {
            Grid grid(place);
            const std::string where = " of the grid `" + name + "`";
            Figures figures =
                grid.along_edges("edges" + where, 2000, draw_edge, ShapeKind::simplex);
            for (const Figure& figure :
                 grid.along_edges("lines" + where, 500, draw_line, ShapeKind::ray))
              figures.push_back(figure);
            figures.push_back(grid.chords("chords" + where));
            return figures;
          }};
}

const Row rows[] = {
    grid_row("integers", [](int index) { return Rational(index); }),
    grid_row("rounded_tenths", [](int index) { return Rational(index * 0.1); }),
    grid_row("tenths", [](int index) { return Rational(index, 10); }),
};

}  // namespace
}  // namespace exact4::bench
