#pragma once

#include <vector>

#include <exact4/algebra/detail/cad/stack.hpp>

// Cylindrical algebraic decomposition: cutting R^n into cells on which given polynomials keep their
// signs, each with a sample point.
//
// Projection (projection.hpp) eliminates one variable after another, and leaves for each *level* k
// the irreducible *factors* whose last variable is the k-th. Lifting then goes up again. Over the
// sample point of a cell, the real roots of the next level's factors cut a line into a *stack*
// (stack.hpp) of *sections*, the roots, and *sectors* between them. Each is a cell of the next
// level.
//
// A sample point is a *tower* (tower.hpp): each coordinate is a root of a polynomial over those
// before it, and is not rewritten over the rationals unless a caller asks. A factor over that
// point, with its roots, is a *fiber* (fiber.hpp); form.hpp lays it out for evaluation. Intervals
// decide all that they can (interval_roots.hpp), at rising *tiers* of precision (precision.hpp).
// They cannot prove a zero, so that comes from the signs of factors below, or else from exact
// arithmetic.
namespace exact4::detail::cad {

/// Stands in one cell of some level, with its sample point and the signs there. One for a thread.
class Walker {
 public:
  Walker(const Projection& projection, Budget& budget)
      : projection_(projection),
        tower_(projection.variable_count(), budget),
        signs_(projection.levels.size()) {}

  /// How many coordinates it has.
  int depth() const { return tower_.size(); }
  Tower& tower() { return tower_; }

  /// The stack over this cell.
  Stack lift() { return {projection_, tower_, signs_}; }
  Stack lift_with_samples() {
    Stack stack = lift();
    stack.choose_samples(tower_);
    return stack;
  }

  /// Takes the signs of a cell in the stack, without going there.
  void look_at(const Stack& stack, std::size_t position) {
    stack.signs_at(position, signs_[depth()]);
  }
  void enter(const Stack& stack, std::size_t position) {
    look_at(stack, position);
    stack.push_sample(position, tower_);
  }
  /// Goes to this coordinate in place of a sample, and returns its position.
  std::size_t enter_at(const Stack& stack, const Algebraic& coordinate) {
    tower_.push(coordinate);
    const std::size_t position = stack.locate(tower_);
    stack.signs_at(position, signs_[depth() - 1]);
    return position;
  }
  void leave() { tower_.pop(); }

  /// The levels of all its factors must have been entered or looked at.
  Sign sign(const Product& product) const { return sign_of(product, signs_); }

 private:
  const Projection& projection_;
  Tower tower_;
  FactorSigns signs_;
};

}  // namespace exact4::detail::cad
