#include <bench/peer/ipctk.hpp>

#include <sstream>
#include <string>

#include <bench/peer/script.hpp>

namespace exact4::bench::peer {
namespace {

std::array<File, 3> files_of(const Mesh& start, const Mesh& end) {
  return {file_of_vertices(start), file_of_vertices(end), file_of<std::uint32_t>(start.corners)};
}

Race race(const std::string& task, std::span<const File> inputs) {
  std::istringstream output = run_script("additive_ccd.py", task, inputs);
  Race result{};
  if (!std::getline(output >> result.ours >> result.theirs >> std::ws, result.remark)) {
    throw std::runtime_error("the times are missing");
  }
  return result;
}

}  // namespace

Verdicts tight_inclusion(PairKind kind, std::span<const PairCoordinates> queries) {
  std::istringstream output = run_script(
      "tight_inclusion.py", kind == PairKind::vertex_face ? "point_triangle_ccd" : "edge_edge_ccd",
      std::array{file_of(queries)});
  Verdicts verdicts{};
  output >> verdicts.seconds;
  for (bool collides = false; output >> collides;) verdicts.collides.push_back(collides);
  if (verdicts.collides.size() != queries.size()) throw std::runtime_error("answers are missing");
  return verdicts;
}

Step collision_free_step(const Mesh& start, const Mesh& end) {
  std::istringstream output = run_script("tight_inclusion.py", "step", files_of(start, end));
  Step step{};
  if (!(output >> step.seconds >> step.size)) throw std::runtime_error("the step is missing");
  return step;
}

Race race_on_frames(const std::string& task, const Mesh& start, const Mesh& end, int divisor) {
  return race(task + ' ' + std::to_string(divisor), files_of(start, end));
}

Race race_on_simulator(double thickness) {
  return race("simulator " + std::to_string(thickness), {});
}

}  // namespace exact4::bench::peer
