#include <exact4/kernel/interrupt.hpp>

#include <utility>

#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4 {
namespace {

thread_local const InterruptScope* active = nullptr;

}  // namespace

InterruptScope::InterruptScope(std::function<void()> poll)
    : poll_(std::move(poll)),
      thread_(std::this_thread::get_id()),
      outer_(std::exchange(active, this)) {}

InterruptScope::~InterruptScope() { active = outer_; }

namespace detail {

const InterruptScope* InterruptAccess::current() { return active; }

InterruptAccess::InterruptAccess(const InterruptScope* scope)
    : saved_(std::exchange(active, scope)) {}

InterruptAccess::~InterruptAccess() { active = saved_; }

void InterruptAccess::poll() {
  const InterruptScope* scope = active;
  if (scope == nullptr || !scope->poll_ || scope->thread_ != std::this_thread::get_id()) return;
  const InterruptAccess not_again(nullptr);  // The poll may itself call the library.
  scope->poll_();
}

}  // namespace detail
}  // namespace exact4
