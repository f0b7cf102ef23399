#pragma once

#include <optional>

#include <exact4/solids/detail/rounding/inspector.hpp>

// This folder rounds a mesh to doubles without harm. Harm arises where two faces are about a unit
// in the last place apart: the ends of a tiny edge, the two sides of a sliver, the walls of a thin
// gap. They must be parted or joined.
//
// 1. Inspect the mesh on the nearest doubles. A *fault* is a simplex that has become flat or
//    reversed (*spoilt*), or two that meet improperly (*cross*) and are not excused by crossings in
//    the exact mesh.
// 2. *Weld* the tiny edges of the faulty simplices: make their ends one vertex.
// 3. Take the faults in turn. Try to *nudge* a vertex to a double nearby, or to split two faces
//    where they nearly touch and weld them there. Keep the first edit that lowers the total weight
//    of the faults. A fault that resists grows heavier, until it is worth trading for others:
//    Morris's breakout method.
// 4. Inspect the whole mesh, and return to step 3 with whatever is found.
// 5. Reverse the thin shells that have turned inside out.
//
// Steps 2 and 3 are heuristic, and may fail: they end when a budget of work is spent, and the
// caller then throws. Only the exact inspection vouches for a result. By construction the mesh
// stays the image of a subdivision of the exact one, and no point moves by more than
// `rounding_reach` units. Work is counted and never timed, and one thread searches, so the outcome
// is always the same.
//
// The *original* is the exact mesh, and the *working mesh* the one under repair. A simplex of that
// is a *piece*, and its *source* is the exact simplex that it is part of. A *unit* is the gap
// between doubles at the mesh's largest coordinate on an axis.
//
//   original         the exact mesh, its space and its units
//   inspector        steps 1 and 4
//   mender           the search, steps 2 to 4
//   working_mesh     the pieces, and how an edit changes them
//   edit_proposer    where to nudge or weld
//   faults           the known faults, and whether an edit pays
//   neighbours       which pairs to test meanwhile, guessed with `nearness`
//   inverted_shells  step 5
namespace exact4::detail::rounding {

/// A mesh in which the inspector finds no harm, or nothing if the search gives up. `harm` is that
/// of the nearest doubles.
std::optional<RoundedMesh> mend(const Original& original, const Inspector& inspector,
                                const Harm& harm);

}  // namespace exact4::detail::rounding
