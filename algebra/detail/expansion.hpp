#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <span>
#include <vector>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/shape.hpp>

// A polynomial rewritten for a point, segment, simplex or box. Number is Ball, for which the caller
// holds a DefaultFloatMode, or mpq_class. Bernstein coefficients come out times their binomials or
// multinomials, which keeps their signs and needs no division.
namespace exact4::detail {

inline constexpr int max_expanded_degree = 1024;
inline constexpr std::size_t max_expanded_terms = std::size_t{1} << 20;

using Vertices = std::span<const std::vector<Rational>>;
using Intervals = std::span<const RationalInterval>;

// These throw ArgumentError unless the region is well formed, and covers the variables that occur.
void require_coordinates(const Polynomial& polynomial, std::size_t dimension);
void require_box(const Polynomial& polynomial, Intervals box);
void require_simplex(const Polynomial& polynomial, Vertices vertices);

/// Throws ArgumentError if the shape is not a simplex.
std::vector<std::vector<Rational>> vertices_of(const Shape& simplex);

/// Makes the polynomial homogeneous, and puts a linear form in `width` new variables for each old
/// one. `forms` holds their coefficients: first the form that stands for 1, then those of variable
/// 0, 1, ... `result` has a place for each of monomials_of(). With balls and low degrees, nothing
/// is allocated.
template <class Number>
void substitute_forms(const Polynomial& polynomial, std::span<const Number> forms,
                      std::size_t width, std::span<Number> result);

/// The exponents of the monomials of this degree in `width` variables, descending.
std::vector<std::vector<int>> monomials_of(int degree, std::size_t width);

/// The coefficients of 1, t, t^2, ... at from + t (to - from). The leading ones may be zero.
/// `result` has one more than the degree, and at least one.
template <class Number>
void expand_on_segment(const Polynomial& polynomial, std::span<const Rational> from,
                       std::span<const Rational> to, std::span<Number> result);

template <class Number>
std::vector<Number> expand_on_simplex(const Polynomial& polynomial, Vertices vertices);

/// The last variable's index runs fastest.
template <class Number>
std::vector<Number> expand_on_box(const Polynomial& polynomial, Intervals box);

}  // namespace exact4::detail
