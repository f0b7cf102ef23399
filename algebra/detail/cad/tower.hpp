#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <exact4/algebra/cad.hpp>
#include <exact4/algebra/detail/cad/fiber.hpp>
#include <exact4/algebra/detail/cad/memo.hpp>
#include <exact4/algebra/detail/isolation.hpp>

namespace exact4::detail::cad {

/// The first coordinates of a point, each a given number or a root over those before it. Intervals
/// answer most questions; only to prove a zero does it turn to exact arithmetic, modulo the
/// polynomials that define the coordinates. Polynomials may use only the variables that it has.
class Tower {
 public:
  Tower(int variable_count, Budget& budget);

  int size() const { return static_cast<int>(coordinates_.size()); }
  Budget& budget() const { return *budget_; }
  Fine first_fine() const { return {budget_, 0}; }

  void push(const Algebraic& value);
  /// The forms must outlive the coordinate.
  void push(const Quotient& polynomial, const FiberRoot& root);
  void pop() { coordinates_.pop_back(); }

  CoarseInterval enclose(int variable, Coarse precision) { return power({variable, 1}, precision); }
  FineInterval enclose(int variable, Fine precision) { return power({variable, 1}, precision); }
  CoarseInterval evaluate(const Expression& expression, Coarse precision);
  FineInterval evaluate(const Expression& expression, Fine precision);

  bool is_zero(const Expression& expression);
  /// Whether nothing is left of a polynomial in any variables once the first `count` get values.
  bool is_nullified(const Multivariate& polynomial, int count);
  /// Without those leading terms in the variable whose coefficients vanish here.
  Multivariate trimmed(const Multivariate& polynomial, int variable);
  /// Up to a constant, with their values for the rational ones of the first `count` variables.
  Multivariate with_rationals(Multivariate polynomial, int count);
  /// In a variable that occurs in both, and whose leading coefficients do not vanish.
  Multivariate gcd(const Multivariate& left, const Multivariate& right, int variable);

  /// The coordinate as a root of a polynomial over the rationals, which may be costly.
  Algebraic value(int variable);
  SampleCoordinate describe(int variable, int most_degree);

 private:
  struct Coordinate {
    /// Empty for a root.
    std::optional<Algebraic> given;
    Fiber fiber;
    FiberRoot root;
    /// From the first power up.
    std::vector<CoarseInterval> coarse_powers;
    std::vector<std::vector<FineInterval>> fine_powers;
    /// Has the coordinate as a simple root, and a leading coefficient that does not vanish. Made on
    /// demand, and replaced by a factor whenever one turns up.
    std::optional<Multivariate> defining;
    bool is_minimal = false;
    std::optional<Multivariate> plain;
  };

  CoarseInterval power(Expression::Power power, Coarse precision);
  const FineInterval& power(Expression::Power power, Fine precision);
  bool intervals_exclude_zero(const Expression& expression);

  // The exact stage.
  bool vanishes(const Multivariate& polynomial);
  /// A smaller polynomial that, once the first `count` variables get values, is a non-zero
  /// multiple.
  Multivariate reduced(Multivariate polynomial, int count);
  Multivariate defining(int variable);
  void define(int variable, const Multivariate& polynomial);
  Multivariate cofactor(int variable, const Multivariate& factor);
  bool holds_coordinate(const Multivariate& factor, int variable);
  std::size_t only_vanishing(const std::vector<Multivariate>& candidates);
  Multivariate minimal_factor(const Multivariate& univariate);

  // The way to value().
  Multivariate norm(const Multivariate& modulus, const Multivariate& polynomial, int variable);
  Multivariate plain_defining(int variable);
  int eliminated_degree(int variable);
  double nearest_double(int variable);
  Multivariate eliminate(const Multivariate& polynomial, int variable, int kept);
  Multivariate over_rationals(int variable);
  Multivariate square_free_factor(const Multivariate& univariate, int variable);
  DyadicInterval isolating_interval(const IntegerPolynomial& p, int variable);

  int variable_count_;
  Budget* budget_;
  std::vector<Coordinate> coordinates_;
  // The roots of one stack, and of its conjugates, ask for the same of these.
  Memo<std::pair<Multivariate, Multivariate>, Multivariate> norms_;
  Memo<Multivariate, std::vector<Multivariate>> factors_;
  Memo<Multivariate, std::vector<Multivariate>> square_free_factors_;
  Memo<Multivariate, Polynomial> public_forms_;
};

}  // namespace exact4::detail::cad
