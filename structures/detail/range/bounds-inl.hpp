// Bounds of a form over a vector of boxes. Each bound_ function gives three numbers for a box: a
// *value*, a *reach* such that the form stays within value +- reach but for rounding, and a *size*,
// the sum of the terms' greatest magnitudes. Highway includes this once for each instruction set.
#if defined(EXACT4_RANGE_BOUNDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACT4_RANGE_BOUNDS_INL
#undef EXACT4_RANGE_BOUNDS_INL
#else
#define EXACT4_RANGE_BOUNDS_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/structures/detail/range/forms.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

using multilevel::fan_out;
using Doubles = hn::CappedTag<double, 8>;
using Values = hn::Vec<Doubles>;

HWY_INLINE std::size_t variable_at(const Monomial& monomial, std::size_t index) {
  return static_cast<unsigned char>(monomial[index]);
}

// The margin for rounding, as a share of the size. In units of 2^-53 of the size, the value, the
// slopes, the reach and the anchor's value each gather at most terms + variables + degree
// roundings, and the inputs add 3 + 2 degree. The margin is 8 (terms + variables + 2 degree + 8)
// units, which exceeds their sum.
HWY_INLINE double relative_error(const Support& support) {
  return static_cast<double>(support.monomials.size() + support.variables + 2 * support.degree() +
                             8) *
         0x1p-50;
}

/// Added to the magnitude of each variable. Its power of this degree is at least 2^-450, and
/// coefficients are at least 2^-500, so no term's size is near underflow. The relative margin then
/// covers underflow in the values too.
HWY_INLINE double least_magnitude(std::size_t degree) {
  return std::bit_cast<double>(std::uint64_t{1023 - 450 / std::max<std::size_t>(degree, 1)} << 52);
}

/// Adds the bounds of a form that is linear in the columns.
HWY_INLINE void bound_linear(const InequalityForm& form, const double* box, Values& value,
                             Values& reach, Values& size) {
  const Doubles d;
  const Values least = hn::Set(d, least_magnitude(1));
  for (std::size_t i = 0; i < form.support.monomials.size(); ++i, box += 2 * fan_out) {
    const Values coefficient = hn::Set(d, form.coefficients[i]);
    const Values centre = hn::Load(d, box);
    const Values radius = hn::Load(d, box + fan_out);
    value = hn::MulAdd(coefficient, centre, value);
    reach = hn::MulAdd(hn::Abs(coefficient), radius, reach);
    size = hn::MulAdd(hn::Set(d, std::abs(form.sizes[i])),
                      hn::Add(hn::Add(hn::Abs(centre), radius), least), size);
  }
}

/// The same by Taylor's theorem: the slopes at the centre are summed with their signs, and only the
/// terms of second order by their magnitudes.
HWY_INLINE void bound_polynomial(const InequalityForm& form, const double* box, Values& value,
                                 Values& reach, Values& size) {
  const Doubles d;
  const Support& support = form.support;
  HWY_ALIGN double slopes[Polynomial::max_variables][8];
  std::array<double, Polynomial::max_variables> squares;
  HWY_ALIGN double magnitudes[Polynomial::max_variables][8];
  const auto centre = [box](std::size_t v)
                          HWY_ATTR { return hn::Load(Doubles(), box + v * 2 * fan_out); };
  const auto radius = [box](std::size_t v)
                          HWY_ATTR { return hn::Load(Doubles(), box + v * 2 * fan_out + fan_out); };
  const auto add_slope = [&slopes](std::size_t v, Values slope) HWY_ATTR {
    hn::Store(hn::Add(hn::Load(Doubles(), slopes[v]), slope), Doubles(), slopes[v]);
  };
  const Values least = hn::Set(d, least_magnitude(support.degree()));
  for (std::size_t v = 0; v < support.variables; ++v) {
    hn::Store(hn::Zero(d), d, slopes[v]);
    squares[v] = 0;
    hn::Store(hn::Add(hn::Add(hn::Abs(centre(v)), radius(v)), least), d, magnitudes[v]);
  }

  for (std::size_t i = 0; i < support.monomials.size(); ++i) {
    const Monomial& monomial = support.monomials[i];
    const Values coefficient = hn::Set(d, form.coefficients[i]);
    const Values term_size = hn::Set(d, std::abs(form.sizes[i]));
    if (monomial.size() == 2) {
      const std::size_t u = variable_at(monomial, 0);
      const std::size_t v = variable_at(monomial, 1);
      const Values part = hn::Mul(coefficient, centre(u));
      value = hn::MulAdd(part, centre(v), value);
      add_slope(v, part);
      add_slope(u, hn::Mul(coefficient, centre(v)));
      if (u == v) {
        squares[v] = form.coefficients[i];
      } else {
        reach = hn::MulAdd(hn::Mul(hn::Abs(coefficient), radius(u)), radius(v), reach);
      }
      size = hn::MulAdd(hn::Mul(term_size, hn::Load(d, magnitudes[u])), hn::Load(d, magnitudes[v]),
                        size);
    } else if (monomial.size() == 1) {
      const std::size_t v = variable_at(monomial, 0);
      value = hn::MulAdd(coefficient, centre(v), value);
      add_slope(v, coefficient);
      size = hn::MulAdd(term_size, hn::Load(d, magnitudes[v]), size);
    } else {
      // The product so far: at the centre, and the magnitudes of its parts of first and higher
      // order.
      Values product = coefficient;
      Values first_order = hn::Zero(d);
      Values higher_order = hn::Zero(d);
      Values product_size = term_size;
      for (std::size_t k = 0; k < monomial.size(); ++k) {
        const std::size_t v = variable_at(monomial, k);
        Values slope = product;
        for (std::size_t j = k + 1; j < monomial.size(); ++j)
          slope = hn::Mul(slope, centre(variable_at(monomial, j)));
        add_slope(v, slope);
        higher_order =
            hn::MulAdd(higher_order, hn::Load(d, magnitudes[v]), hn::Mul(first_order, radius(v)));
        first_order =
            hn::MulAdd(first_order, hn::Abs(centre(v)), hn::Mul(hn::Abs(product), radius(v)));
        product = hn::Mul(product, centre(v));
        product_size = hn::Mul(product_size, hn::Load(d, magnitudes[v]));
      }
      value = hn::Add(value, product);
      reach = hn::Add(reach, higher_order);
      size = hn::Add(size, product_size);
    }
  }
  // Each variable's linear and square terms are bounded together. For |t| <= r and a >= 0, s t + a
  // t^2 is at most `rise` = |s| r + a r^2, and at least -`dip`, the lesser of a r^2 - |s| r and
  // -|s| r / 2; for a < 0 the two change places. This interval is lopsided, and so can prove that a
  // large box lies outside a ball where a symmetric one could not.
  for (std::size_t v = 0; v < support.variables; ++v) {
    const Values step = hn::Mul(hn::Abs(hn::Load(d, slopes[v])), radius(v));
    const Values bend = hn::Mul(hn::Mul(hn::Set(d, std::abs(squares[v])), radius(v)), radius(v));
    const Values rise = hn::Add(step, bend);
    const Values dip = hn::Max(hn::Sub(step, bend), hn::Mul(step, hn::Set(d, 0.5)));
    value = hn::MulAdd(hn::Sub(rise, dip), hn::Set(d, squares[v] < 0 ? -0.5 : 0.5), value);
    reach = hn::MulAdd(hn::Add(rise, dip), hn::Set(d, 0.5), reach);
  }
}

template <std::size_t Variables, class At>
HWY_INLINE Values horner(const Quadric& quadric, const At& at) {
  const Doubles d;
  Values value = hn::Set(d, quadric.entries[Quadric::one][Quadric::one]);
  for (std::size_t u = 0; u < Variables; ++u) {
    Values factor = hn::Set(d, quadric.entries[u][Quadric::one]);
    for (std::size_t v = u; v < Variables; ++v) {
      factor = hn::MulAdd(hn::Set(d, quadric.entries[u][v]), at(v), factor);
    }
    value = hn::MulAdd(factor, at(u), value);
  }
  return value;
}

/// Adds the quadric's value at the centres, and its reach from there.
template <std::size_t Variables>
HWY_INLINE void bound_quadric(const Quadric& quadric, const double* box, Values& value,
                              Values& reach) {
  const Doubles d;
  const auto centre = [box](std::size_t v)
                          HWY_ATTR { return hn::Load(Doubles(), box + v * 2 * fan_out); };
  const auto radius = [box](std::size_t v)
                          HWY_ATTR { return hn::Load(Doubles(), box + v * 2 * fan_out + fan_out); };
  value = hn::Add(value, horner<Variables>(quadric, centre));
  for (std::size_t u = 0; u < Variables; ++u) {
    // The slope starts as Horner's factor does, so the compiler computes that once.
    Values slope = hn::Set(d, quadric.entries[u][Quadric::one]);
    for (std::size_t v = u; v < Variables; ++v)
      slope = hn::MulAdd(hn::Set(d, quadric.entries[u][v]), centre(v), slope);
    for (std::size_t v = 0; v <= u; ++v)
      slope = hn::MulAdd(hn::Set(d, quadric.entries[v][u]), centre(v), slope);
    Values steepest = hn::Abs(slope);
    for (std::size_t v = u; v < Variables; ++v)
      steepest = hn::MulAdd(hn::Abs(hn::Set(d, quadric.entries[u][v])), radius(v), steepest);
    reach = hn::MulAdd(steepest, radius(u), reach);
  }
}

template <std::size_t Variables>
HWY_INLINE void bound_quadric(const InequalityForm& form, const double* box, Values& value,
                              Values& reach, Values& size) {
  bound_quadric<Variables>(*form.quadric, box, value, reach);
  size = horner<Variables>(*form.quadric_sizes, [box](std::size_t v) HWY_ATTR {
    const Doubles d;
    const double* centre = box + v * 2 * fan_out;
    return hn::Add(hn::Add(hn::Abs(hn::Load(d, centre)), hn::Load(d, centre + fan_out)),
                   hn::Set(d, least_magnitude(2)));
  });
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
