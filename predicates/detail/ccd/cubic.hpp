#pragma once

#include <array>
#include <functional>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/kernel/numbers/detail/stack_integer.hpp>

// Exact roots in [0, 1] of polynomials up to degree 3, and exact signs there. Signs come from
// remainder sequences, so a root never has to be refined.
namespace exact4::detail {

/// The constant term comes first.
struct Cubic {
  std::array<StackInteger, 4> terms;

  /// -1 for zero.
  int degree() const {
    int power = 3;
    while (power >= 0 && terms[power].is_zero()) --power;
    return power;
  }

  void set_sum(const Cubic& left, const Cubic& right);
  void set_difference(const Cubic& left, const Cubic& right);
  /// Adds or subtracts left * right, whose degree must be at most 3.
  void add_product(const Cubic& left, const Cubic& right, bool subtracts = false);

  Univariate to_univariate() const;
};

/// numerator / 2^shift.
struct DyadicTime {
  StackInteger numerator;
  unsigned long shift = 0;

  /// For a double in [0, 1].
  explicit DyadicTime(double time);
};

/// A borrowed root: 0, 1, or the only one of a polynomial between two times that are not roots.
/// That one is simple.
class CubicRoot {
 public:
  explicit CubicRoot(const DyadicTime& end) : low_(end), high_(end) {}
  CubicRoot(const Cubic& polynomial, const DyadicTime& low, const DyadicTime& high);

  int sign_of(const Cubic& other) const;
  /// The caller holds a DefaultFloatMode.
  double rounded_down() const;
  Algebraic to_algebraic() const;

 private:
  bool is_at_least(double time) const;
  double guess() const;

  const Cubic* polynomial_ = nullptr;
  const DyadicTime& low_;
  const DyadicTime& high_;
  int sign_at_high_ = 0;
};

/// Returns whether to stop.
using RootVisitor = std::function<bool(const CubicRoot&)>;

/// Visits the distinct roots in [0, 1], ascending, and returns whether it was stopped.
/// The polynomial must not be zero.
bool visit_roots(const Cubic& polynomial, const RootVisitor& visit);

}  // namespace exact4::detail
