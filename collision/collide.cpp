#include <exact4/collision/collide.hpp>

#include <algorithm>
#include <mutex>
#include <set>
#include <tuple>
#include <utility>

#include <exact4/collision/detail/bodies/bodies_access.hpp>
#include <exact4/collision/detail/bodies/body_pair.hpp>
#include <exact4/collision/detail/bodies/contact_search.hpp>
#include <exact4/collision/detail/bodies/enclosed.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {

using detail::CollideMode;

struct detail::CollisionState {
  CollisionState(Bodies given, CollideOptions given_options)
      : bodies(std::move(given)), options(std::move(given_options)) {}

  FoundContacts search(CollideMode mode, const Progress& progress) const {
    Statistics work;
    FoundContacts found = find_contacts(bodies, options, mode, progress, work);
    add_enclosed(mode, found);
    const std::lock_guard lock(mutex);
    total.engine = work.engine;
    total.build_seconds += work.build_seconds;
    total.index_bytes = std::max(total.index_bytes, work.index_bytes);
    total.objects_placed += work.objects_placed;
    total.nodes_visited += work.nodes_visited;
    total.pair_tests += work.pair_tests;
    total.exact_fallbacks += work.exact_fallbacks;
    return found;
  }

  /// Each takes the place of its pair's later contact, if that has one.
  void add_enclosed(CollideMode mode, FoundContacts& found) const {
    std::set<std::pair<Id, Id>> pairs;
    for (const BodyContact& contact : find_enclosed(bodies, options.threads))
      pairs.emplace(contact.first, contact.second);
    if (pairs.empty()) return;
    const DefaultFloatMode float_mode;
    std::erase_if(found.contacts, [&](const BodyContact& later) {
      return pairs.contains({later.first, later.second});
    });
    for (const auto& [first, second] : pairs) {
      const Shapes& prisms = BodiesAccess::prisms(bodies);
      std::uint64_t ignored = 0;
      const auto later = first_touch(view(prisms, first), view(prisms, second), ignored);
      if (!later || (options.until && *later > *options.until)) ++found.count;
      found.contacts.push_back({first, second, 0});
    }
    if (mode != CollideMode::first) return;
    found.contacts = {std::ranges::min(found.contacts, {}, [](const BodyContact& contact) {
      return std::tie(contact.time, contact.first, contact.second);
    })};
  }

  Bodies bodies;
  CollideOptions options;
  mutable std::mutex mutex;
  mutable Statistics total;
};

BodyCollisions::BodyCollisions(Bodies bodies, CollideOptions options)
    : state_(
          std::make_shared<const detail::CollisionState>(std::move(bodies), std::move(options))) {
  if (const auto& until = state_->options.until; until && until->sign() == Sign::negative) {
    throw ArgumentError("time starts at 0, so its end cannot be negative");
  }
}

bool BodyCollisions::detect(const Progress& progress) const {
  return state_->search(CollideMode::detect, progress).count > 0;
}

std::uint64_t BodyCollisions::count(const Progress& progress) const {
  return state_->search(CollideMode::count, progress).count;
}

std::vector<BodyContact> BodyCollisions::report(const Progress& progress) const {
  auto contacts = state_->search(CollideMode::report, progress).contacts;
  std::ranges::sort(contacts, {},
                    [](const BodyContact& c) { return std::pair(c.first, c.second); });
  return contacts;
}

std::optional<BodyContact> BodyCollisions::first(const Progress& progress) const {
  auto contacts = state_->search(CollideMode::first, progress).contacts;
  if (contacts.empty()) return std::nullopt;
  return std::move(contacts[0]);
}

Statistics BodyCollisions::statistics() const {
  const std::lock_guard lock(state_->mutex);
  return state_->total;
}

}  // namespace exact4
