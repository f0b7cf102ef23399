#pragma once

#include <optional>
#include <span>

#include <exact4/kernel/mesh.hpp>

// How far sweep() is from the true motion of matching frames. An edge *turns* in a step unless one
// of its two vectors is a multiple of the other, by a factor of 0 or more. The sweep of a simplex
// is exact if none of its edges turns.
namespace exact4::detail {

/// Throws an ArgumentError that names the first edge that turns, if any does.
void require_no_turning(std::span<const Mesh> frames);

/// Into how many equal parts to cut a step, so that at each time its sweep and the true mesh are
/// within a positive `tolerance` of each other. Nothing if that is over `most`.
std::optional<std::size_t> parts_within(const Mesh& start, const Mesh& end,
                                        const Rational& tolerance, std::size_t most);

}  // namespace exact4::detail
