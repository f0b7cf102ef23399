#include <exact4/algebra/univariate.hpp>

#include <algorithm>
#include <ostream>
#include <utility>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4 {
namespace {

using detail::IntegerPolynomial;
using detail::numerator_of;
using detail::to_univariate;
namespace flint = detail::flint;

const detail::UnivariateData& data_of(const Univariate& polynomial) {
  // Never destroyed, since a static destructor may need it.
  static const auto* const zero = new detail::UnivariateData{{}, 1};
  const detail::UnivariateData* data = detail::AlgebraAccess::data(polynomial);
  return data != nullptr ? *data : *zero;
}

const mpz_class& denominator_of(const Univariate& polynomial) {
  return data_of(polynomial).denominator;
}

mpz_class raised(const mpz_class& base, long exponent) {
  if (base == 1) return 1;
  detail::require_size(0, detail::bit_length(base) * exponent);
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent);
  return result;
}

IntegerPolynomial times(IntegerPolynomial p, const mpz_class& factor) {
  if (factor == 1) return p;
  detail::require_size(detail::degree(p), detail::height_bits(p) + detail::bit_length(factor));
  for (mpz_class& c : p) c *= factor;
  return p;
}

std::vector<UnivariateFactor> to_public(const Univariate& whole, std::vector<flint::Factor> list) {
  if (whole.is_zero()) throw ArgumentError("the zero polynomial has no factors");
  std::vector<UnivariateFactor> result;
  result.reserve(list.size());
  for (flint::Factor& factor : list) {
    result.push_back({to_univariate(std::move(factor.base)), factor.multiplicity});
  }
  return result;
}

}  // namespace

const IntegerPolynomial& detail::numerator_of(const Univariate& polynomial) {
  return data_of(polynomial).numerator;
}

Univariate detail::to_univariate(IntegerPolynomial numerator, mpz_class denominator) {
  trim(numerator);
  if (numerator.empty()) return {};
  require_size(degree(numerator), height_bits(numerator));
  if (denominator != 1) {
    mpz_class common = abs(denominator);
    for (const mpz_class& c : numerator) common = gcd(common, c);
    if (denominator < 0) common = -common;
    for (mpz_class& c : numerator) mpz_divexact(c.get_mpz_t(), c.get_mpz_t(), common.get_mpz_t());
    denominator /= common;
  }
  auto data = std::make_shared<UnivariateData>();
  data->numerator = std::move(numerator);
  data->denominator = std::move(denominator);
  return AlgebraAccess::make(std::move(data));
}

Univariate detail::to_univariate(std::span<const mpq_class> coefficients) {
  mpz_class common = 1;
  for (const mpq_class& c : coefficients) common = lcm(common, c.get_den());
  require_size(std::ssize(coefficients) - 1, bit_length(common));
  IntegerPolynomial numerator;
  numerator.reserve(coefficients.size());
  for (const mpq_class& c : coefficients)
    numerator.emplace_back(common / c.get_den() * c.get_num());
  return to_univariate(std::move(numerator), std::move(common));
}

Univariate::Univariate(std::initializer_list<Rational> coefficients)
    : Univariate(std::span<const Rational>(coefficients.begin(), coefficients.size())) {}

Univariate::Univariate(std::span<const Rational> coefficients) {
  std::vector<mpq_class> exact;
  exact.reserve(coefficients.size());
  for (const Rational& c : coefficients) exact.push_back(detail::to_mpq(c));
  *this = to_univariate(exact);
}

int Univariate::degree() const noexcept { return data_ ? detail::degree(data_->numerator) : -1; }

Rational Univariate::coefficient(int power) const {
  if (power < 0 || power > degree()) return {};
  return detail::to_rational(data_->numerator[power], data_->denominator);
}

Rational Univariate::operator()(const Rational& x) const {
  if (is_zero()) return {};
  const mpq_class at = detail::to_mpq(x);
  mpz_class value = detail::scaled_value(data_->numerator, at);
  return detail::to_rational(value, data_->denominator * raised(at.get_den(), degree()));
}

Univariate Univariate::derivative() const {
  return to_univariate(detail::derivative(numerator_of(*this)), denominator_of(*this));
}

std::string Univariate::to_string(std::string_view variable) const {
  if (is_zero()) return "0";
  std::string text;
  for (int power = degree(); power >= 0; --power) {
    const mpz_class& numerator = data_->numerator[power];
    if (numerator == 0) continue;
    if (!text.empty()) {
      text += numerator < 0 ? " - " : " + ";
    } else if (numerator < 0) {
      text += '-';
    }
    mpq_class magnitude(abs(numerator), data_->denominator);
    magnitude.canonicalize();
    if (magnitude != 1 || power == 0) text += magnitude.get_str() + (power > 0 ? "*" : "");
    if (power > 0) text += variable;
    if (power > 1) text += '^' + std::to_string(power);
  }
  return text;
}

Univariate Univariate::operator-() const { return Rational(-1) * *this; }

Univariate operator+(const Univariate& left, const Univariate& right) {
  mpz_class common = lcm(denominator_of(left), denominator_of(right));
  IntegerPolynomial sum = times(numerator_of(left), common / denominator_of(left));
  const IntegerPolynomial other = times(numerator_of(right), common / denominator_of(right));
  sum.resize(std::max(sum.size(), other.size()));
  for (std::size_t i = 0; i < other.size(); ++i) sum[i] += other[i];
  return to_univariate(std::move(sum), std::move(common));
}

Univariate operator-(const Univariate& left, const Univariate& right) { return left + -right; }

Univariate operator*(const Univariate& left, const Univariate& right) {
  return to_univariate(flint::multiply(numerator_of(left), numerator_of(right)),
                       denominator_of(left) * denominator_of(right));
}

Univariate operator*(const Rational& factor, const Univariate& polynomial) {
  const mpq_class exact = detail::to_mpq(factor);
  return to_univariate(times(numerator_of(polynomial), exact.get_num()),
                       denominator_of(polynomial) * exact.get_den());
}

Univariate operator/(const Univariate& left, const Univariate& right) {
  flint::Division division = flint::divide(numerator_of(left), numerator_of(right));
  return to_univariate(times(std::move(division.quotient), denominator_of(right)),
                       division.multiplier * denominator_of(left));
}

Univariate operator%(const Univariate& left, const Univariate& right) {
  flint::Division division = flint::divide(numerator_of(left), numerator_of(right));
  return to_univariate(std::move(division.remainder), division.multiplier * denominator_of(left));
}

bool operator==(const Univariate& left, const Univariate& right) {
  if (left.data_ == right.data_) return true;
  return left.data_ && right.data_ && left.data_->denominator == right.data_->denominator &&
         left.data_->numerator == right.data_->numerator;
}

std::ostream& operator<<(std::ostream& stream, const Univariate& polynomial) {
  return stream << polynomial.to_string();
}

Univariate pow(const Univariate& base, int exponent) {
  if (exponent < 0) throw ArgumentError("a polynomial cannot be raised to a negative power");
  return to_univariate(flint::power(numerator_of(base), exponent),
                       raised(denominator_of(base), exponent));
}

Univariate compose(const Univariate& outer, const Univariate& inner) {
  detail::require_size(static_cast<long>(outer.degree()) * inner.degree(), 0);
  Univariate result;
  for (int power = outer.degree(); power >= 0; --power) {
    result = result * inner + Univariate{outer.coefficient(power)};
  }
  return result;
}

Rational resultant(const Univariate& left, const Univariate& right) {
  if (left.is_zero() || right.is_zero()) return {};
  return detail::to_rational(
      flint::resultant(numerator_of(left), numerator_of(right)),
      raised(denominator_of(left), right.degree()) * raised(denominator_of(right), left.degree()));
}

Univariate gcd(const Univariate& left, const Univariate& right) {
  return to_univariate(flint::gcd(numerator_of(left), numerator_of(right)));
}

Univariate square_free_part(const Univariate& polynomial) {
  if (polynomial.is_zero()) return {};
  IntegerPolynomial product{1};
  for (const flint::Factor& factor : flint::square_free_factors(numerator_of(polynomial))) {
    product = flint::multiply(product, factor.base);
  }
  return to_univariate(std::move(product));
}

std::vector<UnivariateFactor> square_free_factors(const Univariate& polynomial) {
  return to_public(polynomial, flint::square_free_factors(numerator_of(polynomial)));
}

std::vector<UnivariateFactor> factors(const Univariate& polynomial) {
  return to_public(polynomial, flint::irreducible_factors(numerator_of(polynomial)));
}

}  // namespace exact4
