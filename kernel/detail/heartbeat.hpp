#pragma once

#include <cstddef>

#include <exact4/kernel/progress.hpp>

// Lets long serial loops, far below the call that was given a Progress, be cancelled by it.
namespace exact4::detail {

/// While this lives, beat() on the same thread reports to `progress`, which must outlive it.
class Heartbeat {
 public:
  Heartbeat(const Progress& progress, std::size_t done, std::size_t total) noexcept;
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;
  ~Heartbeat();

 private:
  friend void beat();

  const Progress& progress_;
  std::size_t done_;
  std::size_t total_;
  const Heartbeat* outer_;
};

/// May throw anything, so call it only where all that the thread holds can be dropped.
void beat();

}  // namespace exact4::detail
