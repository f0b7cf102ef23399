#pragma once

#include <array>
#include <span>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/predicates/detail/distance/least_norm.hpp>

// The distance of two simplices is the least norm in the hull of the differences of their vertices.
// Doubles guess the support, and big integers go on from there, mostly just to confirm it.
// All of this needs the default floating-point mode.
namespace exact4::detail {

/// Pairs of a vertex i of one simplex and a vertex j of another, as i + j times the first's size.
struct VertexPairs {
  std::span<const int> all() const { return {pairs.data(), size}; }

  std::array<int, 5> pairs{};
  std::size_t size = 1;
};

VertexPairs guess_closest(const ShapeView& first, const ShapeView& second);

/// A pair of closest points. It is large, and meant to be used again.
class ExactDistance {
 public:
  void solve(const ShapeView& first, const ShapeView& second, const VertexPairs& guess);

  bool is_zero() const { return search_.square_of_sum() == 0; }
  Rational squared_distance();
  // Side 0 is the first simplex, and side 1 the second.
  Point point(int side);
  std::vector<Rational> weights(int side);
  /// A bit for each vertex of the first that has weight.
  unsigned first_face() const;

 private:
  void scale_to_integers(const std::array<ShapeView, 2>& simplices);
  int vertex_of(int pair, int side) const {
    return side == 0 ? pair % sizes_[0] : pair / sizes_[0];
  }

  std::array<int, 2> sizes_{};
  std::array<std::array<IntegerVector<4>, 5>, 2> vertices_;
  mpz_class denominator_;  // Of all their coordinates.
  LeastNorm<mpz_class, 25> search_;
  mpz_class top_, bottom_;
};

/// This thread's.
ExactDistance& exact_distance();

/// Bounds the distances from one point, in units of 1 / `scale`, a power of two.
class DistanceFilter {
 public:
  struct Result {
    double low;
    double high;
    /// For the simplex as the first, and the point as the second.
    VertexPairs guess;
  };

  DistanceFilter(const PointView& point, double scale);

  /// The point, scaled, and how far the true one can be from that.
  const Vector4& place() const { return place_; }
  double slack() const { return slack_; }

  /// It stops early once the distance is proved to be above `limit`.
  Result bound(const ShapeView& simplex, double limit) const;

 private:
  double slack_of(const PointView& point) const;

  double scale_;
  Vector4 place_;
  double slack_;
};

}  // namespace exact4::detail
