#include <exact4/kernel/detail/heartbeat.hpp>

#include <utility>

namespace exact4::detail {
namespace {

thread_local const Heartbeat* innermost = nullptr;

}  // namespace

Heartbeat::Heartbeat(const Progress& progress, std::size_t done, std::size_t total) noexcept
    : progress_(progress),
      done_(done),
      total_(total),
      outer_(std::exchange(innermost, progress ? this : nullptr)) {}

Heartbeat::~Heartbeat() { innermost = outer_; }

void beat() {
  const Heartbeat* heartbeat = innermost;
  if (heartbeat == nullptr) return;
  // The callback may use the library itself.
  const Progress nobody;
  const Heartbeat silence(nobody, 0, 0);
  heartbeat->progress_(heartbeat->done_, heartbeat->total_);
}

}  // namespace exact4::detail
