#include <exact4/algebra/roots.hpp>

#include <algorithm>
#include <random>
#include <utility>

#include <bench/peer/pari.hpp>
#include <bench/row.hpp>

namespace exact4::bench {
namespace {

constexpr int bits = 64;
const Univariate x{0, 1};

std::vector<Univariate> draw_polynomials(int degree, int coefficient_bits, int count) {
  std::mt19937_64 random(1);
  std::vector<Univariate> polynomials;
  for (int i = 0; i < count; ++i) {
    std::vector<Rational> coefficients(degree + 1);
    for (Rational& c : coefficients) {
      for (int drawn = 0; drawn < coefficient_bits; drawn += 32) c = c * 0x1p32 + (random() >> 32);
      if (random() % 2 == 0) c = -c;
    }
    polynomials.emplace_back(coefficients);
  }
  return polynomials;
}

Univariate wilkinson(int degree) {
  Univariate product{1};
  for (int root = 1; root <= degree; ++root) product = product * Univariate{-root, 1};
  return product;
}

Univariate chebyshev(int degree) {
  Univariate before{1};
  Univariate now = x;
  for (int n = 1; n < degree; ++n) before = std::exchange(now, 2 * x * now - before);
  return now;
}

/// PARI's roots are floats of 64 bits, so each may be off by its last few.
void require_agreement(const std::vector<RootEnclosure>& ours,
                       const std::vector<Rational>& theirs) {
  const auto agree = [](const RootEnclosure& root, const Rational& value) {
    const Rational slack = std::max(value, -value) * 0x1p-62;
    return root.low - slack <= value && value <= root.high + slack;
  };
  if (!std::ranges::equal(ours, theirs, agree)) throw std::runtime_error("the roots differ");
}

Figures measure(const std::string& input, const std::vector<Univariate>& polynomials,
                double target) {
  const peer::PariPolynomials pari(polynomials);
  for (std::size_t i = 0; i < polynomials.size(); ++i) {
    require_agreement(enclose_roots(polynomials[i], bits).list(), pari.roots(i));
  }
  const auto enclose_all = [&] {
    for (const Univariate& polynomial : polynomials) enclose_roots(polynomial, bits);
  };
  const auto seconds = best_seconds({enclose_all, [&] { pari.solve_all(); }});
  const auto count = static_cast<double>(polynomials.size());
  return {{"roots, " + input, seconds[0] / count, "PARI", seconds[1] / count, target}};
}

const Row cubic_row("roots/cubic", [] {
  return measure("cubics with 160-bit coefficients", draw_polynomials(3, 160, 1000), 5);
});
const Row degree_8_row("roots/degree_08", [] {
  return measure("random degree 8", draw_polynomials(8, 64, 500), 1.5);
});
const Row degree_32_row("roots/degree_32", [] {
  return measure("random degree 32", draw_polynomials(32, 64, 100), 1.5);
});
const Row wilkinson_row("roots/wilkinson",
                        [] { return measure("Wilkinson 100", {wilkinson(100)}, 1.5); });
const Row chebyshev_row("roots/chebyshev",
                        [] { return measure("Chebyshev 200", {chebyshev(200)}, 1.5); });
const Row mignotte_row("roots/mignotte", [] {
  return measure("x^64 - 2(101x - 1)^2", {pow(x, 64) - 2 * pow(Univariate{-1, 101}, 2)}, 1.5);
});

}  // namespace
}  // namespace exact4::bench
