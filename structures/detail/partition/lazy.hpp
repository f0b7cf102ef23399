#pragma once

#include <cstddef>
#include <memory>
#include <mutex>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail::partition {

/// A structure that few queries need. The first of them builds it, on its own thread.
template <class Structure>
class Lazy {
 public:
  template <class Make>
  const Structure& get(const Make& make) const {
    const std::lock_guard lock(mutex_);
    if (!structure_) with_threads(1, [&] { structure_ = make(); });
    return *structure_;
  }

  std::size_t bytes() const {
    const std::lock_guard lock(mutex_);
    return structure_ ? structure_->bytes() : 0;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<Structure> structure_;
};

}  // namespace exact4::detail::partition
