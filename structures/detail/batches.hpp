#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include <exact4/structures/detail/search.hpp>

namespace exact4::detail {

/// The options, threads and statistics of an index that has only the scan and the multi-level
/// structure, and builds one of them at once.
class Batches {
 public:
  /// Throws as Index does. `typical` stands in for expected_queries if that is 0.
  Batches(const IndexOptions& options, std::size_t objects, std::size_t typical);

  /// Their engine is `scan` or `multilevel`.
  const IndexOptions& options() const { return options_; }
  /// Runs `work`, which sets the bytes and the storage.
  void build(const std::function<void(Statistics&)>& work);
  /// Runs task(first, last) on short runs of `count` queries.
  void run(std::size_t count, const Progress& progress,
           const std::function<Work(std::size_t, std::size_t)>& task) const;
  Statistics statistics() const;

 private:
  IndexOptions options_;
  mutable std::mutex mutex_;
  mutable Statistics statistics_;
};

inline std::vector<bool> are_positive(const std::vector<std::size_t>& counts) {
  return {counts.begin(), counts.end()};
}

}  // namespace exact4::detail
