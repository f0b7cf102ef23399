#include <exact4/solids/detail/rounding/inspector.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::detail::rounding {

Harm Inspector::inspect_nearest(const RoundedMesh& nearest) {
  is_soup_ = is_soup(Index(nearest.mesh, {.engine = Engine::bvh, .threads = original_.threads()}));
  has_own_crossings_ = is_soup_;
  crossed_before_.assign(crossed_before_.size(), is_soup_);
  Harm harm = find_faults(nearest);
  for (std::size_t at = 0; at < harm.crossings.size(); ++at) {
    poll_now_and_then(at);
    const auto [first, second] = harm.crossings[at];
    if (excuses(first, second) || !cross_exactly(first, second)) continue;
    crossed_before_[first] = crossed_before_[second] = has_own_crossings_ = true;
  }
  drop_excused(harm, nearest);
  harm.merged = with_merged_vertices(nearest.mesh);
  return harm;
}

Harm Inspector::inspect(const RoundedMesh& rounded) const {
  Harm harm = find_faults(rounded);
  drop_excused(harm, rounded);
  return harm;
}

Harm Inspector::find_faults(const RoundedMesh& rounded) const {
  const Shapes shapes = to_shapes(rounded.mesh);
  Harm harm;
  Shapes intact;
  std::vector<Id> ids;
  for (Id id = 0; id < shapes.size(); ++id) {
    poll_now_and_then(id);
    if (original_.is_spoilt(view(shapes, id), rounded.sources[id])) {
      harm.spoilt.push_back(id);
    } else if (!is_soup_) {
      append(intact, view(shapes, id));
      ids.push_back(id);
    }
  }
  const Index index(std::move(intact), {.threads = original_.threads()});
  for (const auto& [first, second] : Pairs::improper(index).report()) {
    harm.crossings.emplace_back(ids[first], ids[second]);
  }
  return harm;
}

void Inspector::drop_excused(Harm& harm, const RoundedMesh& rounded) const {
  std::erase_if(harm.crossings, [&](std::pair<Id, Id> pair) {
    return excuses(rounded.sources[pair.first], rounded.sources[pair.second]);
  });
}

bool Inspector::cross_exactly(Id source, Id other) const {
  std::uint64_t ignored = 0;
  return meet_improperly(original_[source], original_[other], ignored);
}

// A soup is a mesh that crosses itself so that listing where would take quadratic time: either the
// crossings are too many, or the simplices are so crowded that the search is. A tangle that escapes
// a sample of about sqrt(n) of the n simplices has only about n pairs.
bool Inspector::is_soup(const Index& nearest) const {
  constexpr std::size_t many_crossings = 16;
  constexpr std::size_t many_tests = 2000;
  const Shapes& shapes = nearest.objects();
  const auto least = static_cast<std::size_t>(std::sqrt(static_cast<double>(shapes.size())));
  Random random(1);
  std::size_t crossings = 0;
  std::uint64_t ignored = 0;
  bool is_crowded = false;
  for (std::size_t sample = 1; sample <= (is_crowded ? shapes.size() / 16 : least); ++sample) {
    InterruptAccess::poll();
    const Id id = random.bits() % shapes.size();
    if (original_.is_spoilt(view(shapes, id), id)) continue;
    for (const Id other : nearest.report(shapes[id])) {
      crossings += meet_improperly(view(shapes, id), view(shapes, other), ignored) &&
                   cross_exactly(id, other);
      if (crossings > many_crossings * least) return true;
    }
    is_crowded = nearest.statistics().pair_tests > many_tests * std::max(sample, least);
    if (is_crowded && crossings > 0) return true;
  }
  return false;
}

std::vector<Id> Inspector::with_merged_vertices(const Mesh& nearest) const {
  const Mesh& exact = original_.mesh();
  const std::vector<std::uint32_t> place_of = first_equal_points(nearest.vertices);
  std::vector<std::uint32_t> occupant(place_of.size(), none);
  std::vector<bool> is_crowded(place_of.size());
  for (const std::uint32_t corner : exact.corners) {
    std::uint32_t& first = occupant[place_of[corner]];
    if (first == none) first = corner;
    if (first != corner && exact.vertices[first] != exact.vertices[corner]) {
      is_crowded[place_of[corner]] = true;
    }
  }
  std::vector<Id> merged;
  for (std::size_t at = 0; at < exact.corners.size(); ++at) {
    const Id id = at / original_.width();
    if (is_crowded[place_of[exact.corners[at]]] && !crossed_before_[id]) merged.push_back(id);
  }
  sort_unique(merged);
  return merged;
}

}  // namespace exact4::detail::rounding
