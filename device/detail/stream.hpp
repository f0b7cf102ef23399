#pragma once

#include <array>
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

/// Runs kernels on a batch, part after part. A part whose findings overflow the list is run again,
/// with a longer list or in smaller parts. So an answer may be larger than the GPU's memory.
class Stream {
 public:
  struct Job {
    std::size_t count;
    /// The most that one item can find; at least 1.
    std::size_t most_found;
    /// The memory that the launch takes for each item.
    std::size_t item_bytes = 0;
    /// The most items in a part.
    std::size_t longest = std::size_t{1} << 20;
    /// The most in the first. A large GPU holds about so many threads at once.
    std::size_t first_part = std::size_t{1} << 18;
  };

  /// It posts to outbox(), and must bear being repeated.
  using Launch = std::function<void(std::size_t first, std::size_t count)>;
  /// Returns whether to go on.
  using Take = std::function<bool(Findings&)>;

  void run(const Job& job, const Launch& launch, const Take& take);

  Outbox outbox() const;
  /// Within a launch: takes what was posted, on the GPU, as the input of a further kernel. The
  /// outbox is then a new one. After an overflow it gives nothing.
  std::span<const Found> pass_on();

  /// Where the pairs of the last findings are on the GPU.
  const Found* list() const { return lists_[stage_ % 2].data(); }
  /// Puts changed pairs in their place.
  const Found* replace_list(std::span<const Found> pairs) {
    return lists_[stage_ % 2].assign(pairs);
  }

 private:
  /// As far as the memory allows, but for `least` in any case. Returns whether the lists grew.
  bool make_room(std::size_t wanted, std::size_t least);

  std::array<Buffer<Found>, 2> lists_;
  std::size_t room_ = 0;
  /// The sums of work, and then how many pairs each stage has posted.
  Buffer<Count> tally_;
  std::size_t stage_ = 0;
  /// The most that a stage of this part has posted.
  Count peak_ = 0;
};

}  // namespace exact4::detail::gpu
