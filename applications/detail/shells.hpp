#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <exact4/kernel/mesh.hpp>

namespace exact4::detail {

/// Turns each shell outward, or inward if it bounds a cavity, and returns how many there are.
/// `shell_of` labels the tetrahedra, which agree within each shell; those in no shell have `none`.
/// Throws CellError, with a cell from `cell_of`, if two cavities overlap.
std::size_t orient_shells(Mesh& tetrahedra, std::span<const std::uint32_t> shell_of,
                          std::span<const std::uint32_t> cell_of);

}  // namespace exact4::detail
