// From solids of R^3 to solids of R^4, and from R^2 to R^3 with z in the place of w. The solid is
// first resolved and simplified, as by a Boolean with Merge::all and these options; one of R^4 gets
// an ArgumentError. The results are outward tetrahedra with exact coordinates. They meet only in
// common faces, unless the solid is so hard to fill that its two ends become signed sums of cones.
#pragma once

#include <span>

#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/solid.hpp>

namespace exact4 {

/// The solid times the interval of w between two ends. Throws ArgumentError if those are equal.
Mesh extrude(const Solid& solid, const Rational& from, const Rational& to,
             const ArrangementOptions& options = {}, const Progress& progress = {});

/// What the solid sweeps in space-time, if it is moved by path[k] at w = k, and goes straight in
/// between. Throws ArgumentError unless the path is two or more points of its space.
Mesh sweep(const Solid& solid, std::span<const Point> path, const ArrangementOptions& options = {},
           const Progress& progress = {});

}  // namespace exact4
