// Wide gaps cut each axis into slabs, and a cluster is the bodies that share all three of theirs.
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

struct Interval {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  void add_vertices(const ShapeView& body, int axis) {
    for (int corner = 0; corner < velocity_point; ++corner) add(body[corner].nearest[axis]);
  }
};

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
  Slabs(const Shapes& prisms, int axis, double wide) : numbers(prisms.size()) {
    std::vector<std::pair<Interval, Id>> bodies(prisms.size());
    Interval velocities;
    for (Id id = 0; id < prisms.size(); ++id) {
      bodies[id].first.add_vertices(view(prisms, id), axis);
      bodies[id].second = id;
      velocities.add(view(prisms, id)[velocity_point].nearest[axis]);
    }
    std::ranges::sort(bodies, {}, [](const auto& body) { return body.first.low; });
    // A rational is within one step of its nearest double.
    const auto above = [](double value) { return std::nextafter(value, HUGE_VAL); };
    const double closing_speed = above(velocities.high) + above(-velocities.low);
    double reached = bodies[0].first.high;
    Id number = 0;
    for (const auto& [extent, id] : bodies) {
      if (extent.low - reached > wide) {
        ++number;
        const double gap = std::min(-above(-extent.low) - above(reached), 0x1p1000);
        // Half of the time covers these three roundings.
        apart_until = std::min(apart_until, gap / closing_speed / 2);
      }
      numbers[id] = number;
      reached = std::max(reached, extent.high);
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
  const std::array slabs{Slabs(prisms, 0, wide), Slabs(prisms, 1, wide), Slabs(prisms, 2, wide)};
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
  std::array<double, 3> origin{};
  for (int axis = 0; axis < 3; ++axis) {
    Interval extent;
    for (const Id id : ids) extent.add_vertices(view(prisms, id), axis);
    // Doubles within a factor of 2 of each other have an exact difference.
    if (extent.high - extent.low < std::abs(extent.low) / 4) origin[axis] = extent.low;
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
