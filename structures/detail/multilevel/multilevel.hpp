#pragma once

#include <mutex>
#include <optional>
#include <span>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/multilevel/crossing.hpp>
#include <exact4/structures/detail/multilevel/structure.hpp>

namespace exact4::detail::multilevel {

/// The engine `multilevel`, in any dimension. It serves queries that have d + 2 points together
/// with an object, and must be given no others.
class MultilevelEngine final : public SearchEngine {
 public:
  /// Over the objects with the given ids, or over all if there are none. Only the objects are
  /// borrowed. Of the options it reads the storage, the most bytes and the number of queries; with
  /// Engine::scan it builds no structure.
  MultilevelEngine(const ShapeList& objects, std::span<const Id> ids,
                   const ShapeList& typical_queries, const IndexOptions& options);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override { return structure_ ? structure_->bytes() : 0; }
  double storage() const override { return structure_ ? structure_->storage() : 1; }
  /// Of all searches so far.
  Usage usage() const;

 private:
  class SearchProbe;

  void run(std::span<SearchProbe> probes) const;
  void find_first_hits(std::span<SearchProbe> probes) const;

  ShapeList objects_;
  std::optional<CrossingLevels> crossing_;  // Both are absent if there are no objects.
  std::optional<Structure<float>> structure_;
  mutable std::mutex usage_mutex_;
  mutable Usage usage_;
};

}  // namespace exact4::detail::multilevel
