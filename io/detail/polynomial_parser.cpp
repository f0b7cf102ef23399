#include <exact4/io/detail/polynomial_parser.hpp>

#include <algorithm>
#include <charconv>
#include <set>
#include <utility>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {
namespace {

bool starts_name(char c) { return is_letter(c) || c == '_'; }
bool continues_name(char c) { return starts_name(c) || is_digit(c); }

std::string_view leading_name(std::string_view text) {
  return text.substr(0, std::ranges::find_if_not(text, continues_name) - text.begin());
}

/// Runs on through letters, so that "2x" and "1.2.3" are refused whole.
std::string_view leading_number(std::string_view text) {
  const bool is_hexadecimal = equal_ignoring_case(text.substr(0, 2), "0x");
  const std::string_view exponent_marks = is_hexadecimal ? "pP" : "eEdD";
  std::size_t end = 1;
  for (; end < text.size(); ++end) {
    const char c = text[end];
    const bool signs_exponent =
        (c == '+' || c == '-') && exponent_marks.find(text[end - 1]) != std::string_view::npos;
    if (!continues_name(c) && c != '.' && !signs_exponent) break;
  }
  return text.substr(0, end);
}

/// For what people paste from a paper, or from another program.
const char* hint_at(char unexpected) {
  if (!is_ascii(unexpected)) return "; use plain ASCII, as in x^2 - 2*y";
  if (unexpected == '(' || continues_name(unexpected)) return "; a product needs *";
  if (unexpected == '=') return "; for a = b, give the polynomial a - (b)";
  return "";
}

Rational constant_term(const Polynomial& constant) {
  return constant.is_zero() ? Rational() : constant.terms().front().coefficient;
}

}  // namespace

std::size_t bytes_of(const Polynomial::Term& term) {
  std::size_t bytes = sizeof(term) + term.exponents.size() * sizeof(int);
  if (term.coefficient.is_double()) return bytes;
  const mpq_class value = to_mpq(term.coefficient);
  return bytes +
         sizeof(mp_limb_t) * (mpz_size(value.get_num_mpz_t()) + mpz_size(value.get_den_mpz_t()));
}

std::vector<std::string_view> words_in_formula(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    std::size_t length = 1;
    if (starts_name(text[0])) {
      length = words.emplace_back(leading_name(text)).size();
    } else if (is_digit(text[0]) || text[0] == '.') {
      length = leading_number(text).size();
    }
    text.remove_prefix(length);
  }
  return words;
}

PolynomialParser::PolynomialParser(std::string_view text, std::span<const std::string> variables,
                                   const ReadOptions& options, Naming naming)
    : text_(text), variables_(variables), options_(options), naming_(naming) {
  std::set<std::string_view> seen;
  for (const std::string& name : variables) {
    if (name.empty() || !starts_name(name[0]) || leading_name(name) != name) {
      throw ArgumentError(excerpt(name) +
                          " cannot name a variable: use a letter, then letters, digits or _");
    }
    if (!seen.insert(name).second) {
      throw ArgumentError("the variable " + excerpt(name) + " is declared twice");
    }
  }
}

std::size_t PolynomialParser::position() {
  while (next_ < text_.size() && is_space(text_[next_])) ++next_;
  return next_;
}

bool PolynomialParser::take(std::string_view symbol) {
  if (!text_.substr(position()).starts_with(symbol)) return false;
  next_ += symbol.size();
  return true;
}

std::string PolynomialParser::located(std::size_t position, const std::string& cause) const {
  return "column " + std::to_string(position + 1) + " of " + excerpt(text_) + ": " + cause;
}

void PolynomialParser::fail(std::size_t position, const std::string& cause) const {
  throw ArgumentError(located(position, cause));
}

void PolynomialParser::fail_expecting(const std::string& wanted) {
  const std::string_view rest = text_.substr(position());
  fail(next_, "expected " + wanted + ", found " +
                  (rest.empty() ? "the end" : excerpt(rest) + hint_at(rest.front())));
}

void PolynomialParser::expect_end() {
  if (position() < text_.size()) fail_expecting("one of + - * / ^");
}

template <class Compute>
Polynomial PolynomialParser::within_limits(std::size_t position, const Compute& compute) const {
  try {
    return compute();
  } catch (const LimitError& error) {
    throw LimitError(located(position, error.what()));
  }
}

Polynomial PolynomialParser::sum() {
  std::vector<Polynomial::Term> terms;
  std::size_t bytes = 0;
  bool negative = false;
  do {
    const std::size_t start = position();
    const Polynomial part = product();
    for (const Polynomial::Term& term : part.terms()) {
      terms.push_back({negative ? -term.coefficient : term.coefficient, term.exponents});
      bytes += bytes_of(term);
    }
    if (bytes > Polynomial::max_bytes) {
      throw LimitError(located(start, "a polynomial exceeds the limit of " +
                                          std::to_string(Polynomial::max_bytes >> 20) + " MiB"));
    }
    negative = take("-");
  } while (negative || take("+"));
  return Polynomial(std::move(terms));
}

Polynomial PolynomialParser::product() {
  Polynomial result = power();
  for (;;) {
    const std::size_t place = position();
    const bool divides = take("/");
    if (!divides && !take("*")) return result;
    Polynomial operand = power();
    if (divides) {
      if (operand.is_zero()) fail(place, "division by zero");
      if (operand.degree() > 0) fail(place, "only a number can be a divisor");
      operand = 1 / constant_term(operand);
    }
    result = within_limits(place, [&] { return result * operand; });
  }
}

Polynomial PolynomialParser::power() {
  if (nesting_ > max_nesting) {
    throw LimitError(located(
        position(), "nesting exceeds the limit of " + std::to_string(max_nesting) + " levels"));
  }
  ++nesting_;
  bool negative = false;
  for (bool minus = take("-"); minus || take("+"); minus = take("-")) negative = negative != minus;
  Polynomial result = atom();
  if (take("^") || take("**")) {
    const std::size_t place = position();
    const bool was_in_exponent = std::exchange(is_in_exponent_, true);
    const Polynomial operand = power();
    is_in_exponent_ = was_in_exponent;
    const Rational exponent = constant_term(operand);
    if (operand.degree() > 0 || exponent < 0 || exponent.denominator() != 1) {
      fail(place, "an exponent must be a whole number that is not negative");
    }
    if (exponent > Polynomial::max_degree) {
      throw LimitError(located(
          place, "an exponent exceeds the limit of " + std::to_string(Polynomial::max_degree)));
    }
    result =
        within_limits(place, [&] { return pow(result, static_cast<int>(exponent.to_double())); });
  }
  --nesting_;
  return negative ? -result : result;
}

Polynomial PolynomialParser::atom() {
  const std::size_t start = position();
  if (take("(")) {
    Polynomial inner = sum();
    if (!take(")")) fail_expecting("the ) that closes column " + std::to_string(start + 1));
    return inner;
  }
  const char first = start < text_.size() ? text_[start] : ' ';
  if (is_digit(first) || first == '.') return number();
  if (!starts_name(first)) fail_expecting("a number, a variable or (");
  const std::size_t index = variable();
  return within_limits(start, [&] { return Polynomial::variable(index); });
}

Rational PolynomialParser::number() {
  const std::string_view token = leading_number(text_.substr(next_));
  Rational value;
  // An exponent counts factors, so it spells no coordinate.
  const NumberFault fault =
      is_in_exponent_ ? parse_typed_number(token, {.max_digits = options_.max_digits}, value)
                      : parse_typed_number(token, options_, value);
  if (fault == NumberFault::none) {
    next_ += token.size();
    return value;
  }
  const std::string cause = describe(fault, token, options_);
  if (fault == NumberFault::too_many_digits) throw LimitError(located(next_, cause));
  const bool may_be_product =
      fault == NumberFault::malformed && std::ranges::any_of(token, starts_name);
  fail(next_, cause + (may_be_product ? "; a product needs *" : ""));
}

std::size_t PolynomialParser::variable() {
  const std::size_t start = next_;
  const std::string_view name = leading_name(text_.substr(start));
  next_ += name.size();
  const bool is_call = text_.substr(next_).starts_with('(');
  const auto refuse = [&](const char* cause) {
    fail(start, excerpt(name) + (is_call ? " is no variable, and there are no functions" : cause));
  };
  if (!variables_.empty()) {
    const auto found = std::ranges::find(variables_, name);
    if (found == variables_.end()) refuse(" is not a declared variable");
    return found - variables_.begin();
  }
  const std::vector<std::string>& columns = options_.variables;
  if (const auto found = std::ranges::find(columns, name); found != columns.end()) {
    return found - columns.begin();
  }
  std::size_t index =
      name.size() == 1 ? std::string_view("xyzw").find(name) : std::string_view::npos;
  const Naming naming = index == std::string_view::npos ? Naming::numbered : Naming::letters;
  if (naming == Naming::numbered) {
    const std::string_view digits = name.substr(1);
    if (name[0] != 'x' || digits[0] == '0' || !std::ranges::all_of(digits, is_digit)) {
      refuse(" is not one of x y z w or x1 x2 ...; declare others with --variables");
    }
    std::from_chars(digits.data(), digits.data() + digits.size(), index);
    --index;
    // Under x0 x1 x2, a formula with x3 in it must mean something else by x1.
    if (index < columns.size() && columns[index].size() > 1 && columns[index][0] == 'x' &&
        is_digit(columns[index][1])) {
      refuse(" names no column, though others have such names");
    }
  }
  if (naming_ != Naming::open && naming_ != naming) {
    fail(start, "the variables are either x y z w or x1 x2 ..., not both");
  }
  naming_ = naming;
  return index;
}

}  // namespace exact4::detail
