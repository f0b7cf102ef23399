#pragma once

#include <gmpxx.h>

namespace exact4::detail {

struct CirclePoint {
  mpq_class cosine;
  mpq_class sine;
};

/// The cosine and sine to about 120 bits, and exact at multiples of 90 degrees. Integer arithmetic
/// makes them the same on every platform, which those of libm are not.
CirclePoint near_circle(const mpq_class& degrees);

/// A point exactly on the unit circle, with small numbers, within 10^-6 degrees of the angle.
CirclePoint on_circle(const mpq_class& degrees);

}  // namespace exact4::detail
