#include <exact4/algebra/detail/flint/modular_resultant.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <span>
#include <utility>
#include <vector>

#include <exact4/algebra/detail/flint/prime_field.hpp>
#include <exact4/algebra/detail/flint/types.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>

#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

namespace exact4::detail::flint {
namespace {

constexpr int prime_bits = 62;

using Residue = PrimeField::Residue;
/// All coefficients of a polynomial modulo a prime. The first axis varies fastest.
using Table = std::vector<Residue>;

struct ModularPoly {
  ModularPoly(const Table& table, const PrimeField& field) {
    nmod_poly_init(value, field.prime());
    for (std::size_t i = table.size(); i-- > 0;)
      nmod_poly_set_coeff_ui(value, i, field.value_of(table[i]));
  }
  ModularPoly(const ModularPoly&) = delete;
  ModularPoly& operator=(const ModularPoly&) = delete;
  ~ModularPoly() { nmod_poly_clear(value); }

  nmod_poly_t value;
};

/// A variable, with one more than its degree in each operand and in the resultant.
struct Axis {
  int variable;
  std::size_t left;
  std::size_t right;
  std::size_t result;
};

/// The primes above 2^62 in turn, given the one before.
ulong large_prime(std::size_t index, ulong previous) {
  static std::array<std::atomic<ulong>, 4096> known;
  if (index >= known.size()) return n_nextprime(previous, 1);
  if (known[index] == 0) known[index] = n_nextprime(previous, 1);
  return known[index];
}

struct Fraction {
  Residue numerator;
  Residue denominator;
};

/// Sylvester's determinant, also where leading coefficients have vanished. This is Euclid's
/// algorithm without division: FLINT's spends half its time on inverses. The operands are spoilt.
Fraction determinant(std::span<Residue> f, std::span<Residue> g, const PrimeField field) {
  Fraction value{field.one(), field.one()};
  bool is_negated = false;
  for (;;) {
    if (f.size() < g.size()) {
      is_negated ^= f.size() % 2 == 0 && g.size() % 2 == 0;
      std::swap(f, g);
    }
    const std::size_t n = g.size() - 1;
    if (n == 0) break;
    const Residue lead = g[n];
    if (lead == 0) {
      value.numerator = field.times(value.numerator, f.back());
      g = g.first(n);
      continue;
    }
    // A round replaces f by lead f - top x^shift g, and so multiplies the determinant by
    // (-1)^n lead^(n - 1). The low terms get their factors of `lead` when the rounds reach them.
    Residue scale = field.one();
    for (; f.size() > n; f = f.first(f.size() - 1)) {
      Residue* const part = &f[f.size() - g.size()];
      const Residue minus_top = field.minus(0, f.back());
      scale = field.times(scale, lead);
      part[0] = field.dot(part[0], scale, minus_top, g[0]);
      for (std::size_t i = 1; i < n; ++i) part[i] = field.dot(part[i], lead, minus_top, g[i]);
      is_negated ^= n % 2 == 1;
    }
    value.denominator = field.times(value.denominator, field.power(scale, n - 1));
  }
  value.numerator = field.times(value.numerator, field.power(g[0], f.size() - 1));
  if (is_negated) value.numerator = field.minus(0, value.numerator);
  return value;
}

/// With one inverse for all.
void divide_all(const std::vector<Fraction>& fractions, Table& quotients, const PrimeField& field) {
  quotients.resize(fractions.size());
  Residue product = field.one();
  for (std::size_t i = 0; i < fractions.size(); ++i) {
    quotients[i] = field.times(fractions[i].numerator, product);
    product = field.times(product, fractions[i].denominator);
  }
  Residue inverse = field.inverse(product);
  for (std::size_t i = fractions.size(); i-- > 0;) {
    quotients[i] = field.times(quotients[i], inverse);
    inverse = field.times(inverse, fractions[i].denominator);
  }
}

/// Gives a value to the last axis, which has this length.
void evaluate(const Table& table, std::size_t length, Residue point, Table& sum,
              const PrimeField field) {
  const std::size_t block = table.size() / length;
  sum.assign(table.end() - block, table.end());
  for (std::size_t power = length - 1; power-- > 0;) {
    const Residue* const terms = &table[power * block];
    for (std::size_t i = 0; i < block; ++i)
      sum[i] = field.plus(field.times(sum[i], point), terms[i]);
  }
}

/// The determinants at all points of the grid 0, 1, 2, ... The first axis is the one to eliminate.
/// `left` and `right` hold a table for each number of axes.
void sample(std::vector<Table>& left, std::vector<Table>& right, std::span<const Axis> axes,
            const PrimeField& field, std::vector<Fraction>& values) {
  const std::size_t last = axes.size() - 1;
  if (last == 0) return values.push_back(determinant(left[0], right[0], field));
  Residue point = 0;
  for (std::size_t i = 0; i < axes[last].result; ++i, point = field.plus(point, field.one())) {
    evaluate(left[last], axes[last].left, point, left[last - 1], field);
    evaluate(right[last], axes[last].right, point, right[last - 1], field);
    sample(left, right, axes.first(last), field, values);
  }
}

/// Along the last axis, from values at 0, 1, 2, ... to coefficients, by Newton's differences.
/// `weights` are the inverses of the factorials.
void interpolate(std::span<Residue> table, std::size_t length, const Table& weights,
                 const PrimeField field) {
  const std::size_t block = table.size() / length;
  for (std::size_t order = 1; order < length; ++order) {
    for (std::size_t i = table.size(); i-- > order * block;) {
      table[i] = field.minus(table[i], table[i - block]);
    }
  }
  for (std::size_t order = 2; order < length; ++order) {
    for (Residue& value : table.subspan(order * block, block))
      value = field.times(value, weights[order]);
  }
  for (std::size_t node = length - 1; node-- > 1;) {
    const Residue point = field.from(node);
    for (std::size_t i = node * block; i + block < table.size(); ++i) {
      table[i] = field.minus(table[i], field.times(table[i + block], point));
    }
  }
}

Table inverse_factorials(std::size_t count, const PrimeField& field) {
  Residue factorial = field.one();
  for (std::size_t i = 2; i < count; ++i) factorial = field.times(factorial, field.from(i));
  Table weights(count, field.inverse(factorial));
  for (std::size_t i = count - 1; i > 0; --i)
    weights[i - 1] = field.times(weights[i], field.from(i));
  return weights;
}

/// The last of them is the polynomial's; the others are for sample() to fill.
std::vector<Table> tabulate(const std::vector<Multivariate::Term>& terms,
                            const std::vector<Axis>& axes, std::size_t Axis::*length,
                            const PrimeField& field) {
  std::size_t size = 1;
  for (const Axis& axis : axes) size *= axis.*length;
  std::vector<Table> tables(axes.size());
  tables.back().resize(size);
  for (const Multivariate::Term& term : terms) {
    std::size_t place = 0;
    for (std::size_t i = axes.size(); i-- > 0;) {
      place = place * axes[i].*length + term.exponents[axes[i].variable];
    }
    tables.back()[place] = field.from(mpz_fdiv_ui(term.coefficient.get_mpz_t(), field.prime()));
  }
  return tables;
}

Table resultant_table(std::vector<Table> left, std::vector<Table> right, std::span<const Axis> axes,
                      const PrimeField& field) {
  std::vector<Fraction> values;
  sample(left, right, axes, field, values);
  Table table;
  divide_all(values, table, field);
  const Table weights = inverse_factorials(std::ranges::max(axes, {}, &Axis::result).result, field);
  std::size_t block = 1;
  for (const Axis& axis : axes.subspan(1)) {
    block *= axis.result;
    for (std::size_t start = 0; start < table.size(); start += block) {
      interpolate(std::span(table).subspan(start, block), axis.result, weights, field);
    }
  }
  return table;
}

/// Of the sum of the coefficients' sizes.
long length_bits(const std::vector<Multivariate::Term>& terms) {
  mpz_class sum;
  for (const Multivariate::Term& term : terms) sum += abs(term.coefficient);
  return bit_length(sum);
}

/// In two variables together.
std::size_t joint_degree(const std::vector<Multivariate::Term>& terms, int first, int second) {
  int degree = 0;
  for (const Multivariate::Term& term : terms)
    degree = std::max(degree, term.exponents[first] + term.exponents[second]);
  return degree;
}

struct Operand {
  const Multivariate& polynomial;
  std::vector<Multivariate::Term> terms = polynomial.terms();
};

std::vector<Axis> axes_of(const Operand& left, const Operand& right, int variable) {
  const std::size_t m = left.polynomial.degree(variable);
  const std::size_t n = right.polynomial.degree(variable);
  std::vector<Axis> axes{{variable, m + 1, n + 1, 1}};
  for (int other = 0; other < left.polynomial.variable_count(); ++other) {
    const std::size_t a = left.polynomial.degree(other);
    const std::size_t b = right.polynomial.degree(other);
    if (other == variable || a + b == 0) continue;
    // As in Bezout's theorem: variable^i has a coefficient of at most the joint degree less i.
    const std::size_t weighted = joint_degree(left.terms, variable, other) * n +
                                 joint_degree(right.terms, variable, other) * m - m * n;
    axes.push_back({other, a + 1, b + 1, std::min(a * n + b * m, weighted) + 1});
  }
  return axes;
}

/// Checks the size of the result, too.
void pay(const std::vector<Axis>& axes, long bits, Budget& budget) {
  const double primes = 1 + static_cast<double>(bits) / prime_bits;
  const double m = axes[0].left;
  const double n = axes[0].right;
  double size = 1;
  double ticks_for_a_point = 30 * std::min(m, n) + 1.5 * m * n + primes;
  for (const Axis& axis : std::span(axes).subspan(1)) {
    require_size(static_cast<long>(axis.result) - 1, bits);
    size *= axis.result;
    ticks_for_a_point += 1.0 * axis.result + 1.5 * (m * axis.left + n * axis.right);
  }
  if (size * (bits + 64 * (m + n)) > max_polynomial_bits) {
    throw LimitError("a resultant exceeds the limit of " +
                     std::to_string(max_polynomial_bits >> 23) + " MiB");
  }
  budget.spend(primes * (1500 + size * ticks_for_a_point));
}

}  // namespace

Multivariate modular_resultant(const Multivariate& left, const Multivariate& right, int variable,
                               Budget& budget) {
  const Operand a{left};
  const Operand b{right};
  const std::vector<Axis> axes = axes_of(a, b, variable);
  // The length of a determinant is at most the product of the lengths of its rows.
  const long bits = left.degree(variable) * length_bits(b.terms) +
                    right.degree(variable) * length_bits(a.terms) + 1;
  pay(axes, bits, budget);

  Poly packed;
  Integer product(1);
  ulong prime = ulong{1} << prime_bits;
  for (std::size_t index = 0; static_cast<long>(fmpz_bits(product)) <= bits; ++index) {
    InterruptAccess::poll();
    prime = large_prime(index, prime);
    const PrimeField field(prime);
    const ModularPoly image(
        resultant_table(tabulate(a.terms, axes, &Axis::left, field),
                        tabulate(b.terms, axes, &Axis::right, field), axes, field),
        field);
    if (index == 0) {
      fmpz_poly_set_nmod_poly(packed, image.value);
    } else {
      fmpz_poly_CRT_ui(packed, packed, product, image.value, 1);
    }
    fmpz_mul_ui(product, product, prime);
  }

  std::vector<Multivariate::Term> terms;
  for (slong place = 0; place < packed->length; ++place) {
    if (fmpz_is_zero(packed->coeffs + place)) continue;
    terms.push_back({to_mpz(packed->coeffs + place), std::vector<int>(left.variable_count())});
    std::size_t rest = place;
    for (const Axis& axis : axes) {
      terms.back().exponents[axis.variable] = static_cast<int>(rest % axis.result);
      rest /= axis.result;
    }
  }
  return {left.variable_count(), terms};
}

}  // namespace exact4::detail::flint
