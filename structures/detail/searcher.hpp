#pragma once

#include <functional>
#include <mutex>

#include <exact4/structures/detail/chooser.hpp>

namespace exact4::detail {

/// What an Index is: the objects, and the running of queries on the engine chosen for them.
class Searcher {
 public:
  /// Takes a finished search, with its query's position in the batch. Calls come in any order and
  /// may overlap. Returning false ends the batch early.
  using Collect = std::function<bool(std::size_t, Search&)>;

  Searcher(Shapes objects, const IndexOptions& options);

  const Shapes& objects() const { return objects_; }
  Statistics statistics() const;

  void run(const ShapeView& query, Request request, const Collect& collect) const;
  void run(const Shapes& queries, Request request, const Progress& progress,
           const Collect& collect) const;

 private:
  void record(const Chooser::Chosen& chosen, std::size_t count, const Work& work) const;

  Shapes objects_;
  mutable Chooser chooser_;
  mutable std::mutex work_mutex_;
  mutable Work work_;
};

}  // namespace exact4::detail
