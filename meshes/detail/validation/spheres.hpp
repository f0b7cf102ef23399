#pragma once

#include <span>
#include <vector>

#include <exact4/meshes/detail/validation/filling.hpp>

// Lift each vertex p to the height |p|^2 less its weight. A valid filling is a Delaunay mesh if its
// solid is convex, the lifted mesh bends upward at each regular facet, and each unused point lies
// over the solid and not below the lifted mesh. Without weights, no point can do that.
//
// `weights` is empty, or has one for each vertex.
namespace exact4::detail::validation {

void record_encroached(const Filling& filling, std::span<const Rational> weights, Record& record);

/// An embedded rim bounds a convex solid if it is connected, and nowhere reflex or branched.
void record_unfilled(const Filling& filling, const SoundRim& sound, Record& record);

void record_missing(const Filling& filling, std::span<const std::uint32_t> unused,
                    std::span<const Rational> weights, Record& record);

}  // namespace exact4::detail::validation
