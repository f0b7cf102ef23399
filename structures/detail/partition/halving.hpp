#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace exact4::detail::partition {

/// The largest degree of a polynomial that cuts.
inline constexpr int max_cut_degree = 8;

/// De Casteljau's rule: from Bernstein coefficients on a simplex or a box to those on its two
/// halves, when one edge or axis is bisected.
class Halving {
 public:
  /// The places of the Bernstein coefficients that differ only along that edge, in order.
  void add_line(std::span<const std::uint16_t> places);

  /// The coefficients on both halves. Each is a mean of means, and is off by at most one rounding
  /// of the largest for each unit of the degree.
  void apply(const double* whole, double* first, double* second) const;

 private:
  std::array<std::vector<std::uint16_t>, max_cut_degree + 1> lines_;  // By their degree.
};

}  // namespace exact4::detail::partition
