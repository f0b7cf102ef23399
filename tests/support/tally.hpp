#pragma once

#include <algorithm>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

/// Checks that a property test's input was varied enough, unless EXACT4_ROUNDS has cut it short.
#define CHECK_VARIETY(...)                                    \
  do {                                                        \
    if (exact4::test::rounds(100) >= 100) CHECK(__VA_ARGS__); \
  } while (false)

namespace exact4::test {

/// Counts the outcomes of a yes-or-no question, so that a test can show that it saw both.
class Tally {
 public:
  void add(bool outcome) { ++(outcome ? yes_ : no_); }

  /// The share of the rarer outcome, from 0 to 1/2.
  double rarer_share() const { return std::min(yes_, no_) / std::max(1.0, yes_ + no_); }

 private:
  double yes_ = 0;
  double no_ = 0;
};

}  // namespace exact4::test
