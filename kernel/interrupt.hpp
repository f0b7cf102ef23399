#pragma once

#include <functional>
#include <thread>

namespace exact4 {
namespace detail {
class InterruptAccess;
}

/// Cancels work that takes no Progress, such as an index's build. While the scope lives, calls made
/// on its thread run `poll` between their steps, on that thread. An exception from `poll` cancels
/// the call and reaches its caller, and every object stays usable. `poll` runs often, so it should
/// be quick, and it must not use an object that the call is using.
class InterruptScope {
 public:
  explicit InterruptScope(std::function<void()> poll);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

 private:
  friend class detail::InterruptAccess;
  std::function<void()> poll_;
  std::thread::id thread_;
  const InterruptScope* outer_;
};

}  // namespace exact4
