#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>

#include <exact4/collision/detail/meshes/motion_work.hpp>
#include <exact4/collision/detail/meshes/primitive_tree.hpp>

namespace exact4::detail {

/// Which primitives a walk sets against which.
enum class Pass : std::uint8_t {
  piercing,   ///< Edges against targets, at time 0 alone.
  vertices,   ///< Vertices against targets.
  edges,      ///< Edges against edges.
  rims,       ///< Vertices against edges, which is how things meet in a plane.
  particles,  ///< Vertices against the targets that are particles, which goes with that.
};

/// The vertices of a pair, in the order of MeshContact. The fifth is only for an edge and a face.
using Candidate = std::array<Id, 5>;

inline constexpr std::size_t most_candidates = 64;

/// Takes at most that many. Returns the latest time that still matters, which is negative to stop.
using CandidateVisitor = std::function<double(std::span<const Candidate>)>;

template <class Side>
struct WalkPlan {
  Pass pass;
  /// If these are one tree, each pair comes once.
  const PrimitiveTree<Side>* queries;
  const PrimitiveTree<Side>* targets;
  /// Those to which the trees are fitted.
  const Track<Side>* tracks;
  StepWindow window;
  /// In the tracks' scale, and at least 4 roundings of Side too large.
  Side reach;
};

/// Streams the pairs of a query in the blocks from `first` up to `last` and a target that share no
/// vertex, and may come within reach by the time `limit`.
void visit_candidates(const WalkPlan<float>& plan, std::size_t first, std::size_t last,
                      double limit, const CandidateVisitor& visit, MotionWork& work);
void visit_candidates(const WalkPlan<double>& plan, std::size_t first, std::size_t last,
                      double limit, const CandidateVisitor& visit, MotionWork& work);

}  // namespace exact4::detail
