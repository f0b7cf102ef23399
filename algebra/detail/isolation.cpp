#include <exact4/algebra/detail/isolation.hpp>

#include <algorithm>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4::detail {
namespace {

mpq_class over_power_of_two(const mpz_class& numerator, long scale) {
  mpq_class value(numerator);
  value >>= scale;
  return value;
}

}  // namespace

mpq_class DyadicInterval::lower() const { return over_power_of_two(low, scale); }
mpq_class DyadicInterval::upper() const { return over_power_of_two(high, scale); }

bool DyadicInterval::is_within(long bits) const {
  mpz_class excess = high - low;
  if (excess == 0) return true;
  --excess;
  return bit_length(excess) <= scale - bits;
}

void DyadicInterval::raise_scale(long wanted) {
  if (wanted <= scale) return;
  low <<= wanted - scale;
  high <<= wanted - scale;
  scale = wanted;
}

void DyadicInterval::negate() {
  low.swap(high);
  low = -low;
  high = -high;
}

DyadicInterval to_interval(double low, double high) {
  const Dyadic a = decode_reduced(low);
  const Dyadic b = decode_reduced(high);
  DyadicInterval interval{static_cast<long>(a.mantissa), static_cast<long>(b.mantissa),
                          std::max({0, -a.exponent, -b.exponent})};
  interval.low <<= interval.scale + a.exponent;
  interval.high <<= interval.scale + b.exponent;
  return interval;
}

int compare_dyadic(const mpz_class& a, long a_scale, const mpz_class& b, long b_scale) {
  const int order = a_scale == b_scale  ? cmp(a, b)
                    : a_scale < b_scale ? cmp(a << (b_scale - a_scale), b)
                                        : cmp(a, b << (a_scale - b_scale));
  return static_cast<int>(order > 0) - static_cast<int>(order < 0);
}

void require_precision(long bits) {
  if (bits < 0) throw ArgumentError("a number of bits cannot be negative");
  if (bits > max_precision) {
    throw LimitError(std::to_string(bits) + " bits exceed the limit of " +
                     std::to_string(max_precision));
  }
}

}  // namespace exact4::detail
