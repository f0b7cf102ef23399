#include <exact4/kernel/numbers/rational.hpp>

#include <algorithm>
#include <bit>
#include <cfenv>
#include <cmath>
#include <limits>
#include <sstream>
#include <thread>
#include <unordered_set>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/point.hpp>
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

mpz_class draw_integer(Random& random, int words) {
  mpz_class value = 1;
  for (int word = 0; word < words; ++word) value = (value << 64) + random.bits();
  return value >> random.between(0, 63);
}

/// Beside the sizes at which the arithmetic changes its way.
mpz_class draw_edge(Random& random) {
  const int size = random.pick(std::array{2, 31, 52, 53, 54, 62, 63, 64, 65, 127, 128, 1023, 1074});
  return (mpz_class(1) << size) + static_cast<long>(random.between(-3, 3));
}

mpq_class draw_edge_fraction(Random& random) {
  const mpz_class common = random.pick(std::array{1, 1, 3, 6, 35});
  const mpz_class power = mpz_class(1) << random.pick(std::array{0, 0, 1, 62, 63, 64, 1074, 1075});
  const mpq_class top = random.one_in(9) ? mpz_class(0) : draw_edge(random);
  return top / (common * (random.one_in(2) ? power : draw_edge(random))) *
         (random.one_in(2) ? 1 : -1);
}

/// Checks the lowest terms, and that no double is nearer.
void require_value(const Rational& number, const mpq_class& expected) {
  REQUIRE(number.to_string() == expected.get_str());
  const double nearest = number.to_double();
  REQUIRE(bits(nearest) != bits(-0.0));
  if (std::abs(nearest) >= Limits::max()) return;
  const mpq_class error = abs(expected - nearest);
  REQUIRE(number.is_double() == (error == 0));
  const mpq_class other_error =
      abs(expected - std::nextafter(nearest, expected > nearest ? HUGE_VAL : -HUGE_VAL));
  REQUIRE((error < other_error || (error == other_error && bits(nearest) % 2 == 0)));
}

/// The same value, from text that is not in lowest terms.
Rational unreduced(const mpq_class& value, const mpz_class& factor) {
  return Rational(mpz_class(value.get_num() * factor).get_str() + "/" +
                  mpz_class(value.get_den() * factor).get_str());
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

TEST_CASE("a long quotient beside a tie rounds to its own side") {
  Random random(4);
  for (int round = 0; round < rounds(1000); ++round) {
    const double low = draw_double(random);
    const mpq_class tie = (mpq_class(low) + std::nextafter(low, HUGE_VAL)) / 2;
    const mpq_class step = (tie - low) / draw_integer(random, 2) * random.between(-1, 1);
    const mpq_class value = (random.one_in(4) ? mpq_class(low) : tie) + step;
    require_value(unreduced(value, draw_integer(random, 1)), value);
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

TEST_CASE("arithmetic agrees with GMP at the edges of words, in every rounding mode") {
  Random random(5);
  for (int round = 0; round < rounds(4000); ++round) {
    const auto draw = [&] {
      return random.one_in(4) ? draw_number(random) : draw_edge_fraction(random);
    };
    const mpq_class p = draw();
    const mpq_class q = random.one_in(5) ? mpq_class(draw() - p) : draw();
    const Rational a = unreduced(p, random.between(1, 6)), b = to_rational(q);
    CAPTURE(p.get_str(), q.get_str());
    std::fesetround(random.pick(std::array{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}));
    const std::array results{floor(a), ceil(a), a + b, a - b, a * b, a * a, -a, q != 0 ? a / b : a};
    std::fesetround(FE_TONEAREST);
    mpz_class below, above;
    mpz_fdiv_q(below.get_mpz_t(), p.get_num_mpz_t(), p.get_den_mpz_t());
    mpz_cdiv_q(above.get_mpz_t(), p.get_num_mpz_t(), p.get_den_mpz_t());
    const std::array<mpq_class, 8> expected{below, above, p + q, p - q,
                                            p * q, p * p, -p,    q != 0 ? mpq_class(p / q) : p};
    for (std::size_t k = 0; k < results.size(); ++k) require_value(results[k], expected[k]);
    REQUIRE((a <=> b) == (cmp(p, q) <=> 0));
  }
}

TEST_CASE("floor and ceil leave doubles to the C library") {
  const auto our_floor = [](auto x) -> decltype(exact4::floor(x)) { return exact4::floor(x); };
  STATIC_REQUIRE(std::invocable<decltype(our_floor), Rational>);
  STATIC_REQUIRE(!std::invocable<decltype(our_floor), double>);
  CHECK(floor(Rational(-7, 2)) == -4);
  CHECK(ceil(Rational(-7, 3)) == -2);
  CHECK(floor(Rational(-Limits::denorm_min())) == -1);
  CHECK(bits(ceil(Rational(-0.5)).to_double()) == 0);
}

TEST_CASE("equal values hash alike, and values that share a double do not") {
  Random random(6);
  const std::hash<Rational> hash;
  for (int round = 0; round < rounds(300); ++round) {
    const mpq_class value = draw_edge_fraction(random);
    REQUIRE(hash(unreduced(value, draw_edge(random))) == hash(to_rational(value) * 3 / 3));
    REQUIRE(std::hash<Point>()({0, unreduced(value, 15), -0.0, 1}) ==
            std::hash<Point>()({0, to_rational(value), 0, 1}));
  }
  std::unordered_set<std::size_t> numbers, points;
  for (int k = 0; k < 1000; ++k) {
    const Rational near_one = 1 + Rational(k) * 1e-40;
    numbers.insert(hash(near_one));
    points.insert(std::hash<Point>()({0, 0, 0, near_one}));
  }
  CHECK(numbers.size() == 1000);
  CHECK(points.size() == 1000);
}

TEST_CASE("threads may copy, reduce and drop one value at once") {
  std::vector<Rational> values(2000);
  for (int k = 0; k < 2000; ++k) values[k] = unreduced(mpq_class(3 * k + 1, 3), 1001);
  std::array<Rational, 4> sums;
  std::vector<std::thread> threads;
  threads.reserve(sums.size());
  for (Rational& sum : sums) {
    threads.emplace_back([&sum, values]() mutable {
      for (; !values.empty(); values.pop_back()) sum += values.back();
    });
  }
  values.clear();
  for (std::thread& thread : threads) thread.join();
  for (const Rational& sum : sums) CHECK(sum == 1999 * 1000 + Rational(2000, 3));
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
