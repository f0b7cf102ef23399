#pragma once

#include <exact4/kernel/interrupt.hpp>

namespace exact4::detail {

/// Carries the scope of a loop into one of its steps. A thread that waits may run steps of another
/// caller's loop, so the scope must follow the work and not the thread.
class InterruptAccess {
 public:
  /// The scope of the work that this thread is doing, or null.
  static const InterruptScope* current();

  explicit InterruptAccess(const InterruptScope* scope);
  InterruptAccess(const InterruptAccess&) = delete;
  InterruptAccess& operator=(const InterruptAccess&) = delete;
  ~InterruptAccess();

  /// Polls the current scope, if this is its thread.
  static void poll();

 private:
  const InterruptScope* saved_;
};

}  // namespace exact4::detail
