#include <exact4/structures/detail/parts/fans.hpp>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

/// By the number of corners. Testing all the pairs of fewer is as quick.
constexpr std::array<std::size_t, 6> smallest_fan{0, 0, 32, 32, 64, 128};

/// The vertices of some simplices, numbered by the first corner that has them.
struct NumberedVertices {
  NumberedVertices(const Shapes& simplices, std::span<const Id> ids)
      : width(simplices.points_per_shape()),
        numbers(first_equal_points(
            ids.size() * width,
            [&](std::size_t corner) {
              return view(simplices, ids[corner / width])[static_cast<int>(corner % width)];
            })),
        valences(numbers.size()) {
    for (const std::uint32_t number : numbers) ++valences[number];
  }

  /// A simplex's distinct vertices, those of greatest valence first.
  std::vector<std::uint32_t> busiest(std::size_t simplex) const {
    std::vector<std::uint32_t> own(&numbers[simplex * width], &numbers[simplex * width] + width);
    std::ranges::sort(own, std::greater(),
                      [&](std::uint32_t v) { return std::pair(valences[v], v); });
    own.erase(std::unique(own.begin(), own.end()), own.end());
    return own;
  }

  /// Where the links' vertices are as busy as the hinge, the pairs there remain, and parts only
  /// add work.
  bool stands_out(std::span<const Id> fan) const {
    std::size_t quietest = 0;
    for (const Id simplex : fan) quietest += valences[busiest(simplex).back()];
    return fan.size() >= 3 * quietest / fan.size();
  }

  std::size_t width;
  std::vector<std::uint32_t> numbers;
  std::vector<std::uint32_t> valences;
};

/// Numbering all the vertices would slow down the many meshes that have no fan.
bool sample_shows_fan(const Shapes& simplices, std::size_t fewest) {
  const std::size_t stride = fewest / 8;
  const std::vector<std::size_t> some =
      sample_positions(simplices.size(), simplices.size() / stride);
  const NumberedVertices vertices(simplices, std::vector<Id>(some.begin(), some.end()));
  return std::ranges::max(vertices.valences) >= 6;
}

}  // namespace

Division find_fans(const Shapes& simplices) {
  const std::size_t width = simplices.points_per_shape();
  if (simplices.kind() != ShapeKind::simplex || width < 2) return {};
  const std::size_t fewest = smallest_fan[width];
  if (simplices.size() < fewest ||
      simplices.size() * width >= std::numeric_limits<std::uint32_t>::max() ||
      !sample_shows_fan(simplices, fewest)) {
    return {};
  }
  std::vector<Id> all(simplices.size());
  std::iota(all.begin(), all.end(), 0);
  const NumberedVertices vertices(simplices, all);

  // Edges go first: in a fan round just one of their ends, the links would all touch at the other.
  std::vector<std::vector<Id>> fans;
  std::vector<std::vector<Point>> hinges;
  std::vector<bool> is_taken(simplices.size());
  for (const std::size_t hinge_size : {2, 1}) {
    std::vector<Id> ids;
    std::vector<std::uint64_t> keys;
    for (const Id id : all) {
      const auto own = std::span(vertices.numbers).subspan(id * width, width);
      const auto is_busy = [&](std::uint32_t vertex) {
        return vertices.valences[vertex] >= fewest;
      };
      if (is_taken[id] || std::ranges::none_of(own, is_busy)) continue;
      const std::vector<std::uint32_t> busiest = vertices.busiest(id);
      if (busiest.size() <= hinge_size || !is_busy(busiest[hinge_size - 1]) ||
          !fits_in_a_part(view(simplices, id))) {
        continue;
      }
      ids.push_back(id);
      keys.push_back(std::uint64_t{busiest[0]} << 32 | busiest[hinge_size - 1]);
    }
    const std::vector<std::uint32_t> firsts = first_occurrences(
        keys.size(), [&](std::size_t i) { return hash_combine(1, keys[i]); },
        [&](std::size_t a, std::size_t b) { return keys[a] == keys[b]; });
    for (std::vector<Id>& fan : groups_of_equals(ids, firsts, fewest)) {
      if (!vertices.stands_out(fan)) continue;
      for (const Id id : fan) is_taken[id] = true;
      std::vector<Point>& hinge = hinges.emplace_back();
      const std::vector<std::uint32_t> busiest = vertices.busiest(fan[0]);
      for (const std::uint32_t corner : std::span(busiest).first(hinge_size))
        hinge.push_back(
            to_point(view(simplices, corner / width)[static_cast<int>(corner % width)]));
      fans.push_back(std::move(fan));
    }
  }
  Division division(simplices, std::move(fans));
  for (std::size_t fan = 0; fan < hinges.size(); ++fan)
    division.parts[fan].hinge = std::move(hinges[fan]);
  return division;
}

}  // namespace exact4::detail
