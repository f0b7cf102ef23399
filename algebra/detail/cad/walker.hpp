#pragma once

#include <vector>

#include <exact4/algebra/detail/cad/stack.hpp>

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
