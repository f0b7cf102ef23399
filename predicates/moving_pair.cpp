#include <exact4/predicates/moving_pair.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/predicates/detail/ccd/exact_motion.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/predicates/detail/distance/approach.hpp>
#include <exact4/predicates/detail/distance/step_margin.hpp>

namespace exact4 {
namespace {

std::array<Rational, 24> coordinates_of(const std::array<Point, 4>& start,
                                        const std::array<Point, 4>& end) {
  std::array<Rational, 24> coordinates;
  for (std::size_t i = 0; i < 8; ++i) {
    const Point& point = i < 4 ? start[i] : end[i - 4];
    if (point[3].sign() != Sign::zero) throw ArgumentError("a moving point must have w = 0");
    for (std::size_t axis = 0; axis < 3; ++axis) coordinates[3 * i + axis] = point[axis];
  }
  return coordinates;
}

[[noreturn, gnu::noinline]] void refuse_pair(PairKind kind, std::size_t coordinates) {
  const std::size_t points = point_count(kind);
  if (kind == PairKind::edge_face) {
    throw ArgumentError("a moving pair must be two edges, or a vertex and a face, edge or vertex");
  }
  throw ArgumentError("a moving pair of " + std::to_string(points) + " points takes " +
                      std::to_string(detail::path_size * points) + " numbers, not " +
                      std::to_string(coordinates));
}

std::size_t points_of(PairKind kind, std::size_t coordinates) {
  const std::size_t points = point_count(kind);
  if (kind == PairKind::edge_face || coordinates != detail::path_size * points)
    refuse_pair(kind, coordinates);
  return points;
}

PairKind of_four_points(PairKind kind) {
  return kind == PairKind::edge_edge ? kind : PairKind::vertex_face;
}

/// Calls copy(to, start, end) for each axis of four paths, with the positions of its numbers. A
/// missing point repeats the last.
template <class Copy>
void for_each_axis(std::size_t points, const Copy& copy) {
#pragma GCC unroll 4
  for (std::size_t point = 0; point < 4; ++point) {
    const std::size_t first = 3 * std::min(point, points - 1);
#pragma GCC unroll 3
    for (std::size_t axis = 0; axis < 3; ++axis)
      copy(detail::path_size * point + 2 * axis, first + axis, first + axis + 3 * points);
  }
}

/// Calls copy(to, from) for each number.
template <class Copy>
void for_each_number(std::size_t points, const Copy& copy) {
  for_each_axis(points, [&](std::size_t to, std::size_t start, std::size_t end) {
    copy(to, start);
    copy(to + 1, end);
  });
}

/// Gives the weights of repeated points to the last real one.
template <class Weight>
void gather_weights(std::array<Weight, 4>& weights, std::size_t points) {
  for (std::size_t point = points; point < 4; ++point) {
    weights[points - 1] = weights[points - 1] + std::exchange(weights[point], 0);
  }
}

}  // namespace

MovingPair::MovingPair(PairKind kind, std::span<const double> coordinates)
    : kind_(of_four_points(kind)), points_(points_of(kind, coordinates.size())) {
  // Adding one to the exponent carries into the sign only for NaN and infinity.
  using Bits = std::uint64_t __attribute__((vector_size(16)));
  Bits carries{};
  // The filter loads both ends at once, which would have to wait for two separate stores.
  for_each_axis(points_, [&](std::size_t to, std::size_t start, std::size_t end) {
    const Bits ends{detail::bits_of(coordinates[start]), detail::bits_of(coordinates[end])};
    std::memcpy(&nearest_[to], &ends, sizeof ends);
    carries |= (ends & detail::infinity_bits) + detail::hidden_bit;
  });
  if (((carries[0] | carries[1]) & detail::sign_bit) != 0)
    throw ArgumentError("a coordinate is NaN or infinite");
}

MovingPair::MovingPair(PairKind kind, std::span<const Rational> coordinates)
    : kind_(of_four_points(kind)), points_(points_of(kind, coordinates.size())) {
  for_each_number(points_, [&](std::size_t to, std::size_t from) {
    nearest_[to] = coordinates[from].to_double();
  });
  if (std::ranges::all_of(coordinates, &Rational::is_double)) return;
  auto exact = std::make_shared<std::array<Rational, 24>>();
  for_each_number(points_,
                  [&](std::size_t to, std::size_t from) { (*exact)[to] = coordinates[from]; });
  exact_ = std::move(exact);
}

MovingPair::MovingPair(PairKind kind, const std::array<Point, 4>& start,
                       const std::array<Point, 4>& end)
    : MovingPair(kind, coordinates_of(start, end)) {}

bool MovingPair::collides() const {
  const detail::DefaultFloatMode mode;
  return detail::decide(detail::MotionView::of(*this), detail::Wanted::verdict).collides;
}

std::optional<double> MovingPair::time_rounded_down() const {
  const detail::DefaultFloatMode mode;
  const auto decision = detail::decide(detail::MotionView::of(*this), detail::Wanted::time);
  return decision.collides ? std::optional(decision.time) : std::nullopt;
}

std::optional<Algebraic> MovingPair::time() const {
  if (!collides()) return std::nullopt;
  return detail::ExactMotion(detail::MotionView::of(*this)).time();
}

std::optional<Impact> MovingPair::impact() const {
  if (!collides()) return std::nullopt;
  detail::ExactMotion motion(detail::MotionView::of(*this));
  const Algebraic first = motion.time().value();
  Impact impact{first, motion.weights_at(first)};
  gather_weights(impact.weights, points_);
  return impact;
}

bool MovingPair::collides(const Rational& min_distance) const {
  const detail::DefaultFloatMode mode;
  const detail::Reach reach(min_distance);
  return decide(detail::MotionView::of(*this), reach, detail::Wanted::verdict).collides;
}

std::optional<double> MovingPair::time_rounded_down(const Rational& min_distance) const {
  const detail::DefaultFloatMode mode;
  const detail::Reach reach(min_distance);
  const auto decision = decide(detail::MotionView::of(*this), reach, detail::Wanted::time);
  return decision.collides ? std::optional(decision.time) : std::nullopt;
}

std::optional<Algebraic> MovingPair::time(const Rational& min_distance) const {
  const detail::DefaultFloatMode mode;
  const detail::Reach reach(min_distance);
  return reach.is_zero() ? time() : exact_time(detail::MotionView::of(*this), reach);
}

ContactPoint MovingPair::point_at(double time) const {
  const detail::DefaultFloatMode mode;
  time = detail::pinned(time);
  if (!(time >= 0 && time <= 1)) throw ArgumentError("a time must be from 0 to 1");
  std::array weights = nearest_weights(detail::MotionView::of(*this), time);
  gather_weights(weights, points_);
  ContactPoint found{{}, {weights.begin(), weights.begin() + points_}};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (std::size_t point = 0; point < points_; ++point) {
      const double* ends = &nearest_[detail::path_size * point + 2 * axis];
      found.place[axis] += weights[point] / 2 * ((1 - time) * ends[0] + time * ends[1]);
    }
    if (!std::isfinite(found.place[axis])) {
      throw LimitError("a contact's place needs coordinates within the range of doubles");
    }
  }
  return found;
}

std::optional<double> MovingPair::safe_step(const Rational& min_distance, double fraction) const {
  const detail::DefaultFloatMode mode;
  fraction = detail::pinned(fraction);
  detail::require_fraction(fraction);
  const auto motion = detail::MotionView::of(*this);
  if (!motion.is_double()) throw ArgumentError("a safe step needs coordinates that are doubles");
  detail::require_step_size(largest_coordinate_of(motion));
  const detail::Reach reach = with_margin(detail::Reach(min_distance), motion);
  const auto decision = decide(motion, reach, detail::Wanted::coarse_time);
  if (!decision.collides) return std::nullopt;
  return detail::shortened_step(decision.time, fraction);
}

}  // namespace exact4
