#pragma once

#include <span>
#include <vector>

#include <exact4/algebra/detail/cad/form.hpp>
#include <exact4/algebra/polynomial.hpp>

namespace exact4::detail::cad {

/// A polynomial as a constant times powers of projection factors.
struct Product {
  struct Part {
    int level;
    std::size_t index;
    int multiplicity;
  };

  Sign constant = Sign::positive;
  std::vector<Part> parts;
};

/// What gives the gcd of two polynomials over any point where they keep their degrees.
struct Remainders {
  Product resultant;
  /// The other subresultants, as subresultants() lists them.
  std::vector<Form> higher;
};

/// An irreducible polynomial whose last variable is its level.
struct ProjectionFactor {
  Form form;
  Product leading = {};
  Remainders with_derivative = {};
  /// With each factor before it in its level. On level 0, where all are coprime, there are none.
  std::vector<Remainders> with_earlier = {};
};

/// Throws ArgumentError if there are no variables, or fewer than the polynomials have.
void require_variables(std::span<const Polynomial> polynomials, std::size_t count);

/// Lazard's projection: leading and trailing coefficients, discriminants and resultants.
struct Projection {
  /// Throws as require_variables() does.
  Projection(std::span<const Polynomial> polynomials, std::size_t variable_count, Budget& budget);

  int variable_count() const { return static_cast<int>(levels.size()); }

  std::vector<Product> inputs;
  std::vector<std::vector<ProjectionFactor>> levels;
};

}  // namespace exact4::detail::cad
