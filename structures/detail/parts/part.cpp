#include <exact4/structures/detail/parts/part.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail {

Division::Division(const Shapes& objects, std::vector<std::vector<Id>> groups) {
  if (groups.empty()) return;
  std::vector<bool> is_taken(objects.size());
  for (std::vector<Id>& group : groups) {
    InterruptAccess::poll();
    for (const Id id : group) is_taken[id] = true;
    parts.emplace_back(objects, std::move(group));
  }
  std::vector<Id> others;
  for (Id id = 0; id < objects.size(); ++id) {
    if (!is_taken[id]) others.push_back(id);
  }
  rest = Part(objects, std::move(others));
}

void Division::refine_rest(Division finer) {
  if (finer.parts.empty()) return;
  for (Part& part : finer.parts) parts.emplace_back(std::move(part)).rename(rest.ids);
  finer.rest.rename(rest.ids);
  rest = std::move(finer.rest);
}

bool fits_in_a_part(const ShapeView& shape) {
  return (shape.kind == ShapeKind::simplex || shape.kind == ShapeKind::swept) &&
         std::all_of(shape.nearest, shape.nearest + 4 * shape.size,
                     [](double x) { return std::abs(x) < 0x1p1000; });
}

std::vector<std::vector<Id>> groups_of_equals(std::span<const Id> ids,
                                              std::span<const std::uint32_t> firsts,
                                              std::size_t fewest) {
  std::vector<std::uint32_t> sizes(ids.size());
  for (const std::uint32_t first : firsts) ++sizes[first];
  std::vector<std::uint32_t> group_of(ids.size());
  std::vector<std::vector<Id>> groups;
  for (std::size_t at = 0; at < ids.size(); ++at) {
    if (sizes[firsts[at]] < fewest) continue;
    if (firsts[at] == at) {
      group_of[at] = static_cast<std::uint32_t>(groups.size());
      groups.emplace_back();
    }
    groups[group_of[firsts[at]]].push_back(ids[at]);
  }
  return groups;
}

}  // namespace exact4::detail
