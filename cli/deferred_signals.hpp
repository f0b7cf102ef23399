#pragma once

#include <array>
#include <csignal>

#include <exact4/kernel/interrupt.hpp>

namespace exact4::cli {

/// While it lives, a fatal signal only cancels the library's work on this thread, so that the work
/// can clean up. The signal then takes its course. Only one may exist at a time.
class DeferredSignals {
 public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};
  std::array<void (*)(int), signals.size()> earlier_handlers_{};
  InterruptScope scope_;
};

}  // namespace exact4::cli
