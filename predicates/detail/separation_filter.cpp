#include <exact4/predicates/detail/separation_filter.hpp>

#include <algorithm>
#include <bit>
#include <optional>
#include <span>
#include <utility>

#include <exact4/kernel/numbers/detail/ball_vector.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/numbers/vector.hpp>

// The hyperplane holds the shared vertices, and has the others of each simplex strictly on a side
// of their own. It is guessed in plain doubles, and then checked with a bound on the error.
namespace exact4::detail {
namespace {

constexpr int most_corners = 5;

Vector4 centre_of(const BallVector& v) {
  return {v[0].centre, v[1].centre, v[2].centre, v[3].centre};
}

BallVector to_balls(const Vector4& v) { return {Ball{v[0]}, Ball{v[1]}, Ball{v[2]}, Ball{v[3]}}; }

/// The inverse of the spokes' second moments, made a little rounder so that it exists.
std::array<Vector4, 4> inverse_moments(std::span<const Vector4> spokes) {
  std::array<Vector4, 4> rows{};
  for (const Vector4& spoke : spokes) {
    for (int axis = 0; axis < 4; ++axis) rows[axis] += spoke[axis] * spoke;
  }
  const double trace = rows[0][0] + rows[1][1] + rows[2][2] + rows[3][3];
  for (int axis = 0; axis < 4; ++axis) rows[axis][axis] += 0x1p-36 * trace;
  for (int pivot = 0; pivot < 4; ++pivot) {
    const double factor = 1 / rows[pivot][pivot];
    rows[pivot][pivot] = 1;
    for (double& entry : rows[pivot]) entry *= factor;
    for (int row = 0; row < 4; ++row) {
      if (row != pivot) rows[row] -= std::exchange(rows[row][pivot], 0) * rows[pivot];
    }
  }
  return rows;
}

/// A vector that seems to have a positive product with each spoke, by Motzkin's relaxation: it
/// steps past the inequality that is broken worst. In the metric of the moments no simplex is thin.
std::optional<Vector4> guess_normal(std::span<const Vector4> spokes, int rounds) {
  const std::array<Vector4, 4> metric = inverse_moments(spokes);
  std::array<Vector4, most_corners * most_corners> steps;
  std::array<double, most_corners * most_corners> scales;
  Vector4 normal{};
  for (std::size_t at = 0; at < spokes.size(); ++at) {
    steps[at] = {};
    for (int axis = 0; axis < 4; ++axis) steps[at] += spokes[at][axis] * metric[axis];
    scales[at] = 1 / std::sqrt(dot(steps[at], spokes[at]));
    normal += scales[at] * steps[at];
  }
  for (int round = 0; round < rounds; ++round) {
    std::size_t worst = 0;
    double least = dot(normal, spokes[0]) * scales[0];
    for (std::size_t at = 1; at < spokes.size(); ++at) {
      const double product = dot(normal, spokes[at]) * scales[at];
      worst = product < least ? at : worst;
      least = std::min(least, product);
    }
    if (least > 0x1p-10) return normal;
    normal += (0.5 - 2 * least) * scales[worst] * steps[worst];
  }
  return std::nullopt;
}

/// Encloses a multiple of `vector`, less one of `edge`, that is exactly orthogonal to `edge`.
BallVector rejected(const BallVector& vector, const BallVector& edge) {
  const Ball square = dot(edge, edge);
  const Ball along = -dot(vector, edge);
  BallVector result;
  for (int axis = 0; axis < 4; ++axis) {
    add_product(result[axis], square, vector[axis]);
    add_product(result[axis], along, edge[axis]);
  }
  return result;
}

/// Two simplices, seen from a shared vertex or, if there is none, from any. The second is mirrored
/// there, so that a good normal has positive products with both.
class Pair {
 public:
  /// Bit i of a mask is set if vertex i is shared. Each simplex has a vertex that is not.
  Pair(const ShapeView& first, unsigned first_shared, const ShapeView& second,
       unsigned second_shared)
      : is_hinged_(first_shared != 0) {
    const int hub = is_hinged_ ? std::countr_zero(first_shared) : 0;
    const PointView origin = first[hub];
    const auto add_spoke = [&](const PointView& to, const PointView& from) {
      Vector4& spoke = spokes_[spoke_count_++];
      for (int axis = 0; axis < 4; ++axis) {
        spoke[axis] = to.nearest[axis] - from.nearest[axis];
        extent_[axis] = std::max(extent_[axis], std::abs(spoke[axis]));
      }
    };
    for (int i = 0; i < first.size; ++i) {
      if ((first_shared >> i & 1) == 0) {
        add_spoke(first[i], origin);
      } else if (i != hub) {
        edges_[edge_count_] = off_edges(enclose_difference(first[i], origin));
        ++edge_count_;
      }
    }
    first_count_ = spoke_count_;
    for (int j = 0; j < second.size; ++j) {
      if ((second_shared >> j & 1) == 0) add_spoke(origin, second[j]);
    }
    if (first.exact == nullptr && second.exact == nullptr) return;
    for (int axis = 0; axis < 4; ++axis) {
      // Both ends of a spoke were rounded, and neither is larger than this.
      const double largest = std::abs(origin.nearest[axis]) + extent_[axis];
      input_error_[axis] = 3 * ball_around(largest, false).radius;
    }
  }

  /// Tries the direction from one centre to the other, which does for most fat simplices.
  bool is_plainly_separated() const {
    Vector4 normal{};
    for (std::size_t at = 0; at < spoke_count_; ++at) {
      const std::size_t others = at < first_count_ ? spoke_count_ - first_count_ : first_count_;
      normal += static_cast<double>(others) * spokes_[at];
    }
    return is_separated_by(normal);
  }

  bool is_separated_after_search(int rounds) const {
    std::array<Vector4, most_corners * most_corners> wanted;
    std::size_t count = 0;
    if (is_hinged_) {
      for (; count < spoke_count_; ++count) wanted[count] = spokes_[count];
    } else {
      for (std::size_t i = 0; i < first_count_; ++i) {
        for (std::size_t j = first_count_; j < spoke_count_; ++j) {
          wanted[count++] = spokes_[i] + spokes_[j];
        }
      }
    }
    for (const BallVector& ball : std::span(edges_).first(edge_count_)) {
      const Vector4 edge = centre_of(ball);
      const double factor = -1 / dot(edge, edge);
      for (Vector4& spoke : std::span(wanted).first(count)) {
        spoke += factor * dot(spoke, edge) * edge;
      }
    }
    const std::optional<Vector4> guess = guess_normal({wanted.data(), count}, rounds);
    return guess && is_separated_by(*guess);
  }

 private:
  /// A repeated or dependent edge is zero, which leaves no normal and so no proof.
  BallVector off_edges(BallVector vector) const {
    for (std::size_t at = 0; at < edge_count_; ++at) vector = rejected(vector, edges_[at]);
    return vector;
  }

  bool is_separated_by(const Vector4& guess) const {
    const BallVector balls = off_edges(to_balls(guess));
    const Vector4 normal = centre_of(balls);
    // A coordinate is rounded once in its spoke, three times in a product, and once in a last sum.
    double error = underflow_allowance;
    for (int axis = 0; axis < 4; ++axis) {
      const double share = Ball{extent_[axis], input_error_[axis]}.error_share(5);
      error += std::abs(normal[axis]) * share + balls[axis].radius * (extent_[axis] + share);
    }
    error *= 1 + 0x1p-30;
    // This refuses NaN, and keeps each product below 2^1000.
    if (!(error < 0x1p940)) return false;

    std::array<double, 2> least = {HUGE_VAL, HUGE_VAL};
    for (std::size_t at = 0; at < spoke_count_; ++at) {
      double& own = least[at < first_count_ ? 0 : 1];
      own = std::min(own, dot(normal, spokes_[at]));
    }
    return is_hinged_ ? std::min(least[0], least[1]) > error : least[0] + least[1] > 2 * error;
  }

  bool is_hinged_;
  std::array<BallVector, most_corners - 2> edges_;  // Orthogonal; they span the shared vertices.
  std::array<Vector4, 2 * most_corners> spokes_;    // To the other vertices.
  std::size_t edge_count_ = 0;
  std::size_t first_count_ = 0;
  std::size_t spoke_count_ = 0;
  Vector4 extent_{};
  Vector4 input_error_{};
};

}  // namespace

bool are_surely_proper(const ShapeView& first, const ShapeView& second) {
  const DefaultFloatMode mode;
  const bool are_doubles = first.exact == nullptr && second.exact == nullptr;
  unsigned first_shared = 0;
  unsigned second_shared = 0;
  for (int i = 0; i < first.size; ++i) {
    for (int j = 0; j < second.size; ++j) {
      unsigned is_same = 1;
      for (int axis = 0; axis < 4; ++axis) {
        is_same &= static_cast<unsigned>(first[i].nearest[axis] == second[j].nearest[axis]);
      }
      if (!are_doubles && is_same != 0 && !same_point(first[i], second[j])) continue;
      first_shared |= is_same << i;
      second_shared |= is_same << j;
    }
  }
  if (first_shared + 1 == 1U << first.size || second_shared + 1 == 1U << second.size) return true;
  const Pair pair(first, first_shared, second, second_shared);
  if (pair.is_plainly_separated()) return true;
  // The search is lost on simplices that cross, so it gets as long as the exact test would take.
  const int rounds = !are_doubles ? 48 : first_shared != 0 ? 8 : 0;
  return rounds > 0 && pair.is_separated_after_search(rounds);
}

}  // namespace exact4::detail
