#pragma once

namespace exact4 {

/// Converts to -1, 0 or 1 by static_cast<int>.
enum class Sign : signed char { negative = -1, zero = 0, positive = 1 };

constexpr Sign operator-(Sign sign) noexcept { return static_cast<Sign>(-static_cast<int>(sign)); }

constexpr Sign operator*(Sign left, Sign right) noexcept {
  return static_cast<Sign>(static_cast<int>(left) * static_cast<int>(right));
}

namespace detail {

constexpr Sign sign_of(int value) noexcept {
  return static_cast<Sign>(static_cast<int>(value > 0) - static_cast<int>(value < 0));
}

}  // namespace detail
}  // namespace exact4
