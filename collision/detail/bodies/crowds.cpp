#include <exact4/collision/detail/bodies/crowds.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/collision/detail/bodies/body_pair.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t sample_size = 128;
constexpr std::size_t least_crowd = 32;

const double* velocity_of(const Shapes& prisms, std::size_t id) {
  return view(prisms, id)[velocity_point].nearest;
}

/// Infinite for speeds beyond the range of doubles, and never NaN.
double distance(const double* a, const double* b) {
  double most = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (a[axis] != b[axis]) most = std::max(most, std::abs(a[axis] - b[axis]));
  }
  return most;
}

struct Core {
  const double* centre;
  double radius;
};

/// Seen from within a crowd, the distances to the sample leap after at least a sixteenth of it.
/// The radius is 0 if they do not.
Core core_around(const double* centre, const std::vector<const double*>& sample) {
  std::vector<double> distances(sample.size());
  std::ranges::transform(sample, distances.begin(),
                         [&](const double* other) { return distance(centre, other); });
  std::ranges::sort(distances);
  for (std::size_t k = distances.size() - 1; k > distances.size() / 16; --k) {
    if (distances[k] > 8 * distances[k - 1]) return {centre, 2 * distances[k - 1]};
  }
  return {centre, 0};
}

}  // namespace

std::vector<std::vector<Id>> find_crowds(const Shapes& prisms) {
  const std::size_t count = prisms.size();
  std::vector<std::vector<Id>> crowds;
  if (count <= least_crowd) return crowds;
  // Steps of the golden ratio, since a fixed stride could meet only one of two interleaved crowds.
  std::vector<const double*> sample(sample_size);
  for (std::size_t k = 0; k < sample_size; ++k) {
    const auto share = static_cast<std::uint32_t>(k * 0x9e3779b9U);
    sample[k] = velocity_of(prisms, share * count >> 32);
  }
  std::vector<Core> cores;
  const auto core_of = [&](const double* velocity) {
    return std::ranges::find_if(
        cores, [&](const Core& core) { return distance(core.centre, velocity) <= core.radius; });
  };
  for (std::size_t k = 0; k < sample_size / 4; ++k) {
    if (core_of(sample[k]) != cores.end()) continue;
    if (const Core core = core_around(sample[k], sample); core.radius > 0) cores.push_back(core);
  }
  crowds.resize(cores.size());
  for (Id id = 0; id < count && !cores.empty(); ++id) {
    const auto core = core_of(velocity_of(prisms, id));
    if (core != cores.end()) crowds[core - cores.begin()].push_back(id);
  }
  std::erase_if(crowds, [&](const std::vector<Id>& crowd) {
    return crowd.size() <= std::max(least_crowd, count / 32) || crowd.size() == count;
  });
  return crowds;
}

}  // namespace exact4::detail
