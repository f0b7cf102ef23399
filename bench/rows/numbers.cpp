// Rational against GMP's mpq_class. One template does each work for both, as a user would write it.
#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/gmp.hpp>

namespace exact4::bench {
namespace {

/// Of five points in R^4 about a sixth, from 24 coordinates. Each minor of the first columns is
/// made once, and is named by the bits of its rows.
template <class Number>
Number in_sphere_determinant(const Number* x) {
  std::array<std::array<Number, 5>, 5> rows;
  for (int row = 0; row < 5; ++row) {
    for (int axis = 0; axis < 4; ++axis) {
      rows[row][axis] = x[4 * row + axis] - x[20 + axis];
      rows[row][4] += rows[row][axis] * rows[row][axis];
    }
  }
  std::array<Number, 32> minors;
  minors[0] = 1;
  for (unsigned set = 1; set < 32; ++set) {
    const int column = std::popcount(set) - 1;
    bool subtracts = false;
    for (int row = 4; row >= 0; --row) {
      if ((set >> row & 1) == 0) continue;
      if (subtracts) {
        minors[set] -= rows[row][column] * minors[set ^ 1U << row];
      } else {
        minors[set] += rows[row][column] * minors[set ^ 1U << row];
      }
      subtracts = !subtracts;
    }
  }
  return minors[31];
}

const auto in_spheres = []<class Number>(const std::vector<Number>& x) {
  std::vector<Number> results;
  results.reserve(x.size() / 24);
  for (std::size_t at = 0; at + 24 <= x.size(); at += 24) {
    results.push_back(in_sphere_determinant(&x[at]));
  }
  return results;
};

const auto formulas = []<class Number>(const std::vector<Number>& x) {
  std::vector<Number> results(x.size() - 4);
  for (std::size_t at = 0; at < results.size(); ++at) {
    results[at] = (x[at] * x[at + 3] - x[at + 1] * x[at + 2]) / x[at + 4] + x[at];
  }
  return results;
};

const auto running_sum = []<class Number>(const std::vector<Number>& x) {
  Number sum = 0;
  for (const Number& term : x) sum += term;
  return std::vector{sum};
};

const auto sorting = []<class Number>(std::vector<Number> x) {
  std::sort(x.begin(), x.end());
  return x;
};

template <class Work>
Figure beside_gmp(const std::string& name, const Work& work, std::size_t count,
                  const std::function<mpq_class()>& draw) {
  std::vector<mpq_class> theirs(count), expected;
  std::vector<Rational> ours(count), found;
  for (std::size_t at = 0; at < count; ++at) {
    theirs[at] = draw();
    ours[at] = Rational(theirs[at].get_str());
  }
  const auto seconds = best_seconds({[&] { found = work(ours); }, [&] { expected = work(theirs); }},
                                    Clock::processor);
  std::vector<mpq_class> converted(found.size());
  std::ranges::transform(found, converted.begin(),
                         [](const Rational& value) { return from_rational<mpq_class>(value); });
  require_same(converted, expected);
  return {"`Rational`, " + name, seconds[0], "`mpq_class`", seconds[1], 1};
}

Figures measure_numbers() {
  std::mt19937_64 random(1);
  gmp_randclass long_random(gmp_randinit_mt);
  const auto positive = [&](int bits) -> mpz_class { return long_random.get_z_bits(bits) + 1; };
  const auto fractions = [&](int bits, int denominator_bits) {
    return [&, bits, denominator_bits]() -> mpq_class {
      return mpq_class(positive(bits)) / positive(denominator_bits) * (random() % 2 == 0 ? 1 : -1);
    };
  };
  const auto doubles = [&] { return mpq_class(draw_coordinate(random)); };
  return {beside_gmp("4D in-sphere of doubles", in_spheres, 24 * 200, doubles),
          beside_gmp("4D in-sphere of 8-bit integers", in_spheres, 24 * 200, fractions(8, 0)),
          beside_gmp("4D in-sphere of 4-bit fractions", in_spheres, 24 * 200, fractions(4, 4)),
          beside_gmp("formula of 10-bit fractions", formulas, 10'000, fractions(10, 10)),
          beside_gmp("formula of 60-bit fractions", formulas, 4000, fractions(60, 60)),
          beside_gmp("formula of 256-bit fractions", formulas, 1000, fractions(256, 256)),
          beside_gmp("formula of 4096-bit fractions", formulas, 50, fractions(4096, 4096)),
          beside_gmp("sum of doubles", running_sum, 20'000, doubles),
          beside_gmp("sum of 10-bit fractions", running_sum, 20'000, fractions(10, 10)),
          beside_gmp("sorting 10-bit fractions", sorting, 10'000, fractions(10, 10)),
          beside_gmp("sorting 256-bit fractions", sorting, 10'000, fractions(256, 256))};
}

const Row numbers_row("numbers/rational", measure_numbers);

}  // namespace
}  // namespace exact4::bench
