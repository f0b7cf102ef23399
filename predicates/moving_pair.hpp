#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4 {
namespace detail {
struct MotionView;
}

/// What some points of R^3 stand for. A MovingPair is of any kind but edge_face.
enum class PairKind {
  edge_edge,      ///< a0 a1 b0 b1
  vertex_face,    ///< v f0 f1 f2
  edge_face,      ///< a0 a1 f0 f1 f2
  vertex_edge,    ///< v a0 a1
  vertex_vertex,  ///< v0 v1
};

constexpr std::size_t point_count(PairKind kind) {
  if (kind == PairKind::vertex_vertex) return 2;
  if (kind == PairKind::vertex_edge) return 3;
  return kind == PairKind::edge_face ? 5 : 4;
}

/// The first contact of a MovingPair.
struct Impact {
  Algebraic time;
  /// The barycentric coordinates of a common point, one for each of the four points. None is
  /// negative, and those of each primitive sum to 1.
  std::array<Algebraic, 4> weights;
};

/// Where two primitives are nearest at some time, in doubles. Let L be the largest difference of
/// their points on an axis, at time 0 or 1; or their largest coordinate, if not all are doubles.
/// The two points that the weights name are at most 2^-42 L further apart than the primitives are.
struct ContactPoint {
  /// Midway between those two.
  std::array<double, 3> place;
  /// For each point of the pair, as in Impact.
  std::vector<double> weights;
};

/// Two primitives whose points each move on a straight line while time runs over [0, 1].
/// Primitives are closed, so touching is colliding, and they may be flat or collapsed at any time.
/// Answers do not change if the edges, or the points of one primitive, change places.
class MovingPair {
 public:
  /// x, y and z of each point at time 0, and then at time 1: 24 numbers, or 18 for vertex_edge, or
  /// 12 for vertex_vertex. Throws ArgumentError for NaN, infinity, another count, and edge_face.
  MovingPair(PairKind kind, std::span<const double> coordinates);
  MovingPair(PairKind kind, std::span<const Rational> coordinates);
  /// Throws ArgumentError unless the kind has four points, and each has w = 0.
  MovingPair(PairKind kind, const std::array<Point, 4>& start, const std::array<Point, 4>& end);

  // Each of these is exact, and costs more than the one before it if there is a contact. With a
  // `min_distance`, a contact is a Euclidean distance of at most that. It must not be negative.

  bool collides() const;
  bool collides(const Rational& min_distance) const;
  /// The greatest double that is not above the time of first contact.
  std::optional<double> time_rounded_down() const;
  std::optional<double> time_rounded_down(const Rational& min_distance) const;
  std::optional<Algebraic> time() const;
  std::optional<Algebraic> time(const Rational& min_distance) const;
  /// Weights beyond the pair's points are 0.
  std::optional<Impact> impact() const;

  /// Throws ArgumentError unless the time is in [0, 1].
  ContactPoint point_at(double time) const;

  /// The time of ContactScene::safe_step() for this pair alone, or nothing if the whole step is
  /// safe. It is 0 if the pair is stuck. Throws ArgumentError unless all coordinates are doubles.
  std::optional<double> safe_step(const Rational& min_distance = {}, double fraction = 0.9) const;

 private:
  friend struct detail::MotionView;
  PairKind kind_;  // A vertex's edge or second vertex is kept as a collapsed face.
  std::size_t points_;
  std::array<double, 24> nearest_;  // By point, then axis, then time.
  std::shared_ptr<const std::array<Rational, 24>> exact_;
};

}  // namespace exact4
