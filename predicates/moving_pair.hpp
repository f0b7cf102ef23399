#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4 {
namespace detail {
struct MotionView;
}

/// What some points of R^3 stand for. A MovingPair is edge_edge or vertex_face; the contacts of a
/// MovingMesh are of all kinds.
enum class PairKind {
  edge_edge,      ///< a0 a1 b0 b1
  vertex_face,    ///< v f0 f1 f2
  edge_face,      ///< a0 a1 f0 f1 f2
  vertex_edge,    ///< v a0 a1
  vertex_vertex,  ///< v0 v1
};

/// The first contact of a MovingPair.
struct Impact {
  Algebraic time;
  /// The barycentric coordinates of a common point, one for each of the four points. None is
  /// negative, and those of each primitive sum to 1.
  std::array<Algebraic, 4> weights;
};

/// Two primitives whose four points each move on a straight line while time runs over [0, 1].
/// Primitives are closed, so touching is colliding, and they may be flat or collapsed at any time.
/// Answers do not change if the edges, or the points of one primitive, change places.
class MovingPair {
 public:
  /// x, y and z of each point at time 0, and then at time 1.
  /// Throws ArgumentError for NaN and infinity, and for a kind that is not of four points.
  MovingPair(PairKind kind, std::span<const double, 24> coordinates);
  MovingPair(PairKind kind, std::span<const Rational, 24> coordinates);
  /// Throws ArgumentError unless each point has w = 0.
  MovingPair(PairKind kind, const std::array<Point, 4>& start, const std::array<Point, 4>& end);

  // Each of these is exact, and costs more than the one before it if there is a contact.

  bool collides() const;
  /// The greatest double that is not above the time of first contact.
  std::optional<double> time_rounded_down() const;
  std::optional<Algebraic> time() const;
  std::optional<Impact> impact() const;

 private:
  friend struct detail::MotionView;
  PairKind kind_;
  std::array<double, 24> nearest_;  // By point, then axis, then time.
  std::shared_ptr<const std::array<Rational, 24>> exact_;
};

}  // namespace exact4
