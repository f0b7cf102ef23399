#include <exact4/algebra/detail/cad/form.hpp>

#include <utility>

namespace exact4::detail::cad {

Expression::Expression(Multivariate polynomial)
    : exact(std::move(polynomial)), height_bits(exact.height_bits()) {
  for (Multivariate::Term& term : exact.terms()) {
    for (std::size_t i = 0; i < term.exponents.size(); ++i) {
      if (term.exponents[i] > 0) powers.push_back({static_cast<int>(i), term.exponents[i]});
    }
    const CoarseInterval coarse = coarse_interval(term.coefficient);
    terms.push_back({coarse, std::move(term.coefficient), powers.size()});
  }
}

Form::Form(Multivariate polynomial, int variable) : exact(std::move(polynomial)) {
  for (Multivariate& coefficient : exact.coefficients(variable)) {
    coefficients.emplace_back(std::move(coefficient));
  }
  const double size = coefficients.size();
  coarse_ticks = 200 + 15.0 * exact.term_count() + (degree() > 2 ? 200 * size * size : 0);
}

}  // namespace exact4::detail::cad
