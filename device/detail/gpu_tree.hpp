#pragma once

#include <exact4/device/detail/buffer.hpp>

namespace exact4::detail::gpu {

/// A tree of boxes on the GPU, as kernels/tree.hpp lays it out.
class Tree {
 public:
  Tree() = default;
  Tree(std::size_t count, int axes);

  /// Halves the items again and again by their centres, each time on the axis on which those spread
  /// most. Only every `axis_step`-th axis counts. It is then yet to be fitted.
  void order(const Items& items, int axis_step = 1);
  /// Each box grows by `margin` times its largest coordinate, and by an ulp in any case.
  void fit(const Items& items, double margin);
  /// After a fit: the sum of the widths of some small nodes, which grows as the order decays.
  double spread(int axis_step);

  /// After a fit, for four axes: from now on keeps the boxes as floats, unless that blurs them.
  void round();

  /// Null unless they are floats.
  const Box<float>* rounded() const { return rounded_.data(); }
  const Origin& origin() const { return origin_; }
  const TreeView& view() const { return view_; }
  std::size_t bytes() const {
    return boxes_.bytes() + rounded_.bytes() + order_.bytes() + keys_.bytes();
  }

 private:
  void fit_up_to(int height) const;

  Buffer<double> boxes_;
  Buffer<Box<float>> rounded_;
  Origin origin_{};
  Buffer<Word> order_;
  Buffer<double> keys_;
  TreeView view_{};
};

}  // namespace exact4::detail::gpu
