#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

#include <exact4/kernel/numbers/detail/integer_vector.hpp>

// The point of least norm in the hull of a few points of R^4, by Wolfe's method. It keeps a
// *support*: independent points whose flat is nearest the origin inside their own hull. Each step
// adds the point that lies farthest back along the direction of that place, and drops those that
// lose their weight.
//
// Weights are kept only up to a common factor, so big integers serve, and then the answer is exact.
// Doubles give a guess, whose weights are still not negative.
namespace exact4::detail {

template <class Number, std::size_t Most>
class LeastNorm {
 public:
  /// Set these first.
  std::array<Vector<Number, 4>, Most> points;
  int count = 0;

  /// The present point is sum / total: the support's points, each times its weight.
  std::span<const int> support() const { return {support_.data(), size_}; }
  const Number& weight(std::size_t at) const { return weights_[at]; }
  const Number& total() const { return total_; }
  const Vector<Number, 4>& sum() const { return sum_; }
  const Number& square_of_sum() const { return square_; }
  /// The least product of sum() with a point.
  const Number& least_product() const { return least_product_; }

  /// From one to five of the points.
  void start(std::span<const int> guess) {
    size_ = guess.size();
    for (std::size_t at = 0; at < size_; ++at) {
      support_[at] = guess[at];
      weights_[at] = 1;
    }
    if (size_ > 1 && !settle()) return start(guess.first(1));
    measure();
  }

  /// False if there is no better point, or rounding has stopped the search.
  bool step() {
    multiply(work_, least_product_, total_);
    if (size_ == 5 || !(work_ < square_)) return false;
    for (const int member : support()) {
      if (member == hindmost_) return false;
    }
    support_[size_] = hindmost_;
    weights_[size_++] = 0;
    if (settle()) {
      measure();
      return true;
    }
    start(std::array{hindmost_});
    return false;
  }

 private:
  static constexpr bool is_exact = !std::floating_point<Number>;

  // In place, as a big temporary costs more than its product.
  static void multiply(Number& result, const Number& a, const Number& b) { result = a * b; }
  static void add(Number& result, const Number& a, const Number& b) {
    if constexpr (is_exact) {
      plus_product(result, a, b);
    } else {
      result += a * b;
    }
  }
  static void subtract(Number& result, const Number& a, const Number& b) {
    if constexpr (is_exact) {
      minus_product(result, a, b);
    } else {
      result -= a * b;
    }
  }
  static void set_dot(Number& result, const Vector<Number, 4>& a, const Vector<Number, 4>& b) {
    multiply(result, a[0], b[0]);
    for (std::size_t axis = 1; axis < 4; ++axis) add(result, a[axis], b[axis]);
  }

  void measure() {
    total_ = weights_[0];
    for (std::size_t at = 1; at < size_; ++at) total_ += weights_[at];
    for (std::size_t axis = 0; axis < 4; ++axis) {
      multiply(sum_[axis], weights_[0], points[support_[0]][axis]);
      for (std::size_t at = 1; at < size_; ++at) {
        add(sum_[axis], weights_[at], points[support_[at]][axis]);
      }
    }
    set_dot(square_, sum_, sum_);
    for (int at = 0; at < count; ++at) {
      set_dot(work_, sum_, points[at]);
      if (at > 0 && !(work_ < least_product_)) continue;
      std::swap(least_product_, work_);
      hindmost_ = at;
    }
  }

  /// Moves towards the nearest point of the support's flat, and drops each point that is left
  /// without weight, until it arrives. False if the support is dependent.
  bool settle() {
    while (size_ > 0 && project()) {
      std::size_t first_lost = size_;
      for (std::size_t at = 0; at < size_; ++at) {
        if (targets_[at] > 0) continue;
        if (first_lost != size_) {
          multiply(work_, weights_[at], targets_[first_lost]);
          subtract(work_, weights_[first_lost], targets_[at]);
        }
        if (first_lost == size_ || work_ > 0) first_lost = at;
      }
      if (first_lost == size_) {
        for (std::size_t at = 0; at < size_; ++at) std::swap(weights_[at], targets_[at]);
        return true;
      }
      move_until_lost(first_lost);
    }
    return false;
  }

  void move_until_lost(std::size_t lost) {
    for (std::size_t at = 0; at < size_; ++at) {
      if (at == lost) continue;
      multiply(work_, weights_[lost], targets_[at]);
      subtract(work_, targets_[lost], weights_[at]);
      std::swap(weights_[at], work_);
    }
    std::size_t kept = 0;
    for (std::size_t at = 0; at < size_; ++at) {
      if (at == lost || !(weights_[at] > 0)) continue;
      support_[kept] = support_[at];
      if (kept != at) std::swap(weights_[kept], weights_[at]);
      ++kept;
    }
    size_ = kept;
  }

  /// Sets the targets to the weights of the flat's nearest point, by Bareiss's elimination on the
  /// normal equations. Their matrix is positive definite, unless the points are dependent.
  bool project() {
    const std::size_t order = size_ - 1;
    const Vector<Number, 4>& base = points[support_[0]];
    for (std::size_t row = 0; row < order; ++row) {
      for (std::size_t axis = 0; axis < 4; ++axis) {
        edges_[row][axis] = points[support_[row + 1]][axis] - base[axis];
      }
      for (std::size_t column = 0; column <= row; ++column) {
        set_dot(system_[row][column], edges_[row], edges_[column]);
        if (column != row) system_[column][row] = system_[row][column];
      }
      set_dot(system_[row][order], edges_[row], base);
    }
    Number& determinant = targets_[0] = 1;
    for (std::size_t pivot = 0; pivot < order; ++pivot) {
      if (!(system_[pivot][pivot] > 0)) return false;
      for (std::size_t row = 0; row < order; ++row) {
        if (row != pivot) eliminate(row, pivot, order, determinant);
      }
      determinant = system_[pivot][pivot];
    }
    if constexpr (!is_exact) {
      for (std::size_t row = 0; row < order; ++row) system_[row][order] /= determinant;
      determinant = 1;
    }
    for (std::size_t row = 0; row < order; ++row) {
      targets_[row + 1] = -system_[row][order];
      targets_[0] += system_[row][order];
    }
    return true;
  }

  void eliminate(std::size_t row, std::size_t pivot, std::size_t order, const Number& divisor) {
    for (std::size_t column = pivot + 1; column <= order; ++column) {
      multiply(work_, system_[pivot][pivot], system_[row][column]);
      subtract(work_, system_[row][pivot], system_[pivot][column]);
      if (pivot == 0) {
        std::swap(system_[row][column], work_);
      } else if constexpr (is_exact) {
        mpz_divexact(system_[row][column].get_mpz_t(), work_.get_mpz_t(), divisor.get_mpz_t());
      } else {
        system_[row][column] = work_ / divisor;
      }
    }
  }

  std::size_t size_ = 0;
  std::array<int, 5> support_;
  std::array<Number, 5> weights_;
  std::array<Number, 5> targets_;
  std::array<Vector<Number, 4>, 4> edges_;
  std::array<std::array<Number, 5>, 4> system_;
  Vector<Number, 4> sum_;
  Number total_, square_, least_product_, work_;
  int hindmost_ = 0;
};

}  // namespace exact4::detail
