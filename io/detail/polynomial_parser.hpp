#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/io/read.hpp>

namespace exact4::detail {

/// The memory that it takes.
std::size_t bytes_of(const Polynomial::Term& term);

/// The words in the text that could name variables, in order and with repeats.
std::vector<std::string_view> words_in_formula(std::string_view text);

/// Reads polynomials from a line, and stops before whatever cannot continue one, so that a larger
/// grammar can take its own tokens in between. The caller holds a DefaultFloatMode.
///
///     sum     = product {("+" | "-") product}
///     product = power {("*" | "/") power}
///     power   = {"+" | "-"} atom [("^" | "**") power]
///     atom    = number | variable | "(" sum ")"
class PolynomialParser {
 public:
  static constexpr int max_nesting = 200;
  /// Which of the two kinds of undeclared variable has been seen.
  enum class Naming { open, letters, numbered };

  /// With no names, the variables are x y z w or x1 x2 ... All three arguments must outlive this.
  /// Throws ArgumentError for a name that is malformed or repeated.
  PolynomialParser(std::string_view text, std::span<const std::string> variables,
                   const ReadOptions& options, Naming naming = Naming::open);

  Polynomial sum();
  Naming naming() const { return naming_; }

  /// Takes the symbol if it comes next.
  bool take(std::string_view symbol);
  /// Fails unless only blanks are left.
  void expect_end();
  /// Of the next token.
  std::size_t position();
  /// Throws ArgumentError.
  [[noreturn]] void fail(std::size_t position, const std::string& cause) const;

 private:
  Polynomial product();
  Polynomial power();
  Polynomial atom();
  Rational number();
  std::size_t variable();
  std::string located(std::size_t position, const std::string& cause) const;
  [[noreturn]] void fail_expecting(const std::string& wanted);
  template <class Compute>
  Polynomial within_limits(std::size_t position, const Compute& compute) const;

  std::string_view text_;
  std::span<const std::string> variables_;
  const ReadOptions& options_;
  std::size_t next_ = 0;
  int nesting_ = 0;
  bool is_in_exponent_ = false;
  Naming naming_;
};

}  // namespace exact4::detail
