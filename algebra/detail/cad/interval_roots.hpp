#pragma once

#include <vector>

#include <exact4/algebra/detail/cad/precision.hpp>

// Real roots of a polynomial that is known only by intervals round its coefficients, the constant
// one first. What is returned holds for every polynomial within them.
namespace exact4::detail::cad {

template <class Precision>
using Coefficients = std::vector<typename Precision::Interval>;

/// Holds one simple root and no other.
template <class Interval>
struct Bracket {
  Interval range;
  /// The sign of the derivative at the root.
  Sign slope;
};

/// Brackets all real roots, ascending, or returns false if this precision cannot. If the real roots
/// are simple, every high enough precision can. The last coefficient must have a sign.
template <class Precision>
bool isolate(const Coefficients<Precision>& p, Precision precision,
             std::vector<Bracket<typename Precision::Interval>>& roots);

/// Narrows a bracket as far as this precision allows.
template <class Precision>
void refine(const Coefficients<Precision>& p, Precision precision,
            Bracket<typename Precision::Interval>& root);

template <class Interval>
Interval horner(const std::vector<Interval>& p, const Interval& x) {
  Interval value = p.back();
  for (std::size_t i = p.size() - 1; i-- > 0;) {
    value *= x;
    value += p[i];
  }
  return value;
}

template <class Precision>
Coefficients<Precision> derivative_of(const Coefficients<Precision>& p, Precision precision) {
  Coefficients<Precision> slope(p.begin() + 1, p.end());
  for (std::size_t i = 1; i < slope.size(); ++i)
    slope[i] *= precision.integer(static_cast<int>(i + 1));
  return slope;
}

}  // namespace exact4::detail::cad
