#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/shapes.hpp>

// The same arguments give the same doubles on every platform.
namespace exact4 {

struct Generator {
  std::string_view name;
  /// One line, for a help text.
  std::string_view description;
};

/// The polytopes, then the workloads.
std::vector<Generator> generators();

/// The simplices of any generator. `count` is the number of simplices in a workload (1,000 if
/// absent) or the number of sides of both polygons of "duoprism". Workloads of different names are
/// independent even with the same seed; polytopes ignore it.
/// Throws ArgumentError for an unknown name, listing the known ones, and for a count given to a
/// polytope of fixed size; LimitError for more than 2^31 simplices.
Shapes generate(std::string_view name, std::optional<std::size_t> count = std::nullopt,
                std::uint64_t seed = 1);

/// The outward tetrahedra that bound "5-cell", "tesseract", "16-cell", "24-cell", "120-cell" or
/// "600-cell", with circumradius 1 about the origin. Irrational coordinates are rounded.
/// Throws ArgumentError for any other name.
Mesh regular_polytope(std::string_view name);

/// The outward tetrahedra that bound the product of two regular polygons of circumradius 1, in the
/// xy and zw planes. generate() knows it as "duoprism-P-Q". Throws ArgumentError for fewer than 3
/// sides, LimitError if p q exceeds 2^22.
Mesh duoprism(std::size_t p, std::size_t q);

}  // namespace exact4
