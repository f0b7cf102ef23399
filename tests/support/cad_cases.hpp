#pragma once

#include <cstddef>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/kernel/error.hpp>

// The tables cad.tsv and cad-hard.tsv, for the tests and the benchmarks.
namespace exact4::test {

inline std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

struct CadCase {
  std::string name;
  std::vector<std::string> variables;
  std::vector<Polynomial> polynomials;
  /// The words of the last column.
  std::vector<std::string> expected;

  /// In cad-hard.tsv.
  double qepcad_seconds() const { return std::stod(expected.at(0)); }
};

inline std::vector<CadCase> read_cad_cases(const std::string& path) {
  std::ifstream file(path);
  std::string line;
  if (!std::getline(file, line)) throw FileError(path, 0, "cannot be read");
  std::vector<CadCase> cases;
  while (std::getline(file, line)) {
    const std::vector<std::string> fields = split(line, '\t');
    CadCase row{fields.at(0), split(fields.at(1), ','), {}, split(fields.at(4), ' ')};
    for (const std::string& text : split(fields[2], ';')) {
      row.polynomials.push_back(parse_polynomial(text, row.variables));
    }
    cases.push_back(row);
  }
  return cases;
}

}  // namespace exact4::test
