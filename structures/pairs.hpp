#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <exact4/kernel/progress.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {
namespace detail {
struct PairsAccess;
}

/// The intersecting pairs of a whole batch. Each of detect, count and report runs the search.
class Pairs {
 public:
  /// Pairs (i, j) of object i and query j.
  static Pairs between(const Index& index, Shapes queries);
  /// Pairs of objects, with i < j.
  static Pairs within(const Index& index);
  /// Those pairs of objects that intersect improperly: a mesh's self-intersections.
  /// Throws ArgumentError unless the objects are simplices.
  static Pairs improper(const Index& index);

  bool detect(const Progress& progress = {}) const;
  std::uint64_t count(const Progress& progress = {}) const;
  /// Sorted.
  std::vector<std::pair<Id, Id>> report(const Progress& progress = {}) const;

 private:
  friend struct detail::PairsAccess;
  Pairs(const Index& index, std::optional<Shapes> queries, bool improper_only);

  Index index_;
  std::optional<Shapes> queries_;
  bool improper_only_;
};

}  // namespace exact4
