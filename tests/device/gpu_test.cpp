// The engines' own tests run on the GPU too. These are about what only it has.
#include <exact4/device/device.hpp>

#include <cmath>
#include <numeric>
#include <thread>

#include <exact4/collision/contact_scene.hpp>
#include <exact4/device/detail/buffer.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/device/stand_in/controls.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/moving_clusters.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

/// Puts the stand-in's controls back afterwards.
struct Controlled {
  Controlled() = default;
  Controlled(const Controlled&) = delete;
  Controlled& operator=(const Controlled&) = delete;
  ~Controlled() {
    controls.capacity = DriverControls().capacity;
    controls.calls_to_failure = -1;
  }

  DriverControls& controls = *driver_controls();
};

template <class Item>
std::vector<Item> on_host(const GpuMemory& memory, std::size_t count) {
  std::vector<Item> items(count);
  copy_from_gpu(memory.data(), std::as_writable_bytes(std::span(items)));
  return items;
}

struct ShapesOnGpu {
  explicit ShapesOnGpu(const Shapes& shapes)
      : memory(std::as_bytes(shapes.to_doubles())),
        view{static_cast<const double*>(memory.data()), shapes.size(), shapes.points_per_shape(),
             shapes.kind()} {}

  GpuMemory memory;
  GpuShapes view;
};

TEST_CASE("the GPU orients as the processor does, in each dimension") {
  const Family family = GENERATE(from_range(all_families()));
  for (int round = 0; round < rounds(4); ++round) {
    CAPTURE(family, round);
    const Shapes simplices = Scene(family, round).shapes(pentatope_form, affordable(200, family));
    const std::vector<Sign> expected = orientation(simplices);
    REQUIRE(orientation(simplices, 0, Device::gpu) == expected);
    for (const int dimension : {2, 3, 4}) {
      Scene scene(family, round, {.dimension = dimension});
      std::vector<double> rows;
      for (int row = 0; row < 100; ++row) {
        const AnyShape shape = scene.any_shape({ShapeKind::simplex, dimension + 1});
        if (shape.exact.empty())
          rows.insert(rows.end(), shape.nearest.begin(), shape.nearest.end());
      }
      const std::vector<Sign> signs = orientation(dimension, rows);
      REQUIRE(orientation(dimension, rows, 0, Device::gpu) == signs);
      const GpuMemory resident(std::as_bytes(std::span(rows)));
      const auto* const numbers = static_cast<const double*>(resident.data());
      REQUIRE(on_host<Sign>(orientation_on_gpu(dimension, numbers, signs.size()), signs.size()) ==
              signs);
    }
  }
}

TEST_CASE("the GPU refuses what the processor refuses") {
  for (std::size_t at = 0; at < 6; ++at) {
    std::vector<double> row{0, 0, 1, 0, 0, 1};
    row[at] = at % 2 == 0 ? NAN : HUGE_VAL;
    CHECK_THROWS_AS(orientation(2, row, 0, Device::gpu), ArgumentError);
  }
  const Shapes tilted(3, {0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0});
  CHECK_THROWS_AS(orientation(tilted, 0, Device::gpu), ArgumentError);
  CHECK_THROWS_WITH(Index(tilted, {.engine = Engine::partition, .device = Device::gpu}),
                    EXACT4_CONTAINS("scan and bvh"));
  const std::vector<double> bad{9, 9, 9, 9, 9, 9, 9, NAN};
  const GpuMemory resident(std::as_bytes(std::span(bad)));
  const GpuShapes point{static_cast<const double*>(resident.data()), 2, 1};
  for (const Engine engine : {Engine::scan, Engine::bvh}) {
    const Index index(tilted, {.engine = engine, .device = Device::gpu});
    CHECK_THROWS_WITH(index.count_on_gpu(point), EXACT4_CONTAINS("shape 1 has NaN"));
  }
  CHECK_THROWS_WITH(Index(tilted).count_on_gpu(point), EXACT4_CONTAINS("there too"));
}

TEST_CASE("queries that are on the GPU are answered there") {
  const Family family = GENERATE(Family::grid, Family::rounded, Family::nudged, Family::generic);
  const Engine engine = GENERATE(Engine::scan, Engine::bvh, Engine::automatic);
  Scene scene(family, 1, {.rank = 4, .places = 3});
  const Shapes objects = scene.shapes(tetrahedron_form, 600);
  const Shapes queries = scene.shapes(GENERATE(segment_form, ray_form), 50, Size::large);
  const Index index(objects, {.engine = engine, .device = Device::gpu});
  const ShapesOnGpu resident(queries);
  const std::vector<bool> detected = Index(objects).detect(queries);
  CHECK(on_host<std::size_t>(index.count_on_gpu(resident.view), 50) ==
        Index(objects).count(queries));
  CHECK(on_host<char>(index.detect_on_gpu(resident.view), 50) ==
        std::vector<char>(detected.begin(), detected.end()));
}

TEST_CASE("the GPU settles a grid by itself, and says what ran where") {
  const Engine engine = GENERATE(Engine::scan, Engine::bvh);
  Scene scene(Family::grid, 2, {.rank = 4, .places = 2});
  const Shapes objects = scene.shapes(tetrahedron_form, 300);
  const Index index(objects, {.engine = engine, .device = Device::gpu});
  for (const Form form : {point_form, segment_form, ray_form, triangle_form, pentatope_form}) {
    const Shapes queries = scene.shapes(form, 40);
    REQUIRE(index.count(queries) == Index(objects).count(queries));
  }
  CHECK(index.statistics().exact_fallbacks == 0);
  CHECK(index.statistics().device == Device::gpu);
  CHECK(index.statistics().engine == engine);
  index.count(scene.shapes({ShapeKind::flat, 2}, 3));
  CHECK(index.statistics().device == Device::cpu);
  CHECK(Index(objects).statistics().device == Device::cpu);
}

TEST_CASE("the GPU's tree prunes wherever the objects are, and large ones get the scan") {
  const double distance = GENERATE(0.0, 0x1p40);
  Random random(3);
  const auto draw = [&](std::size_t count, std::size_t points, double size) {
    std::vector<double> numbers;
    for (std::size_t id = 0; id < count; ++id) {
      for (std::size_t at = 0; at < 4 * points; ++at) {
        const double step = static_cast<double>(random.between(0, 1 << 20)) / (1 << 20);
        numbers.push_back(at < 4 ? step + distance * static_cast<double>(id % 3)
                                 : numbers[numbers.size() - 4] + size * (step - 0.5));
      }
    }
    return Shapes(points, numbers);
  };
  const Index small(draw(5000, 4, 0.05), {.device = Device::gpu});
  small.count(draw(100, 2, 0.1));
  CHECK(small.statistics().engine == Engine::bvh);
  CHECK(small.statistics().nodes_visited < 100 * 150);
  const Index large(draw(500, 4, 2), {.device = Device::gpu});
  large.count(draw(100, 2, 2));
  CHECK(large.statistics().engine == Engine::scan);
}

TEST_CASE("many threads may use one index on the GPU") {
  Scene scene(Family::rounded, 4, {.rank = 4, .places = 3});
  const Shapes objects = scene.shapes(tetrahedron_form, 300);
  const Shapes queries = scene.shapes(segment_form, 30, Size::large);
  const Index index(objects, {.device = Device::gpu});
  std::vector<Answers> answers(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(answers.size());
    for (Answers& own : answers)
      threads.emplace_back([&] { own = ask_in_batches(index, queries); });
  }
  const Answers expected = ask_in_batches(Index(objects), queries);
  for (const Answers& own : answers) CHECK(fault(own, expected, objects, queries) == no_fault);
}

TEST_CASE("the GPU leaves the processor few pairs of a falling sheet") {
  const std::array frames = sheet_clusters(cluster_layouts()[0], GENERATE(100, 1e12), 2000);
  const MovingMesh mesh(frames[0], frames[1], {.device = Device::gpu});
  const std::vector<MeshContact> contacts = mesh.report();
  REQUIRE((contacts == MovingMesh(frames[0], frames[1]).report()));
  CHECK(contacts.size() > 50);
  CHECK(mesh.statistics().device == Device::gpu);
  CHECK(mesh.statistics().pair_tests < 100 * frames[0].vertices.size());
}

TEST_CASE("an answer that is larger than the GPU comes in parts", "[stand-in]") {
  const Controlled gpu;
  Scene scene(Family::grid, 5, {.rank = 2});
  const Shapes objects = scene.shapes(triangle_form, 400);
  const auto expected = Pairs::within(Index(objects)).report();
  gpu.controls.capacity = 200'000;
  REQUIRE(expected.size() * 8 > gpu.controls.capacity);
  for (const Engine engine : {Engine::scan, Engine::bvh}) {
    const Index index(objects, {.engine = engine, .device = Device::gpu});
    CHECK(Pairs::within(index).report() == expected);
  }
  const Shapes flat = Scene(Family::rounded, 6, {.rank = 3}).shapes(pentatope_form, 3000);
  CHECK(orientation(flat, 0, Device::gpu) == orientation(flat));

  const std::array frames = sheet_clusters(cluster_layouts()[0], 100, 200);
  MovingMeshOptions thick{.min_distance = 2};
  const std::vector<MeshContact> contacts = MovingMesh(frames[0], frames[1], thick).report();
  thick.device = Device::gpu;
  gpu.controls.capacity = 600'000;
  CHECK((MovingMesh(frames[0], frames[1], thick).report() == contacts));

  gpu.controls.capacity = 10'000;
  CHECK_THROWS_WITH(Index(objects, {.device = Device::gpu}), EXACT4_CONTAINS("out of memory"));
  CHECK(gpu.controls.used == 0);
}

TEST_CASE("each failure of the GPU is an error, after which all still works", "[stand-in]") {
  const Controlled gpu;
  Scene scene(Family::rounded, 7, {.rank = 4});
  const Shapes objects = scene.shapes(tetrahedron_form, 9);
  const Shapes queries = scene.shapes(segment_form, 9);
  const std::vector<double> start{0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, 1};
  const std::vector<double> end{0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, -3};
  const Engine engine = GENERATE(Engine::scan, Engine::bvh);
  long failures = 0;
  for (bool has_failed = true; has_failed; ++failures) {
    const Index index(objects, {.engine = engine, .device = Device::gpu});
    const ContactScene contacts(start, std::vector<Id>{0, 1, 2}, {}, {.device = Device::gpu});
    const auto check_all = [&] {
      const auto reports = index.report(queries);
      const auto time = contacts.first(start, end);
      REQUIRE(reports == Index(objects).report(queries));
      REQUIRE(time == 0.25);
    };
    gpu.controls.calls_to_failure = failures;
    try {
      check_all();
      REQUIRE(gpu.controls.calls_to_failure >= 0);
      has_failed = false;
    } catch (const DeviceError&) {
      check_all();
    }
    gpu.controls.calls_to_failure = -1;
  }
  CHECK(failures > 20);
  CHECK(gpu.controls.used == 0);
}

TEST_CASE("a large upload arrives whole", "[stand-in]") {
  std::vector<std::uint32_t> numbers(3'333'333);
  std::iota(numbers.begin(), numbers.end(), 0);
  detail::gpu::Buffer<std::uint32_t> copy;
  CHECK((detail::gpu::download(copy.assign(numbers, 2), numbers.size()) == numbers));
}

TEST_CASE("auto gives the GPU only what pays, and takes back what it fails or lags on",
          "[stand-in]") {
  if (!detail::gpu::Driver::has_kernels()) {
    WARN("it was built without nvcc, so auto is never the GPU");
    return;
  }
  const Controlled gpu;
  const Shapes objects = generate("large", 40'000);
  const Shapes queries = generate("segments", 1500);
  const auto count_on = [&](IndexOptions options) {
    options.threads = 1;
    const std::size_t before = gpu.controls.launches;
    const Index index(objects, options);
    const std::uint64_t pairs = Pairs::between(index, queries).count();
    CHECK(index.statistics().device == Device::cpu);
    return std::pair(pairs, gpu.controls.launches > before);
  };
  constexpr std::size_t many = 1'000'000;
  const auto [expected, has_launched] = count_on({.expected_queries = many, .device = Device::cpu});
  CHECK(!has_launched);
  CHECK(count_on({}) == std::pair(expected, false));
  CHECK(count_on({.engine = Engine::bvh, .expected_queries = many}) == std::pair(expected, false));
  // The stand-in is far slower than the processor's engines.
  CHECK(count_on({.expected_queries = many}) == std::pair(expected, true));
  for (const long calls : {0, 5, 12}) {
    gpu.controls.calls_to_failure = calls;
    CHECK(count_on({.expected_queries = many}).first == expected);
    CHECK(gpu.controls.calls_to_failure < 0);
  }

  const Index index(objects, {.threads = 1, .expected_queries = many});
  const Shapes few = queries.slice(0, 256);
  CHECK(index.count(few) == Index(objects).count(few));
  CHECK(index.statistics().device == Device::gpu);
}

TEST_CASE("counting on the GPU brings back only the open pairs", "[stand-in]") {
  const Controlled gpu;
  Scene scene(Family::generic, 8, {.rank = 4, .places = 3});
  const Index index(scene.shapes(tetrahedron_form, 100),
                    {.engine = Engine::bvh, .device = Device::gpu});
  const ShapesOnGpu queries(scene.shapes(segment_form, 2000));
  const std::size_t before = gpu.controls.downloaded;
  index.count_on_gpu(queries.view);
  CHECK(gpu.controls.downloaded - before < 2000 * sizeof(double));
}

}  // namespace
}  // namespace exact4::test
