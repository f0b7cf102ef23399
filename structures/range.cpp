#include <exact4/structures/range.hpp>

#include <algorithm>
#include <array>
#include <utility>

#include <exact4/kernel/error.hpp>
#include <exact4/predicates/detail/polynomial_filter.hpp>
#include <exact4/structures/detail/range/formula.hpp>

namespace exact4 {
namespace detail {

std::size_t stack_depth(std::span<const unsigned char> steps) {
  std::size_t waiting = 0;
  std::size_t most = 0;
  for (const unsigned char step : steps)
    most = std::max(most, step <= if_any ? ++waiting : --waiting);
  return most;
}

bool range_holds(const Range& range, std::span<const Rational> point,
                 std::uint64_t& exact_fallbacks) {
  const std::span<const unsigned char> steps = RangeAccess::steps(range);
  const std::span<const Polynomial> polynomials = RangeAccess::polynomials(range);
  bool is_exact = false;
  const auto inequality = [&](std::size_t index, unsigned char step) {
    std::optional<Sign> sign = filter_sign_at(polynomials[index], point);
    is_exact |= !sign;
    if (!sign) sign = polynomials[index](point).sign();
    const bool holds = (step >> (static_cast<int>(*sign) + 1) & 1) != 0;
    return Truth<bool>{holds, !holds};
  };
  const bool holds = evaluate<bool>(steps, stack_depth(steps), inequality).yes;
  exact_fallbacks += is_exact ? 1 : 0;
  return holds;
}

}  // namespace detail

Range::Range(Polynomial polynomial, Relation relation) {
  using namespace detail;
  constexpr std::array<unsigned char, 6> steps{
      if_negative, if_negative | if_zero, if_zero, if_negative | if_positive, if_zero | if_positive,
      if_positive};
  const auto index = static_cast<std::size_t>(relation);
  if (index >= steps.size()) throw ArgumentError("unknown relation");
  polynomials_.push_back(std::move(polynomial));
  steps_.push_back(steps[index]);
}

std::size_t Range::variable_count() const noexcept {
  std::size_t count = 0;
  for (const Polynomial& polynomial : polynomials_)
    count = std::max(count, polynomial.variable_count());
  return count;
}

bool Range::contains(std::span<const Rational> point) const {
  if (point.size() < variable_count()) {
    throw ArgumentError("a range in " + std::to_string(variable_count()) +
                        " variables cannot hold a point of dimension " +
                        std::to_string(point.size()));
  }
  std::uint64_t ignored = 0;
  return detail::range_holds(*this, point, ignored);
}

Range operator&(Range left, const Range& right) {
  left.polynomials_.insert(left.polynomials_.end(), right.polynomials_.begin(),
                           right.polynomials_.end());
  left.steps_.insert(left.steps_.end(), right.steps_.begin(), right.steps_.end());
  left.steps_.push_back(detail::both);
  return left;
}

Range operator|(Range left, const Range& right) {
  Range joined = std::move(left) & right;
  joined.steps_.back() = detail::either;
  return joined;
}

Range operator~(Range range) {
  for (unsigned char& step : range.steps_) {
    step ^= step <= detail::if_any ? detail::if_any : detail::both ^ detail::either;
  }
  return range;
}

}  // namespace exact4
