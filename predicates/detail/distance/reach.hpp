#pragma once

#include <cmath>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/rational.hpp>

namespace exact4::detail {

/// The distance at which two primitives count as in contact, between two doubles.
struct Reach {
  /// Throws ArgumentError, with the parameter's name, if it is negative.
  explicit Reach(const Rational& distance = {}, const char* name = "min_distance")
      : exact(distance), low(distance.to_double()), high(low) {
    if (distance.sign() == Sign::negative) {
      throw ArgumentError(std::string(name) + " must not be negative");
    }
    if (distance.is_double()) return;
    low = std::nextafter(low, 0.0);
    high = std::nextafter(high, HUGE_VAL);
  }

  bool is_zero() const { return high == 0; }

  Rational exact;
  double low;
  double high;
};

}  // namespace exact4::detail
