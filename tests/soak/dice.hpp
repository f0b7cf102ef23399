#pragma once

#include <cstdint>

#include <exact4/kernel/detail/random.hpp>

namespace exact4::soak {

/// Gives the same numbers with every compiler and standard library.
class Dice : public detail::Random {
 public:
  using Random::Random;

  /// From `least` to `most`, both included.
  long between(long least, long most) {
    return least + static_cast<long>(bits() % static_cast<std::uint64_t>(most - least + 1));
  }

  bool one_in(long count) { return between(1, count) == 1; }

  template <class List>
  const auto& pick(const List& list) {
    return list[bits() % list.size()];
  }
};

}  // namespace exact4::soak
