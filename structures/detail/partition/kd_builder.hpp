#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <exact4/structures/detail/partition/packed_lists.hpp>

// Builds the default partition, of degree 1: each cut is normal to an axis, so cells are boxes.
namespace exact4::detail::partition {

struct KdNode {
  bool is_leaf() const { return children == 0; }

  /// The parts of a piece below and above the cut. One may be empty.
  std::array<QueryPiece, 2> split(const QueryPiece& piece, const Path& path) const {
    const double speed = path.direction[axis];
    const double distance = cut - path.origin[axis];
    const double t = speed != 0     ? std::clamp(distance / speed, piece.from, piece.to)
                     : distance > 0 ? piece.to
                                    : piece.from;
    const QueryPiece first{piece.from, t, piece.query};
    const QueryPiece second{t, piece.to, piece.query};
    return speed < 0 ? std::array{second, first} : std::array{first, second};
  }

  std::uint32_t children = 0;  ///< The lower one; the upper one follows it.
  int axis = 0;
  float cut = 0;
};

/// The cells and their ids, grown one level at a time.
class KdBuilder {
 public:
  /// If the objects are a sample, each stands for `weight` of the whole. `stride` is the mean
  /// extent of a query on each axis.
  KdBuilder(const PreparedObjects& prepared, const Box& root, const Vector4& stride,
            double weight = 1);

  /// Halves the newest cells that have more than `leaf_size` narrow objects, as long as the bytes
  /// stay within the budget. Returns whether any was halved.
  bool deepen(double byte_budget, double leaf_size);

  const std::vector<KdNode>& nodes() const { return nodes_; }
  const std::vector<Cell>& cells() const { return cells_; }
  std::vector<Cell> take_cells() { return std::move(cells_); }
  /// The cells from this one on make up the last level.
  std::size_t first_newest() const { return first_newest_; }
  double bytes() const { return bytes_; }

 private:
  KdNode choose_cut(const Cell& cell) const;
  double bytes_of(const CellContents& contents) const;

  const PreparedObjects& prepared_;
  Vector4 stride_;
  double weight_;
  std::vector<KdNode> nodes_;
  std::vector<Cell> cells_;
  std::size_t first_newest_ = 0;
  double bytes_ = 0;
};

}  // namespace exact4::detail::partition
