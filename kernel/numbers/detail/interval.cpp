#include <exact4/kernel/numbers/detail/interval.hpp>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {
namespace {

/// value / 2^bits, cut to 53 bits, which errs by less than an ulp.
double truncated(const mpz_class& value, long bits) {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, value.get_mpz_t());
  return std::ldexp(fraction, static_cast<int>(std::clamp(exponent - bits, -4000L, 4000L)));
}

CoarseInterval around_truncated(double low, double high) {
  const CoarseInterval once = CoarseInterval::around(low, high);
  return CoarseInterval::around(once.low, once.high);
}

mpz_class floor_quotient(const mpz_class& top, const mpz_class& bottom, long shift) {
  mpz_class result = top << shift;
  mpz_fdiv_q(result.get_mpz_t(), result.get_mpz_t(), bottom.get_mpz_t());
  return result;
}

mpz_class ceiling_quotient(const mpz_class& top, const mpz_class& bottom, long shift) {
  mpz_class result = top << shift;
  mpz_cdiv_q(result.get_mpz_t(), result.get_mpz_t(), bottom.get_mpz_t());
  return result;
}

}  // namespace

CoarseInterval coarse_interval(const mpz_class& value) {
  const double near = truncated(value, 0);
  return bit_length(value) <= 53 ? CoarseInterval{near, near} : around_truncated(near, near);
}

FineInterval FineInterval::of(const mpq_class& low, const mpq_class& high, long bits) {
  return {floor_quotient(low.get_num(), low.get_den(), bits),
          ceiling_quotient(high.get_num(), high.get_den(), bits), bits};
}

FineInterval FineInterval::of(CoarseInterval interval, long bits) {
  const auto floor_of = [bits](double value) {
    int exponent = 0;
    const mpz_class digits(std::ldexp(std::frexp(value, &exponent), 53));
    const long shift = bits + exponent - 53;
    return shift >= 0 ? mpz_class(digits << shift) : mpz_class(digits >> -shift);
  };
  return {floor_of(interval.low), -floor_of(-interval.high), bits};
}

FineInterval FineInterval::with_bits(long new_bits) const {
  FineInterval result{low, high, new_bits};
  result.scale(new_bits - bits);
  return result;
}

CoarseInterval FineInterval::coarse() const {
  return around_truncated(truncated(low, bits), truncated(high, bits));
}

FineInterval& FineInterval::operator*=(const FineInterval& other) {
  const bool spans_zero = sgn(low) < 0 && sgn(high) > 0;
  if (sgn(other.low) >= 0) {
    low *= sgn(low) >= 0 ? other.low : other.high;
    high *= sgn(high) >= 0 ? other.high : other.low;
  } else if (sgn(other.high) <= 0) {
    low.swap(high);
    low *= sgn(low) >= 0 ? other.low : other.high;
    high *= sgn(high) >= 0 ? other.high : other.low;
  } else if (spans_zero) {
    mpz_class least = std::min<mpz_class>(low * other.high, high * other.low);
    high = std::max<mpz_class>(low * other.low, high * other.high);
    low = std::move(least);
  } else if (sgn(low) >= 0) {
    low = high * other.low;
    high *= other.high;
  } else {
    high = low * other.low;
    low *= other.high;
  }
  scale(-bits);
  return *this;
}

FineInterval operator/(const FineInterval& a, const FineInterval& b) {
  if (sgn(b.high) < 0) return -a / -b;
  return {floor_quotient(a.low, sgn(a.low) >= 0 ? b.high : b.low, a.bits),
          ceiling_quotient(a.high, sgn(a.high) >= 0 ? b.low : b.high, a.bits), a.bits};
}

void FineInterval::add_product(const mpz_class& factor, const FineInterval& other) {
  const bool flips = sgn(factor) < 0;
  mpz_addmul(low.get_mpz_t(), factor.get_mpz_t(), (flips ? other.high : other.low).get_mpz_t());
  mpz_addmul(high.get_mpz_t(), factor.get_mpz_t(), (flips ? other.low : other.high).get_mpz_t());
}

void FineInterval::scale(long exponent) {
  if (exponent >= 0) {
    low <<= exponent;
    high <<= exponent;
  } else {
    mpz_fdiv_q_2exp(low.get_mpz_t(), low.get_mpz_t(), -exponent);
    mpz_cdiv_q_2exp(high.get_mpz_t(), high.get_mpz_t(), -exponent);
  }
}

FineInterval FineInterval::square_root() const {
  return {sqrt(low << bits), sqrt(high << bits) + 1, bits};
}

long FineInterval::upper_exponent() const {
  return std::max(bit_length(low), bit_length(high)) - bits;
}
long FineInterval::lower_exponent() const {
  return std::min(bit_length(low), bit_length(high)) - 1 - bits;
}

}  // namespace exact4::detail
