#include <exact4/predicates/moving_pair.hpp>

#include <algorithm>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/predicates/detail/ccd/exact_motion.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>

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

PairKind of_four_points(PairKind kind) {
  if (kind == PairKind::edge_edge || kind == PairKind::vertex_face) return kind;
  throw ArgumentError("a moving pair must be two edges, or a vertex and a face");
}

}  // namespace

MovingPair::MovingPair(PairKind kind, std::span<const double, 24> coordinates)
    : kind_(of_four_points(kind)) {
  // Adding one to the exponent carries into the sign only for NaN and infinity.
  std::uint64_t carries = 0;
  for (std::size_t i = 0; i < 12; ++i) {
    for (std::size_t time = 0; time < 2; ++time) {
      const double value = coordinates[12 * time + i];
      nearest_[2 * i + time] = value;
      carries |= (detail::bits_of(value) & detail::infinity_bits) + detail::hidden_bit;
    }
  }
  if ((carries & detail::sign_bit) != 0) throw ArgumentError("a coordinate is NaN or infinite");
}

MovingPair::MovingPair(PairKind kind, std::span<const Rational, 24> coordinates)
    : kind_(of_four_points(kind)) {
  const auto source = [&](std::size_t i) -> const Rational& {
    return coordinates[12 * (i % 2) + i / 2];
  };
  for (std::size_t i = 0; i < 24; ++i) nearest_[i] = source(i).to_double();
  if (std::ranges::all_of(coordinates, &Rational::is_double)) return;
  auto exact = std::make_shared<std::array<Rational, 24>>();
  for (std::size_t i = 0; i < 24; ++i) (*exact)[i] = source(i);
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
  return Impact{first, motion.weights_at(first)};
}

}  // namespace exact4
