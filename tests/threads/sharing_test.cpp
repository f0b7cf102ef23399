#include <array>
#include <future>
#include <latch>
#include <tuple>

#include <exact4/exact4.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/scratch.hpp>

// What ThreadSanitizer is to watch: the inputs are large enough for each build to use its workers,
// and callers arrive together, so that they contend for whatever is made on first use.
namespace exact4::test {
namespace {

/// make(threads) builds a subject. Four callers who share a fresh one must each get from `ask` what
/// one caller gets from a subject built on one thread.
template <class Make, class Ask>
void check_shared(const Make& make, const Ask& ask) {
  using Answer = decltype(ask(make(1U)));
  const Answer expected = ask(make(1U));
  REQUIRE_FALSE(static_cast<bool>(expected == Answer{}));
  const auto shared = make(0U);
  std::array<std::future<Answer>, 4> callers;
  std::latch start(callers.size());
  for (std::future<Answer>& caller : callers) {
    caller = std::async(std::launch::async, [&] {
      start.arrive_and_wait();
      return ask(shared);
    });
  }
  for (std::future<Answer>& caller : callers) CHECK(static_cast<bool>(caller.get() == expected));
}

PointSet points_of(const Shapes& shapes, std::size_t dimension) {
  return {dimension, {shapes.to_doubles().begin(), shapes.to_doubles().end()}};
}

Mesh in_three_dimensions(const Shapes& shapes) {
  Mesh mesh = to_mesh(shapes);
  for (Point& vertex : mesh.vertices) vertex = {vertex[0], vertex[1], vertex[2], 0};
  return mesh;
}

Mesh shifted(const Mesh& mesh) {
  return Transform::translation({Rational(1, 3), Rational(1, 5), 0, Rational(1, 7)})(mesh);
}

std::vector<Range> balls(int count) {
  std::vector<Range> ranges;
  ranges.reserve(count);
  for (int i = 0; i < count; ++i) {
    ranges.push_back(parse_range("(x - " + std::to_string(i) + "/" + std::to_string(count) +
                                 ")^2 + (y - 1/2)^2 + z^2 <= 1/9"));
  }
  return ranges;
}

}  // namespace

TEST_CASE("threads share an index") {
  const Engine engine =
      GENERATE(Engine::automatic, Engine::scan, Engine::bvh, Engine::multilevel, Engine::partition);
  const char* workload = GENERATE("small", "layers");
  INFO(engine_name(engine) << " on " << workload);
  const Shapes objects = generate(workload, 36'000);
  const Shapes segments = generate("short-segments", 150);
  const Shapes triangles = generate("small-triangles", 4);
  check_shared(
      [&](unsigned threads) { return Index(objects, {.engine = engine, .threads = threads}); },
      [&](const Index& index) {
        return std::tuple{index.count(segments), index.first_hit(segments), index.detect(triangles),
                          index.statistics().pair_tests > 0};
      });
}

TEST_CASE("threads share the numbers that a BVH gives a mesh's vertices") {
  const Mesh mesh = regular_polytope("600-cell");
  const Shapes edges = to_shapes(skeleton(mesh, 1));
  check_shared(
      [&](unsigned threads) { return Index(mesh, {.engine = Engine::bvh, .threads = threads}); },
      [&](const Index& index) {
        const std::vector<std::size_t> counts = index.count(edges);
        return std::pair(counts, index.statistics().index_bytes);
      });
}

TEST_CASE("threads share curved cuts, and the structures in their zero sets") {
  const Shapes objects = generate("large", 300);
  const Shapes segments = generate("segments", 40);
  const Simplex in_cut{{0, 0, 0, 0.5}, {1, 1, 1, 0.5}};
  const std::vector cuts{parse_polynomial("2*w - 1"), parse_polynomial("x^2 + y^2 - z")};
  check_shared(
      [&](unsigned threads) {
        return Index(objects, {.threads = threads, .degree = 2, .cuts = cuts});
      },
      [&](const Index& index) { return std::pair(index.report(in_cut), index.count(segments)); });
}

TEST_CASE("threads share the indexes of ranges and facets") {
  const PointSet points = points_of(generate("points", 20'000), 4);
  const std::vector<Range> ranges = balls(200);
  const auto options = [](unsigned threads) {
    return IndexOptions{.engine = Engine::multilevel, .threads = threads};
  };
  check_shared([&](unsigned threads) { return RangeIndex(points, ranges, options(threads)); },
               [&](const RangeIndex& index) { return index.count(ranges); });
  check_shared([&](unsigned threads) { return EnclosureIndex(ranges, points, options(threads)); },
               [&](const EnclosureIndex& index) { return index.count(points.slice(0, 2000)); });

  const PointSet triangles = points_of(generate("triangles", 6000), 3);
  const Segments segments{points_of(generate("segments", 30), 3)};
  check_shared([&](unsigned threads) { return FacetIndex(triangles, segments, options(threads)); },
               [&](const FacetIndex& index) { return index.count(segments); });
}

TEST_CASE("threads share an arrangement, built or loaded") {
  const Shapes tetrahedra = generate("large", 14);
  const auto build = [&](unsigned threads) {
    return Arrangement(tetrahedra, {.threads = threads});
  };
  const auto ask = [](const Arrangement& arrangement) {
    const Arrangement::Vertex vertex{0};
    return std::tuple(arrangement.f_vector(), arrangement.coboundary(vertex),
                      arrangement.locate(arrangement.point(vertex)),
                      arrangement.locate({0.5, 0.5, 0.5, 0.5}));
  };
  check_shared(build, ask);

  const Scratch scratch;
  const std::string path = scratch.path("proof");
  write_certificate(path, build(0));
  CHECK(verify_certificate(tetrahedra, path) == std::nullopt);
  check_shared([&](unsigned threads) { return read_arrangement(path, {.threads = threads}); }, ask);
}

TEST_CASE("threads share an overlay, a locator and a slicer") {
  const Mesh first = regular_polytope("24-cell");
  const std::vector operands{Solid(first), Solid(shifted(first))};
  check_shared([&](unsigned threads) { return Overlay(operands, {.threads = threads}); },
               [](const Overlay& overlay) {
                 return std::pair(overlay.arrangement().volume({1}),
                                  to_shapes(overlay.combine(Operation::subtract).mesh));
               });

  const Mesh round = shifted(regular_polytope("120-cell"));
  const Shapes points = generate("points", 2000);
  check_shared([&](unsigned threads) { return Locator(Solid(round), {.threads = threads}); },
               [&](const Locator& locator) { return locator.locate(points); });
  check_shared([&](unsigned threads) { return Slicer(duoprism(40, 30), {.threads = threads}); },
               [](const Slicer& slicer) {
                 return to_shapes(slicer({{1, 0, 0, 2}, Rational(1, 3)}).surface);
               });
}

TEST_CASE("threads share a moving mesh, and moving bodies") {
  const Mesh start = in_three_dimensions(generate("small-triangles", 5000));
  const Mesh end = Transform::rotation(0, 1, 1)(start);
  Mesh stirred = round_to_doubles(end);
  for (std::size_t vertex = 0; vertex < start.vertices.size(); vertex += 2) {
    stirred.vertices[vertex] = start.vertices[vertex];
  }
  check_shared([&](unsigned threads) { return MovingMesh(start, stirred, threads); },
               [](const MovingMesh& mesh) { return std::pair(mesh.first(), mesh.report()); });

  Bodies bodies;
  bodies.add(in_three_dimensions(generate("small", 3000, 1)), {0.01, 0, 0, 0});
  bodies.add(in_three_dimensions(generate("small", 3000, 2)), {0, 0.01, 0, 0});
  check_shared(
      [&](unsigned threads) { return CollideOptions{.threads = threads}; },
      [&](const CollideOptions& options) { return BodyCollisions(bodies, options).report(); });
}

TEST_CASE("threads share a contact scene") {
  const Mesh mesh = in_three_dimensions(generate("small-triangles", 3000));
  std::vector<double> x0;
  std::vector<double> x1;
  for (const Point& vertex : mesh.vertices) {
    const auto [x, y, z, w] = vertex.to_doubles();
    x0.insert(x0.end(), {x, y, z});
    x1.insert(x1.end(), {x + y / 2, y, z * z});
  }
  check_shared(
      [&](unsigned threads) {
        return ContactScene(x0, mesh.corners, {},
                            {.allow_intersections = true, .threads = threads});
      },
      [&](const ContactScene& scene) {
        return std::tuple(scene.safe_step(x0, x1).pair, scene.near(x1, 0.001).weights,
                          scene.intersections(x0));
      });
}

TEST_CASE("threads share a decomposition") {
  const std::vector polynomials{parse_polynomial("x^2 + y^2 + z^2 - 2"),
                                parse_polynomial("x*y - z + 1/3")};
  check_shared([&](unsigned threads) { return Cad(polynomials, 3, {.threads = threads}); },
               [](const Cad& cad) {
                 std::vector<std::size_t> found;
                 for (std::size_t cell = 0; cell < cad.cell_count(); cell += 7) {
                   found.push_back(cad.locate(cad.sample(cell)));
                 }
                 return found;
               });
}

}  // namespace exact4::test
