#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

// Two doubles in one register. Every 64-bit processor has these, so they need no dispatch, which
// would cost as much as the few operations that they serve.
namespace exact4::detail {

using DoublePair = double __attribute__((vector_size(16)));

inline DoublePair load_pair(const double* first) {
  DoublePair pair;
  std::memcpy(&pair, first, sizeof pair);
  return pair;
}

inline DoublePair swapped(DoublePair pair) { return DoublePair{pair[1], pair[0]}; }

inline DoublePair magnitudes(DoublePair pair) {
  using Bits = std::uint64_t __attribute__((vector_size(16)));
  return reinterpret_cast<DoublePair>(reinterpret_cast<Bits>(pair) & (~std::uint64_t{0} >> 1));
}

inline double magnitudes(double single) { return std::abs(single); }

template <class Doubles>
Doubles greater_of(Doubles left, Doubles right) {
  return left > right ? left : right;
}

inline DoublePair lesser_of(DoublePair left, DoublePair right) {
  return left < right ? left : right;
}

}  // namespace exact4::detail
