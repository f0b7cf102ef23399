#include <algorithm>
#include <vector>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/io/range_text.hpp>
#include <exact4/judge/detail/answers.hpp>
#include <tests/fuzz/harness.hpp>

// Polynomials, the formulas of ranges, and the answers that `check` reads.
namespace exact4::fuzz {
namespace {

/// Powers such as (x+y+z)^300 are within the limits and take seconds, which would stall the search.
bool has_large_powers(const std::string& text) {
  std::string plain;
  for (const char c : text) {
    if (c == '*' && plain.ends_with('*')) {
      plain.back() = '^';
    } else if (c > ' ') {
      plain += c;
    }
  }
  plain += "))";
  for (std::size_t at = plain.find('^'); at != plain.npos; at = plain.find('^', at + 1)) {
    const bool runs_on = std::string_view("^.0123456789eEdDxX").find(plain[at + 2]) != plain.npos;
    if (plain[at + 1] < '0' || plain[at + 1] > '4' || runs_on) return true;
  }
  return std::ranges::count(plain, '^') > 3;
}

void try_polynomial(const std::string& text, std::span<const std::string> names) {
  const auto polynomial = unless_refused<ArgumentError>(
      [&] { return parse_polynomial(text, names, options_for(text)); });
  if (!polynomial) return;
  require(parse_polynomial(polynomial->to_string(names), names) == *polynomial,
          "a polynomial's text reads back");
}

void try_ranges(const std::string& text) {
  const Shapes input(1, {0.1, -0.7, 0, 5e-324});
  ReadOptions options = options_for(text);
  options.input = input;
  unless_refused([&] { return read_range_file(scratch().write("ranges", text), 0, {}, options); });
  unless_refused<ArgumentError>([&] { return parse_range(text, variables_of(text), options); });
  const auto range = unless_refused<ArgumentError>([&] { return parse_range(text, {}, options); });
  if (!range) return;
  const std::vector<Rational> point(range->variable_count(), Rational(1, 2));
  require((~*range).contains(point) != range->contains(point), "not gives the complement");
}

template <class... Answer>
void try_answers(const std::string& text) {
  constexpr std::size_t queries = 3;
  const auto is_whole = [](const auto& sheet) {
    return !sheet || (sheet->answers.size() == queries &&
                      std::ranges::is_sorted(sheet->unreadable, {}, &Mistake::query));
  };
  require((is_whole(unless_refused(
               [&] { return detail::read_answers<Answer>(text, queries, options_for(text)); })) &&
           ...),
          "each query has an answer, and complaints come in order");
}

}  // namespace

void run(const std::string& input) {
  try_answers<bool, Sign, std::size_t, std::vector<Id>, std::optional<Hit>, std::vector<Contact>,
              std::optional<Rational>>(input);
  if (has_large_powers(input)) return;
  try_ranges(input);
  try_polynomial(input, {});
  try_polynomial(input, std::vector<std::string>{"a", "b_2", "x"});
}

}  // namespace exact4::fuzz
