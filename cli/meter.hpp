#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <thread>

#include <exact4/kernel/progress.hpp>

namespace exact4::cli {

/// While it lives, shows a line of progress on standard error, if that is a terminal and the work
/// has lasted half a second. It has a thread of its own, so work that reports nothing still ticks.
class Meter {
 public:
  /// An empty label shows nothing.
  explicit Meter(std::string label);
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter();

  /// For work that makes up the part from `start` to `end` of the whole, which is 1.
  Progress progress(double start = 0, double end = 1);

  /// Keeps the line off the screen for as long as the result lives, to make way for output.
  [[nodiscard]] std::unique_lock<std::mutex> hide();

 private:
  void tick();
  void erase();

  std::string label_;
  std::mutex mutex_;
  std::condition_variable finished_signal_;
  double fraction_ = -1;  // Negative while unknown.
  bool is_shown_ = false;
  bool is_finished_ = false;
  std::thread ticker_;
};

/// Adds the time that it lives to a total.
class Stopwatch {
 public:
  explicit Stopwatch(double& seconds) : seconds_(seconds) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { seconds_ += std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  double& seconds_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace exact4::cli
