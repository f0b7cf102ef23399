#include <exact4/io/detail/scalar.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4::detail {
namespace {

double from_half(std::uint64_t bits) {
  const int exponent = static_cast<int>((bits >> 10) & 0x1f);
  if (exponent == 0x1f) return HUGE_VAL;
  const auto mantissa = static_cast<double>((bits & 0x3ff) | (exponent != 0 ? 0x400 : 0));
  return std::ldexp((bits & 0x8000) != 0 ? -mantissa : mantissa, std::max(exponent, 1) - 25);
}

}  // namespace

std::optional<Rational> number_of(std::uint64_t bits, Scalar type) {
  if (type.kind == Scalar::Kind::unsigned_integer) return Rational(bits);
  if (type.kind == Scalar::Kind::signed_integer) return Rational(static_cast<std::int64_t>(bits));
  const double value = type.bytes == 8   ? std::bit_cast<double>(bits)
                       : type.bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                         : from_half(bits);
  return is_finite(value) ? std::optional<Rational>(value) : std::nullopt;
}

}  // namespace exact4::detail
