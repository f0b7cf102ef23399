#include <array>
#include <thread>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/collision/contact_scene.hpp>
#include <exact4/io/read.hpp>
#include <exact4/meshes/delaunay.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>

// The GPU beside all the processor's threads. Times include the exact stage, and leave out
// building.
namespace exact4::bench {
namespace {

void require_gpu() {
  try {
    require_device(Device::gpu);
  } catch (const DeviceError& error) {
    throw Skipped(error.what());
  }
}

/// The targets are for an H100 beside 16 cores.
Figure on_gpu(const std::string& work, double seconds, double on_processor, double target) {
  const unsigned cores = std::thread::hardware_concurrency();
  return {"GPU, " + work, seconds, std::to_string(cores) + " threads", on_processor,
          cores == 16 ? std::optional(target) : std::nullopt};
}

Figures race_counts(const std::string& work, const Shapes& objects, const Shapes& queries,
                    double target, std::optional<double> resident_target = std::nullopt) {
  const Index cpu(objects, {.device = Device::cpu});
  const Index gpu(objects, {.device = Device::gpu});
  const GpuMemory resident(std::as_bytes(queries.to_doubles()));
  const GpuShapes shapes{static_cast<const double*>(resident.data()), queries.size(), 2};
  std::array<std::vector<std::size_t>, 2> counts;
  GpuMemory kept;
  std::vector<std::function<void()>> contenders{[&] { counts[0] = cpu.count(queries); },
                                                [&] { counts[1] = gpu.count(queries); }};
  if (resident_target) contenders.emplace_back([&] { kept = gpu.count_on_gpu(shapes); });
  const std::vector<double> seconds = best_seconds(contenders);
  require_same(counts[1], counts[0]);
  Figures figures{on_gpu(work + ", with transfers", seconds[1], seconds[0], target)};
  if (!resident_target) return figures;
  copy_from_gpu(kept.data(), std::as_writable_bytes(std::span(counts[1])));
  require_same(counts[1], counts[0]);
  figures.push_back(on_gpu(work + ", there already", seconds[2], seconds[0], *resident_target));
  return figures;
}

Figures race_grid() {
  std::vector<double> nodes;
  for (int node = 0; node < 9 * 9 * 9 * 9; ++node) {
    for (const int stride : {1, 9, 81, 729}) nodes.push_back(node / stride % 9);
  }
  const Mesh grid = delaunay({4, nodes});
  return race_counts("a grid along its own edges", to_shapes(skeleton(grid, 3)),
                     to_shapes(skeleton(grid, 1)), 1);
}

std::vector<double> positions_of(const Mesh& frame) {
  std::vector<double> positions;
  for (const Point& at : frame.vertices)
    positions.insert(positions.end(), at.to_doubles().begin(), at.to_doubles().end() - 1);
  return positions;
}

Figures race_cloth() {
  const Mesh start = read_mesh_file(data_path("ccd-scenes/cloth-ball/frame0.ply")).mesh;
  const Mesh end = read_mesh_file(data_path("ccd-scenes/cloth-ball/frame1.ply")).mesh;
  const std::vector<double> x0 = positions_of(start);
  const std::vector<double> x1 = positions_of(end);
  std::vector<ContactScene> scenes;
  std::vector<MovingMesh> meshes;
  for (const Device device : {Device::cpu, Device::gpu}) {
    scenes.push_back({x0, start.corners, {}, {.allow_intersections = true, .device = device}});
    meshes.push_back({start, end, {.ignore_piercing = true, .device = device}});
  }
  std::array<double, 2> steps{};
  std::array<std::vector<MeshContact>, 2> contacts;
  const std::vector<double> seconds = best_seconds(
      {[&] { steps[0] = scenes[0].safe_step(x0, x1).time; },
       [&] { steps[1] = scenes[1].safe_step(x0, x1).time; },
       [&] { contacts[0] = meshes[0].report(); }, [&] { contacts[1] = meshes[1].report(); }});
  require_same<double>({steps[1]}, {steps[0]});
  if (contacts[0] != contacts[1]) throw std::runtime_error("the contacts differ");
  return {on_gpu("`safe_step` on cloth-ball, with refitting", seconds[1], seconds[0], 10),
          on_gpu("all contacts of cloth-ball", seconds[3], seconds[2], 8)};
}

const Row large_row("gpu/large", [] {
  require_gpu();
  return race_counts("10^5 segments amid `large`", generate("large", usual_size),
                     segments_for("large", 100'000), 25);
});
const Row small_row("gpu/small", [] {
  require_gpu();
  return race_counts("4 x 10^6 segments amid `small`", generate("small", usual_size),
                     segments_for("small", 4'000'000), 5, 30);
});
const Row grid_row("gpu/grid", [] {
  require_gpu();
  return race_grid();
});
const Row cloth_row("gpu/cloth", [] {
  require_gpu();
  return race_cloth();
});

}  // namespace
}  // namespace exact4::bench
