#include <exact4/predicates/detail/neighbour_filter.hpp>

#include <algorithm>
#include <bit>
#include <span>

#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/predicates/detail/ball_vector.hpp>

// The proof is a hyperplane through the shared vertices with the others of each simplex strictly on
// a side of their own. It is guessed in plain doubles, and then checked in balls.
namespace exact4::detail {
namespace {

constexpr int most_corners = 5;
using Vector = std::array<double, 4>;

Vector centre_of(const BallVector& v) {
  return {v[0].centre, v[1].centre, v[2].centre, v[3].centre};
}

double inner(const Vector& a, const Vector& b) {
  return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
}

void add_multiple(Vector& sum, double factor, const Vector& vector) {
  for (int axis = 0; axis < 4; ++axis) sum[axis] += factor * vector[axis];
}

/// Encloses a multiple of `vector`, less a multiple of `edge`, that is exactly orthogonal to
/// `edge`.
BallVector rejected(const BallVector& vector, const BallVector& edge) {
  const Ball square = dot(edge, edge);
  const Ball along = negated(dot(vector, edge));
  BallVector result;
  for (int axis = 0; axis < 4; ++axis) {
    add_product(result[axis], square, vector[axis]);
    add_product(result[axis], along, edge[axis]);
  }
  return result;
}

/// Looks for a normal to the orthogonal `edges` that has a positive product with each spoke, by
/// Motzkin's relaxation: it steps past whichever inequality is broken worst.
bool guess_normal(std::span<const BallVector> spokes, std::span<const BallVector> edges,
                  Vector& normal) {
  std::array<Vector, 2 * most_corners> units;
  for (std::size_t at = 0; at < spokes.size(); ++at) {
    Vector spoke = centre_of(spokes[at]);
    for (const BallVector& ball : edges) {
      const Vector edge = centre_of(ball);
      add_multiple(spoke, -inner(spoke, edge) / inner(edge, edge), edge);
    }
    units[at] = {};
    add_multiple(units[at], 1 / std::sqrt(inner(spoke, spoke)), spoke);
    add_multiple(normal, 1, units[at]);
  }
  for (int step = 0; step < 24; ++step) {
    std::size_t worst = 0;
    double least = inner(normal, units[0]);
    for (std::size_t at = 1; at < spokes.size(); ++at) {
      const double product = inner(normal, units[at]);
      worst = product < least ? at : worst;
      least = std::min(least, product);
    }
    if (least > 0x1p-10) return true;
    add_multiple(normal, 0.5 - 2 * least, units[worst]);
  }
  return false;
}

}  // namespace

bool are_proper_neighbours(const ShapeView& first, const ShapeView& second) {
  const DefaultFloatMode mode;
  unsigned first_shared = 0;
  unsigned second_shared = 0;
  for (int i = 0; i < first.size; ++i) {
    for (int j = 0; j < second.size; ++j) {
      const double* a = first[i].nearest;
      const double* b = second[j].nearest;
      if (((a[0] != b[0]) | (a[1] != b[1]) | (a[2] != b[2]) | (a[3] != b[3])) != 0) continue;
      if ((first.exact != nullptr || second.exact != nullptr) && !same_point(first[i], second[j])) {
        continue;
      }
      first_shared |= 1U << i;
      second_shared |= 1U << j;
    }
  }
  if (first_shared == 0) return false;
  if (std::popcount(first_shared) == first.size || std::popcount(second_shared) == second.size) {
    return true;
  }

  const int hub = std::countr_zero(first_shared);
  std::array<BallVector, most_corners - 2> edges;
  std::array<BallVector, 2 * most_corners - 2> spokes;
  std::size_t edge_count = 0;
  std::size_t spoke_count = 0;
  for (int i = 0; i < first.size; ++i) {
    if (i == hub) continue;
    BallVector vector = enclose_difference(first[i], first[hub]);
    if ((first_shared >> i & 1) == 0) {
      spokes[spoke_count++] = vector;
      continue;
    }
    for (std::size_t at = 0; at < edge_count; ++at) vector = rejected(vector, edges[at]);
    edges[edge_count++] = vector;
  }
  for (int j = 0; j < second.size; ++j) {
    if ((second_shared >> j & 1) != 0) continue;
    spokes[spoke_count++] = enclose_difference(first[hub], second[j]);
  }

  Vector guess{};
  if (!guess_normal({spokes.data(), spoke_count}, {edges.data(), edge_count}, guess)) return false;
  // A repeated or dependent edge is zero here, which leaves no normal and so no proof.
  BallVector normal = {Ball{guess[0]}, Ball{guess[1]}, Ball{guess[2]}, Ball{guess[3]}};
  for (std::size_t at = 0; at < edge_count; ++at) normal = rejected(normal, edges[at]);
  return std::all_of(spokes.begin(), spokes.begin() + spoke_count, [&](const BallVector& spoke) {
    return dot(normal, spoke).sign() == Sign::positive;
  });
}

}  // namespace exact4::detail
