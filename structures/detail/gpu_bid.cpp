#include <exact4/structures/detail/gpu_bid.hpp>

#include <algorithm>

#include <exact4/device/detail/driver.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/gpu_index.hpp>

namespace exact4::detail {
namespace {

// In seconds, on an H100.
constexpr double to_start_driver = 0.3;
constexpr double to_place_object = 200e-9;
constexpr double to_run_batch = 2e-3;
constexpr double to_pass_query = 10e-9;

}  // namespace

GpuBid::GpuBid(std::size_t object_count, const IndexOptions& options)
    : object_count_(object_count),
      expected_queries_(options.expected_queries),
      threads_(options.threads),
      is_closed_(options.device != Device::automatic || options.engine != Engine::automatic ||
                 !gpu::Driver::has_kernels()) {}

bool GpuBid::is_open(const Shapes& objects, const Shapes& queries, Request request) const {
  return !is_closed_ && GpuIndex::serves(objects, queries.kind()) && !request.by_boxes &&
         request.pairing != Pairing::later_objects_improper;
}

GpuBid::Race::Race(GpuBid& bid, std::size_t count, const Costs& costs) : bid_(bid) {
  with_threads(bid.threads_, [&] {
    query_seconds_ = 1e-9 * costs.query_cost / static_cast<double>(available_threads());
  });
  const auto pays = [&](std::size_t queries, double fixed_seconds) {
    return static_cast<double>(queries) * (query_seconds_ / 2 - to_pass_query) > fixed_seconds;
  };
  const double to_start =
      to_start_driver + to_place_object * static_cast<double>(bid.object_count_);
  is_worth_it_ = pays(count, to_run_batch) &&
                 (bid.has_started_ || pays(std::max(count, bid.expected_queries_), to_start));
}

std::size_t GpuBid::Race::first_part() const {
  return 1 + static_cast<std::size_t>(10 * to_run_batch / query_seconds_);
}

void GpuBid::Race::start() {
  bid_.has_started_ = true;
  began_ = std::chrono::steady_clock::now();
}

bool GpuBid::Race::is_ahead(std::size_t done, double build_seconds) const {
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began_;
  // Its first launches and allocations are slow, once.
  return spent.count() - build_seconds <
         query_seconds_ * static_cast<double>(done) + 10 * to_run_batch;
}

}  // namespace exact4::detail
