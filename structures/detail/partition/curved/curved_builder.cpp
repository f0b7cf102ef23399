#include <exact4/structures/detail/partition/curved/curved_builder.hpp>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/structures/detail/partition/curved/box_cover.hpp>

namespace exact4::detail::partition {
namespace {

constexpr std::size_t points_per_cell = 64;

// The depth of a cover: one halving for each condition, as each about halves the cell, and more for
// a longer list of objects.
int finest_cover(std::size_t conditions, std::size_t objects) {
  return std::min(
      static_cast<int>(conditions) + std::clamp<int>(std::bit_width(objects) + 1, 6, 14), 32);
}

// The depth for the covers of a cell's children. Along a winding boundary the boxes can double with
// each level, so it is adjusted to keep their number in proportion to that of the objects.
int affordable_cover(int depth, std::size_t boxes_seen, std::size_t objects) {
  const auto bits = [](std::size_t count) { return static_cast<int>(std::bit_width(count)); };
  return std::max(
      1, depth + 1 + bits(std::min<std::size_t>(64 + 8 * objects, 1 << 16)) - bits(boxes_seen));
}

bool seems_inside(std::span<const Condition> conditions, const Vector4& point) {
  return std::ranges::all_of(conditions, [&](const Condition& condition) {
    return condition.sign == Sign::zero ||
           (condition.cut->value_at(point) > 0) == (condition.sign == Sign::positive);
  });
}

std::vector<Condition> with(std::vector<Condition> conditions, const Cut* cut, std::size_t side) {
  conditions.push_back({cut, side == 0 ? Sign::negative : Sign::positive});
  return conditions;
}

}  // namespace

CurvedBuilder::CurvedBuilder(const PreparedObjects& prepared, const Box& root,
                             std::vector<Condition> conditions, std::span<const Id> ids,
                             std::optional<int> omitted_axis)
    : prepared_(prepared), root_(root), omitted_axis_(omitted_axis) {
  Survey whole = survey(conditions, ids, 14);
  bytes_ = static_cast<double>(PackedLists::bytes_for(prepared, whole.cell.contents) +
                               PackedLists::bytes_per_cell);
  add(std::move(conditions), std::move(whole), 0);
}

void CurvedBuilder::add(std::vector<Condition> conditions, Survey found, std::size_t round) {
  nodes.push_back({.conditions = std::move(conditions)});
  cells.push_back(std::move(found.cell));
  points_.push_back(std::move(found.points));
  cover_depths_.push_back(found.cover_depth);
  rounds_.push_back(round);
}

CurvedBuilder::Survey CurvedBuilder::survey(std::span<const Condition> conditions,
                                            std::span<const Id> ids, int cover_depth) const {
  if (ids.empty()) return {};
  const int depth = std::min(cover_depth, finest_cover(conditions.size(), ids.size()));
  const BoxCover cover(root_, conditions, depth);
  Survey found{cover.divide(prepared_, ids), {}};
  const std::vector<Id>& narrow = found.cell.contents.narrow;
  found.cover_depth = affordable_cover(depth, cover.boxes_seen(), narrow.size());
  std::minstd_rand random;
  const std::size_t tries = std::min(4 * narrow.size(), 4 * points_per_cell);
  for (std::size_t i = 0; i < tries && found.points.size() < points_per_cell; ++i) {
    const std::optional<Vector4> point =
        cover.draw_point(prepared_, narrow[random() % narrow.size()], random);
    if (point && seems_inside(conditions, *point)) found.points.push_back(*point);
  }
  return found;
}

void CurvedBuilder::pass_on(std::size_t index) {
  nodes[index].passed_on = std::exchange(cells[index].contents.narrow, {});
  nodes[index].passed_on.shrink_to_fit();
  points_[index] = Points();
}

std::size_t CurvedBuilder::split(std::span<const Cut* const> cuts, double byte_budget) {
  const std::size_t first = std::exchange(first_newest_, nodes.size());
  std::vector<Survey> sides(2 * cuts.size());
  parallel_for(sides.size(), 1, [&](std::size_t side, std::size_t /*last*/) {
    const std::size_t i = side / 2;
    if (cuts[i] == nullptr) return;
    count_placements(cells[first + i].contents.narrow.size());
    sides[side] = survey(with(nodes[first + i].conditions, cuts[i], side % 2),
                         cells[first + i].contents.narrow, cover_depths_[first + i]);
  });

  const auto bytes_of = [&](const CellContents& contents) {
    return static_cast<double>(PackedLists::bytes_for(prepared_, contents) +
                               PackedLists::bytes_per_cell);
  };
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (cuts[i] == nullptr) continue;
    const std::size_t index = first + i;
    const CellContents& contents = cells[index].contents;
    const double added = bytes_of(sides[2 * i].cell.contents) +
                         bytes_of(sides[2 * i + 1].cell.contents) + bytes_of({contents.wide, {}}) -
                         bytes_of(contents) +
                         static_cast<double>(contents.narrow.size() * sizeof(Id));
    if (bytes_ + added > byte_budget) continue;
    bytes_ += added;
    pass_on(index);
    nodes[index].cut = cuts[i];
    nodes[index].children = static_cast<std::uint32_t>(nodes.size());
    for (std::size_t side = 0; side < 2; ++side) {
      add(with(nodes[index].conditions, cuts[i], side), std::move(sides[2 * i + side]),
          rounds_[index]);
    }
  }
  return (nodes.size() - first_newest_) / 2;
}

bool CurvedBuilder::split_by(const Cut& cut, double byte_budget) {
  std::vector<const Cut*> cuts;
  for (std::size_t index = first_newest_; index < nodes.size(); ++index)
    cuts.push_back(nodes[index].passed_on.empty() ? &cut : nullptr);
  const std::size_t wanted = std::ranges::count(cuts, &cut);
  return split(cuts, byte_budget) == wanted;
}

bool CurvedBuilder::deepen(int degree, double byte_budget, double leaf_size) {
  if (level_in_round_ == levels_in_round(degree, variables())) level_in_round_ = 0;
  // The cells of one round are neighbours, since children keep their parents' order.
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t index = first_newest_; index < nodes.size(); ++index) {
    if (level_in_round_ == 0) rounds_[index] = index;
    if (static_cast<double>(cells[index].contents.narrow.size()) <= leaf_size ||
        points_[index].size() < 2)
      continue;
    if (groups.empty() || rounds_[groups.back()[0]] != rounds_[index]) groups.emplace_back();
    groups.back().push_back(index);
  }

  const FitOptions options{degree_at_level(level_in_round_++, variables()), omitted_axis_, 0.2};
  std::vector<std::optional<Cut>> fitted(groups.size());
  parallel_for(groups.size(), 1, [&](std::size_t group, std::size_t /*last*/) {
    std::vector<Points> sets;
    for (const std::size_t index : groups[group]) sets.push_back(std::move(points_[index]));
    fitted[group].emplace(fit_bisector(sets, options), root_);
  });
  std::vector<const Cut*> cuts(nodes.size() - first_newest_);
  for (std::size_t group = 0; group < groups.size(); ++group) {
    const auto cut_bytes = static_cast<double>(fitted[group]->bytes());
    if (bytes_ + cut_bytes > byte_budget) break;
    bytes_ += cut_bytes;
    fitted_cuts.push_back(std::move(*fitted[group]));
    for (const std::size_t index : groups[group]) cuts[index - first_newest_] = &fitted_cuts.back();
  }
  return split(cuts, byte_budget) > 0;
}

}  // namespace exact4::detail::partition
