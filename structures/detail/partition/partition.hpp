#pragma once

#include <memory>
#include <optional>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/partition/hierarchy.hpp>
#include <exact4/structures/detail/partition/lazy.hpp>
#include <exact4/structures/detail/partition/plan.hpp>

namespace exact4::detail::partition {

/// A hierarchy over the focus, and a scan for the queries that stray from it.
class PartitionEngine final : public SearchEngine {
 public:
  /// Without a plan, it makes one.
  PartitionEngine(const Shapes& objects, const IndexOptions& options,
                  const std::optional<Plan>& plan = std::nullopt);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override { return hierarchy_->bytes() + scan_.bytes(); }
  double storage() const override { return storage_; }

 private:
  void search_batch(std::span<Search> searches) const;
  void scan(std::span<Search* const> strays) const;

  const Shapes& objects_;
  Focus focus_;
  std::unique_ptr<Hierarchy> hierarchy_;
  double storage_ = 1;
  Lazy<SearchEngine> scan_;
};

}  // namespace exact4::detail::partition
