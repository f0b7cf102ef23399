#pragma once

#include <optional>
#include <vector>

#include <exact4/meshes/detail/validation/complex.hpp>

// What a closed surface bounds, when it is filled even-odd.
//
// Most surfaces are convex or nearly so. If one point sees each simplex from the same side as its
// neighbours, and one ray from there meets just one of them, then the surface is embedded and that
// point is inside. Otherwise its pairs are searched. The simplices round each facet are then put in
// order, which joins their sides into *shells*; and one ray for each connected *component* tells
// which shells face the solid. All but one shell of a component are the outer walls of a part or of
// a cavity.
namespace exact4::detail::validation {

struct Enclosure {
  /// For each simplex, its side() on which the solid lies.
  std::vector<Sign> inner;
  /// The first simplex of each.
  std::vector<std::uint32_t> components;
  std::size_t parts = 0;
  std::size_t cavities = 0;
};

/// Whether the simplices meet only in the faces that they share.
bool is_embedded(const Complex& surface, unsigned threads);

/// Nothing unless the surface, which must be closed, is embedded.
std::optional<Enclosure> enclosure_of(const Complex& surface, const Rings& rings, unsigned threads);

}  // namespace exact4::detail::validation
