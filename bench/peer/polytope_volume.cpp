#include <bench/peer/polytope_volume.hpp>

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include <bench/peer/process.hpp>

namespace exact4::bench::peer {
namespace {

/// c[0] x + c[1] y + c[2] z + c[3] w + c[4] >= 0, in coprime integers.
using HalfSpace = std::array<mpz_class, 5>;

HalfSpace inner_side(const Mesh& mesh, std::size_t id) {
  const auto corner = [&](std::size_t k) { return mesh.vertices[mesh.corners[4 * id + k]]; };
  const std::array edges{corner(1) - corner(0), corner(2) - corner(0), corner(3) - corner(0)};
  std::array<Rational, 5> coefficients;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    const auto at = [&](std::size_t row, std::size_t k) {
      return edges[row][k % 3 < axis ? k % 3 : k % 3 + 1];
    };
    for (std::size_t k = 0; k < 3; ++k) {
      coefficients[axis] += at(0, k) * (at(1, k + 1) * at(2, k + 2) - at(1, k + 2) * at(2, k + 1));
    }
    if (axis % 2 != 0) coefficients[axis] = -coefficients[axis];
    coefficients[4] -= coefficients[axis] * corner(0)[axis];
  }
  mpz_class multiple = 1;
  mpz_class divisor = 0;
  for (const Rational& coefficient : coefficients) {
    multiple = lcm(multiple, mpz_class(coefficient.denominator().to_string()));
    divisor = gcd(divisor, mpz_class(coefficient.numerator().to_string()));
  }
  HalfSpace side;
  for (std::size_t k = 0; k < 5; ++k) {
    side[k] = mpq_class(coefficients[k].to_string()) * multiple / divisor;
  }
  return side;
}

/// A line for each tetrahedron. Returns how many.
std::size_t write_rows(std::span<const Mesh> solids, bool constant_first, std::ostream& rows) {
  std::size_t count = 0;
  for (const Mesh& mesh : solids) {
    for (std::size_t id = 0; id < mesh.size(); ++id, ++count) {
      HalfSpace side = inner_side(mesh, id);
      if (constant_first) std::rotate(side.begin(), side.end() - 1, side.end());
      for (const mpz_class& coefficient : side) rows << coefficient << ' ';
      rows << '\n';
    }
  }
  return count;
}

std::string word_after(const std::string& output, const std::string& phrase) {
  const std::size_t at = output.find(phrase);
  if (at == std::string::npos) throw std::runtime_error("a peer did not print '" + phrase + "'");
  std::string word;
  std::istringstream(output.substr(at + phrase.size())) >> word;
  return word;
}

/// Runs a command in a new folder, where the file p.in holds `input`.
std::string run_on(const std::string& input, const std::string& command, double& seconds) {
  std::string folder = output_of("mktemp -d");
  if (folder.empty()) throw std::runtime_error("cannot make a temporary folder");
  folder.pop_back();
  std::ofstream(folder + "/p.in") << input;
  const double before = seconds_of_children();
  std::string output = output_of("cd '" + folder + "' && " + command);
  seconds = seconds_of_children() - before;
  std::filesystem::remove_all(folder);
  return output;
}

}  // namespace

bool has_lrs_and_normaliz() {
  return !output_of("command -v lrs >/dev/null && command -v normaliz").empty();
}

PolytopeRun run_lrs(std::span<const Mesh> convex_solids) {
  std::ostringstream rows;
  const std::size_t count = write_rows(convex_solids, true, rows);
  PolytopeRun run;
  const std::string output = run_on(
      "H-representation\nbegin\n" + std::to_string(count) + " 5 integer\n" + rows.str() + "end\n",
      "lrs p.in 2>&1", run.seconds);
  run.vertices = std::stoul(word_after(output, "vertices="));
  return run;
}

PolytopeRun run_normaliz(std::span<const Mesh> convex_solids) {
  std::ostringstream rows;
  const std::size_t count = write_rows(convex_solids, false, rows);
  PolytopeRun run;
  const std::string output = run_on("amb_space 5\ninequalities " + std::to_string(count) + '\n' +
                                        rows.str() + "grading\n0 0 0 0 1\nVolume\n",
                                    "normaliz -x=1 p.in && cat p.out", run.seconds);
  run.vertices = std::stoul(output);
  run.volume = Rational(word_after(output, "volume (lattice normalized) =")) / 24;
  return run;
}

}  // namespace exact4::bench::peer
