#include <exact4/structures/detail/search.hpp>

#include <algorithm>

#include <exact4/predicates/detail/pair_tests.hpp>

namespace exact4::detail {

Work& Work::operator+=(const Work& other) {
  nodes_visited += other.nodes_visited;
  filtered_pairs += other.filtered_pairs;
  single_pairs += other.single_pairs;
  exact_fallbacks += other.exact_fallbacks;
  zero_set_queries += other.zero_set_queries;
  scanned_queries += other.scanned_queries;
  return *this;
}

void Search::reset(const ShapeList& objects, const ShapeView& query, std::size_t query_id,
                   Request request) {
  objects_ = objects;
  query_ = query;
  request_ = request;
  first_wanted_ = request.pairing == Pairing::all ? 0 : static_cast<Id>(query_id + 1);
  takes_numbers_ = request.pairing == Pairing::all &&
                   (request.goal == Goal::detect || request.goal == Goal::count);
  count_ = 0;
  ids_.clear();
  work = {};
  if (wants_order()) first_hit_.reset(objects, query);
}

void Search::record(Id id) {
  ++count_;
  if (request_.goal == Goal::report) ids_.push_back(id);
}

void Search::offer(Id id) {
  if (id < first_wanted_) return;
  ++work.single_pairs;
  if (request_.is_rehearsal && !can_stop_early()) return;
  if (wants_order()) return first_hit_.consider(id, false, work.exact_fallbacks);
  const auto test = request_.pairing == Pairing::later_objects_improper ? meet_improperly : meet;
  if (test(query_, objects_[id], work.exact_fallbacks)) record(id);
}

void Search::accept(Id id) {
  const bool only_improper = request_.pairing == Pairing::later_objects_improper;
  if (only_improper && share_a_point(query_, objects_[id])) return offer(id);
  if (wants_order()) return first_hit_.consider(id, true, work.exact_fallbacks);
  if (id >= first_wanted_) record(id);
}

std::vector<Id> Search::take_ids() {
  if (!std::is_sorted(ids_.begin(), ids_.end())) std::sort(ids_.begin(), ids_.end());
  std::vector<Id> ids(ids_.begin(), ids_.end());
  constexpr std::size_t worth_keeping = 1024;
  if (ids_.capacity() > worth_keeping) ids_ = std::vector<Id>();
  return ids;
}

}  // namespace exact4::detail
