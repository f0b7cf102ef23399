#include <exact4/solids/detail/rounding/neighbours.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/solids/detail/rounding/nearness.hpp>
#include <exact4/solids/rounding.hpp>

namespace exact4::detail::rounding {

Neighbours::Neighbours(const Original& original)
    : original_(original), lists_(original.mesh().size()) {
  with_threads(original.threads(),
               [&] { tree_ = Tree(lists_.size(), [&](Id source) { return reach_of(source); }); });
}

Neighbours::Reach Neighbours::reach_of(Id source) const {
  constexpr double room = rounding_reach + 2;
  NearestBox box;
  box.add(original_[source]);
  const Vector4 low = original_.in_units(box.low.data());
  const Vector4 high = original_.in_units(box.high.data());
  Reach reach;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    reach.low[axis] = std::trunc(low[axis]) - room;
    reach.high[axis] = std::trunc(high[axis]) + room;
  }
  return reach;
}

void Neighbours::collect(std::size_t level, std::size_t block, const Reach& reach,
                         std::vector<Id>& found) const {
  const Tree::Level& boxes = tree_.level(level);
  const std::size_t end = std::min((block + 1) * Tree::width, boxes.count());
  for (std::size_t position = block * Tree::width; position < end; ++position) {
    const Reach box = boxes[position];
    bool meets = true;
    for (std::size_t axis = 0; axis < 4; ++axis) {
      meets = meets && box.low[axis] <= reach.high[axis] && reach.low[axis] <= box.high[axis];
    }
    if (!meets) continue;
    if (level == 0) {
      found.push_back(tree_.ids()[position]);
    } else {
      collect(level - 1, position, reach, found);
    }
  }
}

const std::vector<Id>& Neighbours::of(Id source) {
  std::vector<Id>& list = lists_[source];
  if (!list.empty()) return list;
  std::vector<Id> near;
  collect(tree_.top(), 0, reach_of(source), near);
  for (const Id other : near) {
    ++work_;
    const std::vector<Id>& theirs = lists_[other];
    if (other == source || (theirs.empty() ? !seem_clear(source, other)
                                           : std::ranges::binary_search(theirs, source))) {
      list.push_back(other);
    }
  }
  std::ranges::sort(list);
  return list;
}

void Neighbours::add(Id source, Id other) {
  for (const auto& [owner, entry] : {std::pair(source, other), std::pair(other, source)}) {
    of(owner);
    lists_[owner].push_back(entry);
    sort_unique(lists_[owner]);
  }
}

bool Neighbours::seem_clear(Id source, Id other) const {
  const std::size_t width = original_.width();
  std::array<PointView, 5> first{};
  std::array<PointView, 5> second{};
  for (std::size_t k = 0; k < width; ++k) {
    first[k] = original_[source][k];
    second[k] = original_[other][k];
  }
  std::size_t shared = 0;
  for (std::size_t i = 0; i < width; ++i) {
    std::size_t j = shared;
    while (j < width && !same_point(first[i], second[j])) ++j;
    if (j == width) continue;
    std::swap(first[shared], first[i]);
    std::swap(second[shared++], second[j]);
  }
  std::array<Vector4, 5> a{};
  std::array<Vector4, 5> b{};
  for (std::size_t k = 0; k < width; ++k) {
    a[k] = original_.in_units(first[k].nearest);
    b[k] = original_.in_units(second[k].nearest);
  }
  return rounding::seem_clear({a.data(), width}, {b.data(), width}, shared);
}

}  // namespace exact4::detail::rounding
