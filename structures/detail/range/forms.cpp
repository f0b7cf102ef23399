// The vector kernels of forms.hpp.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/range/forms.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <bit>
#include <cmath>
#include <cstdint>

#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/structures/detail/range/bounds-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

using multilevel::LeafBits;
using multilevel::Signs;

/// Marks the lanes, from `lane` on, whose values are further than their reach from zero.
HWY_INLINE void add_signs(Values value, Values reach, std::size_t lane, Signs& signs) {
  signs.positive |= lane_bits(Doubles(), hn::Gt(value, reach)) << lane;
  signs.negative |= lane_bits(Doubles(), hn::Lt(value, hn::Neg(reach))) << lane;
}

Signs form_box_signs(const InequalityForm& form, const double* boxes, const double* anchor,
                     std::size_t lanes, double& error) {
  const Doubles d;
  const Values relative = hn::Set(d, relative_error(form.support));
  Values worst = hn::Zero(d);
  Signs signs;
  for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(d)) {
    Values value = anchor != nullptr ? hn::Load(d, anchor + lane) : hn::Zero(d);
    Values reach = anchor != nullptr ? hn::Load(d, anchor + fan_out + lane) : hn::Zero(d);
    Values size = hn::Zero(d);
    if (form.is_linear) {
      bound_linear(form, boxes + lane, value, reach, size);
    } else if (form.quadric == nullptr) {
      bound_polynomial(form, boxes + lane, value, reach, size);
    } else if (form.support.variables == 2) {
      bound_quadric<2>(form, boxes + lane, value, reach, size);
    } else if (form.support.variables == 3) {
      bound_quadric<3>(form, boxes + lane, value, reach, size);
    } else {
      bound_quadric<4>(form, boxes + lane, value, reach, size);
    }
    // Where the size is far from overflow, so is everything else. A NaN counts as too large.
    const Values rounding = hn::IfThenElse(hn::Lt(size, hn::Set(d, 0x1p1010)),
                                           hn::Mul(size, relative), hn::Set(d, HUGE_VAL));
    worst = hn::Max(worst, rounding);
    add_signs(value, hn::Add(reach, rounding), lane, signs);
  }
  error = hn::GetLane(hn::MaxOfLanes(d, worst));
  return signs;
}

/// The values at two vectors of objects, `apart` from each other.
HWY_INLINE void evaluate_two(const InequalityForm& form, const double* objects, std::size_t apart,
                             Values& one, Values& other) {
  const Doubles d;
  const std::span<const Monomial> monomials = form.support.monomials;
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    Values left = hn::Set(d, form.coefficients[i]);
    Values right = left;
    const auto multiply = [&](std::size_t column) HWY_ATTR {
      left = hn::Mul(left, hn::Load(d, objects + column * fan_out));
      right = hn::Mul(right, hn::Load(d, objects + column * fan_out + apart));
    };
    const std::size_t degree = monomials[i].size();
    if (form.is_linear) {
      multiply(i);
    } else if (degree > 0) {
      multiply(variable_at(monomials[i], 0));
      if (degree > 1) multiply(variable_at(monomials[i], 1));
      for (std::size_t k = 2; k < degree; ++k) multiply(variable_at(monomials[i], k));
    }
    one = hn::Add(one, left);
    other = hn::Add(other, right);
  }
}

template <std::size_t Variables>
HWY_INLINE Values quadric_at(const Quadric& quadric, const double* points) {
  return horner<Variables>(quadric, [points](std::size_t v) HWY_ATTR {
    return hn::Load(Doubles(), points + v * fan_out);
  });
}

template <std::size_t Variables>
void quadric_signs(const Quadric& quadric, const double* leaves, std::size_t stride,
                   unsigned wanted, double error, LeafBits& positive, LeafBits& negative) {
  const Doubles d;
  const Quadric in_registers = quadric;
  for (; wanted != 0; wanted &= wanted - 1) {
    const int leaf = std::countr_zero(wanted);
    Signs signs;
    for (std::size_t lane = 0; lane < fan_out; lane += hn::Lanes(d)) {
      add_signs(quadric_at<Variables>(in_registers, leaves + leaf * stride + lane),
                hn::Set(d, error), lane, signs);
    }
    positive[leaf] = signs.positive;
    negative[leaf] = signs.negative;
  }
}

// All the boxes come before any leaf, so that no branch waits for arithmetic.
template <std::size_t Variables>
SignCounts quadric_sign_counts(const Quadric& on_boxes, const Quadric& on_points,
                               const multilevel::Columns& columns, const double* nodes,
                               const double* leaves, unsigned wanted, double error) {
  const Doubles d;
  const Values rounding = hn::Set(d, error);
  SignCounts counts;
  std::array<multilevel::Lanes, fan_out> open{};
  for (; wanted != 0; wanted &= wanted - 1, ++counts.nodes) {
    const int node = std::countr_zero(wanted);
    Signs signs;
    for (std::size_t lane = 0; lane < fan_out; lane += hn::Lanes(d)) {
      const double* boxes = nodes + node * columns.box_width * 2 * fan_out + lane;
      Values value = hn::Zero(d);
      Values reach = rounding;
      if (!columns.anchor.empty()) {
        value = hn::Load(d, boxes + columns.anchor[0] * 2 * fan_out);
        reach = hn::Add(reach, hn::Load(d, boxes + columns.anchor[0] * 2 * fan_out + fan_out));
      }
      bound_quadric<Variables>(on_boxes, boxes, value, reach);
      add_signs(value, reach, lane, signs);
    }
    counts.positive += hwy::PopCount(signs.positive) * fan_out;
    counts.negative += hwy::PopCount(signs.negative) * fan_out;
    open[node] = ~(signs.positive | signs.negative);
  }
  for (std::size_t first = 0; first < fan_out; first += 4) {
    std::uint64_t rest = 0;
    for (std::size_t i = 0; i < 4; ++i) rest |= std::uint64_t{open[first + i]} << (i * fan_out);
    for (; rest != 0; rest &= rest - 1, counts.filtered += fan_out) {
      const double* leaf =
          leaves + (first * fan_out + std::countr_zero(rest)) * columns.width * fan_out;
      Signs signs;
      for (std::size_t lane = 0; lane < fan_out; lane += hn::Lanes(d))
        add_signs(quadric_at<Variables>(on_points, leaf + lane), rounding, lane, signs);
      counts.positive += hwy::PopCount(signs.positive);
      counts.negative += hwy::PopCount(signs.negative);
    }
  }
  return counts;
}

SignCounts form_sign_counts(const InequalityForm& on_boxes, const InequalityForm& on_points,
                            const multilevel::Columns& columns, const double* nodes,
                            const double* leaves, unsigned wanted, double error) {
  const std::size_t variables = on_boxes.support.variables;
  const auto count = variables == 2   ? quadric_sign_counts<2>
                     : variables == 3 ? quadric_sign_counts<3>
                                      : quadric_sign_counts<4>;
  return count(*on_boxes.quadric, *on_points.quadric, columns, nodes, leaves, wanted, error);
}

void form_leaf_signs(const InequalityForm& form, const double* leaves, std::size_t stride,
                     unsigned wanted, double error, LeafBits& positive, LeafBits& negative) {
  const std::size_t variables = form.support.variables;
  if (form.quadric != nullptr) {
    const auto signs = variables == 2   ? quadric_signs<2>
                       : variables == 3 ? quadric_signs<3>
                                        : quadric_signs<4>;
    return signs(*form.quadric, leaves, stride, wanted, error, positive, negative);
  }
  const Doubles d;
  for (; wanted != 0; wanted &= wanted - 1) {
    const int leaf = std::countr_zero(wanted);
    Signs signs;
    for (std::size_t lane = 0; lane < fan_out / 2; lane += hn::Lanes(d)) {
      Values one = hn::Zero(d);
      Values other = one;
      evaluate_two(form, leaves + leaf * stride + lane, fan_out / 2, one, other);
      add_signs(one, hn::Set(d, error), lane, signs);
      add_signs(other, hn::Set(d, error), lane + fan_out / 2, signs);
    }
    positive[leaf] = signs.positive;
    negative[leaf] = signs.negative;
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(form_box_signs);
HWY_EXPORT(form_leaf_signs);
HWY_EXPORT(form_sign_counts);

Quadric::Quadric(const Support& support, const double* coefficients) {
  for (const Monomial& monomial : support.monomials) {
    const auto variable = [&](std::size_t index) -> std::size_t {
      return index < monomial.size() ? static_cast<unsigned char>(monomial[index]) : one;
    };
    entries[variable(0)][variable(1)] = *coefficients++;
  }
}

multilevel::Signs signs_on_boxes(const InequalityForm& form, const double* boxes,
                                 const double* anchor, std::size_t lanes, double& error) {
  return HWY_DYNAMIC_DISPATCH(form_box_signs)(form, boxes, anchor, lanes, error);
}

void signs_on_leaves(const InequalityForm& form, const double* leaves, std::size_t stride,
                     unsigned wanted, double error, multilevel::LeafBits& positive,
                     multilevel::LeafBits& negative) {
  HWY_DYNAMIC_DISPATCH(form_leaf_signs)(form, leaves, stride, wanted, error, positive, negative);
}

SignCounts count_signs(const InequalityForm& on_boxes, const InequalityForm& on_points,
                       const multilevel::Columns& columns, const double* nodes,
                       const double* leaves, unsigned wanted, double error) {
  return HWY_DYNAMIC_DISPATCH(form_sign_counts)(on_boxes, on_points, columns, nodes, leaves, wanted,
                                                error);
}

}  // namespace exact4::detail
#endif
