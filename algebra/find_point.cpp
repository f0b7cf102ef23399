#include <algorithm>

#include <exact4/algebra/cad.hpp>
#include <exact4/algebra/detail/cad/point_search.hpp>

namespace exact4 {
namespace {

bool allows(const SignCondition& condition, Sign sign) {
  return std::ranges::find(condition.allowed, sign) != condition.allowed.end();
}

}  // namespace

std::optional<std::vector<Algebraic>> find_point(std::span<const SignCondition> conditions,
                                                 std::size_t variable_count,
                                                 const CadOptions& options) {
  std::vector<Polynomial> polynomials;
  polynomials.reserve(conditions.size());
  for (const SignCondition& condition : conditions) polynomials.push_back(condition.polynomial);
  const auto may_hold = [&](std::span<const std::optional<Sign>> signs) {
    for (std::size_t i = 0; i < signs.size(); ++i) {
      if (const std::optional<Sign> sign = signs[i]; sign && !allows(conditions[i], *sign))
        return false;
    }
    return true;
  };
  const bool is_open = std::ranges::all_of(conditions, [](const SignCondition& condition) {
    return !allows(condition, Sign::zero) ||
           (allows(condition, Sign::negative) && allows(condition, Sign::positive));
  });
  return detail::cad::search_point({polynomials, may_hold, is_open}, variable_count, options);
}

}  // namespace exact4
