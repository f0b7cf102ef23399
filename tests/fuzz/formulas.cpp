#include <algorithm>
#include <regex>
#include <vector>

#include <exact4/io/detail/answers.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <tests/fuzz/harness.hpp>

// Polynomials, the formulas of ranges, and the answers that `check` reads.
namespace exact4::fuzz {
namespace {

/// Powers such as (x+y+z)^300 are within the limits and take seconds, which would stall the search.
bool has_large_powers(const std::string& text) {
  static const std::regex power(R"(\^|\*\*)");
  static const std::regex large(R"((\^|\*\*)(?![0-4](?![\w.]|\s*(\^|\*\*))))");
  return std::regex_search(text, large) ||
         std::distance(std::sregex_iterator(text.begin(), text.end(), power), {}) > 3;
}

void try_polynomial(const std::string& text, std::span<const std::string> names) {
  const auto polynomial = unless_refused<ArgumentError>(
      [&] { return parse_polynomial(text, names, options_for(text)); });
  if (!polynomial) return;
  require(parse_polynomial(polynomial->to_string(names), names) == *polynomial,
          "a polynomial's text reads back");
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
              std::optional<double>>(input);
  if (has_large_powers(input)) return;
  try_polynomial(input, {});
  try_polynomial(input, std::vector<std::string>{"a", "b_2", "x"});
}

}  // namespace exact4::fuzz
