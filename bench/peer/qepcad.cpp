#include <bench/peer/qepcad.hpp>

#include <algorithm>
#include <array>
#include <sstream>

#include <bench/peer/process.hpp>

namespace exact4::bench::peer {
namespace {

/// Stops before the solution formula, and asks for the number of cells.
std::string script_for(std::span<const Polynomial> polynomials,
                       std::span<const std::string> variables) {
  std::string names;
  for (const std::string& name : variables) names += (names.empty() ? "" : ",") + name;
  std::string formula;
  for (const Polynomial& p : polynomials)
    formula += (formula.empty() ? "" : " /\\ ") + p.to_string(variables) + " > 0";
  std::ranges::replace(formula, '*', ' ');
  return "[]\n(" + names + ")\n" + std::to_string(variables.size()) + "\n[" + formula +
         "].\nfull-cad\ngo\ngo\ngo\nd-fpc-stat\nquit\n";
}

}  // namespace

bool has_qepcad() { return !output_of("command -v qepcad").empty(); }

QepcadRun run_qepcad(std::span<const Polynomial> polynomials,
                     std::span<const std::string> variables, int most_seconds, long words) {
  const double before = seconds_of_children();
  const std::string output = output_of(
      "ulimit -c 0; ulimit -t " + std::to_string(most_seconds) + "; exec qepcad -noecho +N" +
      std::to_string(words) + " 2>&1 <<'END'\n" + script_for(polynomials, variables) + "END\n");
  QepcadRun run{std::nullopt, seconds_of_children() - before};
  if (const std::size_t at = output.rfind("\ntotal"); at != std::string::npos) {
    std::string word;
    std::array<std::size_t, 3> counts{};
    if (std::istringstream(output.substr(at)) >> word >> counts[0] >> counts[1] >> counts[2])
      run.cells = counts[2];
  }
  return run;
}

}  // namespace exact4::bench::peer
