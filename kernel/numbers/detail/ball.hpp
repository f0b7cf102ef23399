#pragma once

#include <cmath>
#include <limits>
#include <optional>

#include <exact4/kernel/numbers/sign.hpp>

namespace exact4::detail {

/// Rounding to nearest changes a normal result by at most this fraction of it.
inline constexpr double rounding_unit = 0x1p-53;

/// More than the underflows of any one step can lose, yet normal, so that arithmetic on it is fast.
inline constexpr double underflow_allowance = 0x1p-960;

/// Some real number that is at most `radius` from `centre`.
struct Ball {
  double centre = 0;
  double radius = 0;

  /// Nothing if the ball holds zero, or if an overflow has spoilt it.
  std::optional<Sign> sign() const {
    const double magnitude = std::abs(centre);
    if (magnitude > radius && magnitude <= std::numeric_limits<double>::max()) {
      return centre > 0 ? Sign::positive : Sign::negative;
    }
    return std::nullopt;
  }

  /// What this input adds to the error of a linear formula, for each unit of its weight there, if
  /// no path from it to the result has more than `roundings` roundings, and that is below 2^20.
  /// Running the formula on these, with the weights' magnitudes, gives a radius for the result:
  /// the factor 1 + 2^-30 covers that run's own roundings and the terms of second order.
  double error_share(int roundings) const {
    return (radius + roundings * rounding_unit * std::abs(centre) + underflow_allowance) *
           (1 + 0x1p-30);
  }
};

/// A number given by its nearest double.
inline Ball ball_around(double nearest, bool is_exact) {
  return {nearest, is_exact ? 0 : rounding_unit * std::abs(nearest) + underflow_allowance};
}

/// sum += a * b. The centre is rounded twice; the last factor covers the radius's own roundings.
[[gnu::always_inline]] inline void add_product(Ball& sum, const Ball& a, const Ball& b) {
  const double product = a.centre * b.centre;
  const double inherited =
      std::abs(a.centre) * b.radius + a.radius * (std::abs(b.centre) + b.radius);
  sum.centre += product;
  const double rounding = rounding_unit * (std::abs(product) + std::abs(sum.centre));
  sum.radius = (sum.radius + (inherited + (rounding + underflow_allowance))) * (1 + 0x1p-48);
}

inline Ball operator-(const Ball& ball) { return {-ball.centre, ball.radius}; }

inline Ball operator+(const Ball& a, const Ball& b) {
  const double sum = a.centre + b.centre;
  return {sum, (a.radius + b.radius + rounding_unit * std::abs(sum)) * (1 + 0x1p-48)};
}

inline Ball operator-(const Ball& a, const Ball& b) { return a + -b; }

inline Ball operator*(const Ball& a, const Ball& b) {
  Ball product;
  add_product(product, a, b);
  return product;
}

/// Counts the changes in a sequence of signs, some of which may be unknown.
class SignChanges {
 public:
  void add(std::optional<Sign> sign) {
    if (!sign) {
      ++unknown_;
    } else if (*sign != Sign::zero) {
      least_ += static_cast<int>(*sign == -last_);
      last_ = *sign;
    }
  }

  /// A lower bound, which is the count itself if is_certain().
  int least() const { return least_; }
  int unknown() const { return unknown_; }
  bool is_certain() const { return unknown_ == 0; }

 private:
  int least_ = 0;
  Sign last_ = Sign::zero;
  int unknown_ = 0;
};

}  // namespace exact4::detail
