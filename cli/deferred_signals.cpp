#include <cli/deferred_signals.hpp>

#include <atomic>

#include <exact4/kernel/error.hpp>

namespace exact4::cli {
namespace {

std::atomic<int> pending_signal = 0;

void defer(int signal) { pending_signal = signal; }

void cancel_if_signalled() {
  if (pending_signal != 0) throw Error("interrupted");
}

}  // namespace

DeferredSignals::DeferredSignals() : scope_(cancel_if_signalled) {
  for (std::size_t i = 0; i < signals.size(); ++i) {
    earlier_handlers_[i] = std::signal(signals[i], defer);
    if (earlier_handlers_[i] == SIG_IGN) std::signal(signals[i], SIG_IGN);
  }
}

DeferredSignals::~DeferredSignals() {
  for (std::size_t i = 0; i < signals.size(); ++i) std::signal(signals[i], earlier_handlers_[i]);
  if (pending_signal != 0) std::raise(pending_signal);
}

}  // namespace exact4::cli
