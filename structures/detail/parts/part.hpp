#pragma once

#include <span>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/structures/index.hpp>

// One engine over all the objects can be far slower than a few over parts of them. A *part* is a
// copy of some objects that gets an engine of its own. A *division* puts each object in one part,
// or leaves it in the *rest*. No answer depends on the division. There are two kinds of part:
//
// - An *island* is a cluster that is too small for floats beside its distance from the others
//   (islands.hpp).
// - A *fan* is many simplices round one vertex or edge, whose boxes all meet (fans.hpp; its engine
//   is in fan_tree.cpp).
//
// joined_engine.hpp makes the parts' engines act as one: its Router finds the parts whose boxes a
// query meets, and the query's Search visits those and the rest in turn.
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

}  // namespace exact4::detail
