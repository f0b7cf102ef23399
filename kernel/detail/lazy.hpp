#pragma once

#include <atomic>
#include <mutex>
#include <optional>

namespace exact4::detail {

/// A costly value, made by the first thread that asks while the others wait. If making it throws,
/// the next to ask tries again.
template <class Value>
class Lazy {
 public:
  /// `make` runs under a lock, so its parallel loops must be inside with_threads.
  template <class Make>
  const Value& get(const Make& make) const {
    if (if_made() == nullptr) {
      const std::lock_guard lock(mutex_);
      if (!value_) value_.emplace(make());
      is_made_.store(true, std::memory_order_release);
    }
    return *value_;
  }

  /// Null until then. It never waits.
  const Value* if_made() const {
    return is_made_.load(std::memory_order_acquire) ? &*value_ : nullptr;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::atomic<bool> is_made_ = false;
  mutable std::optional<Value> value_;
};

}  // namespace exact4::detail
