#include <exact4/solids/detail/rounding/neighbours.hpp>

#include <algorithm>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/solids/detail/rounding/nearness.hpp>
#include <exact4/solids/rounding.hpp>

namespace exact4::detail::rounding {
namespace {

/// In units, round every place that the simplex may be moved to.
verify::Box box_of(const Original& original, Id source) {
  constexpr std::int64_t room = rounding_reach + 2;
  verify::Box box;
  for (int k = 0; k < original[source].size; ++k) {
    const Vector4 corner = original.in_units(original[source][k].nearest);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      box.low[axis] = std::min(box.low[axis], static_cast<std::int64_t>(corner[axis]) - room);
      box.high[axis] = std::max(box.high[axis], static_cast<std::int64_t>(corner[axis]) + room);
    }
  }
  return box;
}

std::vector<verify::Box> boxes_of(const Original& original) {
  std::vector<verify::Box> boxes(original.mesh().size());
  for (Id source = 0; source < boxes.size(); ++source) boxes[source] = box_of(original, source);
  return boxes;
}

}  // namespace

Neighbours::Neighbours(const Original& original)
    : original_(original), tree_(boxes_of(original)), lists_(original.mesh().size()) {}

const std::vector<Id>& Neighbours::of(Id source) {
  std::vector<Id>& list = lists_[source];
  if (!list.empty()) return list;
  for (const Id other : tree_.meeting(box_of(original_, source))) {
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
