#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <stdexcept>

#include <tests/soak/figure.hpp>

// Decides whether two figures meet, with none of the library's code. Phase one of the simplex
// method finds a common point or a hyperplane between them, and that proof is then checked against
// the figures. So a fault in the search can stop a run, but cannot give a wrong answer.
namespace exact4::soak {

inline void add_product(long& sum, long left, long right) {
  long product = 0;
  if (__builtin_mul_overflow(left, right, &product) || __builtin_add_overflow(sum, product, &sum)) {
    throw std::overflow_error("the grid is too large for machine integers");
  }
}

inline void add_product(mpz_class& sum, const mpz_class& left, const mpz_class& right) {
  mpz_addmul(sum.get_mpz_t(), left.get_mpz_t(), right.get_mpz_t());
}

inline void divide_exactly(long& value, long divisor) { value /= divisor; }

inline void divide_exactly(mpz_class& value, const mpz_class& divisor) {
  mpz_divexact(value.get_mpz_t(), value.get_mpz_t(), divisor.get_mpz_t());
}

/// A point (x, 1) or a direction (v, 0).
template <class Integer>
struct Generator {
  Vector<Integer> vector;
  bool is_point;
};

/// The hull of the points, plus any non-negative sum of the directions.
template <class Integer>
using Convex = std::vector<Generator<Integer>>;

template <class Integer>
Convex<Integer> to_convex(const Figure<Integer>& figure) {
  const bool spreads = figure.kind == ShapeKind::ray || figure.kind == ShapeKind::flat;
  Convex<Integer> convex;
  for (std::size_t index = 0; index < figure.points.size(); ++index) {
    Vector<Integer> vector = figure.points[index];
    if (!spreads || index == 0) {
      convex.push_back({vector, !figure.is_direction(index)});
      continue;
    }
    for (int axis = 0; axis < 4; ++axis) vector[axis] -= figure.points[0][axis];
    convex.push_back({vector, false});
    for (Integer& coordinate : vector) coordinate = -coordinate;
    if (figure.kind == ShapeKind::flat) convex.push_back({vector, false});
  }
  return convex;
}

/// Looks for weights, none negative, under which both sets name the same point. There are six
/// equations: one for each axis, and one for each set, whose points' weights sum to 1.
template <class Integer>
class Prover {
 public:
  /// Throws if the proof does not hold.
  bool meet(const Convex<Integer>& first, const Convex<Integer>& second) {
    start(first, second);
    while (rows_[cost][0] != 0) {
      const int entering = steepest_column();
      if (entering < 0) break;
      pivot(entering);
    }
    const bool found = rows_[cost][0] == 0;
    if (!(found ? proves_common_point(first, second) : proves_separation(first, second))) {
      throw std::logic_error("the simplex method's proof does not hold");
    }
    return found;
  }

 private:
  static constexpr int equations = 6;
  static constexpr int cost = equations;
  static constexpr int artificial = -1;

  /// A right-hand side, then the multiples of the equations that give it.
  using Row = std::array<Integer, 1 + equations>;

  struct Column {
    Vector<Integer> vector;
    int sum_equation;  // 4 or 5 for a point, and 0 for a direction.
  };

  void start(const Convex<Integer>& first, const Convex<Integer>& second) {
    column_count_ = 0;
    for (const auto& [vector, is_point] : first) add_column(vector, 1, is_point ? 4 : 0);
    for (const auto& [vector, is_point] : second) add_column(vector, -1, is_point ? 5 : 0);
    for (int row = 0; row < equations; ++row) {
      for (Integer& entry : rows_[row]) entry = 0;
      rows_[row][0] = row < 4 ? 0 : 1;
      rows_[row][1 + row] = 1;
      rows_[cost][1 + row] = 1;
    }
    rows_[cost][0] = 2;
    basis_.fill(artificial);
    denominator_ = 1;
  }

  void add_column(const Vector<Integer>& vector, int sign, int sum_equation) {
    Column& column = columns_.at(column_count_++);
    for (int axis = 0; axis < 4; ++axis) column.vector[axis] = sign * vector[axis];
    column.sum_equation = sum_equation;
  }

  static void multiply(Integer& result, const Row& row, const Column& column) {
    result = 0;
    if (column.sum_equation != 0) result = row[1 + column.sum_equation];
    for (int axis = 0; axis < 4; ++axis) add_product(result, row[1 + axis], column.vector[axis]);
  }

  int steepest_column() {
    int best = -1;
    entering_[cost] = 0;
    for (int column = 0; column < column_count_; ++column) {
      multiply(left_, rows_[cost], columns_[column]);
      if (left_ <= entering_[cost]) continue;
      std::swap(left_, entering_[cost]);
      best = column;
    }
    return best;
  }

  // The lexicographic ratio test, under which the method cannot cycle.
  bool leaves_before(int row, int other) {
    for (int entry = 0; entry <= equations; ++entry) {
      left_ = 0;
      right_ = 0;
      add_product(left_, rows_[row][entry], entering_[other]);
      add_product(right_, rows_[other][entry], entering_[row]);
      if (left_ != right_) return left_ < right_;
    }
    return false;
  }

  // Bareiss's step: every entry stays a minor of the input, so the division leaves no remainder.
  void pivot(int column) {
    int leaving = -1;
    for (int row = 0; row < equations; ++row) {
      multiply(entering_[row], rows_[row], columns_[column]);
      if (entering_[row] > 0 && (leaving < 0 || leaves_before(row, leaving))) leaving = row;
    }
    basis_.at(leaving) = column;
    for (int row = 0; row <= cost; ++row) {
      if (row == leaving) continue;
      right_ = -entering_[row];
      for (int entry = 0; entry <= equations; ++entry) {
        left_ = 0;
        add_product(left_, rows_[row][entry], entering_[leaving]);
        add_product(left_, rows_[leaving][entry], right_);
        divide_exactly(left_, denominator_);
        std::swap(left_, rows_[row][entry]);
      }
    }
    denominator_ = entering_[leaving];
  }

  bool proves_common_point(const Convex<Integer>& first, const Convex<Integer>& second) const {
    std::array<Vector<Integer>, 2> point{};
    std::array<Integer, 2> total{};
    for (int row = 0; row < equations; ++row) {
      if (basis_[row] == artificial) continue;
      const auto index = static_cast<std::size_t>(basis_[row]);
      const int side = index < first.size() ? 0 : 1;
      const auto& [vector, is_point] = side == 0 ? first[index] : second[index - first.size()];
      const Integer& weight = rows_[row][0];
      if (weight < 0) return false;
      for (int axis = 0; axis < 4; ++axis) add_product(point[side][axis], weight, vector[axis]);
      if (is_point) add_product(total[side], weight, 1);
    }
    return total[0] > 0 && total[0] == total[1] && point[0] == point[1];
  }

  // Heights along the normal are at most `ceiling` in the first set, and above it in the second.
  bool proves_separation(const Convex<Integer>& first, const Convex<Integer>& second) {
    const Row& proof = rows_[cost];
    const Integer ceiling = -proof[5];
    const auto height = [&](const Vector<Integer>& vector) -> const Integer& {
      left_ = 0;
      for (int axis = 0; axis < 4; ++axis) add_product(left_, proof[1 + axis], vector[axis]);
      return left_;
    };
    const auto is_below = [&](const Generator<Integer>& part) {
      return part.is_point ? height(part.vector) <= ceiling : height(part.vector) <= 0;
    };
    const auto is_above = [&](const Generator<Integer>& part) {
      return part.is_point ? height(part.vector) > ceiling : height(part.vector) >= 0;
    };
    return std::ranges::all_of(first, is_below) && std::ranges::all_of(second, is_above);
  }

  std::array<Column, 20> columns_{};
  int column_count_ = 0;
  std::array<Row, equations + 1> rows_{};  // Each is to be divided by denominator_.
  Integer denominator_{};
  std::array<int, equations> basis_{};
  std::array<Integer, equations + 1> entering_{};
  Integer left_{};  // Scratch, kept so that GMP need not allocate.
  Integer right_{};
};

}  // namespace exact4::soak
