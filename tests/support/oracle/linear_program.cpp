// The tests' only use of CGAL.
#include <CGAL/Gmpq.h>
#include <CGAL/Mpzf.h>
#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

#include <cstddef>
#include <stdexcept>

#include <tests/support/oracle/linear_algebra.hpp>

namespace exact4::oracle {
namespace {

using Integer = CGAL::Mpzf;  // Unlike Gmpz, it holds small values without allocating.

// The positive factor that makes the entries coprime integers.
mpq_class integer_scale(const Vector& entries) {
  mpz_class multiple = 1;
  mpz_class divisor = 0;
  for (const mpq_class& entry : entries) {
    multiple = lcm(multiple, entry.get_den());
    divisor = gcd(divisor, entry.get_num());
  }
  return divisor == 0 ? mpq_class(1) : mpq_class(multiple, divisor);
}

// CGAL 5.5 drops the sign in this conversion, so it is given only magnitudes.
Integer to_integer(const mpq_class& whole) {
  if (whole == 0) return 0;
  const mpz_class magnitude = abs(whole.get_num());
  const Integer value{CGAL::Gmpz(magnitude.get_mpz_t())};
  return whole < 0 ? -value : value;
}

mpq_class to_mpq(const Integer& value) { return mpq_class(static_cast<CGAL::Gmpq>(value).mpq()); }

}  // namespace

Optimum maximise(const Vector& objective, const Matrix& rows, const Vector& targets) {
  std::vector<std::vector<Integer>> columns(objective.size() + 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Vector row = rows[i];
    row.push_back(targets[i]);
    const mpq_class scale = integer_scale(row);
    for (std::size_t j = 0; j < row.size(); ++j) columns[j].push_back(to_integer(scale * row[j]));
  }
  const mpq_class cost_scale = -integer_scale(objective);
  std::vector<Integer> costs;
  std::vector<const Integer*> starts;
  for (std::size_t j = 0; j < objective.size(); ++j) {
    costs.push_back(to_integer(cost_scale * objective[j]));
    starts.push_back(columns[j].data());
  }

  using Relations = CGAL::Const_oneset_iterator<CGAL::Comparison_result>;
  const CGAL::Nonnegative_linear_program_from_iterators<const Integer* const*, const Integer*,
                                                        Relations, const Integer*>
      program(static_cast<int>(objective.size()), static_cast<int>(rows.size()), starts.data(),
              columns.back().data(), Relations(CGAL::EQUAL), costs.data());
  CGAL::Quadratic_program_options options;
  options.set_pricing_strategy(CGAL::QP_BLAND);  // The rule that cannot cycle.
  auto solution = CGAL::solve_nonnegative_linear_program(program, Integer(), options);
  // Each verdict comes with a certificate, so not even the solver has to be trusted.
  if (!solution.solves_nonnegative_linear_program(program)) {
    throw std::logic_error("the oracle's certificate is wrong: " + solution.get_error());
  }

  if (solution.is_infeasible()) return {Outcome::infeasible, 0};
  if (solution.is_unbounded()) return {Outcome::unbounded, 0};
  const mpq_class cost =
      to_mpq(solution.objective_value_numerator()) / to_mpq(solution.objective_value_denominator());
  return {Outcome::attained, cost / cost_scale};
}

}  // namespace exact4::oracle
