#include <exact4/algebra/detail/roots/bernstein_balls.hpp>

#include <algorithm>
#include <cstdlib>

#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/algebra/detail/roots/scaled_double.hpp>

namespace exact4::detail {
namespace {

/// The largest coefficient is put near 2^this, to leave most of the doubles' range below it.
constexpr long top_exponent = 900;

/// p[k] * 2^(k * slope) / binomial(n, k) for k = 0 to n, scaled alike.
BernsteinBalls over_binomials(const IntegerPolynomial& p, int n, long slope) {
  struct Weight {
    double divisor;
    long shift;
  };
  std::vector<Weight> weights(p.size());
  long top = std::numeric_limits<long>::min();
  Weight weight{1, 0};
  for (int k = 0; k <= degree(p); ++k) {
    weights[k] = weight;
    if (p[k] != 0) top = std::max(top, bit_length(p[k]) + weight.shift);
    int exponent = 0;
    weight.divisor = 2 * std::frexp(weight.divisor * (n - k) / (k + 1), &exponent);
    weight.shift += slope - (exponent - 1);
  }
  BernsteinBalls balls(n + 1);
  for (int k = 0; k <= degree(p); ++k) {
    balls[k] = to_ball(p[k], weights[k].shift + top_exponent - top, weights[k].divisor, 2 * k);
  }
  return balls;
}

/// Each coefficient is about to pass through one addition for each level of a triangle.
void charge_roundings(BernsteinBalls& balls) {
  const int roundings = static_cast<int>(balls.size());
  for (Ball& ball : balls) ball.radius = ball.error_share(roundings);
}

}  // namespace

BernsteinBalls estimate_bernstein(const IntegerPolynomial& p, long exponent) {
  const int n = degree(p);
  if (n > 1000) return {};
  BernsteinBalls balls = over_binomials(p, n, exponent);
  // The sums below grow by the largest binomial at most. The allowance covers underflow here.
  const double headroom = power_of_two(-std::max(0, n - 100));
  for (Ball& ball : balls) ball = {ball.centre * headroom, ball.radius * headroom};
  charge_roundings(balls);
  for (int level = 1; level <= n; ++level) {
    for (int k = n; k >= level; --k) {
      balls[k] = {balls[k].centre + balls[k - 1].centre, balls[k].radius + balls[k - 1].radius};
    }
  }
  return balls;
}

ExactBernstein exact_bernstein(const IntegerPolynomial& p, const mpz_class& index, long scale) {
  const int n = degree(p);
  require_size(n, height_bits(p) + n * std::abs(scale));
  IntegerPolynomial scaled(p.size());
  for (int k = 0; k <= n; ++k) scaled[k] = p[k] << (scale > 0 ? (n - k) * scale : -k * scale);
  const IntegerPolynomial transformed = flint::descartes_transform(scaled, index);
  SignChanges changes;
  for (const mpz_class& c : transformed) changes.add(sign_of(sgn(c)));
  BernsteinBalls balls = over_binomials(transformed, n, 0);
  std::ranges::reverse(balls);
  return {std::move(balls), changes.least()};
}

BernsteinBalls split_off_lower_half(BernsteinBalls& balls) {
  charge_roundings(balls);
  // Centres and radii go through de Casteljau's triangle side by side.
  using Pair [[gnu::vector_size(sizeof(Ball))]] = double;
  const std::size_t size = balls.size();
  Ball* const data = balls.data();
  BernsteinBalls lower(size);
  for (std::size_t level = 0; level < size; ++level) {
    lower[level] = balls[0];
    auto left = std::bit_cast<Pair>(balls[0]);
#pragma GCC unroll 4
    for (std::size_t k = 1; k < size - level; ++k) {
      const auto right = std::bit_cast<Pair>(data[k]);
      data[k - 1] = std::bit_cast<Ball>((left + right) * 0.5);
      left = right;
    }
  }
  return lower;
}

}  // namespace exact4::detail
