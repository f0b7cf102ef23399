#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail::arrangement {

inline std::uint32_t checked_size(std::size_t size) {
  if (size >= std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError("an arrangement has fewer than 2^32 incidences in each dimension");
  }
  return static_cast<std::uint32_t>(size);
}

/// How many tetrahedra a task takes. One of a few may be as much work as thousands of many.
inline std::size_t grain_for(std::size_t count) {
  return std::clamp<std::size_t>(count / 128, 1, 256);
}

/// Lists of numbers, end to end in one array.
struct Lists {
  std::vector<std::uint32_t> starts = {0};
  std::vector<std::uint32_t> values;

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  std::span<const std::uint32_t> operator[](std::size_t list) const {
    return {values.data() + starts[list], values.data() + starts[list + 1]};
  }
  std::span<std::uint32_t> operator[](std::size_t list) {
    return {values.data() + starts[list], values.data() + starts[list + 1]};
  }

  /// The values added since the last call become a list.
  void end_list() { starts.push_back(checked_size(values.size())); }
  void push_back(std::span<const std::uint32_t> list) {
    values.insert(values.end(), list.begin(), list.end());
    end_list();
  }
  void clear() {
    starts.resize(1);
    values.clear();
  }

  /// Orders the numbers of some lists as the lists are ordered lexicographically.
  void sort_by_contents(std::span<std::uint32_t> lists) const {
    std::ranges::sort(lists, [&](std::uint32_t a, std::uint32_t b) {
      return std::ranges::lexicographical_compare((*this)[a], (*this)[b]);
    });
  }

  /// Makes `count` lists. `produce(add)` runs twice, and calls add(list, value) for each value.
  template <class Produce>
  void gather(std::size_t count, const Produce& produce) {
    starts.assign(count + 2, 0);
    std::size_t total = 0;
    produce([&](std::size_t list, std::uint32_t /*value*/) {
      ++starts[list + 2];
      ++total;
    });
    values.resize(checked_size(total));
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    produce([&](std::size_t list, std::uint32_t value) { values[starts[list + 1]++] = value; });
    starts.pop_back();
  }
};

/// Values that are made when first asked for. Nobody waits, so two threads may both make one.
template <class Value>
class Cache {
 public:
  explicit Cache(std::size_t count) : slots_(count) {}
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;
  ~Cache() {
    for (const auto& slot : slots_) delete slot.load(std::memory_order_relaxed);
  }

  template <class Make>
  const Value& get(std::size_t index, const Make& make) const {
    const Value* known = slots_[index].load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    auto made = std::make_unique<const Value>(make());
    return slots_[index].compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

 private:
  mutable std::vector<std::atomic<const Value*>> slots_;
};

}  // namespace exact4::detail::arrangement
