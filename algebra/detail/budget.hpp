#pragma once

#include <atomic>
#include <cstdint>
#include <string>

namespace exact4::detail {

/// Counts work before it is done, from the sizes of the operands and never from a clock, so that
/// the same input passes or fails on every machine. Threads may share one.
class Budget {
 public:
  /// A tick is about a nanosecond of work.
  static constexpr double ticks_in_a_step = 1000;

  /// `work` is the subject of the error message.
  Budget(std::uint64_t steps, std::string work);

  /// Throws BudgetError if the total passes the budget, and so does every later call. Now and
  /// then it polls the InterruptScope.
  void spend(double ticks);
  std::uint64_t steps_spent() const;

 private:
  std::uint64_t steps_;
  std::uint64_t limit_;
  std::string work_;
  std::atomic<std::uint64_t> spent_ = 0;
};

/// The ticks for one product of integers of these sizes.
double product_ticks(double left_bits, double right_bits);

}  // namespace exact4::detail
