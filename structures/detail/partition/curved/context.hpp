#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <mutex>

#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/partition/curved/strata.hpp>
#include <exact4/structures/detail/partition/plan.hpp>
#include <exact4/structures/detail/partition/prepared_objects.hpp>

namespace exact4::detail::partition {

/// The ways that a piece in a zero set can take. They are counted so that tests can reach each.
enum class Route {
  hyperplane,     ///< The same problem one dimension down.
  sheets,         ///< The monotone sheets of a curved factor.
  second_cut,     ///< Across a second polynomial, within a hyperplane or a sheet.
  two_zero_sets,  ///< To another engine, as it lies in a second zero set too.
  no_sheet,       ///< To another engine, as the CAD ran out of budget or has no sheet there.
  no_memory,      ///< To each object in turn, as the cap leaves no room for a structure.
};

/// The cells of the user's cuts need more memory than the cap allows.
class CutsTooLarge : public MemoryLimitError {
 public:
  CutsTooLarge()
      : MemoryLimitError("the cells of the given cuts exceed the cap on an index's memory") {}
};

/// What the curved trees of one engine share. Those of zero sets are built when a query needs them.
struct CurvedContext {
  CurvedContext(const Shapes& all_objects, const FilterFrame& frame, const Box& root_box,
                const IndexOptions& options, const PartitionPlan& chosen_plan);

  /// Thread-safe.
  const Strata& strata_of(const Cut& cut);
  void count(Route route) { ++routes[static_cast<std::size_t>(route)]; }
  std::size_t bytes() const;

  const Shapes& objects;
  const PreparedObjects prepared;
  const Box root;
  const PartitionPlan plan;
  const int degree;
  const double storage;
  std::deque<Cut> given_cuts;
  /// What the cap on memory still leaves.
  std::int64_t spare_bytes;
  /// Held while a zero set is built, so that no two count on the same spare bytes.
  std::mutex spending;
  /// How often each route was taken.
  std::array<std::atomic<std::uint64_t>, static_cast<std::size_t>(Route::no_memory) + 1> routes{};

 private:
  mutable std::mutex strata_mutex_;
  std::map<const Cut*, Strata> strata_;
};

}  // namespace exact4::detail::partition
