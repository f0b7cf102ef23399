#include <exact4/algebra/detail/budget.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <exact4/algebra/cad.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4::detail {
namespace {

// A year of work, which leaves room for every thread to overdraw without overflow.
constexpr std::uint64_t most_steps = std::uint64_t{1} << 45;
// About a quarter of a millisecond.
constexpr std::uint64_t ticks_between_polls = 1 << 18;

}  // namespace

Budget::Budget(std::uint64_t steps, std::string work)
    : steps_(std::min(steps, most_steps)),
      limit_(steps_ * static_cast<std::uint64_t>(ticks_in_a_step)),
      work_(std::move(work)) {}

void Budget::spend(double ticks) {
  const auto charge = static_cast<std::uint64_t>(std::min(ticks, 2.0 * limit_ + 1));
  const std::uint64_t before = spent_.fetch_add(charge, std::memory_order_relaxed);
  if (before + charge <= limit_) {
    if (before % ticks_between_polls + charge >= ticks_between_polls) InterruptAccess::poll();
    return;
  }
  spent_.store(limit_ + 1, std::memory_order_relaxed);
  throw BudgetError(work_ + " exceeds its budget of " + std::to_string(steps_) + " steps");
}

std::uint64_t Budget::steps_spent() const {
  const auto ticks = static_cast<std::uint64_t>(ticks_in_a_step);
  return (spent_.load(std::memory_order_relaxed) + ticks - 1) / ticks;
}

double product_ticks(double left_bits, double right_bits) {
  const double shorter = 1 + std::min(left_bits, right_bits) / 64;
  const double longer = 1 + std::max(left_bits, right_bits) / 64;
  // Schoolbook up to 32 limbs, then about as Toom's method.
  return 4 + 0.7 * longer * std::min(shorter, std::sqrt(32 * shorter));
}

}  // namespace exact4::detail
