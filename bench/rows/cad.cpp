#include <exact4/algebra/cad.hpp>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <random>

#include <bench/peer/qepcad.hpp>
#include <bench/row.hpp>
#include <exact4/predicates/polynomial_sign.hpp>
#include <tests/support/cad_cases.hpp>

namespace exact4::bench {
namespace {

constexpr int most_seconds = 60;
constexpr int located_points = 1000;

void check_cells(const Cad& cad) {
  long sum = 0;
  for (std::size_t cell = 0; cell < cad.cell_count(); ++cell)
    sum += cad.dimension(cell) % 2 == 0 ? 1 : -1;
  if (sum != (cad.variable_count() % 2 == 0 ? 1 : -1))
    throw std::runtime_error("the Euler characteristic is wrong");

  std::mt19937 random(1);
  std::vector<Rational> point(cad.variable_count());
  for (int round = 0; round < located_points; ++round) {
    // Integers often lie in sections.
    const int denominator = round % 4 == 0 ? 1 : 997;
    for (Rational& x : point)
      x = Rational(static_cast<int>(random() % (8 * denominator + 1)) - 4 * denominator,
                   denominator);
    const auto sign_there = [&](const Polynomial& p) { return sign_at(p, point); };
    if (!std::ranges::equal(cad.signs(cad.locate(point)), cad.polynomials(), {}, {}, sign_there)) {
      throw std::runtime_error("a point does not have the signs of its cell");
    }
  }
}

/// The hard rows need a large heap. The time to clear it is not held against QEPCAD.
peer::QepcadRun run_peer(const test::CadCase& row) {
  const long words = row.qepcad_seconds() < 0.1 ? 2'000'000
                     : row.qepcad_seconds() < 5 ? 20'000'000
                                                : 400'000'000;
  const auto start_up = [&](long size) {
    return peer::run_qepcad(std::vector{Polynomial::variable(0)}, {row.variables.data(), 1},
                            most_seconds, size)
        .seconds;
  };
  const double clearing =
      words > 2'000'000 ? std::max(0.0, start_up(words) - start_up(2'000'000)) : 0;
  peer::QepcadRun run = peer::run_qepcad(
      row.polynomials, row.variables, most_seconds + static_cast<int>(std::ceil(clearing)), words);
  run.seconds -= clearing;
  return run;
}

Figures measure(const test::CadCase& row) {
  if (!peer::has_qepcad()) throw Skipped("qepcad is not installed");
  const std::clock_t start = std::clock();
  std::optional<Cad> cad;
  try {
    cad.emplace(row.polynomials, row.variables.size(),
                CadOptions{.budget = most_seconds * 1'000'000UL, .threads = 1});
  } catch (const BudgetError& error) {
    // Only a row that QEPCAD is known to finish must be finished.
    if (row.qepcad_seconds() < most_seconds - 1) throw;
    throw Skipped(error.what());
  }
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  check_cells(*cad);

  const peer::QepcadRun theirs = run_peer(row);
  const std::string outcome =
      theirs.cells ? std::to_string(*theirs.cells) + " cells" : "unfinished";
  return {{"CAD, " + row.name + ", " + std::to_string(cad->cell_count()) + " cells", seconds,
           "QEPCAD, " + outcome, theirs.seconds, 1}};
}

const std::vector<Row> rows = [] {
  std::vector<Row> list;
  for (const test::CadCase& row : test::read_cad_cases(EXACT4_CASES "/cad-hard.tsv")) {
    list.emplace_back("cad/" + row.name, [row] { return measure(row); });
  }
  return list;
}();

}  // namespace
}  // namespace exact4::bench
