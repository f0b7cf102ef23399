// Packs the lists, and builds their dual trees.
#include <exact4/structures/detail/partition/packed_lists.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/structures/detail/object_blocks.hpp>

namespace exact4::detail::partition {
namespace {

struct Plane {
  std::array<float, 5> coefficients;
  Id id;
};

/// An object's hyperplane, in coordinates relative to the centre of a cell.
Plane to_plane(const PreparedObjects& prepared, Id id, const std::array<float, 4>& centre) {
  Plane plane{prepared.hyperplane(id), id};
  double height = plane.coefficients[4];
  float largest = 0;
  for (int axis = 0; axis < 4; ++axis) {
    const float coefficient = plane.coefficients[axis];
    height += double{coefficient} * centre[axis];
    largest = std::abs(coefficient) > std::abs(largest) ? coefficient : largest;
  }
  plane.coefficients[4] = static_cast<float>(height);
  // Either sign gives the same hyperplane; one choice keeps similar ones together.
  const float sign = std::copysign(1.0F, largest);
  for (float& coefficient : plane.coefficients) coefficient *= sign;
  return plane;
}

// Halves by the coefficient that most spreads the values at a typical point of the cell, until each
// subtree's hyperplanes are consecutive.
void sort_for_tree(std::span<Plane> planes, const std::array<float, 5>& weights) {
  if (planes.size() <= lanes) return;
  std::array<float, 5> low = planes[0].coefficients;
  std::array<float, 5> high = low;
  for (std::size_t i = 1; i < planes.size(); i += 1 + planes.size() / 32) {
    for (std::size_t k = 0; k < 5; ++k) {
      low[k] = std::min(low[k], planes[i].coefficients[k]);
      high[k] = std::max(high[k], planes[i].coefficients[k]);
    }
  }
  for (std::size_t k = 0; k < 5; ++k) high[k] = (high[k] - low[k]) * weights[k];
  const auto widest = std::max_element(high.begin(), high.end()) - high.begin();

  std::size_t subtree = lanes;
  while (subtree * lanes < planes.size()) subtree *= lanes;
  const std::size_t middle = (blocks_for(planes.size(), subtree) + 1) / 2 * subtree;
  count_placements(planes.size());
  std::nth_element(planes.begin(), planes.begin() + static_cast<std::ptrdiff_t>(middle),
                   planes.end(), [widest](const Plane& left, const Plane& right) {
                     return left.coefficients[widest] < right.coefficients[widest];
                   });
  const auto sort_half = [&](std::size_t half, std::size_t /*last*/) {
    sort_for_tree(half == 0 ? planes.first(middle) : planes.subspan(middle), weights);
  };
  if (planes.size() > 1 << 14) return parallel_for(2, 1, sort_half);
  sort_half(0, 1);
  sort_half(1, 2);
}

/// Lays out `size` floats for each of `count` objects, a block at a time, with zeros to fill up.
template <class RowAt>
void write_blocks(float* blocks, std::size_t count, std::size_t size, const RowAt& row_at) {
  constexpr std::size_t fetch_ahead = 8;
  if (count == 0) return;
  std::fill_n(blocks + (count - 1) / lanes * lanes * size, lanes * size, 0.0F);
  for (std::size_t i = 0; i < count; ++i) {
    if (i + fetch_ahead < count) {
      const float* coming = row_at(i + fetch_ahead);
      for (std::size_t k = 0; k < size; k += 16) __builtin_prefetch(coming + k);
      __builtin_prefetch(coming + size - 1);
    }
    const float* row = row_at(i);
    float* first = blocks + i / lanes * lanes * size + i % lanes;
    for (std::size_t k = 0; k < size; ++k) first[k * lanes] = row[k];
  }
}

/// Writes the boxes of one level of a dual tree, round the blocks of the level below.
void write_level(float* tree, const TreeLevels& levels, std::size_t level) {
  const std::size_t below_floats = level == 1 ? TreeLevels::plane_floats : TreeLevels::box_floats;
  float* boxes = tree + levels.start[level];
  std::fill_n(boxes, blocks_for(levels.entries[level], lanes) * TreeLevels::box_floats, 0.0F);
  for (std::size_t entry = 0; entry < levels.entries[level]; ++entry) {
    const float* below = tree + levels.start[level - 1] + entry * below_floats;
    const std::size_t used = std::min(lanes, levels.entries[level - 1] - entry * lanes);
    float* box = boxes + entry / lanes * TreeLevels::box_floats + entry % lanes;
    for (std::size_t k = 0; k < 5; ++k) {
      float low = endless;
      float high = -endless;
      for (std::size_t lane = 0; lane < used; ++lane) {
        const float radius = level == 1 ? 0 : below[(5 + k) * lanes + lane];
        low = std::min(low, below[k * lanes + lane] - radius);
        high = std::max(high, below[k * lanes + lane] + radius);
      }
      box[k * lanes] = (low + high) / 2;
      box[(5 + k) * lanes] = (high - low) / 2 + 0x1p-21F;  // For four roundings of numbers under 3.
    }
  }
}

// Puts the ids in the tree's order.
void write_tree(const PreparedObjects& prepared, const PaddedBox& padded, std::span<Id> ids,
                float* tree) {
  if (ids.empty()) return;
  std::vector<Plane> planes(ids.size());
  for (std::size_t i = 0; i < ids.size(); ++i)
    planes[i] = to_plane(prepared, ids[i], padded.centre);
  const auto& half = padded.half;
  sort_for_tree(planes, {half[0], half[1], half[2], half[3], 1.75F});
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = planes[i].id;
  write_blocks(tree, ids.size(), 5, [&](std::size_t i) { return planes[i].coefficients.data(); });
  const TreeLevels levels(ids.size());
  for (std::size_t level = 1; level <= levels.top; ++level) write_level(tree, levels, level);
}

}  // namespace

TreeLevels::TreeLevels(std::size_t count) {
  entries[0] = count;
  start[0] = 0;
  floats = blocks_for(count, lanes) * plane_floats;
  while (entries[top] > lanes) {
    ++top;
    entries[top] = blocks_for(entries[top - 1], lanes);
    start[top] = floats;
    floats += blocks_for(entries[top], lanes) * box_floats;
  }
}

PackedLists::PackedLists(const PreparedObjects& prepared, std::span<const Cell> cells)
    : cells_(cells.size()),
      holds_flats_(prepared.size() > 0 && prepared.class_of(0) == ObjectClass::flat) {
  std::size_t id_count = 0;
  std::size_t float_count = 0;
  const auto reserve = [&](std::size_t count, bool has_tree, std::size_t floats_each) {
    const List list{count, id_count, float_count};
    id_count += count;
    float_count +=
        (has_tree ? TreeLevels(count).floats : 0) + blocks_for(count, lanes) * lanes * floats_each;
    return list;
  };
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto& [wide, narrow] = cells[i].contents;
    const std::size_t thick_count = prepared.count_thick(narrow);
    cells_[i] = {PaddedBox(cells[i].box).centre, reserve(wide.size(), true, 0),
                 reserve(thick_count, true, PreparedObjects::feature_floats),
                 reserve(narrow.size() - thick_count, false, PreparedObjects::row_floats)};
  }
  ids_.resize(id_count);
  floats_ = AlignedFloats(float_count);
  parallel_for(cells.size(), 1 + cells.size() / 64, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) fill(prepared, cells[i], cells_[i]);
  });
}

void PackedLists::fill(const PreparedObjects& prepared, const Cell& cell, const CellLists& lists) {
  const auto ids_of = [&](const List& list) {
    return std::span(ids_).subspan(list.first_id, list.count);
  };
  const std::span<Id> wide = ids_of(lists.wide);
  const std::span<Id> thick = ids_of(lists.thick);
  const std::span<Id> rows = ids_of(lists.rows);
  std::ranges::copy(cell.contents.wide, wide.begin());
  std::ranges::partition_copy(cell.contents.narrow, thick.begin(), rows.begin(),
                              [&](Id id) { return prepared.class_of(id) == ObjectClass::thick; });

  const PaddedBox padded(cell.box);
  float* floats = floats_.data();
  write_tree(prepared, padded, wide, floats + lists.wide.first_float);
  write_tree(prepared, padded, thick, floats + lists.thick.first_float);
  write_blocks(floats + lists.thick.first_float + TreeLevels(thick.size()).floats, thick.size(),
               PreparedObjects::feature_floats,
               [&](std::size_t i) { return prepared.features(thick[i]); });
  write_blocks(floats + lists.rows.first_float, rows.size(), PreparedObjects::row_floats,
               [&](std::size_t i) { return prepared.row(rows[i]); });
}

std::size_t PackedLists::bytes() const {
  return cells_.size() * sizeof(CellLists) + ids_.size() * sizeof(Id) + floats_.bytes();
}

std::size_t PackedLists::bytes_for(const PreparedObjects& prepared, const CellContents& contents) {
  constexpr std::size_t in_tree = sizeof(Id) + 5 * sizeof(float) + 3;
  const std::size_t thick_count = prepared.count_thick(contents.narrow);
  return contents.wide.size() * in_tree +
         thick_count * (in_tree + PreparedObjects::feature_floats * sizeof(float)) +
         (contents.narrow.size() - thick_count) *
             (sizeof(Id) + PreparedObjects::row_floats * sizeof(float));
}

}  // namespace exact4::detail::partition
