#include <exact4/verify/detail/boxes.hpp>

#include <algorithm>
#include <numeric>

#include <exact4/kernel/detail/parallel_sort.hpp>

namespace exact4::detail::verify {

void Box::add(const Box& other) {
  for (int k = 0; k < 4; ++k) {
    low[k] = std::min(low[k], other.low[k]);
    high[k] = std::max(high[k], other.high[k]);
  }
}

bool Box::meets(const Box& other) const {
  for (int k = 0; k < 4; ++k) {
    if (high[k] < other.low[k] || other.high[k] < low[k]) return false;
  }
  return true;
}

Box Box::opened() const {
  Box box = *this;
  for (int k = 0; k < 4; ++k) {
    if (low[k] == high[k]) continue;
    ++box.low[k];
    --box.high[k];
  }
  return box;
}

Box Box::stretched(int axis) const {
  Box box = *this;
  box.low[axis - 1] = -far;
  box.high[axis - 1] = far;
  return box;
}

std::vector<Box> boxes_of_points(const std::vector<Vector>& points) {
  std::vector<Box> boxes(points.size());
  parallel_for(4, 1, [&](std::size_t side, std::size_t /*last*/) {
    const std::size_t axis = side + 1;
    const auto is_less = [&](Id a, Id b) {
      return points[a][axis] * points[b][0] < points[b][axis] * points[a][0];
    };
    std::vector<Id> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    parallel_sort(std::span(order), 1024, is_less);
    std::int64_t rank = 0;
    for (std::size_t k = 0; k < order.size(); ++k) {
      if (k > 0 && is_less(order[k - 1], order[k])) rank += 2;
      boxes[order[k]].low[side] = boxes[order[k]].high[side] = rank;
    }
  });
  return boxes;
}

BoxTree::BoxTree(std::vector<Box> boxes)
    : boxes_(std::move(boxes)), order_(boxes_.size()), bounds_(1 + 4 * boxes_.size() / leaf_size) {
  std::iota(order_.begin(), order_.end(), 0);
  split(0, 0, order_.size());
}

void BoxTree::split(std::size_t node, std::size_t first, std::size_t last) {
  Box& bound = bounds_.at(node);
  for (std::size_t k = first; k < last; ++k) bound.add(boxes_[order_[k]]);
  if (last - first <= leaf_size) return;
  int widest = 0;
  for (int k = 1; k < 4; ++k) {
    if (bound.high[k] - bound.low[k] > bound.high[widest] - bound.low[widest]) widest = k;
  }
  const std::size_t middle = (first + last) / 2;
  std::ranges::nth_element(order_.begin() + first, order_.begin() + middle, order_.begin() + last,
                           {},
                           [&](Id id) { return boxes_[id].low[widest] + boxes_[id].high[widest]; });
  const auto split_halves = [&](std::size_t from, std::size_t to) {
    if (from == 0) split(2 * node + 1, first, middle);
    if (to == 2) split(2 * node + 2, middle, last);
  };
  if (last - first < 4096) return split_halves(0, 2);
  parallel_for(2, 1, split_halves);
}

std::vector<Id> BoxTree::meeting(const Box& box) const {
  std::vector<Id> found;
  collect(0, 0, order_.size(), box, found);
  std::ranges::sort(found);
  return found;
}

void BoxTree::collect(std::size_t node, std::size_t first, std::size_t last, const Box& box,
                      std::vector<Id>& found) const {
  if (!bounds_[node].meets(box)) return;
  if (last - first > leaf_size) {
    collect(2 * node + 1, first, (first + last) / 2, box, found);
    return collect(2 * node + 2, (first + last) / 2, last, box, found);
  }
  for (std::size_t k = first; k < last; ++k) {
    if (boxes_[order_[k]].meets(box)) found.push_back(order_[k]);
  }
}

}  // namespace exact4::detail::verify
