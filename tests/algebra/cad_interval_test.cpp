#include <exact4/kernel/numbers/detail/interval.hpp>

#include <array>
#include <random>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::detail::cad {
namespace {

std::array<mpq_class, 2> ends_of(CoarseInterval x) { return {x.low, x.high}; }
std::array<mpq_class, 2> ends_of(const FineInterval& x) {
  return {mpq_class(x.low) >> x.bits, mpq_class(x.high) >> x.bits};
}

template <class Interval>
bool holds(const Interval& x, const mpq_class& value) {
  return ends_of(x)[0] <= value && value <= ends_of(x)[1];
}

template <class Interval>
void check_operations(const Interval& a, const Interval& b) {
  Interval average = a;
  average.average_with(b);
  for (const mpq_class& x : ends_of(a)) {
    for (const mpq_class& y : ends_of(b)) {
      REQUIRE((holds(a + b, x + y) && holds(a - b, x - y) && holds(a * b, x * y)));
      REQUIRE(holds(average, (x + y) / 2));
      if (has_sign(b)) REQUIRE(holds(a / b, x / y));
    }
  }
  if (a.low <= 0) return;
  const auto roots = ends_of(a.square_root());
  REQUIRE(roots[0] * roots[0] <= ends_of(a)[0]);
  REQUIRE(roots[1] * roots[1] >= ends_of(a)[1]);
}

TEST_CASE("Interval operations hold their exact results") {
  std::mt19937_64 random(3);
  const auto draw = [&] {
    const auto end = [&] {
      const auto digits = static_cast<double>(static_cast<std::int64_t>(random()));
      return random() % 8 == 0 ? 0 : std::ldexp(digits, static_cast<int>(random() % 200) - 200);
    };
    const double one = end();
    const double other = random() % 4 == 0 ? one : end();
    return CoarseInterval{std::min(one, other), std::max(one, other)};
  };
  for (int round = 0; round < test::rounds(1000); ++round) {
    const CoarseInterval a = draw();
    const CoarseInterval b = draw();
    check_operations(a, b);
    const FineInterval fine = FineInterval::of(a, 128);
    REQUIRE((holds(fine, a.low) && holds(fine, a.high)));
    const FineInterval product = fine * FineInterval::of(b, 128);
    for (const mpq_class& end : ends_of(product)) REQUIRE(holds(product.coarse(), end));
    check_operations(fine, FineInterval::of(b, 128));
  }
}

TEST_CASE("An interval that overflows or underflows claims no sign") {
  const CoarseInterval huge{1e300, 1e300};
  const CoarseInterval tiny{1e-300, 1e-300};
  CHECK_FALSE(has_sign(huge * huge * tiny + huge));
  CHECK_FALSE(has_sign(tiny * tiny));
  CHECK(may_meet(huge * huge, tiny));
  CHECK_FALSE(has_sign(coarse_interval(mpz_class(1) << 2000)));
}

}  // namespace
}  // namespace exact4::detail::cad
