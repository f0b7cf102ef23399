#include <exact4/predicates/detail/distance/simplex_distance.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4::detail {
namespace {

/// Rounding could make the steps go round.
constexpr int most_guessing_steps = 16;

template <std::size_t Most>
void start_at_shortest(LeastNorm<double, Most>& search) {
  int shortest = 0;
  double least = HUGE_VAL;
  for (int at = 0; at < search.count; ++at) {
    const double square = dot(search.points[at], search.points[at]);
    shortest = square < least ? at : shortest;
    least = std::min(least, square);
  }
  search.start(std::array{shortest});
}

VertexPairs copy_of_support(std::span<const int> support) {
  VertexPairs guess{.size = support.size()};
  std::ranges::copy(support, guess.pairs.begin());
  return guess;
}

}  // namespace

VertexPairs guess_closest(const ShapeView& first, const ShapeView& second) {
  LeastNorm<double, 25> search;
  double largest = 0;
  for (int j = 0; j < second.size; ++j) {
    for (int i = 0; i < first.size; ++i, ++search.count) {
      for (int axis = 0; axis < 4; ++axis) {
        const double difference = first[i].nearest[axis] - second[j].nearest[axis];
        search.points[search.count][axis] = difference;
        largest = std::max(largest, std::abs(difference));
      }
    }
  }
  for (int at = 0; at < search.count; ++at) search.points[at] *= 1 / largest;
  start_at_shortest(search);
  for (int steps = 0; steps < most_guessing_steps && search.step();) ++steps;
  return copy_of_support(search.support());
}

void ExactDistance::scale_to_integers(const std::array<ShapeView, 2>& simplices) {
  const auto for_each_coordinate = [&](const auto& visit) {
    for (int side = 0; side < 2; ++side) {
      for (int index = 0; index < sizes_[side]; ++index) {
        for (int axis = 0; axis < 4; ++axis) {
          visit(simplices[side][index], axis, vertices_[side][index][axis]);
        }
      }
    }
  };
  denominator_ = 1;
  if (simplices[0].exact == nullptr && simplices[1].exact == nullptr) {
    int lowest = 0;
    for_each_coordinate([&](const PointView& point, int axis, mpz_class& /*integer*/) {
      lowest = std::min(lowest, decode_reduced(point.nearest[axis]).exponent);
    });
    denominator_ <<= -lowest;
    return for_each_coordinate([&](const PointView& point, int axis, mpz_class& integer) {
      const auto [mantissa, exponent] = decode_reduced(point.nearest[axis]);
      integer = static_cast<long>(mantissa);
      if (mantissa != 0) integer <<= exponent - lowest;
    });
  }
  for_each_coordinate([&](const PointView& point, int axis, mpz_class& /*integer*/) {
    const Rational value = coordinate(point, axis);
    mpz_lcm(denominator_.get_mpz_t(), denominator_.get_mpz_t(), MpqView(value).denominator());
  });
  for_each_coordinate([&](const PointView& point, int axis, mpz_class& integer) {
    const Rational value = coordinate(point, axis);
    const MpqView fraction(value);
    mpz_divexact(integer.get_mpz_t(), denominator_.get_mpz_t(), fraction.denominator());
    mpz_mul(integer.get_mpz_t(), integer.get_mpz_t(), fraction.numerator());
  });
}

void ExactDistance::solve(const ShapeView& first, const ShapeView& second,
                          const VertexPairs& guess) {
  sizes_ = {first.size, second.size};
  scale_to_integers({first, second});
  search_.count = first.size * second.size;
  for (int pair = 0; pair < search_.count; ++pair) {
    for (int axis = 0; axis < 4; ++axis) {
      search_.points[pair][axis] =
          vertices_[0][vertex_of(pair, 0)][axis] - vertices_[1][vertex_of(pair, 1)][axis];
    }
  }
  search_.start(guess.all());
  while (search_.step()) {
  }
}

Rational ExactDistance::squared_distance() {
  top_ = search_.total() * denominator_;
  bottom_ = top_ * top_;
  return to_rational(search_.square_of_sum(), bottom_);
}

Point ExactDistance::point(int side) {
  bottom_ = search_.total() * denominator_;
  const auto coordinate_on = [&](int axis) {
    top_ = 0;
    for (std::size_t at = 0; at < search_.support().size(); ++at) {
      plus_product(top_, search_.weight(at),
                   vertices_[side][vertex_of(search_.support()[at], side)][axis]);
    }
    return to_rational(top_, bottom_);
  };
  return {coordinate_on(0), coordinate_on(1), coordinate_on(2), coordinate_on(3)};
}

std::vector<Rational> ExactDistance::weights(int side) {
  std::vector<Rational> all(sizes_[side]);
  for (int vertex = 0; vertex < sizes_[side]; ++vertex) {
    top_ = 0;
    for (std::size_t at = 0; at < search_.support().size(); ++at) {
      if (vertex_of(search_.support()[at], side) == vertex) top_ += search_.weight(at);
    }
    all[vertex] = to_rational(top_, search_.total());
  }
  return all;
}

unsigned ExactDistance::first_face() const {
  unsigned face = 0;
  for (const int pair : search_.support()) face |= 1U << vertex_of(pair, 0);
  return face;
}

ExactDistance& exact_distance() {
  thread_local Scratch<ExactDistance> scratch;
  return *scratch;
}

DistanceFilter::DistanceFilter(const PointView& point, double scale)
    : scale_(scale),
      place_(linear::tabulate<4>([&](std::size_t axis) { return point.nearest[axis] * scale; })),
      slack_(slack_of(point)) {}

double DistanceFilter::slack_of(const PointView& point) const {
  double slack = 0x1p-450;  // For all underflow, also in squares.
  for (int axis = 0; axis < 4 && point.exact != nullptr; ++axis) {
    slack += (std::abs(point.nearest[axis]) * 0x1p-52 + 0x1p-1073) * scale_;
  }
  return slack;
}

// Any convex weights give an upper bound, and the least product with any unit vector a lower one.
// With M the greatest sum of a difference's magnitudes, the differences are off by 2^-53 M. The
// upper bound adds 5 such units in the sum, 4 in the total, 3 in the norm and 1 in the quotient;
// the lower one 4 in the product, and the same last two. So 32 units cover either, and their own
// sums.
DistanceFilter::Result DistanceFilter::bound(const ShapeView& simplex, double limit) const {
  constexpr double distance_error = 0x1p-48;
  LeastNorm<double, 5> search;
  search.count = simplex.size;
  double error = 0;
  bool is_in_range = true;
  for (int index = 0; index < simplex.size; ++index) {
    double size = 0;
    for (int axis = 0; axis < 4; ++axis) {
      search.points[index][axis] = simplex[index].nearest[axis] * scale_ - place_[axis];
      size += std::abs(search.points[index][axis]);
    }
    is_in_range = is_in_range && size < 0x1p400;
    error = std::max(error, distance_error * size + slack_of(simplex[index]) + slack_);
  }
  Result result{0, HUGE_VAL, {}};
  if (!is_in_range) return result;
  start_at_shortest(search);
  int steps = 0;
  do {
    if (!(search.total() > 0.5 && search.total() < 2)) break;
    const double norm = std::sqrt(search.square_of_sum());
    result.high = std::min(result.high, norm / search.total() + error);
    if (norm > 0x1p-450) result.low = std::max(result.low, search.least_product() / norm - error);
    if (result.low > limit) return result;
  } while (++steps < most_guessing_steps && search.step());
  result.guess = copy_of_support(search.support());
  return result;
}

}  // namespace exact4::detail
