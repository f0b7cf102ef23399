#include <exact4/kernel/numbers/rational.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <sstream>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using Limits = std::numeric_limits<double>;
using oracle::to_rational;

std::uint64_t bits(double value) { return std::bit_cast<std::uint64_t>(value); }

// Positive and below the largest double; often subnormal, huge, or at the end of a binade.
double draw_double(Random& random) {
  const std::uint64_t exponent =
      random.one_in(3) ? random.pick(std::array{0, 1, 2, 1023, 2046}) : random.between(0, 2046);
  const std::uint64_t all_ones = (std::uint64_t{1} << 52) - 1;
  const std::uint64_t mantissa = random.one_in(3)
                                     ? random.pick(std::array<std::uint64_t, 3>{0, 1, all_ones})
                                     : random.bits() & all_ones;
  return std::min(std::bit_cast<double>(exponent << 52 | mantissa),
                  std::nextafter(Limits::max(), 0));
}

mpq_class draw_number(Random& random) {
  mpq_class value = random.one_in(2) ? draw_double(random) : random.between(0, 9);
  if (random.one_in(2)) value /= static_cast<long>(random.between(1, 9));
  return random.one_in(2) ? value : mpq_class(-value);
}

TEST_CASE("a double is held exactly") {
  Random random(1);
  for (int round = 0; round < rounds(1000); ++round) {
    const double value = draw_double(random);
    const Rational number = value;
    REQUIRE(number.is_double());
    REQUIRE(number.to_string() == mpq_class(value).get_str());
    REQUIRE(Rational(number.to_string()).is_double());
    REQUIRE(bits(Rational(number.to_string()).to_double()) == bits(value));
  }
}

TEST_CASE("to_double rounds to nearest, and ties to even") {
  Random random(2);
  for (int round = 0; round < rounds(2000); ++round) {
    const double low = draw_double(random);
    const double high = std::nextafter(low, HUGE_VAL);
    const mpq_class tie = (mpq_class(low) + high) / 2;
    const mpq_class step = mpq_class((tie - low) / 3) >> random.between(0, 200);
    const int sign = random.one_in(2) ? 1 : -1;
    const auto rounded = [&](const mpq_class& value) {
      const Rational number = to_rational(sign * value);
      REQUIRE(!number.is_double());
      return sign * number.to_double();
    };
    CAPTURE(bits(low), sign);
    REQUIRE(rounded(tie) == (bits(low) % 2 == 0 ? low : high));
    REQUIRE(rounded(tie - step) == low);
    REQUIRE(rounded(tie + step) == high);
    REQUIRE(rounded(low + step) == low);
    REQUIRE(rounded(high - step) == high);
  }
}

TEST_CASE("numbers beyond the range of doubles keep their value") {
  const Rational tie = Rational(Limits::max()) + std::ldexp(1.0, 970);
  CHECK((tie - 1).to_double() == Limits::max());
  CHECK(tie.to_double() == HUGE_VAL);
  CHECK((-tie * tie).to_double() == -HUGE_VAL);
  CHECK(tie < tie + 1);
  CHECK(tie * tie / tie == tie);

  const Rational tiny = Rational(Limits::denorm_min()) * Limits::denorm_min();
  CHECK(tiny.to_double() == 0);
  CHECK(tiny.sign() == Sign::positive);
  CHECK((-tiny).sign() == Sign::negative);
  CHECK(-tiny < 0);
  CHECK(tiny != 0);
  CHECK(tiny < 2 * tiny);
}

TEST_CASE("arithmetic and order agree with GMP") {
  Random random(3);
  for (int round = 0; round < rounds(1000); ++round) {
    const mpq_class p = draw_number(random);
    const mpq_class q =
        random.one_in(4) ? p + mpq_class(p >> 80) * (round % 3 - 1) : draw_number(random);
    const Rational a = to_rational(p);
    const Rational b = to_rational(q);
    CAPTURE(a, b);
    REQUIRE((a + b).to_string() == mpq_class(p + q).get_str());
    REQUIRE((a - b).to_string() == mpq_class(p - q).get_str());
    REQUIRE((a * b).to_string() == mpq_class(p * q).get_str());
    if (q != 0) REQUIRE((a / b).to_string() == mpq_class(p / q).get_str());
    REQUIRE((a < b) == (p < q));
    REQUIRE((a > b) == (p > q));
    REQUIRE((a == b) == (p == q));
    REQUIRE(static_cast<int>(a.sign()) == sgn(p));
    REQUIRE(a.numerator().to_string() == p.get_num().get_str());
    REQUIRE(a.denominator().to_string() == p.get_den().get_str());
    REQUIRE(-(-a) == a);
  }
}

TEST_CASE("compound assignment may name its own target") {
  Rational value(2, 3);
  value += value;
  value *= value;
  value -= 1;
  value /= 7;
  CHECK(value == Rational(1, 9));
}

TEST_CASE("integers of 64 bits are exact") {
  CHECK(Rational(std::numeric_limits<std::int64_t>::min()).to_string() == "-9223372036854775808");
  CHECK(Rational(std::numeric_limits<std::uint64_t>::max()).to_string() == "18446744073709551615");
  CHECK(!Rational((1LL << 53) + 1).is_double());
  CHECK(Rational(1LL << 60).is_double());
  CHECK(Rational(1LL << 60) == std::ldexp(1.0, 60));
}

TEST_CASE("there is one zero") {
  CHECK(bits(Rational(-0.0).to_double()) == 0);
  CHECK(-Rational() == 0);
  CHECK(Rational("-0/5") == 0);
  CHECK((Rational(1, 3) - Rational(1, 3)).is_double());
}

TEST_CASE("text is in lowest terms, and decimal") {
  std::ostringstream text;
  text << Rational("-6/4") << ' ' << Rational("+010") << ' ' << Rational(3, -9);
  CHECK(text.str() == "-3/2 10 -1/3");
}

TEST_CASE("what is no number is refused") {
  for (const char* text :
       {"", "-", "1/", "/2", "1/0", "1/-2", "1.5", " 1", "1 2", "0x10", "1/2/3"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(Rational(std::string_view(text)), ArgumentError);
  }
  CHECK_THROWS_AS(Rational(Limits::quiet_NaN()), ArgumentError);
  CHECK_THROWS_AS(Rational(-Limits::infinity()), ArgumentError);
  CHECK_THROWS_AS(Rational(1, 0), ArgumentError);
  CHECK_THROWS_AS(Rational(1) / -0.0, ArgumentError);
}

}  // namespace
}  // namespace exact4::test
