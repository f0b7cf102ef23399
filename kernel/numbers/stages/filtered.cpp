#include <exact4/kernel/numbers/stages/filtered.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace exact4::stages {

// Let a and b be the values, and c = (1 + u)^k - 1 for the greater count. If the divisor's error
// c m' is at most |b| / 2, the quotient's is at most 2 c (m + |a / b| m') / |b|, and so at most
// 4 c (m / |b|) (m' / |b|). Five more roundings cover the quotient's and the magnitude's.
Filtered operator/(const Filtered& left, const Filtered& right) {
  const double divisor = std::abs(right.pair_[0]);
  const double doubt = right.pair_[1] / divisor;
  const bool is_clear_of_zero = doubt * static_cast<double>(right.roundings_ + 1) <= 0x1p50;
  const double magnitude = is_clear_of_zero ? 4 * (left.pair_[1] / divisor) * doubt
                                            : std::numeric_limits<double>::infinity();
  return {Filtered::Pair{left.pair_[0] / right.pair_[0], magnitude} + Filtered::floor(),
          std::max(left.roundings_, right.roundings_) + 5};
}

}  // namespace exact4::stages
