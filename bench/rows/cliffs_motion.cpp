// Clusters that are far apart, against the same clusters near each other.
#include <algorithm>
#include <cmath>

#include <bench/row.hpp>
#include <exact4/collision/collide.hpp>
#include <exact4/collision/moving_mesh.hpp>
#include <tests/support/moving_clusters.hpp>

namespace exact4::bench {
namespace {

using test::ClusterLayout;

/// For each layout, the slowest distance. prepare(layout, distance) gives a function that counts
/// the contacts.
template <class Prepare>
Figures measure(const std::string& work, bool has_same_contacts, const Prepare& prepare) {
  constexpr std::array distances{200.0, 1e7, 1e9, 1e12, 1e14};
  Figures figures;
  for (const ClusterLayout& layout : test::cluster_layouts()) {
    std::array<std::uint64_t, distances.size()> counts{};
    std::vector<std::function<void()>> contenders;
    contenders.reserve(distances.size());
    for (std::size_t k = 0; k < distances.size(); ++k) {
      contenders.emplace_back(
          [&, k, count = prepare(layout, distances[k])] { counts[k] = count(); });
    }
    const std::vector<double> seconds = best_seconds(contenders, Clock::processor);
    if (has_same_contacts && std::ranges::min(counts) != std::ranges::max(counts)) {
      throw std::runtime_error("the counts differ");
    }
    const auto slowest = std::max_element(seconds.begin() + 1, seconds.end());
    const long exponent = std::lround(std::log10(distances[slowest - seconds.begin()]));
    figures.push_back({work + ", " + layout.name + ", 10^" + std::to_string(exponent) + " apart",
                       *slowest, "200 apart", seconds[0], 3, Goal::overhead});
  }
  return figures;
}

Figures meshes() {
  return measure("ccd", true, [](const ClusterLayout& layout, double distance) {
    return [frames = test::sheet_clusters(layout, distance, 20'000)] {
      return MovingMesh(frames[0], frames[1], 1).count();
    };
  });
}

Figures bodies(const std::string& work, double size, double speed,
               const std::optional<Rational>& until) {
  return measure(work, until.has_value(), [&](const ClusterLayout& layout, double distance) {
    const BodyCollisions collisions(test::body_clusters(layout, distance, 10'000, size, speed),
                                    {.until = until, .threads = 1});
    return [collisions] { return collisions.count(); };
  });
}

const Row ccd_row("cliffs/ccd", meshes);
const Row slow_row("cliffs/collide/slow", [] { return bodies("collide", 0.5, 0.5, 1); });
const Row fast_row("cliffs/collide/fast", [] { return bodies("collide, fast", 0.1, 8, 1); });
const Row endless_row("cliffs/collide/endless",
                      [] { return bodies("collide for ever", 0.1, 0.5, std::nullopt); });

}  // namespace
}  // namespace exact4::bench
