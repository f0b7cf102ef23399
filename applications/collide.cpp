#include <exact4/applications/collide.hpp>

#include <algorithm>
#include <utility>

#include <exact4/applications/detail/collide/contact_search.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

using detail::CollideMode;

detail::FoundContacts search(const Bodies& bodies, const CollideOptions& options, CollideMode mode,
                             const Progress& progress, Statistics& statistics) {
  statistics = {};
  return detail::find_contacts(bodies, options, mode, progress, statistics);
}

}  // namespace

BodyCollisions::BodyCollisions(Bodies bodies, CollideOptions options)
    : bodies_(std::move(bodies)), options_(std::move(options)) {
  if (options_.until && options_.until->sign() == Sign::negative) {
    throw ArgumentError("time starts at 0, so its end cannot be negative");
  }
}

bool BodyCollisions::detect(const Progress& progress) {
  return search(bodies_, options_, CollideMode::detect, progress, statistics_).count > 0;
}

std::uint64_t BodyCollisions::count(const Progress& progress) {
  return search(bodies_, options_, CollideMode::count, progress, statistics_).count;
}

std::vector<BodyContact> BodyCollisions::report(const Progress& progress) {
  auto contacts = search(bodies_, options_, CollideMode::report, progress, statistics_).contacts;
  std::ranges::sort(contacts, {},
                    [](const BodyContact& c) { return std::pair(c.first, c.second); });
  return contacts;
}

std::optional<BodyContact> BodyCollisions::first(const Progress& progress) {
  auto contacts = search(bodies_, options_, CollideMode::first, progress, statistics_).contacts;
  if (contacts.empty()) return std::nullopt;
  return std::move(contacts[0]);
}

}  // namespace exact4
