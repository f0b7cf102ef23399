#include <exact4/algebra/detail/root_filter.hpp>

#include <algorithm>
#include <cstddef>

namespace exact4::detail {
namespace {

constexpr auto binomials = [] {
  std::array<std::array<double, max_filtered_degree + 1>, max_filtered_degree + 1> table{};
  for (int n = 0; n <= max_filtered_degree; ++n) {
    table[n][0] = 1;
    for (int k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
  }
  return table;
}();

/// What the Bernstein coefficients on an interval show. The end ones are the values at the ends.
struct Survey {
  SignChanges changes;
  std::optional<Sign> at_low;
  std::optional<Sign> at_high;
};

// Horner's rule with x = low * s + high * t and 1 = s + t gives the Bernstein coefficients times
// binomials. No difference of the ends is formed, and a step has three roundings.
template <int Degree>
Survey survey(const Ball* p, double low, double high) {
  constexpr int roundings = 3 * Degree;
  std::array<Ball, Degree + 1> form{};
  form[0] = {p[Degree].centre, p[Degree].error_share(roundings)};
#pragma GCC unroll 8
  for (int step = 1; step <= Degree; ++step) {
    const Ball term{p[Degree - step].centre, p[Degree - step].error_share(roundings)};
#pragma GCC unroll 9
    for (int k = step; k >= 0; --k) {
      Ball sum{binomials[step][k] * term.centre, binomials[step][k] * term.radius};
      if (k < step) {
        sum.centre += low * form[k].centre;
        sum.radius += std::abs(low) * form[k].radius;
      }
      if (k > 0) {
        sum.centre += high * form[k - 1].centre;
        sum.radius += std::abs(high) * form[k - 1].radius;
      }
      form[k] = sum;
    }
  }
  Survey result{{}, form.front().sign(), form.back().sign()};
  for (const Ball& coefficient : form) result.changes.add(coefficient.sign());
  return result;
}

using Surveyor = Survey (*)(const Ball*, double, double);

/// Null if the filter does not take this many coefficients.
Surveyor surveyor_for(std::size_t size) {
  static constexpr std::array<Surveyor, max_filtered_degree + 2> table{
      nullptr,   survey<0>, survey<1>, survey<2>, survey<3>,
      survey<4>, survey<5>, survey<6>, survey<7>, survey<8>};
  return size < table.size() ? table[size] : nullptr;
}

/// Off centre, because real input has roots at 1/2 and other round numbers, and the filter cannot
/// cut at a root.
double split_point(double low, double high) {
  constexpr double share = 0.4870138;
  return (1 - share) * low + share * high;
}

struct ValueAndSlope {
  Ball value;
  double slope;
};

ValueAndSlope evaluate_with_slope(std::span<const Ball> p, double x) {
  const int roundings = 2 * static_cast<int>(p.size());
  ValueAndSlope result{{}, 0};
  for (std::size_t i = p.size(); i-- > 0;) {
    result.slope = result.slope * x + result.value.centre;
    result.value.centre = result.value.centre * x + p[i].centre;
    result.value.radius = result.value.radius * std::abs(x) + p[i].error_share(roundings);
  }
  return result;
}

bool is_inside(const Bracket& bracket, double x) { return bracket.low < x && x < bracket.high; }

/// Moves an end to x, which is inside. False if the sign there is unknown.
bool cut(Bracket& bracket, double x, const Ball& value) {
  const std::optional<Sign> sign = value.sign();
  if (sign) (*sign == bracket.sign_at_low ? bracket.low : bracket.high) = x;
  return sign.has_value();
}

}  // namespace

Ball evaluate(std::span<const Ball> p, double x) { return evaluate_with_slope(p, x).value; }

std::optional<FilteredRoots> filter_roots(std::span<const Ball> p, double low, double high) {
  const Surveyor surveyor = surveyor_for(p.size());
  if (surveyor == nullptr) return std::nullopt;

  constexpr int max_surveys = 256;
  std::array<double, 64> ends;  // Of the intervals still to do; the nearest is on top.
  std::size_t pending = 0;
  ends[pending++] = high;
  FilteredRoots roots;
  roots.first_sign = Sign::zero;
  roots.count = 0;
  for (int surveys = 0; surveys < max_surveys; ++surveys) {
    const double end = ends[pending - 1];
    const Survey found = surveyor(p.data(), low, end);
    if (!found.at_low || !found.at_high) break;
    if (surveys == 0) roots.first_sign = *found.at_low;
    if (found.changes.is_certain() && found.changes.least() <= 1) {
      if (found.changes.least() == 1) roots.brackets[roots.count++] = {low, end, *found.at_low};
      if (--pending == 0) return roots;
      low = end;
    } else {
      const double split = split_point(low, end);
      if (pending == ends.size() || split <= low || split >= end) break;
      ends[pending++] = split;
    }
  }
  return std::nullopt;
}

// Newton's method runs until the value drowns in its error. It only proposes points: the ends move
// on certain signs alone.
Bracket narrow_bracket(std::span<const Ball> p, Bracket bracket) {
  constexpr int max_steps = 100;
  double x = split_point(bracket.low, bracket.high);
  double last_move = bracket.high - bracket.low;
  for (int step = 0; step < max_steps && is_inside(bracket, x); ++step) {
    const auto [value, slope] = evaluate_with_slope(p, x);
    if (!cut(bracket, x, value)) {
      const double doubt = 2.5 * value.radius / std::abs(slope);
      for (const double probe : {x - doubt, x + doubt}) {
        if (is_inside(bracket, probe)) cut(bracket, probe, evaluate(p, probe));
      }
      break;
    }
    double next = x - value.centre / slope;
    if (!is_inside(bracket, next) || std::abs(next - x) > 0.75 * last_move) {
      next = split_point(bracket.low, bracket.high);
    }
    last_move = std::abs(next - x);
    x = next;
  }
  return bracket;
}

}  // namespace exact4::detail
