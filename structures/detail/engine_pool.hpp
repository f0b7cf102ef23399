#pragma once

#include <map>
#include <memory>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/parts/joined_engine.hpp>

namespace exact4::detail {

/// Builds engines over borrowed objects, and keeps them. Where the objects form islands, an engine
/// is one of its type on each. Not thread-safe.
class EnginePool {
 public:
  /// Finds the islands. The user's cuts are of all space, so they go with undivided objects.
  EnginePool(const Shapes& objects, const IndexOptions& options);

  /// Null unless it is built.
  std::shared_ptr<const SearchEngine> find(Engine engine) const;
  void build(const EngineType& type, const IndexOptions& options);
  /// Searches that are under way keep their engine alive.
  void discard(Engine engine) { engines_.erase(engine); }

  /// BVHs for Pairing::later_objects_improper alone; null if the objects have no fans.
  const SearchEngine* fan_engine();

  /// What the engine would cost for such queries. Of several islands, the busiest stands for all.
  Costs estimate(const EngineType& type, IndexOptions options, const Shapes& queries,
                 Goal goal) const;

  bool has_islands() const { return islands_ != nullptr; }
  std::size_t bytes() const;

 private:
  const Shapes& objects_;
  std::unique_ptr<const Router> islands_;
  std::map<Engine, std::shared_ptr<const SearchEngine>> engines_;
  bool has_sought_fans_ = false;
  std::unique_ptr<const Router> fans_;
  std::unique_ptr<const SearchEngine> fan_engine_;
};

}  // namespace exact4::detail
