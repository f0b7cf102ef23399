#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/structures/detail/box_tree.hpp>
#include <exact4/structures/index.hpp>

// The broad phase. A box is kept for time 0 and for time 1. Between them it moves linearly, and
// still holds its points. Unlike one box round the whole sweep, it does not grow with speed.
// Boxes are floats about one centre, or doubles where those would blur the primitives, as in
// clusters that are far apart. All of this needs the default floating-point mode.
namespace exact4::detail {

/// The three axes at time 0, and then at time 1. Each side is infinite outward, or at most 2^100 in
/// magnitude; 2^1000 for doubles.
template <class Side>
using MovingBox = AxisBox<Side, 6>;

/// They are scaled and shifted in a way that keeps all contacts and their times.
std::vector<MovingBox<float>> single_boxes(const Mesh& start, const Mesh& end);
std::vector<MovingBox<double>> double_boxes(const Mesh& start, const Mesh& end);

/// The BoxTree of some vertices, edges or faces, with the ids of their corners in its order.
template <class Side>
class MovingTree : public BoxTree<MovingBox<Side>, 16> {
 public:
  using Boxes = BoxTree<MovingBox<Side>, 16>;
  using Boxes::width;

  MovingTree() = default;
  /// `corner_ids` are the vertices of one primitive after another.
  MovingTree(std::span<const MovingBox<Side>> vertices, std::span<const Id> corner_ids,
             std::size_t corners);

  std::size_t corners() const { return corners_; }
  /// Those of one primitive, which lie `width` apart.
  const Id* corners_at(std::size_t position) const { return corner_ids_.data() + offset(position); }
  /// Of level 0.
  std::size_t blocks() const { return Boxes::level(1).count(); }
  std::size_t bytes() const { return Boxes::bytes() + corner_ids_.size() * sizeof(Id); }

 private:
  std::size_t offset(std::size_t position) const {
    return position / width * width * corners_ + position % width;
  }

  std::size_t corners_ = 0;
  std::vector<Id> corner_ids_;
};

/// Whether so many of the vertices are too close together for their floats that doubles are faster.
/// The index gives each far cluster floats of its own instead, but here clusters may meet.
bool is_blurred(const MovingTree<float>& vertices);

/// The vertices of a pair, in the order of MeshContact. The fifth is only for an edge and a face.
using Candidate = std::array<Id, 5>;

/// Returns the new limit, which is negative to stop.
using CandidateVisitor = std::function<double(std::span<const Candidate>)>;

/// Streams the pairs of a primitive in one block of `queries` and one of `targets` that share no
/// vertex and may touch by the time `limit`. Edges against edges must be one tree twice, and each
/// pair then comes from one block only. Edges against faces are taken at time 0 alone.
/// Returns how many nodes it visited.
std::size_t visit_candidates(const MovingTree<float>& queries, std::size_t block,
                             const MovingTree<float>& targets, double limit,
                             const CandidateVisitor& visit);
std::size_t visit_candidates(const MovingTree<double>& queries, std::size_t block,
                             const MovingTree<double>& targets, double limit,
                             const CandidateVisitor& visit);

}  // namespace exact4::detail
