#pragma once

#include <atomic>
#include <chrono>

#include <exact4/structures/detail/engine.hpp>

namespace exact4::detail {

/// Whether Device::automatic gives an index's batches to the GPU. Cards differ too much in speed
/// for a forecast, and degenerate pairs come back. So it gets only what would pay for its start
/// twice over, and keeps that only while the clock shows it ahead of the processor's forecast.
/// Thread-safe.
class GpuBid {
 public:
  GpuBid(std::size_t object_count, const IndexOptions& options);

  /// Whether such queries can go there at all.
  bool is_open(const Shapes& objects, const Shapes& queries, Request request) const;
  /// The GPU has failed or fallen behind, and gets no more.
  void close() { is_closed_ = true; }

  /// One batch, whose queries cost the processor's best engine so much.
  class Race {
   public:
    Race(GpuBid& bid, std::size_t count, const Costs& costs);

    bool is_worth_it() const { return is_worth_it_; }
    /// So few queries that even a slow GPU loses little on them.
    std::size_t first_part() const;
    /// Tells that it has answered so many in all, and has spent that long on building.
    bool is_ahead(std::size_t done, double build_seconds) const;
    void start();

   private:
    GpuBid& bid_;
    /// On all the processor's threads.
    double query_seconds_ = 0;
    bool is_worth_it_ = false;
    std::chrono::steady_clock::time_point began_;
  };

 private:
  std::size_t object_count_;
  std::size_t expected_queries_;
  unsigned threads_;
  std::atomic<bool> is_closed_;
  std::atomic<bool> has_started_ = false;
};

}  // namespace exact4::detail
