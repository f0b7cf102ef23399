#pragma once

#include <span>
#include <vector>

namespace exact4::detail {

/// Positions at which no edge is known to pass through a face. A simulator's next start mostly lies
/// on its last safe step, and then needs no search for that.
class ClearPath {
 public:
  explicit ClearPath(std::size_t dimension) : dimension_(dimension) {}

  void remember(std::span<const double> positions) { remember(positions, {}, 0); }
  /// The start is clear, and up to the time `until` no pair is nearer than its margin.
  void remember(std::span<const double> start, std::span<const double> end, double until);

  /// Whether the positions are the start, or so near to a point of the path that the straight way
  /// to them stays within the margins.
  bool holds(std::span<const double> positions) const;

 private:
  /// Of the vertex whose coordinates begin there, as its margin counts it.
  double size_at(std::size_t first) const;
  /// The time at which the path comes nearest to the positions, roughly.
  double time_of(std::span<const double> positions) const;

  std::size_t dimension_;
  std::vector<double> start_;
  std::vector<double> end_;
  double until_ = 0;
};

}  // namespace exact4::detail
