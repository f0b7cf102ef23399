#include <exact4/kernel/interrupt.hpp>

#include <utility>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/loop.hpp>

namespace exact4 {
namespace {

thread_local const InterruptScope* active = nullptr;
thread_local int own_scopes = 0;
thread_local const detail::Loop* running = nullptr;

/// Unwinds a step. It never leaves the loop that failed, which throws its first failure instead.
struct Abandoned {};

}  // namespace

InterruptScope::InterruptScope(std::function<void()> poll)
    : poll_(std::move(poll)),
      thread_(std::this_thread::get_id()),
      outer_(std::exchange(active, this)) {
  ++own_scopes;
}

InterruptScope::~InterruptScope() {
  active = outer_;
  --own_scopes;
}

namespace detail {

const InterruptScope* InterruptAccess::current() { return active; }

InterruptAccess::InterruptAccess(const InterruptScope* scope)
    : saved_(std::exchange(active, scope)) {}

InterruptAccess::~InterruptAccess() { active = saved_; }

void InterruptAccess::poll() {
  if (running != nullptr && running->is_abandoned()) throw Abandoned();
  const InterruptScope* scope = active;
  if (scope == nullptr || !scope->poll_ || scope->thread_ != std::this_thread::get_id()) return;
  const InterruptAccess not_again(nullptr);  // The poll may itself call the library.
  const Loop::Step outside(nullptr);
  scope->poll_();
}

bool must_keep_polling() { return active != nullptr && own_scopes > 0; }

Loop::Loop() : outer_(running) {}

Loop::Step::Step(const Loop* loop) : saved_(std::exchange(running, loop)) {}

Loop::Step::~Step() { running = saved_; }

const Loop* Loop::current() { return running; }

bool Loop::is_abandoned() const {
  return has_failed_.load(std::memory_order_relaxed) ||
         (outer_ != nullptr && outer_->is_abandoned());
}

void Loop::fail() noexcept {
  if (!has_failed_.exchange(true)) failure_ = std::current_exception();
}

void Loop::finish() const {
  if (failure_) std::rethrow_exception(failure_);
  if (is_abandoned()) throw Abandoned();
}

}  // namespace detail
}  // namespace exact4
