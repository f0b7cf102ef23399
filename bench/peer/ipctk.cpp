#include <bench/peer/ipctk.hpp>

#include <cstdio>
#include <memory>
#include <sstream>
#include <string>

#include <bench/peer/process.hpp>
#include <bench/row.hpp>

namespace exact4::bench::peer {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// A nameless file that a child process inherits.
template <class Item>
File file_of(std::span<const Item> items) {
  File file(std::tmpfile(), std::fclose);
  if (!file || std::fwrite(items.data(), sizeof(Item), items.size(), file.get()) != items.size() ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw std::runtime_error("cannot write a temporary file");
  }
  return file;
}

File file_of_vertices(const Mesh& mesh) {
  std::vector<double> coordinates;
  for (const Point& vertex : mesh.vertices) {
    coordinates.insert(coordinates.end(), vertex.to_doubles().begin(),
                       vertex.to_doubles().end() - 1);
  }
  return file_of<double>(coordinates);
}

std::array<File, 3> files_of(const Mesh& start, const Mesh& end) {
  return {file_of_vertices(start), file_of_vertices(end), file_of<std::uint32_t>(start.corners)};
}

std::istringstream run_script(const std::string& script, const std::string& task,
                              std::span<const File> inputs) {
  std::string command = "OPENBLAS_NUM_THREADS=1 PYTHONPATH='" EXACT4_MODULE_FOLDER
                        "' \"${EXACT4_PYTHON:-python3}\" -B '" EXACT4_PEER_FOLDER "/" +
                        script + "' " + task;
  for (const File& input : inputs) command += " /dev/fd/" + std::to_string(fileno(input.get()));
  const auto [output, status] = run_in_shell(command);
  constexpr int no_ipctk = 77;
  constexpr int no_python = 127;
  if (status == no_ipctk || status == no_python) {
    throw Skipped("EXACT4_PYTHON names no Python with ipctk, or exact4's module is not built");
  }
  if (status != 0) throw std::runtime_error(script + " failed");
  return std::istringstream(output);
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
