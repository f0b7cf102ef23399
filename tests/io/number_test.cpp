#include <tests/support/catch.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>

#include <exact4/io/detail/number.hpp>
#include <tests/support/environment.hpp>

namespace exact4 {
namespace {

using detail::NumberFault;

Rational parsed(const std::string& text, Decimals decimals = Decimals::nearest) {
  Rational value;
  CAPTURE(text);
  REQUIRE(detail::parse_number(text, {.decimals = decimals}, value) == NumberFault::none);
  return value;
}

NumberFault fault_of(const std::string& text, const ReadOptions& options = {}) {
  Rational value;
  return detail::parse_number(text, options, value);
}

std::string printed(const Rational& value, const WriteOptions& options = {}) {
  std::string text;
  detail::append_number(text, value, options);
  return text;
}

TEST_CASE("integers, fractions and hexadecimal floats are exact") {
  CHECK(parsed("9007199254740993").to_string() == "9007199254740993");
  CHECK(parsed("-18446744073709551617").to_string() == "-18446744073709551617");
  CHECK(parsed("1" + std::string(400, '0')).to_string() == "1" + std::string(400, '0'));
  CHECK(parsed("+010") == 10);
  CHECK(parsed("-0") == 0);
  CHECK(parsed("-02/06") == Rational(-1, 3));
  CHECK(parsed("2/-6") == Rational(-1, 3));
  CHECK(parsed("-0X1.8P+1") == -3);
  CHECK(parsed("0x1e") == 30);
  CHECK(parsed("0x1p-1074") == 5e-324);
  CHECK(parsed("0x1p-1075") == Rational(5e-324, 2));
  CHECK(parsed("0x1p1024") == Rational(0x1p1023) * 2);
  CHECK(parsed("0x1.00000000000001p0") == Rational(1) + 0x1p-56);
}

TEST_CASE("a decimal is the nearest double") {
  const std::string text =
      GENERATE(as<std::string>{}, "0.1", ".5", "5.", "+1E-3", "5e-324", "2.4703282292062328e-324",
               "0.000", "0e999999999999", "1.7976931348623158e308", "9007199254740993.0",
               "9007199254740993.0000000000001", "1e23");
  CHECK(parsed(text) == std::strtod(text.c_str(), nullptr));
}

TEST_CASE("a decimal that is not 0 never becomes 0") {
  for (const std::string& text :
       {std::string("2.4703282292062327e-324"), std::string("1D-400"),
        std::string("-1e-99999999999999999999"), "0." + std::string(400, '0') + "1"}) {
    Rational value;
    CHECK(detail::parse_number(text, {}, value) == NumberFault::below_doubles);
  }
}

TEST_CASE("Fortran's exponent is read") { CHECK(parsed("-1.1D+02") == -110); }

TEST_CASE("an exact decimal has its face value") {
  CHECK(parsed("0.1", Decimals::exact) == Rational(1, 10));
  CHECK(parsed("-12.5e-1", Decimals::exact) == Rational(-5, 4));
  CHECK(parsed("1e23", Decimals::exact).to_string() == "1" + std::string(23, '0'));
  CHECK(parsed("1e-400", Decimals::exact).to_string() == "1/1" + std::string(400, '0'));
}

TEST_CASE("each bad number has its fault") {
  for (const char* text : {"", "-", ".", "e5", "1e", "1e+", "--1", "+-1.5", "1.2.3", "1/", "/2",
                           "1/2/3", "1.5/2", "0x", "0x1p", "1f", "1 2"}) {
    CAPTURE(text);
    CHECK(fault_of(text) == NumberFault::malformed);
  }
  for (const char* text : {"nan", "-NaN", "inf", "+Infinity"}) {
    CHECK(fault_of(text) == NumberFault::not_finite);
  }
  CHECK(fault_of("1/00") == NumberFault::zero_denominator);
  CHECK(fault_of("1.7976931348623159e308") == NumberFault::beyond_doubles);
  CHECK(fault_of("1e99999999999999999999") == NumberFault::beyond_doubles);
  CHECK(fault_of("0x1p99999999999") == NumberFault::too_many_digits);
  CHECK(fault_of("1e-999999999", {.decimals = Decimals::exact}) == NumberFault::too_many_digits);
  CHECK(fault_of("123456", {.max_digits = 5}) == NumberFault::too_many_digits);
  CHECK(fault_of("12345", {.max_digits = 5}) == NumberFault::none);
}

TEST_CASE("a double prints as its shortest decimal, and any other number as p/q") {
  CHECK(printed(0.1) == "0.1");
  CHECK(printed(-3) == "-3");
  CHECK(printed(1e300) == "1e+300");
  CHECK(printed(0x1p64) == "18446744073709551616");
  CHECK(printed(Rational(1, 3)) == "1/3");
  CHECK(printed(Rational(1, 3), {.round = true}) == "0.3333333333333333");
  CHECK(printed(0.25, {.decimals = Decimals::exact}) == "0.25");
  CHECK(printed(0.1, {.decimals = Decimals::exact}) == "3602879701896397/36028797018963968");
  CHECK_THROWS(printed(Rational(1e300) * 1e300, {.round = true}));
}

TEST_CASE("every double reads back unchanged") {
  std::mt19937_64 random(1);
  for (int round = 0; round < test::rounds(3000); ++round) {
    // Every other one lies where decimals turn into long integers.
    const double value = round % 2 == 0
                             ? std::bit_cast<double>(random())
                             : std::ldexp(static_cast<double>(random() >> 11), round % 61 - 30);
    if (!std::isfinite(value)) continue;
    for (const Decimals decimals : {Decimals::nearest, Decimals::exact}) {
      REQUIRE(parsed(printed(value, {.decimals = decimals}), decimals) == value);
    }
    std::array<char, 40> hexadecimal{};
    std::snprintf(hexadecimal.data(), hexadecimal.size(), "%a", value);
    REQUIRE(parsed(hexadecimal.data()) == value);
  }
}

}  // namespace
}  // namespace exact4
