#include <exact4/structures/detail/partition/kd_builder.hpp>

#include <algorithm>
#include <limits>
#include <numeric>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail::partition {
namespace {

constexpr std::size_t most_samples = 64;
constexpr std::size_t fewest_samples = 8;

Box bounded_part(Box box) {
  for (int axis = 0; axis < 4; ++axis) {
    box.low[axis] = std::max(box.low[axis], -1.0F);
    box.high[axis] = std::min(box.high[axis], 1.0F);
  }
  return box;
}

}  // namespace

KdBuilder::KdBuilder(const PreparedObjects& prepared, const Box& root, const Vector4& stride,
                     double weight)
    : prepared_(prepared), stride_(stride), weight_(weight), nodes_(1) {
  std::vector<Id> ids(prepared.size());
  std::iota(ids.begin(), ids.end(), 0);
  cells_.push_back({root, prepared.divide(ids, root)});
  bytes_ = bytes_of(cells_[0].contents) + PackedLists::bytes_per_cell;
}

double KdBuilder::bytes_of(const CellContents& contents) const {
  return weight_ * static_cast<double>(PackedLists::bytes_for(prepared_, contents));
}

// Each axis is tried at the median of some sampled objects, and the cheapest cut is taken. A side
// costs the number of samples that stay narrow in it, times the chance that a query enters it. That
// chance is taken to be proportional to the volume that the side sweeps along a typical query.
KdNode KdBuilder::choose_cut(const Cell& cell) const {
  const std::vector<Id>& ids = cell.contents.narrow;
  std::size_t samples = std::min(ids.size() / 16, most_samples);
  if (samples < fewest_samples) samples = 0;
  const auto sampled = [&](std::size_t index) { return ids[index * ids.size() / samples]; };
  const PaddedBox padded(bounded_part(cell.box));
  std::array<std::array<float, most_samples>, 4> middles;
  for (std::size_t i = 0; i < samples; ++i) {
    const std::array<float, 4> middle = prepared_.middle(sampled(i), padded);
    for (int axis = 0; axis < 4; ++axis) middles[axis][i] = middle[axis];
  }
  Vector4 steps;
  for (int axis = 0; axis < 4; ++axis) steps[axis] = stride_[axis] / (2 * padded.half[axis]);
  const double all_steps = std::reduce(steps.begin(), steps.end(), 1.0);
  const float widest = *std::ranges::max_element(padded.half);

  KdNode best;
  double least_cost = std::numeric_limits<double>::infinity();
  for (int axis = 0; axis < 4; ++axis) {
    float place = 0;  // From -1 to 1 across the cell.
    if (samples > 0) {
      float* first = middles[axis].data();
      std::nth_element(first, first + samples / 2, first + samples);
      place =
          std::clamp((first[samples / 2] - padded.centre[axis]) / padded.half[axis], -0.75F, 0.75F);
    }
    const KdNode node{0, axis,
                      std::clamp(padded.centre[axis] + place * padded.half[axis],
                                 cell.box.low[axis], cell.box.high[axis])};
    const std::array<Box, 2> sides = halves(cell.box, node.axis, node.cut);
    double cost = 0;
    for (int side = 0; side < 2; ++side) {
      // A prior that is worth so many samples: the longer the axis, the fewer objects cross its
      // cut.
      constexpr double guesses = 24;
      double kept = guesses * (1 - 0.35 * padded.half[axis] / widest);
      const PaddedBox part(sides[side]);
      for (std::size_t i = 0; i < samples; ++i) {
        kept += prepared_.relation(sampled(i), part) == BoxRelation::narrow ? 1 : 0;
      }
      const double share = (side == 0 ? 1 + place : 1 - place) / 2;
      cost += kept * (share * (all_steps - steps[axis]) + steps[axis]);
    }
    if (cost < least_cost) {
      least_cost = cost;
      best = node;
    }
  }
  return best;
}

bool KdBuilder::deepen(double byte_budget, double leaf_size) {
  struct Split {
    KdNode node;
    std::array<Cell, 2> sides;
    double added_bytes = std::numeric_limits<double>::infinity();
  };
  const std::size_t first = first_newest_;
  std::vector<Split> splits(cells_.size() - first);
  const auto try_split = [&](const Cell& cell, Split& split) {
    const std::vector<Id>& ids = cell.contents.narrow;
    if (weight_ * static_cast<double>(ids.size()) <= leaf_size) return;
    split.node = choose_cut(cell);
    const std::array<Box, 2> boxes = halves(cell.box, split.node.axis, split.node.cut);
    split.added_bytes =
        PackedLists::bytes_per_cell + bytes_of({cell.contents.wide, {}}) - bytes_of(cell.contents);
    std::array<CellContents, 2> contents =
        prepared_.halve(ids, cell.box, split.node.axis, split.node.cut);
    for (int side = 0; side < 2; ++side) {
      split.sides[side] = {boxes[side], std::move(contents[side])};
      split.added_bytes += bytes_of(split.sides[side].contents);
    }
  };
  const std::size_t grain = prepared_.size() < 4096 ? splits.size() : splits.size() / 64;
  parallel_for(splits.size(), grain + 1, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) try_split(cells_[first + i], splits[i]);
  });

  first_newest_ = cells_.size();
  for (std::size_t i = 0; i < splits.size(); ++i) {
    if (!(bytes_ + splits[i].added_bytes <= byte_budget)) continue;
    bytes_ += splits[i].added_bytes;
    nodes_[first + i] = splits[i].node;
    nodes_[first + i].children = static_cast<std::uint32_t>(nodes_.size());
    cells_[first + i].contents.narrow = std::vector<Id>();
    for (Cell& side : splits[i].sides) {
      nodes_.emplace_back();
      cells_.push_back(std::move(side));
    }
  }
  return cells_.size() > first_newest_;
}

}  // namespace exact4::detail::partition
