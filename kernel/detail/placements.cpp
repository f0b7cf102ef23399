#include <exact4/kernel/detail/placements.hpp>

#include <utility>

namespace exact4::detail {
namespace {

thread_local PlacementScope* innermost_placements = nullptr;

}  // namespace

PlacementScope::PlacementScope(Total* total)
    : total_(total), outer_(std::exchange(innermost_placements, this)) {}

PlacementScope::~PlacementScope() {
  if (total_ != nullptr && count_ > 0) total_->fetch_add(count_, std::memory_order_relaxed);
  innermost_placements = outer_;
}

PlacementScope::Total* PlacementScope::current() {
  return innermost_placements != nullptr ? innermost_placements->total_ : nullptr;
}

void count_placements(std::size_t count) {
  if (innermost_placements != nullptr) innermost_placements->count_ += count;
}

}  // namespace exact4::detail
