#pragma once

#include <exact4/algebra/detail/flint/multivariate.hpp>

namespace exact4::detail::flint {

/// The resultant, by evaluation on a grid modulo primes. For high degrees and few variables that is
/// far cheaper than subresultants. The variable must occur in both operands.
Multivariate modular_resultant(const Multivariate& left, const Multivariate& right, int variable,
                               Budget& budget);

}  // namespace exact4::detail::flint
