#include <limits>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/algebra/roots.hpp>
#include <exact4/io/number_text.hpp>
#include <exact4/io/polynomial_text.hpp>

namespace exact4::cli {
namespace {

class Roots : public Command {
 public:
  Manual manual() const override {
    return {
        "roots", "Enclose the real roots of a polynomial",
        R"(Prints LOW HIGH MULTIPLICITY for each distinct real root, ascending. The closed intervals
are exact and disjoint. With --round, LOW and HIGH are both the double nearest to the root.

Examples:
  exact4 roots 'x^2 - 2'
  exact4 roots '(x - 1/3)^2 * (x + 5)' --bits 10
  exact4 roots --variables t --round '-t^3 + t + 1')"};
  }

  void declare(Flags& flags) override {
    flags.formulas("POLYNOMIAL", texts_, "In one variable, such as 'x^3 - 3/2*x + 1'");
    flags.natural(
        "--bits", "N", std::numeric_limits<int>::max(),
        [this](std::uint64_t bits) { bits_ = static_cast<int>(bits); },
        "Intervals are at most 2^-N wide (default: 64)");
    flags.option(
        "--variables", "NAME", [this](const std::string& name) { variables_ = {name}; },
        "The variable's name, if it is not x, y, z or w");
  }

  bool reads_geometry() const override { return false; }

  void run(Session& session) override {
    if (texts_.size() != 1) {
      throw UsageError("roots needs one POLYNOMIAL\nSee 'exact4 roots --help'.");
    }
    OutputFile& output = session.output();
    const Univariate polynomial =
        parse_polynomial(texts_[0], variables_, session.settings().reading).to_univariate();
    std::string lines;
    {
      const Meter meter("finding roots");
      const Stopwatch stopwatch(session.work_seconds());
      lines = session.settings().round ? rounded_roots(polynomial) : enclosed_roots(polynomial);
    }
    output.write(lines);
  }

 private:
  static std::string line(const std::string& low, const std::string& high, int multiplicity) {
    return low + ' ' + high + ' ' + std::to_string(multiplicity) + '\n';
  }

  std::string enclosed_roots(const Univariate& polynomial) const {
    std::string lines;
    for (const auto& [low, high, multiplicity] : enclose_roots(polynomial, bits_).list()) {
      lines += line(low.to_string(), high.to_string(), multiplicity);
    }
    return lines;
  }

  static std::string rounded_roots(const Univariate& polynomial) {
    std::string lines;
    for (const auto& [value, multiplicity] : real_roots(polynomial).list()) {
      const std::string decimal = to_decimal(value);
      lines += line(decimal, decimal, multiplicity);
    }
    return lines;
  }

  std::vector<std::string> texts_;
  std::vector<std::string> variables_;
  int bits_ = 64;
};

const Registration<Roots> roots_command;

}  // namespace
}  // namespace exact4::cli
