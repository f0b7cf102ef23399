// Wide gaps cut each axis into slabs, and a cluster is the bodies that share all three of theirs.
// The index's islands would not serve: answers rest on these gaps, and every body must have a
// cluster.
#include <exact4/collision/detail/bodies/clusters.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include <exact4/collision/detail/bodies/body_pair.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t least_mean_size = 16;

/// How wide a gap must be; 0 if a sample fills too much of the scene for it to have clusters.
double least_gap(const Shapes& prisms) {
  std::array<std::vector<double>, 3> places;
  double width = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (const std::size_t id : sample_positions(prisms.size(), 512)) {
      const double place = view(prisms, id).nearest[axis];
      places[axis].push_back(std::clamp(place, -0x1p1000, 0x1p1000));
    }
    std::ranges::sort(places[axis]);
    width = std::max(width, places[axis].back() - places[axis].front());
  }
  const double gap = width / 1024;
  for (const std::vector<double>& sorted : places) {
    double filled = 0;
    for (std::size_t k = 1; k < sorted.size(); ++k) {
      if (sorted[k] - sorted[k - 1] <= gap) filled += sorted[k] - sorted[k - 1];
    }
    if (filled > width / 64) return 0;
  }
  return gap;
}

/// Each body's slab on one axis, and how long the slabs stay apart.
struct Slabs {
  Slabs(std::span<const NearestBox> bodies, const NearestBox& velocities, int axis, double wide)
      : numbers(bodies.size()) {
    std::vector<std::pair<double, Id>> lows(bodies.size());
    for (Id id = 0; id < bodies.size(); ++id) lows[id] = {bodies[id].low[axis], id};
    std::ranges::sort(lows, {}, [](const auto& body) { return body.first; });
    // A rational is within one step of its nearest double.
    const auto above = [](double value) { return std::nextafter(value, HUGE_VAL); };
    const double closing_speed = above(velocities.high[axis]) + above(-velocities.low[axis]);
    double reached = bodies[lows[0].second].high[axis];
    Id number = 0;
    for (const auto& [low, id] : lows) {
      if (low - reached > wide) {
        ++number;
        const double gap = std::min(-above(-low) - above(reached), 0x1p1000);
        // Half of the time covers these three roundings.
        apart_until = std::min(apart_until, gap / closing_speed / 2);
      }
      numbers[id] = number;
      reached = std::max(reached, bodies[id].high[axis]);
    }
  }

  std::vector<Id> numbers;
  double apart_until = 0x1p500;
};

}  // namespace

Clusters find_clusters(const Shapes& prisms) {
  const std::size_t count = prisms.size();
  const double wide = count > 4 * least_mean_size ? least_gap(prisms) : 0;
  if (wide == 0) return {};
  std::vector<NearestBox> bodies(count);
  NearestBox velocities;
  for (std::size_t id = 0; id < count; ++id) {
    bodies[id] = start_box(view(prisms, id));
    velocities.add(view(prisms, id)[velocity_point]);
  }
  const auto slabs_on = [&](int axis) { return Slabs(bodies, velocities, axis, wide); };
  const std::array slabs{slabs_on(0), slabs_on(1), slabs_on(2)};
  Clusters clusters{{}, std::ranges::min_element(slabs, {}, &Slabs::apart_until)->apart_until};
  if (clusters.apart_until < 0x1p-500) return {};

  const auto key = [&](std::size_t id) {
    return std::array{slabs[0].numbers[id], slabs[1].numbers[id], slabs[2].numbers[id]};
  };
  std::vector<std::uint32_t> positions = first_occurrences(
      count, [&](std::size_t id) { return hash_indices(key(id)); },
      [&](std::size_t a, std::size_t b) { return key(a) == key(b); });
  for (Id id = 0; id < count; ++id) {
    const bool is_new = positions[id] == id;
    positions[id] = is_new ? static_cast<Id>(clusters.members.size()) : positions[positions[id]];
    if (is_new) clusters.members.emplace_back();
    if (clusters.members.size() > count / least_mean_size) return {};
    clusters.members[positions[id]].push_back(id);
  }
  return clusters.members.size() > 1 ? clusters : Clusters();
}

Shapes copy_near_origin(const Shapes& prisms, std::span<const Id> ids) {
  NearestBox all;
  for (const Id id : ids) all = enclosing(all, start_box(view(prisms, id)));
  std::array<double, 3> origin{};
  for (int axis = 0; axis < 3; ++axis) {
    // Doubles within a factor of 2 of each other have an exact difference.
    if (all.high[axis] - all.low[axis] < std::abs(all.low[axis]) / 4) origin[axis] = all.low[axis];
  }
  Shapes copy;
  for (const Id id : ids) {
    const ShapeView body = view(prisms, id);
    std::array<double, 20> nearest;
    std::vector<Rational> exact;
    for (int at = 0; at < 20; ++at) {
      const double shift = at / 4 < velocity_point && at % 4 < 3 ? origin[at % 4] : 0;
      if (body.exact != nullptr) exact.push_back(body.exact[at] - shift);
      nearest[at] = exact.empty() ? body.nearest[at] - shift : exact.back().to_double();
    }
    const bool is_double = std::ranges::all_of(exact, &Rational::is_double);
    append(copy, {nearest.data(), is_double ? nullptr : exact.data(), body.size, body.kind});
  }
  return copy;
}

}  // namespace exact4::detail
