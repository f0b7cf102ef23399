#include <exact4/algebra/detail/flint/multivariate.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <mutex>
#include <string>
#include <utility>

#include <exact4/algebra/detail/flint/types.hpp>
#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/error.hpp>

#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_vec.h>

namespace exact4::detail {
namespace {

constexpr double ticks_for_a_call = 300;

const fmpz_mpoly_ctx_struct* context_for(int variable_count) {
  static std::array<fmpz_mpoly_ctx_struct, Polynomial::max_variables> contexts;
  static std::array<std::once_flag, Polynomial::max_variables> made;
  const auto place = static_cast<std::size_t>(variable_count - 1);
  std::call_once(made.at(place),
                 [&] { fmpz_mpoly_ctx_init(&contexts[place], variable_count, ORD_LEX); });
  return &contexts[place];
}

/// Bounds on a polynomial that may not exist yet.
struct Extent {
  std::vector<slong> degrees;
  double total_degree = 0;
  double terms = 0;
  double bits = 0;

  /// How many monomials the degrees allow.
  double room() const {
    double box = 1;
    double simplex = 1;
    int used = 0;
    for (const slong degree : degrees) {
      if (degree <= 0) continue;
      ++used;
      box *= degree + 1;
      simplex *= (total_degree + used) / used;
    }
    return std::min(box, simplex);
  }

  void require() const {
    if (total_degree > max_degree) {
      throw LimitError("a polynomial exceeds the limit of degree " + std::to_string(max_degree));
    }
    // A term also holds its exponents, and the headers of a big integer.
    if (terms * (bits + 32.0 * degrees.size() + 512) > max_polynomial_bits) {
      throw LimitError("a polynomial exceeds the limit of " +
                       std::to_string(max_polynomial_bits >> 23) + " MiB");
    }
  }
};

/// The cheaper of term by term and Kronecker's substitution, between which FLINT chooses.
double multiplication_ticks(const Extent& left, const Extent& right, const Extent& product) {
  double packed_bits = product.bits;
  for (const slong degree : product.degrees) packed_bits *= std::max<slong>(degree, 0) + 1;
  const double termwise = left.terms * right.terms * (6 + product_ticks(left.bits, right.bits));
  return ticks_for_a_call + std::min(termwise, 10 * packed_bits);
}

}  // namespace

// FLINT ranks its first variable highest, so ours are stored in reverse.
struct Multivariate::Data {
  explicit Data(int variable_count) : count(variable_count), context(context_for(variable_count)) {
    flint::prepare_thread();
    fmpz_mpoly_init(value, context);
  }
  Data(const Data&) = delete;
  Data& operator=(const Data&) = delete;
  // A function that ran out of memory may have left its result pointing to freed blocks.
  ~Data() {
    if (!is_finished && allocation_state().has_failed) return;
    flint::clear_safely([&] { fmpz_mpoly_clear(value, context); });
  }

  slong place(int variable) const { return count - 1 - variable; }

  Extent extent() const {
    Extent result{std::vector<slong>(count), 0, static_cast<double>(value->length),
                  static_cast<double>(std::abs(fmpz_mpoly_max_bits(value)))};
    std::vector<ulong> exponents(count);
    for (slong i = 0; i < value->length; ++i) {
      fmpz_mpoly_get_term_exp_ui(exponents.data(), value, i, context);
      double sum = 0;
      for (int j = 0; j < count; ++j) {
        sum += exponents[j];
        result.degrees[j] = std::max<slong>(result.degrees[j], exponents[j]);
      }
      result.total_degree = std::max(result.total_degree, sum);
    }
    return result;
  }

  void put_in_order() {
    fmpz_mpoly_sort_terms(value, context);
    fmpz_mpoly_combine_like_terms(value, context);
  }

  int count;
  const fmpz_mpoly_ctx_struct* context;
  fmpz_mpoly_t value;
  bool is_finished = false;
};

template <class Fill>
Multivariate Multivariate::make(int variable_count, const Fill& fill) {
  auto data = std::make_shared<Data>(variable_count);
  fill(*data);
  data->is_finished = true;
  return Multivariate(std::move(data));
}

Multivariate::Multivariate(int variable_count, std::span<const Term> terms)
    : Multivariate(make(variable_count, [&](Data& out) {
        std::vector<ulong> exponents(variable_count);
        for (const Term& term : terms) {
          std::ranges::fill(exponents, 0);
          std::ranges::copy(term.exponents, exponents.rbegin());
          fmpz_mpoly_push_term_fmpz_ui(out.value, flint::Integer(term.coefficient),
                                       exponents.data(), out.context);
        }
        out.put_in_order();
      })) {}

Multivariate::Multivariate(int variable_count, const IntegerPolynomial& polynomial, int variable)
    : Multivariate(make(variable_count, [&](Data& out) {
        fmpz_mpoly_set_fmpz_poly(out.value, flint::Poly(polynomial), out.place(variable),
                                 out.context);
      })) {}

int Multivariate::variable_count() const { return data_->count; }
std::size_t Multivariate::term_count() const { return data_->value->length; }
long Multivariate::height_bits() const { return std::abs(fmpz_mpoly_max_bits(data_->value)); }

Sign Multivariate::leading_sign() const {
  return is_zero() ? Sign::zero : sign_of(fmpz_sgn(data_->value->coeffs));
}

int Multivariate::main_variable() const {
  int variable = is_zero() ? -1 : data_->count - 1;
  while (variable >= 0 && fmpz_mpoly_get_term_var_exp_ui(data_->value, 0, data_->place(variable),
                                                         data_->context) == 0) {
    --variable;
  }
  return variable;
}

bool Multivariate::is_only_in(int variable) const {
  return fmpz_mpoly_is_fmpz_poly(data_->value, data_->place(variable), data_->context) != 0;
}

int Multivariate::total_degree() const {
  return static_cast<int>(fmpz_mpoly_total_degree_si(data_->value, data_->context));
}

int Multivariate::degree(int variable) const {
  return static_cast<int>(
      fmpz_mpoly_degree_si(data_->value, data_->place(variable), data_->context));
}

std::vector<Multivariate::Term> Multivariate::terms() const {
  std::vector<Term> list;
  list.reserve(term_count());
  std::vector<ulong> exponents(data_->count);
  for (slong i = 0; i < data_->value->length; ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), data_->value, i, data_->context);
    list.push_back(
        {flint::to_mpz(data_->value->coeffs + i), {exponents.rbegin(), exponents.rend()}});
  }
  return list;
}

IntegerPolynomial Multivariate::to_univariate(int variable) const {
  IntegerPolynomial result(degree(variable) + 1);
  for (Term& term : terms()) result[term.exponents[variable]] = std::move(term.coefficient);
  return result;
}

std::vector<Multivariate> Multivariate::coefficients(int variable) const {
  std::vector<std::shared_ptr<Data>> parts(degree(variable) + 1);
  for (auto& part : parts) part = std::make_shared<Data>(data_->count);
  std::vector<ulong> exponents(data_->count);
  for (slong i = 0; i < data_->value->length; ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), data_->value, i, data_->context);
    Data& part = *parts[std::exchange(exponents[data_->place(variable)], 0)];
    fmpz_mpoly_push_term_fmpz_ui(part.value, data_->value->coeffs + i, exponents.data(),
                                 part.context);
  }
  std::vector<Multivariate> list;
  list.reserve(parts.size());
  for (auto& part : parts) {
    part->is_finished = true;
    list.push_back(Multivariate(std::move(part)));
  }
  return list;
}

Multivariate Multivariate::from_coefficients(std::span<const Multivariate> coefficients,
                                             int variable) {
  return make(coefficients.front().variable_count(), [&](Data& out) {
    std::vector<ulong> exponents(out.count);
    for (std::size_t power = coefficients.size(); power-- > 0;) {
      const fmpz_mpoly_struct* part = coefficients[power].data_->value;
      for (slong i = 0; i < part->length; ++i) {
        fmpz_mpoly_get_term_exp_ui(exponents.data(), part, i, out.context);
        exponents[out.place(variable)] = power;
        fmpz_mpoly_push_term_fmpz_ui(out.value, part->coeffs + i, exponents.data(), out.context);
      }
    }
    out.put_in_order();
  });
}

Multivariate Multivariate::derivative(int variable) const {
  return make(data_->count, [&](Data& out) {
    fmpz_mpoly_derivative(out.value, data_->value, out.place(variable), out.context);
  });
}

Multivariate Multivariate::primitive_part() const {
  if (is_zero()) return *this;
  flint::Integer content;
  _fmpz_vec_content(content, data_->value->coeffs, data_->value->length);
  if (fmpz_sgn(data_->value->coeffs) < 0) fmpz_neg(content, content);
  if (fmpz_is_one(content)) return *this;
  return make(data_->count, [&](Data& out) {
    fmpz_mpoly_scalar_divexact_fmpz(out.value, data_->value, content, out.context);
  });
}

Multivariate Multivariate::operator-() const {
  return make(data_->count,
              [&](Data& out) { fmpz_mpoly_neg(out.value, data_->value, out.context); });
}

Multivariate operator-(const Multivariate& left, const Multivariate& right) {
  return Multivariate::make(left.variable_count(), [&](auto& out) {
    fmpz_mpoly_sub(out.value, left.data_->value, right.data_->value, out.context);
  });
}

bool operator==(const Multivariate& left, const Multivariate& right) {
  return fmpz_mpoly_equal(left.data_->value, right.data_->value, left.data_->context) != 0;
}

bool operator<(const Multivariate& left, const Multivariate& right) {
  return fmpz_mpoly_cmp(left.data_->value, right.data_->value, left.data_->context) < 0;
}

Multivariate Multivariate::times(const Multivariate& other, Budget& budget) const {
  if (is_zero()) return *this;
  if (other.is_zero()) return other;
  const Extent left = data_->extent();
  const Extent right = other.data_->extent();
  Extent product = left;
  for (int i = 0; i < data_->count; ++i) product.degrees[i] += right.degrees[i];
  product.total_degree += right.total_degree;
  product.terms = std::min(left.terms * right.terms, product.room());
  product.bits += right.bits + std::ilogb(std::min(left.terms, right.terms)) + 1;
  product.require();
  budget.spend(multiplication_ticks(left, right, product));
  return make(data_->count, [&](Data& out) {
    fmpz_mpoly_mul(out.value, data_->value, other.data_->value, out.context);
  });
}

Multivariate Multivariate::power(int exponent, Budget& budget) const {
  if (exponent == 0) return {data_->count, IntegerPolynomial{1}, 0};
  if (exponent == 1 || is_zero()) return *this;
  // Checked at once, lest the squarings run long before one of them is refused.
  Extent extent = data_->extent();
  double multisets = 1;
  for (int i = 1; i < extent.terms && multisets < max_polynomial_bits; ++i) {
    multisets *= (static_cast<double>(exponent) + i) / i;
  }
  for (slong& degree : extent.degrees) degree *= exponent;
  extent.total_degree *= exponent;
  extent.bits = exponent * (extent.bits + std::ilogb(2 * extent.terms - 1));
  extent.terms = std::min(multisets, extent.room());
  extent.require();

  const Multivariate half = power(exponent / 2, budget);
  const Multivariate square = half.times(half, budget);
  return exponent % 2 == 0 ? square : square.times(*this, budget);
}

Multivariate Multivariate::over(const Multivariate& divisor, Budget& budget) const {
  if (divisor.is_zero()) throw ArgumentError("division by the zero polynomial");
  if (is_zero()) return *this;
  const Extent whole = data_->extent();
  const Extent part = divisor.data_->extent();
  Extent quotient = whole;
  for (int i = 0; i < data_->count; ++i) quotient.degrees[i] -= part.degrees[i];
  quotient.total_degree -= part.total_degree;
  quotient.terms = std::min(whole.terms * part.terms, quotient.room());
  quotient.bits = std::max(whole.bits - part.bits, 1.0);
  budget.spend(ticks_for_a_call + std::min(quotient.terms, whole.terms) * part.terms *
                                      (6 + product_ticks(quotient.bits, part.bits)));
  return make(data_->count, [&](Data& out) {
    if (fmpz_mpoly_divides(out.value, data_->value, divisor.data_->value, out.context) == 0) {
      throw ArgumentError("a polynomial does not divide another");
    }
  });
}

Multivariate Multivariate::modulo(const Multivariate& divisor, Budget& budget) const {
  const int variable = divisor.main_variable();
  if (variable < 0) throw ArgumentError("the remainder by a constant");
  const int rounds = degree(variable) - divisor.degree(variable) + 1;
  if (rounds <= 0) return *this;
  const Extent part = divisor.data_->extent();
  Extent reach = data_->extent();
  for (int i = 0; i < data_->count; ++i) {
    if (i != data_->place(variable)) reach.degrees[i] += rounds * part.degrees[i];
  }
  reach.total_degree += rounds * (part.total_degree - divisor.degree(variable));
  reach.terms = reach.room();
  reach.bits += rounds * (part.bits + std::ilogb(part.terms) + 1);
  reach.require();
  budget.spend(ticks_for_a_call + reach.terms * part.terms * product_ticks(reach.bits, part.bits));
  return make(data_->count,
              [&](Data& out) {
                Data quotient(out.count);
                fmpz_mpoly_quasidivrem(flint::Integer(), quotient.value, out.value, data_->value,
                                       divisor.data_->value, out.context);
              })
      .primitive_part();
}

std::vector<Multivariate::Factor> Multivariate::factors(Budget& budget) const {
  if (main_variable() < 0) return {};
  Extent extent = data_->extent();
  if (extent.total_degree == 1) return {{primitive_part(), 1}};
  if (extent.terms > 1) {
    // The factors of a sparse polynomial can be dense.
    extent.terms =
        std::min(extent.room(), extent.terms * extent.total_degree * extent.total_degree);
    extent.require();
    budget.spend(extent.terms * extent.total_degree *
                 (300 + extent.bits + 8 * extent.total_degree));
  }
  budget.spend(50 * ticks_for_a_call);

  struct Factors {
    explicit Factors(const Data& of) : context(of.context) {
      fmpz_mpoly_factor_init(list, context);
    }
    Factors(const Factors&) = delete;
    Factors& operator=(const Factors&) = delete;
    ~Factors() {
      if (allocation_state().has_failed) return;  // As for Data.
      flint::clear_safely([&] { fmpz_mpoly_factor_clear(list, context); });
    }
    const fmpz_mpoly_ctx_struct* context;
    fmpz_mpoly_factor_t list;
  } found(*data_);
  flint::prepare_thread();
  if (fmpz_mpoly_factor(found.list, data_->value, data_->context) == 0) {
    throw LimitError("a polynomial exceeds the limit of what can be factored");
  }
  std::vector<Factor> list;
  for (slong i = 0; i < found.list->num; ++i) {
    const Multivariate base = make(data_->count, [&](Data& out) {
      fmpz_mpoly_swap(out.value, found.list->poly + i, out.context);
    });
    list.push_back({base.primitive_part(), static_cast<int>(fmpz_get_si(found.list->exp + i))});
  }
  std::ranges::sort(list, [](const Factor& a, const Factor& b) { return a.base < b.base; });
  return list;
}

}  // namespace exact4::detail
