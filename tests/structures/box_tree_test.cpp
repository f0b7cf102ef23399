#include <exact4/structures/detail/box_tree.hpp>

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

#include <tests/support/catch.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using detail::AxisBox;
using detail::Box;
using detail::BoxTree;

enum class BoxStyle { scattered, equal, unbounded, far_clusters };

template <class AnyBox>
std::vector<AnyBox> draw_boxes(Random& random, std::size_t count, BoxStyle style) {
  using Side = typename decltype(AnyBox::low)::value_type;
  constexpr Side infinity = std::numeric_limits<Side>::infinity();
  std::vector<AnyBox> boxes(count);
  if (style == BoxStyle::equal) return boxes;
  for (AnyBox& box : boxes) {
    const Side shift = style == BoxStyle::far_clusters && random.one_in(3) ? 1e14 : 0;
    for (std::size_t axis = 0; axis < box.low.size(); ++axis) {
      box.low[axis] = shift + static_cast<Side>(random.between(-20, 20));
      box.high[axis] = box.low[axis] + static_cast<Side>(random.between(0, 12));
      if (style == BoxStyle::unbounded && random.one_in(8)) box.low[axis] = -infinity;
      if (style == BoxStyle::unbounded && random.one_in(8)) box.high[axis] = infinity;
    }
  }
  return boxes;
}

template <class AnyBox>
auto lookup_in(const std::vector<AnyBox>& boxes) {
  return [&boxes](Id id) { return boxes[id]; };
}

template <class AnyBox>
bool boxes_meet(const AnyBox& a, const AnyBox& b) {
  for (std::size_t axis = 0; axis < a.low.size(); ++axis) {
    if (a.high[axis] < b.low[axis] || b.high[axis] < a.low[axis]) return false;
  }
  return true;
}

template <class Tree, class AnyBox>
std::vector<Id> walk_down(const Tree& tree, const AnyBox& query) {
  std::vector<std::size_t> blocks{0};
  for (std::size_t level = tree.top() + 1; level-- > 0;) {
    std::vector<std::size_t> met;
    for (const std::size_t block : blocks) {
      const std::size_t end = std::min((block + 1) * Tree::width, tree.level(level).count());
      for (std::size_t position = block * Tree::width; position < end; ++position) {
        if (boxes_meet(tree.level(level)[position], query)) met.push_back(position);
      }
    }
    blocks = met;
  }
  std::vector<Id> ids(blocks.size());
  std::ranges::transform(blocks, ids.begin(), [&](std::size_t at) { return tree.ids()[at]; });
  std::ranges::sort(ids);
  return ids;
}

/// Each side of each node must be the extreme of the objects below it, in the vector layout.
template <class Tree, class AnyBox>
void require_tight(const Tree& tree, const std::vector<AnyBox>& boxes) {
  constexpr std::size_t width = Tree::width;
  constexpr std::size_t axes = Tree::Level::axes;
  std::size_t wrong_sides = 0;
  for (std::size_t level = 0, run = 1; level <= tree.top() + 1; ++level, run *= width) {
    REQUIRE(tree.level(level).count() == (boxes.size() + run - 1) / run);
    for (std::size_t node = 0; node < tree.level(level).count(); ++node) {
      const auto below = tree.ids().subspan(node * run, std::min(run, boxes.size() - node * run));
      const auto* const sides = tree.level(level).block(node / width) + node % width;
      for (std::size_t axis = 0; axis < axes; ++axis) {
        const auto low = [&](Id id) { return boxes[id].low[axis]; };
        const auto high = [&](Id id) { return boxes[id].high[axis]; };
        wrong_sides += sides[axis * width] != low(std::ranges::min(below, {}, low));
        wrong_sides += sides[(axes + axis) * width] != high(std::ranges::max(below, {}, high));
      }
    }
  }
  REQUIRE(wrong_sides == 0);
}

template <class AnyBox, std::size_t Width>
void check_refits(std::size_t count, BoxStyle first_style, unsigned threads = 1) {
  CAPTURE(count, first_style, Width);
  Random random(count);
  const std::vector<AnyBox> first = draw_boxes<AnyBox>(random, count, first_style);
  BoxTree<AnyBox, Width> tree(count, lookup_in(first));
  const std::vector<Id> order(tree.ids().begin(), tree.ids().end());
  std::vector<Id> all(count);
  std::iota(all.begin(), all.end(), 0);
  std::vector<Id> sorted = order;
  std::ranges::sort(sorted);
  REQUIRE(sorted == all);
  require_tight(tree, first);

  const auto* const memory = tree.level(0).block(0);
  for (const BoxStyle style : {BoxStyle::unbounded, BoxStyle::equal, BoxStyle::scattered}) {
    const std::vector<AnyBox> boxes = draw_boxes<AnyBox>(random, count, style);
    detail::with_threads(threads, [&] { tree.refit(lookup_in(boxes)); });
    REQUIRE(std::ranges::equal(tree.ids(), order));
    REQUIRE(tree.level(0).block(0) == memory);
    REQUIRE(tree.decay() >= 1);
    require_tight(tree, boxes);
    const BoxTree<AnyBox, Width> fresh(count, lookup_in(boxes));
    for (const AnyBox& query : draw_boxes<AnyBox>(random, 4, BoxStyle::unbounded)) {
      std::vector<Id> met = all;
      std::erase_if(met, [&](Id id) { return !boxes_meet(boxes[id], query); });
      REQUIRE(walk_down(tree, query) == met);
      REQUIRE(walk_down(fresh, query) == met);
    }
  }
  tree.refit(lookup_in(first));
  REQUIRE(tree.decay() == 1);
}

TEST_CASE("a refitted box tree is tight, and finds what a new one and trying every box do") {
  for (const std::size_t count : {0, 1, 8, 9, 16, 17, 64, 65, 257, 600}) {
    for (const BoxStyle style :
         {BoxStyle::scattered, BoxStyle::equal, BoxStyle::unbounded, BoxStyle::far_clusters}) {
      check_refits<Box, 8>(count, style);
      check_refits<AxisBox<double, 6>, 16>(count, style);
    }
  }
}

TEST_CASE("a box tree is refitted by several threads") {
  check_refits<Box, 8>(17'000, BoxStyle::scattered, 3);
}

TEST_CASE("a box tree decays when its objects mix, and not when they move together") {
  Random random(1);
  std::vector<Box> boxes(4096);
  for (std::size_t id = 0; id < boxes.size(); ++id) {
    const auto x = static_cast<float>(id);
    boxes[id] = {{x, 0, 0, 0}, {x + 1, 0, 0, 0}};
  }
  BoxTree<Box, 8> tree(boxes.size(), lookup_in(boxes));
  CHECK(tree.decay() == 1);

  for (Box& box : boxes) box.low[1] = box.high[1] = 1000;
  tree.refit(lookup_in(boxes));
  CHECK(tree.decay() == 1);

  for (Box& box : boxes) {
    box.low[0] *= 4;
    box.high[0] *= 4;
  }
  tree.refit(lookup_in(boxes));
  CHECK(tree.decay() == 1);

  // Each node spanned an eighth of its parent, and then spans most of it.
  random.shuffle(boxes);
  tree.refit(lookup_in(boxes));
  CHECK(tree.decay() > 7);
}

}  // namespace
}  // namespace exact4::test
