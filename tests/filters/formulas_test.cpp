#include <cfenv>

#include <exact4/kernel/exact_sign.hpp>
#include <exact4/predicates/orientation.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

TEST_CASE("a formula that is zero has no sign, whatever its roundings") {
  const auto zero = [](auto a, auto b) { return (a + b) * (a - b) - (a * a - b * b); };
  for (int k = 1; k < 50; ++k) REQUIRE(exact_sign(zero, 0.1 * k, 0.7) == Sign::zero);
}

TEST_CASE("a product that underflows still counts") {
  const auto restored = [](auto tiny, auto huge) { return tiny * tiny * huge * huge - 0.5; };
  CHECK(exact_sign(restored, 0x1p-600, 0x1p600) == Sign::positive);
}

TEST_CASE("a rational is not taken for its nearest double") {
  const auto gap = [](auto a, auto b, auto c) { return (a - b) - c; };
  CHECK(exact_sign(gap, Rational(1, 3), 1.0 / 3, 1e-18) == Sign::positive);
}

TEST_CASE("a quotient has the error of its divisor") {
  // The divisor is 3 / 2 times `unit`, and comes out as 2 times.
  const auto quotient = [](auto a, auto unit) { return unit / ((a + 1.5 * unit) - a) - 0.6; };
  CHECK(exact_sign(quotient, 1, 0x1p-52) == Sign::positive);
  // Here it is known to a few digits, and comes out as just 2^-40.
  const auto closer = [](auto a, auto b) { return b / ((a + b) - a) - 1; };
  CHECK(exact_sign(closer, 1, 0x1.0001p-40) == Sign::zero);
}

TEST_CASE("a value below the filter's error is not zero for that") {
  const auto nearly = [](auto a) { return (a + 1) * (a - 1) - a * a; };
  for (int power = 20; power < 40; ++power) {
    REQUIRE(exact_sign(nearly, std::int64_t{1} << power) == Sign::negative);
  }
}

TEST_CASE("a determinant on a fine grid is not taken as exact") {
  for (int power = 20; power < 40; ++power) {
    const auto a = static_cast<double>(std::int64_t{1} << power);
    REQUIRE(orientation({0, 0}, {a + 1, a}, {a, a - 1}) == Sign::negative);
  }
}

TEST_CASE("a minor that underflows still counts") {
  // The terms are 2^500 (2^-550 2^-550), whose minor underflows, and -2^-550 (2^499 2^-550).
  CHECK(orientation({0, 0, 0}, {0x1p500, 0x1p-550, 0}, {0x1p499, 0x1p-550, 0}, {0, 0, 0x1p-550}) ==
        Sign::positive);
}

TEST_CASE("a determinant is not trusted where overflow gives the largest double") {
  const FloatModeScope scope({"toward zero", FE_TOWARDZERO});
  // The first difference is 3 2^1023, and comes out as about 2^1024.
  CHECK(orientation({-0x1.8p1023, 0}, {0x1.8p1023, 2.5 / 64}, {-0x1p1022, 1.0 / 64}) ==
        Sign::positive);
}

}  // namespace
}  // namespace exact4::test
