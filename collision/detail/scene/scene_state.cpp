#include <exact4/collision/detail/scene/scene_state.hpp>

#include <algorithm>
#include <deque>
#include <string>

#include <exact4/collision/detail/meshes/earliest_contact.hpp>
#include <exact4/collision/detail/meshes/listed_order.hpp>
#include <exact4/collision/detail/scene/scene_check.hpp>
#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/predicates/detail/distance/step_margin.hpp>

namespace exact4::detail {
namespace {

constexpr std::array space_passes{Pass::piercing, Pass::vertices, Pass::edges};
constexpr std::array plane_passes{Pass::rims, Pass::particles};

struct NearPair {
  MeshContact pair;
  NearestPair nearest;
};

void append_pair(NearPairs& list, const NearPair& found, std::size_t dimension) {
  const auto& [pair, nearest] = found;
  std::array weights = nearest.weights;
  for (std::size_t i = 3; pair.vertices[i] == pair.vertices[i - 1]; --i) {
    weights[i - 1] += std::exchange(weights[i], 0);
  }
  // Subtracting from 0 gives no negative zero.
  for (std::size_t i = pair.kind == PairKind::edge_edge ? 2 : 1; i < 4; ++i)
    weights[i] = 0 - weights[i];
  list.kinds.push_back(pair.kind);
  list.vertices.insert(list.vertices.end(), pair.vertices.begin(), pair.vertices.end());
  list.distances.push_back(nearest.distance);
  for (std::size_t axis = 0; axis < dimension; ++axis)
    list.normals.push_back(nearest.normal[axis] + 0);
  list.weights.insert(list.weights.end(), weights.begin(), weights.end());
}

}  // namespace

SceneState::SceneState(Positions vertices, std::span<const Id> triangles, std::span<const Id> edges,
                       const ContactOptions& options)
    : dimension(options.dimension),
      vertex_count(require_scene(vertices, triangles, edges, options)),
      threads(options.threads),
      min_distance_(options.min_distance),
      allows_intersections_(options.allow_intersections),
      max_bytes_(options.max_bytes),
      motion_(
          {}, Primitives::of(vertex_count, triangles, 3, edges),
          {{options.is_static.begin(), options.is_static.end()}, options.groups, options.collides},
          true, threads, options.device),
      clear_(dimension) {
  motion_.paths().assign(vertices, vertices, dimension);
  motion_.order({});
  motion_.fit({});
  if (allows_intersections_) return;
  refuse_intersections();
  clear_.remember(vertices);
}

void SceneState::fit_at(Positions x) {
  motion_.paths().assign(x, x, dimension);
  motion_.refit({});
}

std::span<const Pass> SceneState::step_passes() const {
  if (dimension == 3) return std::span(space_passes).subspan(1);
  return std::span(plane_passes).first(motion_.rules().has_particles() ? 2 : 1);
}

std::span<const Pass> SceneState::intersection_passes() const {
  return std::span(space_passes).subspan(dimension == 3 && motion_.rules().has_faces() ? 0 : 1);
}

void SceneState::refuse_intersections() {
  const Inquiry inquiry{intersection_passes(), Reach(), Wanted::verdict};
  Horizon horizon;
  motion_.search(inquiry, horizon, {}, [&](const MeshContact& /*pair*/) { horizon.close(); });
  if (!horizon.is_closed()) return;
  // One thread always names the same pair.
  const auto refuse = [](const MeshContact& pair) {
    const char* hint =
        pair.kind == PairKind::edge_face ? "" : " (two ids at one place touch, so weld any seams)";
    throw ArgumentError("the start intersects: " + describe_intersection(pair) + hint);
  };
  motion_.search(inquiry, Horizon(), {}, refuse, true);
}

std::optional<MeshContact> SceneState::crossed_pair(Positions x, const Progress& progress) {
  fit_at(x);
  // In space, a step's own passes find what merely touches.
  const std::span passes =
      dimension == 3 ? std::span(space_passes).first(1) : intersection_passes();
  std::mutex least_mutex;
  std::optional<MeshContact> least;
  motion_.search({passes, Reach(), Wanted::verdict}, Horizon(), progress,
                 [&](const MeshContact& pair) {
                   const std::lock_guard lock(least_mutex);
                   if (least && ListedBefore()(*least, pair)) return;
                   if (motion_.rules().collides_all_over(pair)) least = pair;
                 });
  return least;
}

std::optional<MeshContact> SceneState::first_contact(Positions x0, Positions x1, Wanted wanted,
                                                     const Progress& progress) {
  if (!allows_intersections_ && !clear_.holds(x0)) {
    if (const auto pair = crossed_pair(x0, progress)) return pair;
    clear_.remember(x0);
  }
  motion_.paths().assign(x0, x1, dimension);
  EarliestContact earliest(wanted);
  // Most steps are short, or end early. Only the others need moving boxes.
  const double short_time = motion_.short_time(min_distance_.high);
  for (const StepWindow window :
       {StepWindow{short_time < 0.5 ? short_time : 1, false}, StepWindow{1, true}}) {
    motion_.refit(window);
    motion_.search({step_passes(), min_distance_, wanted}, earliest.horizon(), progress,
                   [&](const MeshContact& contact) { earliest.offer(contact); });
    if (earliest.horizon().time() <= window.until) break;
  }
  const std::optional<MeshContact>& contact = earliest.contact();
  if (!allows_intersections_ && wanted == Wanted::coarse_time) {
    clear_.remember(x0, x1, contact ? contact->time : 1);
  }
  return contact;
}

// Steps close in on the margin, but once they are shorter than a rounding they never reach it.
bool SceneState::has_no_room(const MeshContact& pair) const {
  const MotionView motion = motion_.motion_of(pair);
  const Reach reach = with_margin(with_margin(min_distance_, motion), motion);
  bool is_exact_stage = false;
  return nearest_within(motion, reach, is_exact_stage).has_value();
}

void SceneState::require_room(std::size_t bytes) const {
  if (bytes <= max_bytes_) return;
  throw MemoryLimitError("the pairs need more than max_bytes, which is " +
                         std::to_string(max_bytes_));
}

NearPairs SceneState::near(Positions x, const Reach& reach, const Progress& progress) {
  fit_at(x);
  std::mutex list_mutex;
  std::deque<NearPair> found;
  const auto measure = [&](std::span<const MeshContact> pairs, MotionWork& work) {
    std::array<NearPair, most_candidates> some;
    std::size_t count = 0;
    for (const MeshContact& pair : pairs) {
      bool is_exact_stage = false;
      const auto nearest = nearest_within(motion_.motion_of(pair), reach, is_exact_stage);
      if (nearest) some[count++] = {pair, *nearest};
      ++work.pair_tests;
      work.exact_fallbacks += is_exact_stage ? 1 : 0;
    }
    const std::lock_guard lock(list_mutex);
    require_room(2 * sizeof(NearPair) * (found.size() + count));  // Half is for the result.
    found.insert(found.end(), some.begin(), some.begin() + count);
  };
  motion_.visit_pairs(step_passes(), reach.high, Horizon(), progress, measure);

  NearPairs list;
  reserve_quickly(list.kinds, found.size());
  reserve_quickly(list.vertices, 4 * found.size());
  reserve_quickly(list.distances, found.size());
  reserve_quickly(list.normals, dimension * found.size());
  reserve_quickly(list.weights, 4 * found.size());
  for (const NearPair* each : in_listed_order(found, vertex_count, &NearPair::pair))
    append_pair(list, *each, dimension);
  return list;
}

std::vector<MeshContact> SceneState::listed(const Inquiry& inquiry,
                                            const Progress& progress) const {
  return motion_.list(inquiry, progress, [&](std::size_t bytes) { require_room(bytes); });
}

std::vector<MeshContact> SceneState::candidates(Positions x0, Positions x1, const Reach& reach,
                                                const Progress& progress) {
  motion_.paths().assign(x0, x1, dimension);
  // Only still boxes tell of decay.
  const bool is_long = motion_.short_time(reach.high) < 0.5;
  if (is_long) motion_.refit({.until = 0});
  motion_.refit({1, is_long});
  return listed({step_passes(), reach, Wanted::verdict}, progress);
}

std::vector<MeshContact> SceneState::intersections(Positions x, const Progress& progress) {
  fit_at(x);
  return listed({intersection_passes(), Reach(), Wanted::verdict}, progress);
}

}  // namespace exact4::detail
