#include <array>
#include <cmath>

#include <bench/memory.hpp>
#include <bench/peer/ipctk.hpp>
#include <bench/row.hpp>
#include <exact4/collision/contact_scene.hpp>
#include <exact4/io/read.hpp>

namespace exact4::bench {
namespace {

constexpr std::array scene_names{"armadillo-rollers", "cloth-ball", "cloth-funnel"};

/// On as many of the scenes as there are targets.
Figures race(const std::string& task, int divisor, const std::string& peer_name,
             const std::vector<double>& targets) {
  Figures figures(targets.size());
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const std::string folder = data_path(std::string("ccd-scenes/") + scene_names.at(i));
    const auto [ours, theirs, remark] =
        peer::race_on_frames(task, read_mesh_file(folder + "/frame0.ply").mesh,
                             read_mesh_file(folder + "/frame1.ply").mesh, divisor);
    figures[i] = {(task + ", ").append(scene_names.at(i)).append(": ").append(remark), ours,
                  peer_name, theirs, targets[i]};
  }
  return figures;
}

Figure simulator(const std::string& name, double thickness) {
  const auto [ours, theirs, remark] = peer::race_on_simulator(thickness);
  return {"the cloth's steps, " + name + ": " + remark, ours, "additive CCD", theirs, 4};
}

/// Two rippled sheets with cells of size 1. The upper one sinks toward the other.
struct Sheets {
  explicit Sheets(Id side) {
    for (Id id = 0; id < 2 * side * side; ++id) {
      const bool is_upper = id >= side * side;
      const Id column = id % side;
      const Id row = id / side % side;
      const double x = column + (is_upper ? 0.3 : 0);
      const double y = row + 0.1 * std::cos(column + 3.0 * row);
      const double z = 0.1 * std::sin(1.7 * x + 2.3 * row) + (is_upper ? 0.3 : 0);
      start.insert(start.end(), {x, y, z});
      end.insert(end.end(), {x, y, is_upper ? z - 0.3 : z});
      if (column == 0 || row == 0) continue;
      triangles.insert(triangles.end(), {id, id - 1, id - side, id - 1, id - side - 1, id - side});
    }
  }

  ContactScene scene() const {
    return {start, triangles, {}, {.min_distance = 0.01, .threads = 1}};
  }

  void ask(const ContactScene& scene) const {
    if (scene.safe_step(start, end).time == 1 || scene.near(start, 0.3).size() == 0) {
      throw std::runtime_error("the sheets do not meet");
    }
  }

  std::vector<double> start;
  std::vector<double> end;
  std::vector<Id> triangles;
};

Figures growth() {
  const std::array sheets{Sheets(159), Sheets(501)};
  std::vector<ContactScene> scenes;
  std::array<double, 2> bytes{};
  for (std::size_t i = 0; i < 2; ++i) {
    const double before = heap_bytes();
    sheets[i].ask(scenes.emplace_back(sheets[i].scene()));
    bytes[i] = heap_bytes() - before;
  }
  const auto seconds =
      best_seconds({[&] { sheets[0].scene(); }, [&] { sheets[1].scene(); },
                    [&] { sheets[0].ask(scenes[0]); }, [&] { sheets[1].ask(scenes[1]); }},
                   Clock::processor);
  return {{"making a scene of 10^6 triangles", seconds[1], "10^5", seconds[0], 13, Goal::overhead},
          {"its step and near pairs", seconds[3], "10^5", seconds[2], 13, Goal::overhead},
          {"its memory", bytes[1], "10^5", bytes[0], 13, Goal::overhead, Unit::bytes}};
}

const Row step_row("contact/step", [] { return race("step", 1, "additive CCD", {100, 30, 4}); });
const Row short_row("contact/short_step", [] {
  return race("step", 1000, "additive CCD", {4, 4, 4});
});
const Row near_row("contact/near", [] {
  return race("near", 1, "ipctk's collision set", {3, 3, 3});
});
const Row intersections_row("contact/intersections",
                            [] { return race("intersections", 1, "has_intersections", {2}); });
const Row simulator_row("contact/simulator", [] {
  return Figures{simulator("no thickness", 0), simulator("1 mm thick", 1e-3)};
});
const Row growth_row("contact/growth", growth);

}  // namespace
}  // namespace exact4::bench
