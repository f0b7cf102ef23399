#include <exact4/structures/detail/partition/curved/box_cover.hpp>

#include <algorithm>

namespace exact4::detail::partition {
namespace {

int longest_axis(const Box& box) {
  int longest = 0;
  for (int axis = 1; axis < 4; ++axis) {
    if (box.high[axis] - box.low[axis] > box.high[longest] - box.low[longest]) longest = axis;
  }
  return longest;
}

// The coefficients are halved at the exact middle, and the box at the rounded one, which is off by
// at most 2^-25. Ten such errors on an axis are still well within cell_margin.
std::array<Box, 2> equal_halves(const Box& box, int axis) {
  return halves(box, axis, (box.low[axis] + box.high[axis]) / 2);
}

/// One side of a linear cut, widened by its tolerance.
Halfspace halfspace(const Cut& linear, double side) {
  Halfspace result{{}, linear.tolerance()};
  for (const auto& [coefficient, exponents] : linear.polynomial().terms()) {
    const auto variable = std::ranges::find(exponents, 1);
    (variable == exponents.end() ? result.offset : result.normal[variable - exponents.begin()]) +=
        side * coefficient.to_double();
  }
  return result;
}

Box hull(Box box, const Box& other) {
  for (int axis = 0; axis < 4; ++axis) {
    box.low[axis] = std::min(box.low[axis], other.low[axis]);
    box.high[axis] = std::max(box.high[axis], other.high[axis]);
  }
  return box;
}

}  // namespace

BoxCover::BoxCover(const Box& root, std::span<const Condition> conditions, int depth) {
  for (const Condition& condition : conditions) {
    if (condition.cut->polynomial().degree() == 1) {
      if (condition.sign != Sign::negative) halfspaces_.push_back(halfspace(*condition.cut, 1));
      if (condition.sign != Sign::positive) halfspaces_.push_back(halfspace(*condition.cut, -1));
    }
    open_.push_back({condition, forms_.size()});
    forms_.insert(forms_.end(), condition.cut->form().begin(), condition.cut->form().end());
  }
  forms_top_ = forms_.size();
  grow(root, 0, open_.size(), depth);
}

std::optional<std::uint32_t> BoxCover::grow(const Box& box, std::size_t first_open,
                                            std::size_t end_open, int depth) {
  ++boxes_seen_;
  std::size_t count = 0;
  std::size_t floats = 0;
  for (std::size_t i = first_open; i < end_open; ++i) {
    const auto [cut, sign] = open_[i].condition;
    const auto form = std::span(forms_).subspan(open_[i].start, cut->form().size());
    const double side = form[0] > 0 ? 1 : -1;
    const double tolerance = cut->tolerance();
    if (std::ranges::all_of(form, [=](double value) { return side * value > tolerance; })) {
      if (sign != (side > 0 ? Sign::positive : Sign::negative)) return std::nullopt;
    } else {
      open_[first_open + count++] = open_[i];
      floats += cut->form().size();
    }
  }
  if (count == 0 || depth == 0) {
    nodes_.push_back({box, PaddedBox(box), {}});
    return nodes_.size() - 1;
  }

  const int axis = longest_axis(box);
  const std::size_t open_top = open_.size();
  const std::size_t forms_top = forms_top_;
  open_.resize(open_top + 2 * count);
  forms_top_ += 2 * floats;
  if (forms_.size() < forms_top_) forms_.resize(forms_top_);
  for (std::size_t i = 0, start = forms_top; i < count; ++i) {
    const Open& whole = open_[first_open + i];
    const Cut& cut = *whole.condition.cut;
    open_[open_top + i] = {whole.condition, start};
    open_[open_top + count + i] = {whole.condition, start + floats};
    cut.halving(axis).apply(&forms_[whole.start], &forms_[start], &forms_[start + floats]);
    start += cut.form().size();
  }
  const std::array<Box, 2> sides = equal_halves(box, axis);
  const auto lower = grow(sides[0], open_top, open_top + count, depth - 1);
  const auto upper = grow(sides[1], open_top + count, open_top + 2 * count, depth - 1);
  open_.resize(open_top);
  forms_top_ = forms_top;
  if (!lower || !upper) return lower ? lower : upper;
  const Box both = hull(nodes_[*lower].box, nodes_[*upper].box);
  nodes_.push_back({both, PaddedBox(both), {*lower, *upper}});
  return nodes_.size() - 1;
}

// In a curved cell a hyperplane can leave the object and come back, so each box must be seen.
void BoxCover::examine(const PreparedObjects& prepared, Id id, EdgeInterval stretch,
                       const Node& node, Findings& findings) const {
  const BoxRelation relation = prepared.relation(id, node.padded, stretch);
  if (relation == BoxRelation::clear || (relation == BoxRelation::wide && findings.may_be_inside))
    return;
  if (relation == BoxRelation::outside) {
    findings.may_be_outside = true;
  } else if (node.children[0] == node.children[1]) {
    findings.may_be_inside = true;
    findings.may_be_outside |= relation == BoxRelation::narrow;
  } else {
    for (const std::uint32_t child : node.children) {
      if (findings.may_be_inside && findings.may_be_outside) return;
      examine(prepared, id, stretch, nodes_[child], findings);
    }
  }
}

Cell BoxCover::divide(const PreparedObjects& prepared, std::span<const Id> ids) const {
  if (nodes_.empty()) return {};
  Cell cell{nodes_.back().box, {}};
  for (const Id id : ids) {
    Findings findings;
    const EdgeInterval stretch = prepared.stretch_in(id, halfspaces_);
    if (stretch.from <= stretch.to) examine(prepared, id, stretch, nodes_.back(), findings);
    if (!findings.may_be_inside) continue;
    (findings.may_be_outside ? cell.contents.narrow : cell.contents.wide).push_back(id);
  }
  return cell;
}

const BoxCover::Node* BoxCover::find_narrow_leaf(const PreparedObjects& prepared, Id id,
                                                 const Node& node, std::minstd_rand& random) const {
  if (prepared.relation(id, node.padded) != BoxRelation::narrow) return nullptr;
  if (node.children[0] == node.children[1]) return &node;
  const std::size_t first = random() >> 16 & 1;
  const Node* leaf = find_narrow_leaf(prepared, id, nodes_[node.children[first]], random);
  return leaf != nullptr ? leaf
                         : find_narrow_leaf(prepared, id, nodes_[node.children[1 - first]], random);
}

std::optional<Vector4> BoxCover::draw_point(const PreparedObjects& prepared, Id id,
                                            std::minstd_rand& random) const {
  constexpr int further_halvings = 12;
  const Node* leaf =
      nodes_.empty() ? nullptr : find_narrow_leaf(prepared, id, nodes_.back(), random);
  if (leaf == nullptr) return std::nullopt;
  Box box = leaf->box;
  for (int step = 0; step < further_halvings; ++step) {
    const std::array<Box, 2> sides = equal_halves(box, longest_axis(box));
    const std::size_t first = random() >> 16 & 1;
    box = sides[prepared.relation(id, PaddedBox(sides[first])) == BoxRelation::narrow ? first
                                                                                      : 1 - first];
  }
  const PaddedBox padded(box);
  return Vector4{padded.centre[0], padded.centre[1], padded.centre[2], padded.centre[3]};
}

}  // namespace exact4::detail::partition
