#pragma once

#include <optional>
#include <vector>

#include <exact4/algebra/detail/cad/form.hpp>
#include <exact4/algebra/detail/cad/interval_roots.hpp>

namespace exact4::detail::cad {

class Tower;

/// A polynomial in one variable over a sample point: `form`, divided by `divisor` if there is one.
/// At that point neither leading coefficient vanishes, and the division leaves no remainder.
struct Quotient {
  const Form* form = nullptr;
  const Form* divisor = nullptr;

  int degree() const { return form->degree() - (divisor != nullptr ? divisor->degree() : 0); }
};

/// A simple real root of a Quotient.
struct FiberRoot {
  CoarseInterval coarse;
  /// By tier. The last one holds no other root; nor does `coarse`, while there are none.
  std::vector<FineInterval> fine;
  Sign slope = Sign::positive;
  /// As a root of the Quotient's form.
  int multiplicity = 1;
  /// The polynomial of least degree that is known to have it as a simple root.
  Quotient simplest;
  /// Its place among the sections of a stack.
  std::size_t section = 0;
};

/// A Quotient with its real roots. Each enclosure depends on the sample point and the precision
/// alone, never on what was asked before, so that threads cannot change an outcome.
class Fiber {
 public:
  Fiber() = default;
  explicit Fiber(Quotient quotient) : quotient_(quotient) {}

  const Quotient& quotient() const { return quotient_; }

  /// Finds the roots, unless that needs a tier above `last_tier`, as a multiple real root does.
  bool isolate_roots(Tower& tower, std::optional<int> last_tier = std::nullopt);
  /// The reference lasts until the next call for this root.
  const FineInterval& enclose(FiberRoot& root, Tower& tower, Fine precision);
  /// Whether this precision shows that it has no root in the interval.
  bool has_sign_at(const FineInterval& x, Tower& tower, Fine precision);

  /// Ascending.
  std::vector<FiberRoot> roots;
  /// Beyond the last root; set with the roots.
  Sign leading_sign = Sign::zero;

 private:
  template <class Precision>
  Coefficients<Precision> compute_coefficients(Tower& tower, Precision precision) const;
  const Coefficients<Fine>& coefficients(Tower& tower, Fine precision);

  Quotient quotient_;
  std::vector<std::optional<Coefficients<Fine>>> fine_;
};

}  // namespace exact4::detail::cad
