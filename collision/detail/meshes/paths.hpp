#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>

namespace exact4::detail {

/// Where each vertex is at times 0 and 1.
class Paths {
 public:
  Paths() = default;
  /// The frames have equally many vertices.
  Paths(const Mesh& start, const Mesh& end);

  /// Takes `dimension` finite doubles for each vertex, and keeps the memory. In a plane, z is 0.
  void assign(std::span<const double> start, std::span<const double> end, std::size_t dimension);

  std::size_t size() const { return nearest_.size() / path_size; }
  /// The nearest doubles: x at times 0 and 1, then y, then z.
  const double* operator[](std::size_t vertex) const { return &nearest_[path_size * vertex]; }
  std::span<const double> numbers() const { return nearest_; }
  bool are_doubles() const { return exact_.empty(); }
  bool is_double(std::size_t vertex) const { return exact_.empty() || is_double_[vertex]; }
  Rational exact(std::size_t vertex, std::size_t axis, std::size_t time) const {
    const std::size_t at = path_size * vertex + 2 * axis + time;
    return exact_.empty() ? Rational(nearest_[at]) : exact_[at];
  }

  /// `kind` is edge_edge or vertex_face.
  MotionView motion(PairKind kind, const std::array<std::size_t, 4>& vertices) const {
    const bool are_doubles = std::ranges::all_of(vertices, [&](auto id) { return is_double(id); });
    return MotionView::of(kind, nearest_.data(), are_doubles ? nullptr : exact_.data(), vertices);
  }

 private:
  std::vector<double> nearest_;
  std::vector<Rational> exact_;  // Empty if all are doubles.
  std::vector<bool> is_double_;  // For each vertex.
};

}  // namespace exact4::detail
