#pragma once

#include <cstdint>
#include <vector>

#include <exact4/collision/collide.hpp>

// Which pairs of translating tetrahedra touch, and when first? Time may run for ever.
//
// A *body* is a tetrahedron with a velocity, and is kept as the *prism* that it sweeps in
// space-time (bodies_access.hpp). Boxes round whole prisms would mostly meet. So time is cut into
// *windows*, in each of which the bodies move little (timeline.hpp), with lengths that balance the
// cost of a window against its number of pairs (step_control.hpp). For each window, a BVH finds the
// *candidates*: the pairs whose boxes meet during it (candidates.hpp). Separating axes dismiss most
// of them, and the rest get an exact time (body_pair.hpp). A pair is reported in the window where
// it first touches.
//
// A *family* is a set of bodies whose own pairs are not wanted. In the window that starts at time 0
// the families are the *parts*: the bodies that were added as one mesh. Later they are the
// *convoys*: the bodies of equal velocity, which touch at time 0 or never.
//
// No one length of window suits a scene of very different scales, so two kinds of subset are
// searched by themselves, recursively. A *cluster* starts far from the other bodies, and is on its
// own until it could reach them (clusters.hpp). A *crowd* has nearly one velocity, and counts as
// one family in the search of the whole (crowds.hpp).
namespace exact4::detail {

enum class CollideMode { detect, count, report, first };

struct FoundContacts {
  /// For `detect` and `first`, it only tells whether there are any.
  std::uint64_t count = 0;
  /// All of them for a report, in no order; the least for `first`; otherwise none.
  std::vector<BodyContact> contacts;
};

/// Adds its work to `statistics`.
FoundContacts find_contacts(const Bodies& bodies, const CollideOptions& options, CollideMode mode,
                            const Progress& progress, Statistics& statistics);

}  // namespace exact4::detail
