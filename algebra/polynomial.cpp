#include <exact4/algebra/polynomial.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <ostream>
#include <utility>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4 {
namespace {

using Term = Polynomial::Term;

long total_degree(const Term& term) {
  return std::accumulate(term.exponents.begin(), term.exponents.end(), 0L);
}

void require_variable(std::size_t index) {
  if (index < Polynomial::max_variables) return;
  throw LimitError("a polynomial exceeds the limit of " +
                   std::to_string(Polynomial::max_variables) + " variables");
}

void require_values(const Polynomial& polynomial, std::size_t count, const char* what) {
  if (count >= polynomial.variable_count()) return;
  throw ArgumentError("a polynomial in " + std::to_string(polynomial.variable_count()) +
                      " variables got " + std::to_string(count) + ' ' + what);
}

/// Gives every term as many exponents as the last variable that occurs needs.
void align_exponents(std::vector<Term>& terms) {
  std::size_t count = 0;
  for (const Term& term : terms) {
    for (std::size_t i = count; i < term.exponents.size(); ++i) {
      if (term.exponents[i] != 0) count = i + 1;
    }
  }
  if (count > 0) require_variable(count - 1);
  for (Term& term : terms) term.exponents.resize(count);
}

std::string monomial_text(const Term& term, std::span<const std::string> names) {
  std::string text;
  for (std::size_t i = 0; i < term.exponents.size(); ++i) {
    if (term.exponents[i] == 0) continue;
    if (!text.empty()) text += '*';
    if (!names.empty()) {
      text += names[i];
    } else if (term.exponents.size() <= 4) {
      text += "xyzw"[i];
    } else {
      text += 'x' + std::to_string(i + 1);
    }
    if (term.exponents[i] > 1) text += '^' + std::to_string(term.exponents[i]);
  }
  return text;
}

}  // namespace

Polynomial::Polynomial(const Rational& constant) : Polynomial(std::vector<Term>{{constant, {}}}) {}

Polynomial::Polynomial(std::vector<Term> terms) {
  for (const Term& term : terms) {
    if (std::ranges::any_of(term.exponents, [](int exponent) { return exponent < 0; })) {
      throw ArgumentError("a polynomial cannot have a negative exponent");
    }
    if (total_degree(term) > max_degree) {
      throw LimitError("a polynomial exceeds the limit of degree " + std::to_string(max_degree));
    }
  }
  align_exponents(terms);
  std::ranges::sort(terms, [](const Term& a, const Term& b) {
    const long excess = total_degree(a) - total_degree(b);
    return excess != 0 ? excess > 0 : a.exponents > b.exponents;
  });
  std::vector<Term> merged;
  for (Term& term : terms) {
    if (!merged.empty() && merged.back().exponents == term.exponents) {
      merged.back().coefficient += term.coefficient;
    } else {
      merged.push_back(std::move(term));
    }
  }
  std::erase_if(merged, [](const Term& term) { return term.coefficient.sign() == Sign::zero; });
  align_exponents(merged);
  if (!merged.empty()) terms_ = std::make_shared<const std::vector<Term>>(std::move(merged));
}

Polynomial::Polynomial(const Univariate& polynomial, std::size_t variable) {
  require_variable(variable);
  std::vector<Term> list;
  for (int power = 0; power <= polynomial.degree(); ++power) {
    list.push_back({polynomial.coefficient(power), std::vector<int>(variable + 1)});
    list.back().exponents.back() = power;
  }
  *this = Polynomial(std::move(list));
}

Polynomial Polynomial::variable(std::size_t index) {
  require_variable(index);
  std::vector<int> exponents(index + 1);
  exponents.back() = 1;
  return Polynomial(std::vector<Term>{{1, std::move(exponents)}});
}

std::span<const Term> Polynomial::terms() const& noexcept {
  return is_zero() ? std::span<const Term>() : *terms_;
}

std::size_t Polynomial::variable_count() const noexcept {
  return is_zero() ? 0 : terms_->front().exponents.size();
}

int Polynomial::degree() const noexcept {
  return is_zero() ? -1 : static_cast<int>(total_degree(terms_->front()));
}

int Polynomial::degree(std::size_t variable) const noexcept {
  int highest = is_zero() ? -1 : 0;
  if (variable >= variable_count()) return highest;
  for (const Term& term : terms()) highest = std::max(highest, term.exponents[variable]);
  return highest;
}

Rational Polynomial::operator()(std::span<const Rational> point) const {
  require_values(*this, point.size(), "values");
  std::vector<mpq_class> values;
  std::size_t bits = 0;
  for (std::size_t i = 0; i < variable_count(); ++i) {
    const mpq_class& value = values.emplace_back(detail::to_mpq(point[i]));
    bits += degree(i) *
            (mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2));
  }
  if (bits / 8 > max_bytes) {
    throw LimitError("a polynomial's value exceeds the limit of " +
                     std::to_string(max_bytes >> 20) + " MiB");
  }
  mpq_class sum;
  mpq_class power;
  for (const Term& term : terms()) {
    mpq_class product = detail::to_mpq(term.coefficient);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (term.exponents[i] == 0) continue;
      mpz_pow_ui(power.get_num_mpz_t(), values[i].get_num_mpz_t(), term.exponents[i]);
      mpz_pow_ui(power.get_den_mpz_t(), values[i].get_den_mpz_t(), term.exponents[i]);
      product *= power;
    }
    sum += product;
  }
  return detail::to_rational(sum);
}

Rational Polynomial::operator()(const Point& point) const {
  return (*this)(std::array{point[0], point[1], point[2], point[3]});
}

Polynomial Polynomial::substitute(std::span<const Polynomial> values) const {
  require_values(*this, values.size(), "values");
  if (variable_count() == 0) return *this;
  // Horner's rule in the last variable.
  const std::size_t last = variable_count() - 1;
  std::map<int, std::vector<Term>, std::greater<>> by_power{{0, {}}};
  for (Term term : terms()) {
    std::vector<Term>& group = by_power[std::exchange(term.exponents[last], 0)];
    group.push_back(std::move(term));
  }
  Polynomial sum;
  int previous = by_power.begin()->first;
  for (auto& [power, group] : by_power) {
    sum =
        sum * pow(values[last], previous - power) + Polynomial(std::move(group)).substitute(values);
    previous = power;
  }
  return sum;
}

Univariate Polynomial::on_segment(const Point& from, const Point& to) const {
  return on_flat(std::array{from, to}).to_univariate();
}

Polynomial Polynomial::on_flat(std::span<const Point> points) const {
  if (points.empty()) throw ArgumentError("a flat needs at least one point");
  std::array<Polynomial, 4> coordinates;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    coordinates[axis] = points[0][axis];
    for (std::size_t i = 1; i < points.size(); ++i) {
      coordinates[axis] += (points[i][axis] - points[0][axis]) * variable(i - 1);
    }
  }
  return substitute(coordinates);
}

Polynomial Polynomial::derivative(std::size_t variable) const {
  if (variable >= variable_count()) return {};
  std::vector<Term> list;
  for (Term term : terms()) {
    if (term.exponents[variable] == 0) continue;
    term.coefficient *= term.exponents[variable]--;
    list.push_back(std::move(term));
  }
  return Polynomial(std::move(list));
}

Univariate Polynomial::to_univariate() const {
  std::vector<Rational> coefficients(degree() + 1);
  for (const Term& term : terms()) {
    const int power = term.exponents.empty() ? 0 : term.exponents.back();
    if (power != total_degree(term)) {
      throw ArgumentError("the polynomial has more than one variable");
    }
    coefficients[power] = term.coefficient;
  }
  return Univariate(coefficients);
}

std::string Polynomial::to_string(std::span<const std::string> names) const {
  if (!names.empty()) require_values(*this, names.size(), "names");
  if (is_zero()) return "0";
  std::string text;
  for (const Term& term : terms()) {
    const bool negative = term.coefficient.sign() == Sign::negative;
    if (!text.empty()) {
      text += negative ? " - " : " + ";
    } else if (negative) {
      text += '-';
    }
    const Rational size = negative ? -term.coefficient : term.coefficient;
    const std::string monomial = monomial_text(term, names);
    if (monomial.empty() || size != 1) text += size.to_string() + (monomial.empty() ? "" : "*");
    text += monomial;
  }
  return text;
}

Polynomial Polynomial::operator-() const {
  std::vector<Term> list(terms().begin(), terms().end());
  for (Term& term : list) term.coefficient = -term.coefficient;
  return Polynomial(std::move(list));
}

Polynomial operator+(const Polynomial& left, const Polynomial& right) {
  std::vector<Term> list(left.terms().begin(), left.terms().end());
  list.insert(list.end(), right.terms().begin(), right.terms().end());
  return Polynomial(std::move(list));
}

Polynomial operator-(const Polynomial& left, const Polynomial& right) { return left + -right; }

bool operator==(const Polynomial& left, const Polynomial& right) {
  return std::ranges::equal(left.terms(), right.terms());
}

std::ostream& operator<<(std::ostream& stream, const Polynomial& polynomial) {
  return stream << polynomial.to_string();
}

}  // namespace exact4
