#include <exact4/algebra/detail/expansion.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <numeric>
#include <string>
#include <type_traits>
#include <utility>

#include <exact4/algebra/detail/integer_polynomial.hpp>
#include <exact4/kernel/detail/short_array.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {
namespace {

using detail::add_product;

void add_product(mpq_class& sum, const mpq_class& a, const mpq_class& b) {
  if (sgn(a) == 0 || sgn(b) == 0) return;
  sum += a * b;
}

template <class Number>
Number convert(const Rational& value) {
  if constexpr (std::is_same_v<Number, Ball>) {
    return ball_around(value.to_double(), value.is_double());
  } else {
    return to_mpq(value);
  }
}

void require_expansion(int degree, std::size_t terms) {
  if (degree > max_expanded_degree) {
    throw LimitError("expanding a polynomial of degree " + std::to_string(degree) +
                     " exceeds the limit of " + std::to_string(max_expanded_degree));
  }
  if (terms > max_expanded_terms) {
    throw LimitError("a Bernstein form would exceed the limit of 2^20 coefficients");
  }
}

void require_bits(std::span<const Ball> /*coordinates*/, std::size_t /*factors*/) {}

/// `factors` coordinates are multiplied in all the results together.
void require_bits(std::span<const mpq_class> coordinates, std::size_t factors) {
  long bits = 0;
  for (const mpq_class& c : coordinates) {
    bits = std::max(bits, bit_length(c.get_num()) + bit_length(c.get_den()));
  }
  require_size(0, bits * static_cast<long>(factors));
}

/// In descending order, the monomials of one degree times the first variable are the first ones of
/// the next degree. So one numbering serves all degrees.
struct MonomialTable {
  std::vector<std::size_t> counts;      // For each degree.
  std::vector<std::uint32_t> products;  // Of monomial i and variable j, at i * width + j.
};

std::size_t monomial_count(int degree, std::size_t width) {
  std::size_t count = 1;
  for (int k = 1; k <= degree; ++k) require_expansion(degree, count = count * (k + width - 1) / k);
  return count;
}

MonomialTable monomial_table(int degree, std::size_t width) {
  MonomialTable table{{1}, {}};
  for (int k = 1; k <= degree; ++k) {
    table.counts.push_back(table.counts.back() * (k + width - 1) / k);
    require_expansion(degree, table.counts.back());
  }
  if (degree > 0) {
    std::map<std::vector<int>, std::uint32_t> numbers;
    for (std::vector<int>& monomial : monomials_of(degree, width)) {
      numbers.emplace(std::move(monomial), numbers.size());
    }
    for (std::vector<int>& monomial : monomials_of(degree - 1, width)) {
      for (int& exponent : monomial) {
        ++exponent;
        table.products.push_back(numbers.at(monomial));
        --exponent;
      }
    }
  }
  return table;
}

/// A table for the low degrees, or null. It is never destroyed, since a static destructor may need
/// it.
const MonomialTable* shared_table(int degree, std::size_t width) {
  constexpr std::size_t most_monomials = 1024;
  static std::array<std::atomic<const MonomialTable*>, 16> tables;
  if (width >= tables.size()) return nullptr;
  const MonomialTable* table = tables[width].load(std::memory_order_acquire);
  if (table == nullptr) {
    int top = 0;
    while (top < max_expanded_degree && monomial_count(top + 1, width) <= most_monomials) ++top;
    auto made = std::make_unique<const MonomialTable>(monomial_table(top, width));
    if (tables[width].compare_exchange_strong(table, made.get())) table = made.release();
  }
  return std::ssize(table->counts) > degree ? table : nullptr;
}

int degree_of(const Polynomial::Term& term) {
  return std::accumulate(term.exponents.begin(), term.exponents.end(), 0);
}

/// How many factors two terms start with in common, when each is written as 1 1 .. x x .. y y ..
int shared_factors(const Polynomial::Term& a, int a_ones, const Polynomial::Term& b, int b_ones) {
  int shared = std::min(a_ones, b_ones);
  if (a_ones != b_ones) return shared;
  for (std::size_t i = 0; i < a.exponents.size(); ++i) {
    shared += std::min(a.exponents[i], b.exponents[i]);
    if (a.exponents[i] != b.exponents[i]) break;
  }
  return shared;
}

/// Horner's rule with x = low * s + high * t and 1 = s + t, on every `stride`-th number.
template <class Number>
void expand_line(Number* line, std::size_t stride, int degree, const Number& low,
                 const Number& high, const std::vector<std::vector<Number>>& binomials,
                 std::vector<Number>& form) {
  form.assign(degree + 1, Number{});
  for (int step = 0; step <= degree; ++step) {
    for (int k = step; k >= 0; --k) {
      Number sum{};
      add_product(sum, binomials[step][k], line[(degree - step) * stride]);
      if (k < step) add_product(sum, low, form[k]);
      if (k > 0) add_product(sum, high, form[k - 1]);
      form[k] = std::move(sum);
    }
  }
  for (int k = 0; k <= degree; ++k) line[k * stride] = std::move(form[k]);
}

template <class Number>
std::vector<std::vector<Number>> pascal_triangle(int last_row) {
  const Number one = convert<Number>(1);
  std::vector<std::vector<Number>> rows{{one}};
  for (int n = 1; n <= last_row; ++n) {
    std::vector<Number> row = rows.back();
    row.push_back(one);
    for (int k = 1; k < n; ++k) add_product(row[k], one, rows.back()[k - 1]);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

void require_coordinates(const Polynomial& polynomial, std::size_t dimension) {
  if (polynomial.variable_count() > dimension) {
    throw ArgumentError("a polynomial in " + std::to_string(polynomial.variable_count()) +
                        " variables cannot be taken in dimension " + std::to_string(dimension));
  }
}

void require_box(const Polynomial& polynomial, Intervals box) {
  require_coordinates(polynomial, box.size());
  for (const auto& [low, high] : box) {
    if (low > high) {
      throw ArgumentError("a box cannot run from " + low.to_string() + " to " + high.to_string());
    }
  }
}

void require_simplex(const Polynomial& polynomial, Vertices vertices) {
  if (vertices.empty()) throw ArgumentError("a simplex needs at least one vertex");
  for (const std::vector<Rational>& vertex : vertices) {
    if (vertex.size() != vertices[0].size())
      throw ArgumentError("the vertices differ in dimension");
  }
  require_coordinates(polynomial, vertices[0].size());
}

std::vector<std::vector<Rational>> vertices_of(const Shape& simplex) {
  if (simplex.kind() != ShapeKind::simplex) throw ArgumentError("the shape must be a simplex");
  std::vector<std::vector<Rational>> vertices;
  for (const Point& p : simplex.points()) vertices.push_back({p[0], p[1], p[2], p[3]});
  return vertices;
}

std::vector<std::vector<int>> monomials_of(int degree, std::size_t width) {
  std::vector<std::vector<int>> all;
  std::vector<int> exponents(width);
  exponents.front() = degree;
  while (true) {
    all.push_back(exponents);
    const int moved = std::exchange(exponents.back(), 0);
    if (moved == degree) return all;
    std::size_t last = width - 2;
    while (exponents[last] == 0) --last;
    --exponents[last];
    exponents[last + 1] = moved + 1;
  }
}

// Horner's rule. Terms that start with the same factors are neighbours in a polynomial's order, so
// each common start is multiplied in once. sums[k] is a form of degree k that awaits the rest.
template <class Number>
void substitute_forms(const Polynomial& polynomial, std::span<const Number> forms,
                      std::size_t width, std::span<Number> result) {
  const int degree = std::max(polynomial.degree(), 0);
  const MonomialTable* const shared = shared_table(degree, width);
  const MonomialTable own = shared != nullptr ? MonomialTable{} : monomial_table(degree, width);
  const MonomialTable& table = shared != nullptr ? *shared : own;
  require_bits(forms, degree * table.counts[degree]);
  ShortArray<Number, 128> scratch(
      std::reduce(table.counts.begin(), table.counts.begin() + degree + 1));
  const std::span<Number> storage = scratch.values();

  const std::span<const Polynomial::Term> terms = polynomial.terms();
  int ones = 0;
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const bool is_last = t + 1 == terms.size();
    const int next_ones = is_last ? 0 : degree - degree_of(terms[t + 1]);
    const int steps =
        degree - (is_last ? 0 : shared_factors(terms[t], ones, terms[t + 1], next_ones));
    Number* sum = storage.data();
    *sum = convert<Number>(terms[t].coefficient);
    std::size_t factor = terms[t].exponents.size() + 1;
    for (int step = 0, repeats = 0; step < steps; ++step, --repeats) {
      while (repeats == 0) repeats = --factor == 0 ? ones : terms[t].exponents[factor - 1];
      const Number* const form = &forms[factor * width];
      Number* const next_sum = sum + table.counts[step];
      for (const std::uint32_t* product = table.products.data(); sum != next_sum; ++sum) {
        const Number value = std::exchange(*sum, Number{});
        for (std::size_t j = 0; j < width; ++j) add_product(next_sum[*product++], value, form[j]);
      }
    }
    ones = next_ones;
  }
  std::ranges::move(storage.last(table.counts[degree]), result.begin());
}

template <class Number>
void expand_on_segment(const Polynomial& polynomial, std::span<const Rational> from,
                       std::span<const Rational> to, std::span<Number> result) {
  const std::size_t count = polynomial.variable_count();
  ShortArray<Number, 32> scratch(2 * count + 2);
  const std::span<Number> forms = scratch.values();
  forms[0] = convert<Number>(1.0);
  const Number minus_one = convert<Number>(-1.0);
  for (std::size_t i = 0; i < count; ++i) {
    forms[2 * i + 2] = convert<Number>(from[i]);
    forms[2 * i + 3] = convert<Number>(to[i]);
    add_product(forms[2 * i + 3], minus_one, forms[2 * i + 2]);
  }
  substitute_forms<Number>(polynomial, forms, 2, result);
}

template <class Number>
std::vector<Number> expand_on_simplex(const Polynomial& polynomial, Vertices vertices) {
  std::vector<Number> forms(vertices.size(), convert<Number>(1));
  for (std::size_t i = 0; i < polynomial.variable_count(); ++i) {
    for (const std::vector<Rational>& vertex : vertices)
      forms.push_back(convert<Number>(vertex[i]));
  }
  std::vector<Number> result(monomial_count(polynomial.degree(), vertices.size()));
  substitute_forms<Number>(polynomial, forms, vertices.size(), result);
  return result;
}

template <class Number>
std::vector<Number> expand_on_box(const Polynomial& polynomial, Intervals box) {
  std::vector<int> degrees;
  std::vector<Number> ends;
  std::size_t size = 1;
  int greatest = 0;
  for (std::size_t axis = 0; axis < polynomial.variable_count(); ++axis) {
    degrees.push_back(polynomial.degree(axis));
    greatest = std::max(greatest, degrees.back());
    require_expansion(polynomial.degree(), size *= degrees.back() + 1);
    ends.push_back(convert<Number>(box[axis].low));
    ends.push_back(convert<Number>(box[axis].high));
  }
  require_bits(ends, size * std::reduce(degrees.begin(), degrees.end()));

  std::vector<Number> tensor(size);
  for (const Polynomial::Term& term : polynomial.terms()) {
    std::size_t place = 0;
    for (std::size_t axis = 0; axis < degrees.size(); ++axis) {
      place = place * (degrees[axis] + 1) + term.exponents[axis];
    }
    tensor[place] = convert<Number>(term.coefficient);
  }
  const auto binomials = pascal_triangle<Number>(greatest);
  std::vector<Number> scratch;
  std::size_t block = size;
  for (std::size_t axis = 0; axis < degrees.size(); ++axis) {
    const std::size_t stride = block / (degrees[axis] + 1);
    for (std::size_t start = 0; start < size; start += block) {
      for (std::size_t offset = 0; offset < stride; ++offset) {
        expand_line(&tensor[start + offset], stride, degrees[axis], ends[2 * axis],
                    ends[2 * axis + 1], binomials, scratch);
      }
    }
    block = stride;
  }
  return tensor;
}

template void substitute_forms(const Polynomial&, std::span<const Ball>, std::size_t,
                               std::span<Ball>);
template void substitute_forms(const Polynomial&, std::span<const mpq_class>, std::size_t,
                               std::span<mpq_class>);
template void expand_on_segment(const Polynomial&, std::span<const Rational>,
                                std::span<const Rational>, std::span<Ball>);
template void expand_on_segment(const Polynomial&, std::span<const Rational>,
                                std::span<const Rational>, std::span<mpq_class>);
template std::vector<Ball> expand_on_simplex(const Polynomial&, Vertices);
template std::vector<mpq_class> expand_on_simplex(const Polynomial&, Vertices);
template std::vector<Ball> expand_on_box(const Polynomial&, Intervals);
template std::vector<mpq_class> expand_on_box(const Polynomial&, Intervals);

}  // namespace exact4::detail
