#include <exact4/boost.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <boost/version.hpp>

#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

namespace mp = boost::multiprecision;

template <class Number>
void check_both_ways(const Number& number, const Rational& value) {
  CAPTURE(value);
  CHECK(to_rational(number) == value);
  CHECK(bool(from_rational<Number>(value) == number));
}

TEMPLATE_TEST_CASE("Boost's integers go both ways", "", mp::cpp_int, mp::int256_t, mp::mpz_int) {
  for (const char* text : {"0", "-1", "18446744073709551616", "-18446744073709551615",
                           "123456789012345678901234567890123456789012345678901234567890"}) {
    check_both_ways(TestType(text), Rational(text));
  }
  CHECK(to_rational(TestType(3) * TestType(-5) + 1) == -14);
  CHECK_THROWS_AS(from_rational<TestType>(0.5), ArgumentError);
}

TEST_CASE("Boost's integers of fixed width do not wrap") {
  const Rational greatest = Rational(0x1p128) - 1;
  check_both_ways(std::numeric_limits<mp::uint128_t>::max(), greatest);
  check_both_ways(std::numeric_limits<mp::checked_int128_t>::min(), -greatest);
  CHECK_THROWS_AS(from_rational<mp::uint128_t>(greatest + 1), ArgumentError);
  CHECK_THROWS_AS(from_rational<mp::uint128_t>(-1), ArgumentError);
  CHECK_THROWS_AS(from_rational<mp::checked_int128_t>(-greatest - 1), ArgumentError);
}

TEMPLATE_TEST_CASE("Boost's rationals go both ways", "", mp::cpp_rational, mp::mpq_rational) {
  for (const char* text :
       {"0", "-1/3", "12/7", "7/12", "-3/340282366920938463463374607431768211456",
        "123456789012345678901234567890123456789/1000000000000000000000007"}) {
    check_both_ways(TestType(text), Rational(text));
  }
  const TestType third("1/3");
  CHECK(to_rational(third * third - 1) == Rational(-8, 9));
}

TEMPLATE_TEST_CASE("Boost's binary floats go both ways", "", mp::cpp_bin_float_50,
                   mp::cpp_bin_float_quad, mp::mpfr_float_50, mp::mpf_float_50) {
  check_both_ways(TestType(0), 0);
  check_both_ways(TestType(-0.1), -0.1);
  const TestType tiny = 0x1p-1000;
  check_both_ways<TestType>((1 + TestType(0x1p-112)) * tiny * tiny,
                            (1 + Rational(0x1p-112)) * 0x1p-1000 * 0x1p-1000);
  check_both_ways<TestType>(3 / tiny / tiny, Rational(3) * 0x1p1000 * 0x1p1000);
  CHECK_THROWS_AS(from_rational<TestType>(Rational(1, 3)), ArgumentError);
  CHECK_THROWS_AS(from_rational<TestType>(1 + Rational(0x1p-500)), ArgumentError);
}

TEST_CASE("cpp_bin_float holds just what its bits and exponents allow") {
  using Single = mp::cpp_bin_float_single;
  check_both_ways(std::numeric_limits<Single>::max(), 0x1.fffffep127);
  check_both_ways(std::numeric_limits<Single>::min(), 0x1p-126);
  for (const double beyond : {0x1p128, 0x1p-127, 0x1.000001p0}) {
    CHECK_THROWS_AS(from_rational<Single>(beyond), ArgumentError);
  }
  CHECK_THROWS_AS(to_rational(std::numeric_limits<Single>::infinity()), ArgumentError);
}

// A newer Clang refuses an older Boost's own cpp_dec_float.
#if BOOST_VERSION >= 107600 || !defined(__clang__)
TEST_CASE("cpp_dec_float goes both ways, with its guard digits") {
  using Decimal = mp::cpp_dec_float_50;
  const Rational power("1" + std::string(400, '0'));
  check_both_ways(Decimal(0), 0);
  check_both_ways(Decimal("-0.1"), Rational(-1, 10));
  check_both_ways(Decimal("0.0009765625"), 0x1p-10);
  check_both_ways(Decimal("1.25e400"), 1.25 * power);
  check_both_ways(Decimal("7e-400"), 7 / power);
  const Decimal third = Decimal(1) / 3;
  CHECK(bool(from_rational<Decimal>(to_rational(third)) == third));
  CHECK(abs(to_rational(third) - Rational(1, 3)) < 1e-70);
  CHECK_THROWS_AS(from_rational<Decimal>(Rational(1, 3)), ArgumentError);
  CHECK_THROWS_AS(from_rational<Decimal>(1 + 1 / power), ArgumentError);
  CHECK_THROWS_AS(to_rational(std::numeric_limits<Decimal>::quiet_NaN()), ArgumentError);
}
#endif

}  // namespace
}  // namespace exact4::test
