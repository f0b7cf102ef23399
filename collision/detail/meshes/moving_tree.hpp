#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/structures/detail/aligned_floats.hpp>
#include <exact4/structures/index.hpp>

// The broad phase. A box is kept for time 0 and for time 1. Between them it moves linearly, and
// still holds its points. Unlike one box round the whole sweep, it does not grow with speed.
// Boxes are floats about one centre, or doubles where those would blur the primitives, as in
// clusters that are far apart. All of this needs the default floating-point mode.
namespace exact4::detail {

/// At time 0 and then at time 1: the three low sides, and the three high sides negated. So a hull
/// is a minimum. Each is minus infinity, or at most 2^100 in magnitude; 2^1000 for doubles.
template <class Side>
using MovingBox = std::array<Side, 12>;

/// They are scaled and shifted in a way that keeps all contacts and their times.
std::vector<MovingBox<float>> single_boxes(const Mesh& start, const Mesh& end);
std::vector<MovingBox<double>> double_boxes(const Mesh& start, const Mesh& end);

/// A complete tree over vertices, edges or faces. Level 0 holds their own boxes, and box i of each
/// further level bounds block i of the level below. The last level is one block, and not level 0.
template <class Side>
class MovingTree {
 public:
  static constexpr std::size_t width = 16;

  MovingTree() = default;
  /// `ids` are the vertices of one primitive after another.
  MovingTree(std::span<const MovingBox<Side>> vertices, std::span<const Id> ids,
             std::size_t corners);

  std::size_t corners() const { return corners_; }
  std::size_t height() const { return levels_.size(); }
  std::size_t count(std::size_t level) const { return levels_[level].count; }
  /// Of level 0.
  std::size_t blocks() const { return count(1); }
  std::size_t bytes() const;

  // The entries of a box, and the ids of a primitive, lie `width` apart.
  const Side* box(std::size_t level, std::size_t position) const {
    return reinterpret_cast<const Side*>(levels_[level].sides.data()) + offset(position, 12);
  }
  const Id* ids(std::size_t position) const { return ids_.data() + offset(position, corners_); }

 private:
  struct Level {
    std::size_t count;
    AlignedFloats sides;
  };

  static std::size_t offset(std::size_t position, std::size_t rows) {
    return position / width * width * rows + position % width;
  }
  template <class BoxAt>
  void add_level(std::size_t count, const BoxAt& box_at);

  std::size_t corners_ = 0;
  std::vector<Level> levels_;
  std::vector<Id> ids_;
};

/// Whether so many of the vertices are too close together for their floats that doubles are faster.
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
