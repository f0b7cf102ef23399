#include <exact4/meshes/generate.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/workloads.hpp>

namespace exact4 {
namespace {

constexpr std::size_t usual_count = 1000;
constexpr std::size_t usual_sides = 6;

constexpr std::array<Generator, 6> regular{{
    {"5-cell", "the regular simplex: 5 tetrahedra"},
    {"tesseract", "the 4-cube: 8 cubes, cut into 48 tetrahedra"},
    {"16-cell", "the cross polytope: 16 tetrahedra"},
    {"24-cell", "24 octahedra, cut into 96 tetrahedra"},
    {"120-cell", "120 dodecahedra, cut into 3,240 tetrahedra"},
    {"600-cell", "600 tetrahedra"},
}};

/// The P and Q of "duoprism-P-Q".
std::optional<std::array<std::size_t, 2>> duoprism_sides(std::string_view name) {
  constexpr std::string_view prefix = "duoprism";
  if (!name.starts_with(prefix)) return std::nullopt;
  name.remove_prefix(prefix.size());
  std::array<std::size_t, 2> sides{};
  for (std::size_t& count : sides) {
    if (!name.starts_with('-')) return std::nullopt;
    const auto [end, error] = std::from_chars(name.data() + 1, name.data() + name.size(), count);
    if (error != std::errc{}) return std::nullopt;
    name.remove_prefix(end - name.data());
  }
  return name.empty() ? std::optional(sides) : std::nullopt;
}

[[noreturn]] void refuse_name(std::string_view name) {
  std::string known;
  for (const Generator& generator : generators()) {
    known.append(known.empty() ? "" : ", ").append(generator.name);
  }
  throw ArgumentError("nothing to generate is named '" + std::string(name) + "'; there are " +
                      known);
}

}  // namespace

std::vector<Generator> generators() {
  std::vector<Generator> all(regular.begin(), regular.end());
  all.push_back({"duoprism", "the product of two regular polygons; the count is their sides (6)"});
  all.push_back({"duoprism-P-Q", "the product of a P-gon and a Q-gon, such as duoprism-3-5"});
  for (const detail::Workload& workload : detail::workloads()) all.push_back(workload.generator);
  return all;
}

Shapes generate(std::string_view name, std::optional<std::size_t> count, std::uint64_t seed) {
  for (const detail::Workload& workload : detail::workloads()) {
    if (workload.generator.name != name) continue;
    if (count > std::size_t{1} << 31) throw LimitError("a workload has at most 2^31 simplices");
    return detail::draw_workload(workload, count.value_or(usual_count), seed);
  }
  if (name == "duoprism") {
    return to_shapes(duoprism(count.value_or(usual_sides), count.value_or(usual_sides)));
  }
  const auto sides = duoprism_sides(name);
  if (!sides && std::ranges::count(regular, name, &Generator::name) == 0) refuse_name(name);
  if (count) throw ArgumentError(std::string(name) + " has a fixed size, and takes no count");
  return to_shapes(sides ? duoprism((*sides)[0], (*sides)[1]) : regular_polytope(name));
}

}  // namespace exact4
