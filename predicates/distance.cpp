#include <exact4/predicates/distance.hpp>

#include <algorithm>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/predicates/detail/distance/simplex_distance.hpp>
#include <exact4/predicates/detail/minors.hpp>
#include <exact4/predicates/detail/shape_batches.hpp>

namespace exact4 {
namespace {

detail::ExactDistance& solved_distance(const detail::ShapeView& first,
                                       const detail::ShapeView& second) {
  if (first.kind != ShapeKind::simplex || second.kind != ShapeKind::simplex) {
    throw ArgumentError("distances are taken only between simplices");
  }
  const detail::DefaultFloatMode mode;
  detail::ExactDistance& distance = detail::exact_distance();
  distance.solve(first, second, detail::guess_closest(first, second));
  return distance;
}

ClosestPoints closest_of(const detail::ShapeView& first, const detail::ShapeView& second) {
  detail::ExactDistance& distance = solved_distance(first, second);
  return {distance.squared_distance(), distance.point(0), distance.point(1)};
}

/// By Cramer's rule, for a point inside a simplex that fills the space that both lie in. Otherwise
/// it is empty.
std::vector<Rational> weights_by_volumes(const detail::ShapeView& simplex, const Point& point) {
  detail::Minors minors(4);
  for (int index = 0; index < simplex.size; ++index) minors.add(simplex[index]);
  const std::uint8_t origin = minors.add(detail::view(point));
  const int order = simplex.size - 1;
  if (minors.varying_axes() != order) return {};
  thread_local detail::Scratch<std::array<mpz_class, 6>> scratch;
  std::array<mpz_class, 6>& volumes = *scratch;
  mpz_class& whole = volumes.back() = 0;
  for (int omitted = 0; omitted <= order; ++omitted) {
    detail::Minor minor{order};
    for (int row = 0; row < order; ++row) {
      minor.rows[row] = {static_cast<std::uint8_t>(row < omitted ? row : row + 1), origin};
    }
    minors.scaled_value(minor, volumes[omitted]);
    if (omitted % 2 != 0) volumes[omitted] = -volumes[omitted];
    whole += volumes[omitted];
  }
  std::vector<Rational> weights(simplex.size);
  for (int index = 0; index <= order; ++index) {
    if (whole == 0 || sgn(volumes[index]) == -sgn(whole)) return {};
    weights[index] = detail::to_rational(volumes[index], whole);
  }
  return weights;
}

}  // namespace

Rational squared_distance(const Shape& first, const Shape& second) {
  return solved_distance(detail::view(first), detail::view(second)).squared_distance();
}

ClosestPoints closest_points(const Shape& first, const Shape& second) {
  return closest_of(detail::view(first), detail::view(second));
}

std::vector<ClosestPoints> closest_points(const Shapes& first, const Shapes& second,
                                          unsigned threads) {
  const detail::Paired paired(first, "first simplices", second, "second simplices");
  std::vector<ClosestPoints> answers(paired.size());
  detail::run_batch({answers.size(), 256, threads}, {}, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      answers[i] = closest_of(paired.first(i), paired.second(i));
    }
  });
  return answers;
}

std::optional<std::vector<Rational>> barycentric(const Shape& simplex, const Point& point) {
  if (simplex.kind() != ShapeKind::simplex) {
    throw ArgumentError("barycentric coordinates are taken only in a simplex");
  }
  const detail::DefaultFloatMode mode;
  std::vector<Rational> weights = weights_by_volumes(detail::view(simplex), point);
  if (!weights.empty()) return weights;
  detail::ExactDistance& distance =
      solved_distance(detail::view(simplex), detail::view(Shape(point)));
  if (!distance.is_zero()) return std::nullopt;
  return distance.weights(0);
}

}  // namespace exact4
