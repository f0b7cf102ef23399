#include <exact4/collision/contact_scene.hpp>

#include <algorithm>
#include <mutex>

#include <exact4/collision/detail/scene/scene_check.hpp>
#include <exact4/collision/detail/scene/scene_state.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/distance/step_margin.hpp>

namespace exact4 {
namespace {

/// Returns the largest magnitude.
double checked_size(const detail::SceneState& scene, std::span<const double> positions,
                    const char* name) {
  return detail::require_positions(positions, scene.vertex_count, scene.dimension, name);
}

/// Runs the work once the scene is free, on its threads and in the default floating-point mode.
template <class Work>
auto in_turn(detail::SceneState& scene, const Work& work) {
  const std::lock_guard lock(scene.mutex);
  decltype(work()) result;
  detail::with_threads(scene.threads, [&] { result = work(); });
  return result;
}

}  // namespace

ContactScene::ContactScene(std::span<const double> vertices, std::span<const Id> triangles,
                           std::span<const Id> edges, const ContactOptions& options) {
  detail::with_threads(options.threads, [&] {
    state_ = std::make_shared<detail::SceneState>(vertices, triangles, edges, options);
  });
}

Step ContactScene::safe_step(std::span<const double> x0, std::span<const double> x1,
                             double fraction, const Progress& progress) const {
  return in_turn(*state_, [&]() -> Step {
    detail::require_fraction(fraction);
    detail::require_step_size(checked_size(*state_, x0, "x0"));
    detail::require_step_size(checked_size(*state_, x1, "x1"));
    const auto pair = state_->first_contact(x0, x1, detail::Wanted::coarse_time, progress);
    if (!pair) return {};
    const double time = detail::shortened_step(pair->time, fraction);
    return {time, pair, time == 0 || state_->has_no_room(*pair)};
  });
}

std::optional<double> ContactScene::first(std::span<const double> x0, std::span<const double> x1,
                                          const Progress& progress) const {
  return in_turn(*state_, [&] {
    checked_size(*state_, x0, "x0");
    checked_size(*state_, x1, "x1");
    const auto pair = state_->first_contact(x0, x1, detail::Wanted::time, progress);
    return pair ? std::optional(pair->time) : std::nullopt;
  });
}

NearPairs ContactScene::near(std::span<const double> x, const Rational& distance,
                             const Progress& progress) const {
  return in_turn(*state_, [&] {
    checked_size(*state_, x, "x");
    return state_->near(x, detail::Reach(distance, "distance"), progress);
  });
}

ContactPairs ContactScene::candidates(std::span<const double> x0, std::span<const double> x1,
                                      const Rational& distance, const Progress& progress) const {
  return in_turn(*state_, [&] {
    checked_size(*state_, x0, "x0");
    checked_size(*state_, x1, "x1");
    const std::vector pairs =
        state_->candidates(x0, x1, detail::Reach(distance, "distance"), progress);
    ContactPairs list;
    list.kinds.reserve(pairs.size());
    list.vertices.reserve(4 * pairs.size());
    for (const MeshContact& pair : pairs) {
      list.kinds.push_back(pair.kind);
      list.vertices.insert(list.vertices.end(), pair.vertices.begin(), pair.vertices.end());
    }
    return list;
  });
}

std::vector<MeshContact> ContactScene::intersections(std::span<const double> x,
                                                     const Progress& progress) const {
  return in_turn(*state_, [&] {
    checked_size(*state_, x, "x");
    return state_->intersections(x, progress);
  });
}

std::size_t ContactScene::vertex_count() const { return state_->vertex_count; }

std::size_t ContactScene::dimension() const { return state_->dimension; }

Statistics ContactScene::statistics() const {
  const std::lock_guard lock(state_->mutex);
  return state_->statistics();
}

}  // namespace exact4
