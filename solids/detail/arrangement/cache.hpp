#pragma once

#include <atomic>
#include <memory>
#include <vector>

namespace exact4::detail::arrangement {

/// Values that are made when first asked for. Nobody waits, so two threads may both make one.
template <class Value>
class Cache {
 public:
  explicit Cache(std::size_t count) : slots_(count) {}
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;
  ~Cache() {
    for (const auto& slot : slots_) delete slot.load(std::memory_order_relaxed);
  }

  template <class Make>
  const Value& get(std::size_t index, const Make& make) const {
    const Value* known = slots_[index].load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    auto made = std::make_unique<const Value>(make());
    return slots_[index].compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

 private:
  mutable std::vector<std::atomic<const Value*>> slots_;
};

}  // namespace exact4::detail::arrangement
