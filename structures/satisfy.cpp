#include <exact4/structures/satisfy.hpp>

#include <algorithm>

#include <exact4/algebra/detail/cad/point_search.hpp>
#include <exact4/structures/detail/range/formula.hpp>

namespace exact4 {

std::optional<std::vector<Algebraic>> satisfy(const Range& range, std::size_t variable_count,
                                              const CadOptions& options) {
  const std::span<const unsigned char> steps = detail::RangeAccess::steps(range);
  const std::size_t depth = detail::stack_depth(steps);
  const auto may_hold = [&](std::span<const std::optional<Sign>> signs) {
    const auto inequality = [&](std::size_t index, unsigned char step) -> detail::Truth<bool> {
      const std::optional<Sign> sign = signs[index];
      if (!sign) return {};
      const bool holds = (step >> (static_cast<int>(*sign) + 1) & 1) != 0;
      return {holds, !holds};
    };
    return !detail::evaluate<bool>(steps, depth, inequality).no;
  };
  const bool is_open = std::ranges::none_of(steps, [](unsigned char step) {
    return step < detail::if_any && (step & detail::if_zero) != 0;
  });
  return detail::cad::search_point({detail::RangeAccess::polynomials(range), may_hold, is_open},
                                   variable_count, options);
}

}  // namespace exact4
