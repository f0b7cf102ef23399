#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include <exact4/structures/detail/partition/columns/column_plan.hpp>
#include <exact4/structures/detail/partition/domain.hpp>
#include <exact4/structures/index.hpp>

// Chooses the depth of the partition and its share of memory. Nothing here affects an answer.
namespace exact4::detail::partition {

/// So many queries go down the tree together, and share the fetching of its lists.
inline constexpr std::size_t batch_size = 2048;

/// How deep to cut, and what that will cost, in rough nanoseconds.
struct PartitionPlan {
  int depth = 0;
  /// Cells with no more narrow objects than this stay whole.
  double leaf_size = 64;
  /// The mean extent of a query on each axis.
  Vector4 stride{1, 1, 1, 1};
  /// The most steps, of about a microsecond, for the CAD of one curved zero set.
  std::uint64_t cad_budget = 200'000;
  /// Leaves of this size go under `multilevel`. If absent, a trial on the finished cells decides.
  std::optional<std::size_t> multilevel_size = std::nullopt;
  /// If absent, they are kept where they pay.
  std::optional<ColumnPlan> kept_columns = std::nullopt;
  double build_cost = 0;
  double query_cost = 0;
  /// The part of that for the objects that are wide in the root.
  double root_wide_cost = 0;
};

/// Cuts a sample of the objects level by level, and follows typical queries through it. Takes the
/// depth with the least cost of building and answering; or, if a storage is given, the one within
/// it that answers fastest.
PartitionPlan make_plan(const Shapes& objects, const Domain& domain, const IndexOptions& options);

/// The bytes that a tree may take: `storage` times its least size, within the cap. A storage of 0
/// allows all of the cap.
class StorageBudget {
 public:
  /// Its smallest form takes `least_bytes`, which are allowed even above the cap.
  StorageBudget(double storage, double least_bytes, double cap)
      : asked_(storage),
        least_bytes_(least_bytes),
        most_storage_(std::max(1.0, cap / least_bytes)) {}

  double bytes() const { return least_bytes_ * (asked_ == 0 ? most_storage_ : storage_for(0)); }
  /// The parameter to report for a hierarchy of this size.
  double storage_for(double used_bytes) const {
    return asked_ == 0 ? std::max(1.0, used_bytes / least_bytes_) : std::min(asked_, most_storage_);
  }

 private:
  double asked_;
  double least_bytes_;
  double most_storage_;
};

}  // namespace exact4::detail::partition
