#include <cli/meter.hpp>

#include <unistd.h>

#include <cstdio>
#include <system_error>
#include <utility>

namespace exact4::cli {

Meter::Meter(std::string label) : label_(std::move(label)) {
  if (label_.empty() || isatty(STDERR_FILENO) == 0) return;
  try {
    ticker_ = std::thread([this] { tick(); });
  } catch (const std::system_error&) {
    return;  // With no room for a thread, the work goes on unseen.
  }
}

Meter::~Meter() {
  if (!ticker_.joinable()) return;
  {
    const auto lock = hide();
    is_finished_ = true;
  }
  finished_signal_.notify_one();
  ticker_.join();
}

Progress Meter::progress(double start, double end) {
  if (!ticker_.joinable()) return {};
  return [this, start, end](std::size_t done, std::size_t total) {
    if (total == 0) return;
    const std::lock_guard lock(mutex_);
    fraction_ = start + (end - start) * static_cast<double>(done) / static_cast<double>(total);
  };
}

std::unique_lock<std::mutex> Meter::hide() {
  std::unique_lock lock(mutex_);
  erase();
  return lock;
}

void Meter::erase() {
  if (std::exchange(is_shown_, false)) std::fputs("\r\033[K", stderr);
}

void Meter::tick() {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  while (
      !finished_signal_.wait_for(lock, is_shown_ ? 200ms : 500ms, [&] { return is_finished_; })) {
    std::string line = "\r" + label_ + ": ";
    if (fraction_ >= 0) line += std::to_string(static_cast<int>(100 * fraction_)) + "%, ";
    line += std::to_string((std::chrono::steady_clock::now() - start) / 1s) + " s\033[K";
    std::fputs(line.c_str(), stderr);
    is_shown_ = true;
  }
}

}  // namespace exact4::cli
