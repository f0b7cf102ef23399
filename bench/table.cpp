#include <bench/table.hpp>

#include <array>
#include <iomanip>
#include <sstream>

namespace exact4::bench {
namespace {

std::string three_digits(double value) {
  std::ostringstream text;
  text << std::fixed
       << std::setprecision(value >= 100   ? 0
                            : value >= 10  ? 1
                            : value >= 0.1 ? 2
                                           : 3)
       << value;
  return text.str();
}

std::string quantity(double value, Unit unit) {
  if (unit == Unit::number) return three_digits(value);
  const auto names = unit == Unit::seconds ? std::array{" ns", " µs", " ms", " s"}
                                           : std::array{" B", " kB", " MB", " GB"};
  if (unit == Unit::seconds) value *= 1e9;
  std::size_t step = 0;
  for (; value >= 1000 && step + 1 < names.size(); ++step) value /= 1000;
  return three_digits(value) + names[step];
}

double ratio(const Figure& figure) {
  return figure.goal == Goal::speedup ? figure.baseline / figure.ours
                                      : figure.ours / figure.baseline;
}

std::string verdict(const Figure& figure) {
  if (!figure.target) return "none |";
  const double reached = figure.goal == Goal::footprint ? figure.ours : ratio(figure);
  const bool from_below = figure.goal == Goal::speedup;
  const bool met = from_below ? reached >= *figure.target : reached <= *figure.target;
  std::ostringstream text;
  text << (from_below ? "≥ " : "≤ ");
  if (figure.goal == Goal::footprint) {
    text << quantity(*figure.target, figure.unit);
  } else {
    text << *figure.target << 'x';
  }
  text << " | " << (met ? "met" : "**missed**");
  return text.str();
}

}  // namespace

std::string table_heading() {
  return "| Work | exact4 | Baseline | Its cost | Ratio | Target | |\n"
         "|---|--:|---|--:|--:|--:|---|\n";
}

std::string table_line(const Figure& figure) {
  return "| " + figure.work + " | " + quantity(figure.ours, figure.unit) + " | " +
         figure.baseline_name + " | " + quantity(figure.baseline, figure.unit) + " | " +
         three_digits(ratio(figure)) + (figure.goal == Goal::speedup ? "x as fast" : "x as much") +
         " | " + verdict(figure) + " |\n";
}

std::string table_line(const std::string& row, const std::string& reason) {
  return "| " + row + " | | | | | | " + reason + " |\n";
}

}  // namespace exact4::bench
