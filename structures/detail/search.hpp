#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/predicates/detail/waypoints.hpp>
#include <exact4/structures/detail/first_hit.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

class VertexNumbers;

enum class Goal { detect, count, report, first_hit };

/// Which pairs count.
enum class Pairing {
  all,
  later_objects,           ///< The queries are the objects, and meet only those of greater id.
  later_objects_improper,  ///< The same, and only improperly.
};

struct Request {
  Goal goal;
  Pairing pairing = Pairing::all;
  /// A run only to count work: offers are not decided, unless the search's end depends on them.
  bool is_dry_run = false;
  /// Only for the BVH: every object whose box meets the query's counts, for the caller to test.
  bool by_boxes = false;
};

/// What searching has cost.
struct Work {
  std::uint64_t nodes_visited = 0;
  std::uint64_t filtered_pairs = 0;  ///< Tested in blocks, by a vector filter.
  std::uint64_t single_pairs = 0;    ///< Taken one at a time.
  std::uint64_t exact_fallbacks = 0;
  std::uint64_t zero_set_queries = 0;
  std::uint64_t scanned_queries = 0;

  Work& operator+=(const Work& other);
};

/// Sorts distinct ids.
void sort_ids(std::vector<Id>& ids);

/// One query on its way through an engine, and its answer so far. The engine must hand over each
/// object that meets the query exactly once, unless done(), horizon() or first_wanted() excuses it.
/// Whether an offered object meets the query is decided here, so all engines agree.
class Search {
 public:
  void reset(const ShapeList& objects, const ShapeView& query, std::size_t query_id,
             Request request);

  /// From now on an engine's ids are positions in `part`, a copy of the objects with these
  /// ascending ids.
  void confine_to(const Shapes& part, std::span<const Id> ids);

  const ShapeView& query() const { return query_; }
  /// Its position in its batch.
  std::size_t query_id() const { return query_id_; }
  /// Whether objects are best handed over near to far along the path.
  bool wants_order() const { return request_.goal == Goal::first_hit; }
  bool wants_boxes() const { return request_.by_boxes; }
  /// Whether it can end before all objects are seen.
  bool can_stop_early() const { return wants_order() || request_.goal == Goal::detect; }
  bool done() const { return request_.goal == Goal::detect && count_ > 0; }
  /// Objects that a path reaches only beyond this t do not matter.
  double horizon() const { return first_hit_.horizon(); }
  /// Objects of lesser id do not matter.
  Id first_wanted() const { return first_wanted_; }

  /// An object that may meet the query.
  void offer(Id id);
  /// The same for many, which is faster.
  void offer_all(std::span<const Id> ids, const VertexNumbers& vertex_numbers);
  /// An object that is proved to meet it.
  void accept(Id id);
  /// Whether proved objects can be handed over as a mere number.
  bool takes_numbers() const { return takes_numbers_; }
  void accept_number(std::size_t number) { count_ += number; }

  /// Hands over a block: id_at(i) for each bit i.
  template <class IdAt>
  void take(std::uint64_t proved, std::uint64_t possible, const IdAt& id_at) {
    if (takes_numbers_) {
      accept_number(std::popcount(proved));
    } else {
      for (; proved != 0; proved &= proved - 1) accept(id_at(std::countr_zero(proved)));
    }
    for (; possible != 0 && !done(); possible &= possible - 1) {
      offer(id_at(std::countr_zero(possible)));
    }
  }

  std::size_t count() const { return count_; }
  /// In no order.
  std::span<const Id> ids() const { return ids_; }
  /// Hands the ids over, ascending.
  std::vector<Id> take_ids();
  /// For a path that has reported: the connected pieces of contact, in order.
  std::vector<Contact> take_contacts();
  std::optional<Hit> first_hit() { return first_hit_.finish(); }

  Work work;

 private:
  bool follows_path() const;
  bool meets(const ShapeView& object);
  void offer_by_vertices(std::span<const Id> ids, std::span<const std::uint32_t> numbers);
  void record(Id id);
  Id in_whole(Id id) const { return part_ids_ != nullptr ? part_ids_[id] : id; }

  ShapeList whole_;
  ShapeList objects_;  // The whole, or the part.
  const Id* part_ids_ = nullptr;
  ShapeView query_{};
  std::size_t query_id_ = 0;
  Request request_{Goal::detect};
  Id first_wanted_ = 0;
  Id first_wanted_in_whole_ = 0;
  bool takes_numbers_ = false;
  std::size_t count_ = 0;
  std::vector<Id> ids_;
  FirstHit first_hit_;
  std::optional<Waypoints> waypoints_;
};

}  // namespace exact4::detail
