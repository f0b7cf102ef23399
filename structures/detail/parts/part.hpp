#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/structures/index.hpp>

// One structure over all the objects can be far slower than a few over parts of them: islands.hpp
// and fans.hpp find such parts, and joined_engine.hpp searches them as one.
namespace exact4::detail {

/// A copy of some objects.
struct Part {
  Part() = default;
  Part(const Shapes& all, std::vector<Id> ascending_ids) : ids(std::move(ascending_ids)) {
    for (const Id id : ids) append(objects, view(all, id));
  }

  /// For a part that was taken from a copy of the objects with these ids.
  void rename(std::span<const Id> outer_ids) {
    for (Id& id : ids) id = outer_ids[id];
  }

  std::size_t bytes() const { return objects.to_doubles().size_bytes() + ids.size() * sizeof(Id); }

  std::vector<Id> ids;
  Shapes objects;
  /// Only in a fan: the vertices that all its simplices have.
  std::vector<Point> hinge;
};

/// Each object is in just one part.
struct Division {
  /// Makes parts of the groups, which must be disjoint. Without groups, nothing is copied.
  Division(const Shapes& objects, std::vector<std::vector<Id>> groups);
  Division() = default;

  /// Puts the parts of a division of the rest in its place.
  void refine_rest(Division finer);

  /// Bounded, and far within the range of doubles. If there are none, the objects are not divided.
  std::vector<Part> parts;
  Part rest;
};

/// Whether the shape may be in one of Division::parts.
bool fits_in_a_part(const ShapeView& shape);

/// The ids by class, for the classes of at least so many. For each id, `firsts` has the position of
/// the first of its class, as from first_occurrences().
std::vector<std::vector<Id>> groups_of_equals(std::span<const Id> ids,
                                              std::span<const std::uint32_t> firsts,
                                              std::size_t fewest);

/// The least and the greatest of some shapes' nearest doubles, on each axis.
struct Extent {
  void add(const ShapeView& shape) {
    for (int index = 0; index < shape.size; ++index) {
      for (int axis = 0; axis < 4; ++axis) {
        low[axis] = std::min(low[axis], shape[index].nearest[axis]);
        high[axis] = std::max(high[axis], shape[index].nearest[axis]);
      }
    }
  }
  double width() const {
    return std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2], high[3] - low[3]});
  }

  std::array<double, 4> low{HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array<double, 4> high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
};

}  // namespace exact4::detail
