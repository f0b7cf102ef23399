#pragma once

#include <cstdint>
#include <span>

#include <exact4/kernel/detail/short_array.hpp>
#include <exact4/structures/range.hpp>

// The Boolean formula of a range, evaluated in three-valued logic on many pairs at once.
namespace exact4::detail {

/// A formula is a list of steps in postfix order. A step below 8 is an inequality on the next
/// polynomial, with a bit for each sign that satisfies it. Negations have been pushed into those.
enum FormulaStep : unsigned char {
  if_negative = 1,
  if_zero = 2,
  if_positive = 4,
  if_any = 7,
  both = 8,
  either = 9,
};

struct RangeAccess {
  static std::span<const Polynomial> polynomials(const Range& range) { return range.polynomials_; }
  static const std::vector<unsigned char>& steps(const Range& range) { return range.steps_; }
};

/// Range::contains, for a point that is known to be long enough.
bool range_holds(const Range& range, std::span<const Rational> point,
                 std::uint64_t& exact_fallbacks);

/// The greatest height of the stack while the steps are evaluated.
std::size_t stack_depth(std::span<const unsigned char> steps);

/// A truth value for each bit: where it is known to be true, and where false.
template <class Bits>
struct Truth {
  Bits yes{};
  Bits no{};
};

/// Where the steps hold and fail. `inequality(i, step)` tells that of the i-th one.
template <class Bits, class Inequality>
Truth<Bits> evaluate(std::span<const unsigned char> steps, std::size_t depth,
                     const Inequality& inequality) {
  if (steps.size() == 1) return inequality(0, steps[0]);
  const ShortArray<Truth<Bits>, 8> stack(depth);
  Truth<Bits>* end = stack.values().data();
  std::size_t next = 0;
  for (const unsigned char step : steps) {
    if (step <= if_any) {
      *end++ = inequality(next++, step);
      continue;
    }
    const Truth<Bits>& right = *--end;
    Truth<Bits>& left = end[-1];
    (step == both ? left.yes : left.no) &= step == both ? right.yes : right.no;
    (step == both ? left.no : left.yes) |= step == both ? right.no : right.yes;
  }
  return end[-1];
}

/// An inequality, given where its polynomial is known to be positive, and negative.
template <class Bits>
Truth<Bits> truth_of(unsigned char step, const Bits& positive, const Bits& negative) {
  Truth<Bits> truth;
  ((step & if_positive) != 0 ? truth.yes : truth.no) |= positive;
  ((step & if_negative) != 0 ? truth.yes : truth.no) |= negative;
  return truth;
}

}  // namespace exact4::detail
