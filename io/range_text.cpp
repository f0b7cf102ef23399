#include <exact4/io/range_text.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <exact4/io/detail/any_file.hpp>
#include <exact4/io/detail/polynomial_parser.hpp>
#include <exact4/io/detail/text_cursor.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

using detail::PolynomialParser;

constexpr std::size_t bytes_per_character = 1000;

std::size_t bytes_allowed(std::string_view text) {
  return Polynomial::max_bytes + bytes_per_character * text.size();
}

/// A symbol comes before those that start it.
constexpr std::array<std::pair<std::string_view, Relation>, 10> relations{{
    {"<=", Relation::less_equal},
    {">=", Relation::greater_equal},
    {"!=", Relation::not_equal},
    {"==", Relation::equal},
    {"<", Relation::less},
    {">", Relation::greater},
    {"=", Relation::equal},
    {"\u2264", Relation::less_equal},
    {"\u2265", Relation::greater_equal},
    {"\u2260", Relation::not_equal},
}};

bool is_connective(std::string_view word) {
  return std::ranges::any_of(std::array{"and", "or", "not"}, [&](const char* keyword) {
    return detail::equal_ignoring_case(word, keyword);
  });
}

void require_no_keyword(std::span<const std::string> variables) {
  const auto found = std::ranges::find_if(variables, is_connective);
  if (found == variables.end()) return;
  throw ArgumentError(detail::excerpt(*found) + " cannot name a variable in a formula");
}

/// Taken for variables, pi or the xy beside x and y would make false formulas satisfiable.
void refuse_doubtful_names(const std::vector<std::string>& names) {
  const auto is_name = [&](char letter) {
    return std::ranges::count(names, std::string(1, letter)) > 0;
  };
  for (const std::string& name : names) {
    if (name != "pi" && (name.size() == 1 || !std::ranges::all_of(name, is_name))) continue;
    throw ArgumentError(detail::excerpt(name) +
                        (name == "pi" ? " is no constant" : " is no product without *") +
                        "; if it is a variable, declare it with --variables");
  }
}

///     union        = intersection {"or" intersection}
///     intersection = operand {"and" operand}
///     operand      = {"not"} ("(" union ")" | sum relation sum {relation sum})
class RangeParser {
 public:
  /// The polynomials' memory is taken from `bytes_left`.
  RangeParser(std::string_view text, std::span<const std::string> variables,
              const ReadOptions& options, std::size_t& bytes_left)
      : text_(text), parser_(text, variables, options), bytes_left_(bytes_left) {}

  Range whole() {
    Range range = union_of(0);
    if (parser_.position() < text_.size()) fail_expecting("an operator, 'and' or 'or'");
    return range;
  }

 private:
  Range union_of(int nesting) {
    Range range = intersection(nesting);
    while (take_word("or")) range = std::move(range) | intersection(nesting);
    return range;
  }

  Range intersection(int nesting) {
    Range range = operand(nesting);
    while (take_word("and")) range = std::move(range) & operand(nesting);
    return range;
  }

  Range operand(int nesting) {
    bool is_negated = false;
    while (take_word("not")) is_negated = !is_negated;
    Range range = opens_formula() ? parenthesis(nesting) : comparisons();
    return is_negated ? ~std::move(range) : std::move(range);
  }

  Range parenthesis(int nesting) {
    const std::string column = std::to_string(parser_.position() + 1);
    if (nesting >= PolynomialParser::max_nesting) {
      throw LimitError("column " + column + ": nesting exceeds the limit of " +
                       std::to_string(PolynomialParser::max_nesting) + " levels");
    }
    parser_.take("(");
    Range range = union_of(nesting + 1);
    if (!parser_.take(")")) fail_expecting("the ) that closes column " + column);
    return range;
  }

  Range comparisons() {
    Polynomial left = parser_.sum();
    std::optional<Range> range;
    while (const std::optional<Relation> relation = take_relation()) {
      Polynomial right = parser_.sum();
      Range next(paid_for(left - right), *relation);
      range = range ? std::move(*range) & next : std::move(next);
      left = std::move(right);
    }
    if (!range) fail_expecting("an operator or one of < <= = != >= >");
    return std::move(*range);
  }

  Polynomial paid_for(Polynomial polynomial) {
    for (const Polynomial::Term& term : polynomial.terms()) {
      const std::size_t bytes = detail::bytes_of(term);
      if (bytes > bytes_left_) {
        throw LimitError("the expanded formulas exceed the limit of " +
                         std::to_string(Polynomial::max_bytes >> 20) + " MiB plus " +
                         std::to_string(bytes_per_character) + " bytes for each character");
      }
      bytes_left_ -= bytes;
    }
    return polynomial;
  }

  /// Whether a parenthesis comes next that has a relation inside, and so holds no mere polynomial.
  bool opens_formula() {
    std::size_t open = 0;
    for (std::size_t place = parser_.position(); place < text_.size(); ++place) {
      const char c = text_[place];
      open += c == '(' ? 1 : 0;
      open -= open > 0 && c == ')' ? 1 : 0;
      if (open == 0) return false;
      if (c == '<' || c == '>' || c == '=' || c == relations.back().first[0]) return true;
    }
    return false;
  }

  std::optional<Relation> take_relation() {
    for (const auto& [symbol, relation] : relations) {
      if (parser_.take(symbol)) return relation;
    }
    return std::nullopt;
  }

  bool take_word(std::string_view word) {
    const std::string_view rest = text_.substr(parser_.position());
    const std::string_view start = rest.substr(0, word.size());
    const char next = rest.size() > word.size() ? rest[word.size()] : ' ';
    const bool runs_on = detail::is_digit(next) || next == '_' || detail::is_letter(next);
    return !runs_on && detail::equal_ignoring_case(start, word) && parser_.take(start);
  }

  [[noreturn]] void fail_expecting(const std::string& wanted) {
    const std::string_view rest = text_.substr(parser_.position());
    parser_.fail(parser_.position(), "expected " + wanted + ", found " +
                                         (rest.empty() ? "the end" : detail::excerpt(rest)));
  }

  std::string_view text_;
  PolynomialParser parser_;
  std::size_t& bytes_left_;
};

}  // namespace

Range parse_range(std::string_view text, std::span<const std::string> variables,
                  const ReadOptions& options) {
  const detail::DefaultFloatMode float_mode;
  require_no_keyword(variables);
  std::size_t bytes_left = bytes_allowed(text);
  return RangeParser(text, variables, options, bytes_left).whole();
}

std::vector<std::string> variables_of(std::string_view formula) {
  std::vector<std::string> names;
  for (const std::string_view word : detail::words_in_formula(formula)) {
    if (is_connective(word) || std::ranges::count(names, word) > 0) continue;
    if (names.size() == Polynomial::max_variables) {
      throw LimitError("the formula exceeds the limit of " +
                       std::to_string(Polynomial::max_variables) + " variables");
    }
    names.emplace_back(word);
  }
  try {
    return parse_polynomials(names).variables;
  } catch (const ArgumentError&) {
    refuse_doubtful_names(names);
    return names;
  }
}

RangeFile read_range_file(const std::string& path, std::size_t dimension,
                          std::span<const std::string> variables, const ReadOptions& options) {
  // Faults of the names are not the file's.
  parse_range("0 = 0", variables);
  detail::SourceFile source = detail::load_source(path);
  detail::decode_text(source);
  const detail::DefaultFloatMode float_mode;
  std::size_t bytes_left = bytes_allowed(source.bytes);
  RangeFile file;
  for (detail::TextCursor cursor(source, options); cursor.next_line();) {
    detail::InterruptAccess::poll();
    try {
      file.ranges.push_back(
          RangeParser(cursor.rest_of_line(), variables, options, bytes_left).whole());
    } catch (const ArgumentError& error) {
      cursor.fail(error.what());
    } catch (const LimitError& error) {
      throw LimitError(source.name + ":" + std::to_string(cursor.line_number()) + ": " +
                       error.what());
    }
    if (const std::size_t count = file.ranges.back().variable_count();
        dimension != 0 && count > dimension) {
      cursor.fail("the formula needs coordinate " + std::to_string(count) +
                  ", but the points have only " + std::to_string(dimension));
    }
  }
  file.info.format = "formulas";
  file.info.cell_count = file.ranges.size();
  if (file.ranges.empty()) file.info.warnings.emplace_back("the file has no formulas");
  return detail::announced(std::move(file), options);
}

}  // namespace exact4
