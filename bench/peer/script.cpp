#include <bench/peer/script.hpp>

#include <bench/peer/process.hpp>
#include <bench/row.hpp>

namespace exact4::bench::peer {

std::istringstream run_script(const std::string& script, const std::string& task,
                              std::span<const File> inputs, const std::string& packages) {
  std::string command = "OPENBLAS_NUM_THREADS=1 PYTHONPATH='" EXACT4_MODULE_FOLDER
                        "' \"${EXACT4_PYTHON:-python3}\" -B '" EXACT4_PEER_FOLDER "/" +
                        script + "' " + task;
  for (const File& input : inputs) command += " /dev/fd/" + std::to_string(fileno(input.get()));
  const auto [output, status] = run_in_shell(command);
  constexpr int no_package = 77;
  constexpr int no_python = 127;
  if (status == no_package || status == no_python) {
    throw Skipped("EXACT4_PYTHON names no Python with " + packages +
                  ", or exact4's module is not built");
  }
  if (status != 0) throw std::runtime_error(script + " failed");
  return std::istringstream(output);
}

}  // namespace exact4::bench::peer
