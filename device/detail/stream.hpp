#pragma once

#include <functional>
#include <span>
#include <vector>

#include <exact4/device/detail/buffer.hpp>

namespace exact4::detail::gpu {

/// What a kernel found for some items of a batch.
struct Findings {
  std::size_t first;
  std::size_t count;
  /// In no order.
  std::vector<Found> pairs;
  Count nodes_visited = 0;
  Count pair_tests = 0;
};

/// Runs a kernel on a batch, part after part. A part whose findings overflow the list is run again
/// in smaller ones, so an answer may be larger than the GPU's memory.
class Stream {
 public:
  struct Job {
    std::size_t count;
    /// The most that one item can find; at least 1.
    std::size_t most_found;
    /// The memory that the launch takes for each item.
    std::size_t item_bytes = 0;
    /// The most items in a part.
    std::size_t longest = std::size_t{1} << 22;
  };

  /// It must bear being repeated.
  using Launch = std::function<void(std::size_t first, std::size_t count, const Outbox&)>;
  /// Returns whether to go on.
  using Take = std::function<bool(Findings&)>;

  void run(const Job& job, const Launch& launch, const Take& take);

  /// Where the pairs of the last findings are on the GPU.
  const Found* list() const { return list_.data(); }
  /// Puts changed pairs in their place.
  const Found* replace_list(std::span<const Found> pairs) { return list_.assign(pairs); }

 private:
  Buffer<Found> list_;
  Buffer<Count> tally_;
};

}  // namespace exact4::detail::gpu
