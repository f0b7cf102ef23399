#include <exact4/structures/detail/search.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include <exact4/predicates/detail/generators.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>
#include <exact4/structures/detail/vertex_numbers.hpp>

namespace exact4::detail {
namespace {

// GCC drops a call that only prefetches.
[[gnu::always_inline]] inline void fetch(const void* first, const void* end) {
  constexpr std::ptrdiff_t cache_line = 64;
  const char* bytes = static_cast<const char*>(first);
  const std::ptrdiff_t size = static_cast<const char*>(end) - bytes;
  for (std::ptrdiff_t at = 0; at < size; at += cache_line) __builtin_prefetch(bytes + at);
  __builtin_prefetch(bytes + size - 1);
}

}  // namespace

Work& Work::operator+=(const Work& other) {
  nodes_visited += other.nodes_visited;
  filtered_pairs += other.filtered_pairs;
  single_pairs += other.single_pairs;
  exact_fallbacks += other.exact_fallbacks;
  zero_set_queries += other.zero_set_queries;
  scanned_queries += other.scanned_queries;
  return *this;
}

void sort_ids(std::vector<Id>& ids) {
  if (std::ranges::is_sorted(ids)) return;
  const std::size_t words = ids.size() < 64 ? ids.size() : std::ranges::max(ids) / 64 + 1;
  if (ids.size() < 64 || words > 8 * ids.size()) return std::sort(ids.begin(), ids.end());
  // Many ids are put in order faster by way of a bit for each.
  std::vector<std::uint64_t> marks(words);
  for (const Id id : ids) marks[id / 64] |= std::uint64_t{1} << id % 64;
  [[maybe_unused]] const std::size_t count = ids.size();
  ids.clear();
  for (std::size_t word = 0; word < words; ++word) {
    for (std::uint64_t bits = marks[word]; bits != 0; bits &= bits - 1) {
      ids.push_back(static_cast<Id>(64 * word + std::countr_zero(bits)));
    }
  }
  assert(ids.size() == count);
}

void Search::reset(const ShapeList& objects, const ShapeView& query, std::size_t query_id,
                   Request request) {
  whole_ = objects_ = objects;
  part_ids_ = nullptr;
  query_ = query;
  query_id_ = query_id;
  request_ = request;
  first_wanted_ = request.pairing == Pairing::all ? 0 : static_cast<Id>(query_id + 1);
  first_wanted_in_whole_ = first_wanted_;
  takes_numbers_ = request.pairing == Pairing::all &&
                   (request.goal == Goal::detect || request.goal == Goal::count);
  count_ = 0;
  ids_.clear();
  work = {};
  first_hit_.reset(objects, query);
  waypoints_.reset();
}

void Search::confine_to(const Shapes& part, std::span<const Id> ids) {
  objects_ = part;
  part_ids_ = ids.data();
  if (first_wanted_in_whole_ > 0)
    first_wanted_ =
        static_cast<Id>(std::ranges::lower_bound(ids, first_wanted_in_whole_) - ids.begin());
}

bool Search::follows_path() const {
  return is_path(query_.kind, query_.size) && query_.dimension == 4;
}

bool Search::meets(const ShapeView& object) {
  if (request_.pairing == Pairing::later_objects_improper)
    return meet_improperly(query_, object, work.exact_fallbacks);
  if (follows_path()) {
    if (!waypoints_) waypoints_.emplace(query_);
    if (waypoints_->is_touched_by(object, work.exact_fallbacks)) return true;
  }
  return meet(query_, object, work.exact_fallbacks);
}

void Search::record(Id id) {
  ++count_;
  if (request_.goal == Goal::report) ids_.push_back(in_whole(id));
}

void Search::offer(Id id) {
  if (id < first_wanted_) return;
  ++work.single_pairs;
  if (request_.is_dry_run && !can_stop_early()) return;
  if (wants_order()) return first_hit_.consider(in_whole(id), false, work.exact_fallbacks);
  if (meets(objects_[id])) record(id);
}

void Search::offer_by_vertices(std::span<const Id> ids, std::span<const std::uint32_t> numbers) {
  const std::size_t width = numbers.size() / objects_.size();
  if (!waypoints_) waypoints_.emplace(query_);
  std::array<std::uint32_t, 64> on_path;  // The latest vertex for each hash.
  on_path.fill(~std::uint32_t{0});
  const auto slot = [&](std::uint32_t number) -> std::uint32_t& {
    return on_path[number * 0x9e3779b9U >> 26];
  };
  const auto has_vertex_on_path = [&](Id id) {
    const std::span<const std::uint32_t> vertices = numbers.subspan(id * width, width);
    unsigned known = 0;
    for (const std::uint32_t number : vertices) known |= slot(number) == number ? 1 : 0;
    if (known != 0) return true;
    const ShapeView object = objects_[id];
    for (int index = 0; index < object.size; ++index) {
      const auto [nearest, exact] = object[index];
      if (!waypoints_->is_touched_by({nearest, exact, 1, object.kind}, work.exact_fallbacks))
        continue;
      slot(vertices[index]) = vertices[index];
      return true;
    }
    return false;
  };

  for (const Id id : ids) __builtin_prefetch(&numbers[id * width]);
  work.single_pairs += ids.size();
  for (const Id id : ids) {
    if (has_vertex_on_path(id) || meet(query_, objects_[id], work.exact_fallbacks)) record(id);
  }
}

void Search::offer_all(std::span<const Id> ids, const VertexNumbers& vertex_numbers) {
  constexpr std::size_t ahead = 8;
  if (ids.size() >= ahead && follows_path() && request_.pairing == Pairing::all &&
      !request_.is_dry_run && !can_stop_early()) {
    const auto numbers = vertex_numbers.instead_of(ids.size(), objects_);
    if (!numbers.empty()) return offer_by_vertices(ids, numbers);
  }
  for (std::size_t i = 0; i < ids.size() + ahead; ++i) {
    if (i < ids.size()) {
      const ShapeView object = objects_[ids[i]];
      const PointView end = object[object.size];
      fetch(object.nearest, end.nearest);
      if (waypoints_ && object.exact != nullptr) fetch(object.exact, end.exact);
    }
    if (i >= ahead) offer(ids[i - ahead]);
  }
}

void Search::accept(Id id) {
  const bool only_improper = request_.pairing == Pairing::later_objects_improper;
  if (only_improper && share_a_point(query_, objects_[id])) return offer(id);
  if (wants_order()) return first_hit_.consider(in_whole(id), true, work.exact_fallbacks);
  if (id >= first_wanted_) record(id);
}

std::vector<Id> Search::take_ids() {
  sort_ids(ids_);
  std::vector<Id> ids(ids_.begin(), ids_.end());
  constexpr std::size_t worth_keeping = 1024;
  if (ids_.capacity() > worth_keeping) ids_ = std::vector<Id>();
  return ids;
}

std::vector<Contact> Search::take_contacts() {
  std::vector<Contact> contacts;
  for (const Id id : take_ids()) {
    contacts.push_back(find_contact(query_, whole_[id], work.exact_fallbacks).value());
  }
  std::sort(contacts.begin(), contacts.end(),
            [](const Contact& left, const Contact& right) { return left.enter < right.enter; });

  std::vector<Contact> pieces;
  for (Contact& contact : contacts) {
    if (pieces.empty() || (pieces.back().leave && *pieces.back().leave < contact.enter)) {
      pieces.push_back(std::move(contact));
    } else if (pieces.back().leave && (!contact.leave || *pieces.back().leave < *contact.leave)) {
      pieces.back().leave = std::move(contact.leave);
    }
  }
  return pieces;
}

}  // namespace exact4::detail
