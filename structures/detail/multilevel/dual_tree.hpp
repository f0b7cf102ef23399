#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include <exact4/structures/detail/aligned_floats.hpp>
#include <exact4/structures/detail/multilevel/conditions.hpp>
#include <exact4/structures/detail/multilevel/sample_fit.hpp>

namespace exact4::detail::multilevel {

/// A query at a node, with the levels that it has settled for the objects below.
template <class Real>
struct Visitor {
  Probe<Real>* probe;
  Known known;
};

/// The dual part: a complete 16-way tree over rows, in which each node is a canonical subset and
/// its objects are consecutive. A node is split by the columns of one level, but bounds all open
/// levels.
///
/// Splitting for one level does little for the next. So where storage allows, a node also has
/// *later trees*: trees over the same objects that leave out the first few levels. A query that has
/// settled those searches the later tree in place of the node's children.
template <class Real>
class DualTree {
 public:
  struct Options {
    const Conditions<Real>& conditions;
    const SampleFit& fit;
    /// Every visitor has settled these levels, so their columns are left out.
    std::uint32_t settled = 0;
    /// What it may spend on later trees.
    std::size_t spare_bytes = 0;
    /// If so, the objects stay in their order, and each query is set against all of them.
    bool scans = false;
  };

  /// The samples must be set to the fit's anchor. There is at least one row.
  DualTree(const Options& options, std::span<const Id> rows,
           std::span<const Visitor<Real>> samples);

  /// What a tree takes with no spare bytes.
  static std::size_t least_bytes(const Conditions<Real>& conditions, std::uint32_t settled,
                                 bool has_anchor, std::size_t count);
  std::size_t bytes() const;

  /// The visitors must be set to the anchor. They go down together, and so share their cache
  /// misses.
  void search(std::span<const Visitor<Real>> visitors, std::vector<double>& errors) const;

 private:
  class Builder;
  static constexpr int max_height = 8;

  void fill(const Options& options, std::span<const Id> rows,
            std::span<const Visitor<Real>> samples);

  /// The objects below a node. A leaf has height 0.
  static constexpr std::size_t capacity(int height) { return fan_out << (4 * height); }
  std::size_t node_number(int height, std::size_t index) const {
    return first_node_[height] + index;
  }
  std::size_t node_start(int height, std::size_t index) const {
    return node_number(height, index) * columns_.box_width * 2 * fan_out;
  }
  std::size_t leaf_start(std::size_t index) const {
    return leaves_start_ + index * columns_.width * fan_out;
  }
  const Real* numbers() const { return reinterpret_cast<const Real*>(numbers_.data()); }
  std::span<const Id> subset(int height, std::size_t index) const;
  Lanes children_of(int height, std::size_t index) const;

  void visit(int height, std::size_t index, std::span<const Visitor<Real>> visitors,
             std::vector<double>& errors) const;
  void descend(int height, std::size_t index, std::span<const Visitor<Real>> visitors,
               std::vector<double>& errors) const;
  Lanes judge(int height, std::size_t index, const Visitor<Real>& visitor, NodeVerdict& verdict,
              std::vector<double>& errors) const;
  bool counts_at_once(std::size_t index, Lanes wanted, Probe<Real>& probe,
                      const std::vector<double>& errors) const;
  void test_leaves(std::size_t index, Lanes wanted, const Visitor<Real>& visitor,
                   const std::vector<double>& errors) const;
  void scan(const Visitor<Real>& visitor, std::size_t tile, std::vector<double>& errors) const;

  Columns columns_;
  std::uint32_t settled_;
  bool scans_;
  int height_ = 1;
  std::array<std::size_t, max_height + 1> first_node_{};
  std::size_t leaves_start_ = 0;
  std::vector<Id> ids_;
  AlignedFloats numbers_;
  /// By node, the later tree that leaves out most levels, or null. Its `earlier_` links the node's
  /// other later trees, each leaving out fewer.
  std::vector<std::unique_ptr<DualTree>> later_;
  std::unique_ptr<DualTree> earlier_;
};

}  // namespace exact4::detail::multilevel
