#include <exact4/structures/detail/partition/kd_tree.hpp>

#include <utility>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/structures/detail/partition/multilevel_cell.hpp>

namespace exact4::detail::partition {

KdTree::KdTree(const Shapes& objects, const PreparedObjects& prepared, KdBuilder builder,
               std::size_t multilevel_size)
    : nodes_(builder.nodes()) {
  std::vector<Cell> cells = builder.take_cells();
  for (std::size_t index = 0; index < cells.size(); ++index) {
    auto& [wide, narrow] = cells[index].contents;
    if (narrow.size() >= multilevel_size) {
      multilevel_leaves_.resize(cells.size());
      multilevel_leaves_[index] =
          std::make_unique<MultilevelCell>(objects, prepared, std::exchange(narrow, {}));
    }
    has_lists_.push_back(!wide.empty() || !narrow.empty());
  }
  packed_ = PackedLists(prepared, cells);
}

std::size_t KdTree::bytes() const {
  std::size_t total = nodes_.size() * sizeof(KdNode) + packed_.bytes();
  for (const auto& leaf : multilevel_leaves_) total += sizeof(leaf) + (leaf ? leaf->bytes() : 0);
  return total;
}

void KdTree::search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const {
  if (pieces.empty()) return;
  thread_local Scratch<std::vector<QueryPiece>> stack;
  if (stack->size() < pieces.size()) stack->resize(pieces.size());
  std::ranges::copy(pieces, stack->begin());
  visit(0, *stack, 0, pieces.size(), states);
}

void KdTree::visit(std::size_t index, std::vector<QueryPiece>& stack, std::size_t first,
                   std::size_t count, std::span<QueryState> states) const {
  if (has_lists_[index]) packed_.search(index, {&stack[first], count}, states);
  const KdNode& node = nodes_[index];
  if (node.is_leaf()) {
    if (has_multilevel() && multilevel_leaves_[index])
      multilevel_leaves_[index]->search({&stack[first], count}, states);
    return;
  }

  // The side that the first piece enters first is visited first. Its pieces go on top of the stack,
  // and those of the far side replace the present ones.
  if (stack.size() < first + 2 * count) stack.resize(first + 2 * count);
  const int near_side = states[stack[first].query].path().direction[node.axis] < 0 ? 1 : 0;
  QueryPiece* const far = &stack[first];
  QueryPiece* const near = far + count;
  std::size_t far_count = 0;
  std::size_t near_count = 0;
  for (std::size_t i = 0; i < count; ++i) {
    QueryState& state = states[far[i].query];
    if (!state.needs(far[i])) continue;
    ++state.search().work.nodes_visited;
    const std::array<QueryPiece, 2> parts = node.split(far[i], state.path());
    near[near_count] = parts[near_side];
    far[far_count] = parts[1 - near_side];
    near_count += near[near_count].from < near[near_count].to ? 1 : 0;
    far_count += far[far_count].from < far[far_count].to ? 1 : 0;
  }
  if (near_count > 0) visit(node.children + near_side, stack, first + count, near_count, states);
  if (far_count > 0) visit(node.children + 1 - near_side, stack, first, far_count, states);
}

}  // namespace exact4::detail::partition
