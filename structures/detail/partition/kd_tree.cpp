#include <exact4/structures/detail/partition/kd_tree.hpp>

#include <utility>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/structures/detail/partition/multilevel_cell.hpp>

namespace exact4::detail::partition {

BoxTree::BoxTree(const Shapes& objects, const Profiles& profiles, Layout layout,
                 std::size_t delegated_size)
    : nodes_(layout.nodes()) {
  std::vector<Cell> cells = layout.take_cells();
  for (std::size_t index = 0; index < cells.size(); ++index) {
    auto& [wide, narrow] = cells[index].contents;
    if (narrow.size() >= delegated_size) {
      delegates_.resize(cells.size());
      delegates_[index] = std::make_unique<Delegate>(objects, profiles, std::exchange(narrow, {}));
    }
    has_lists_.push_back(!wide.empty() || !narrow.empty());
  }
  store_ = Store(profiles, cells);
}

std::size_t BoxTree::bytes() const {
  std::size_t total = nodes_.size() * sizeof(BoxNode) + store_.bytes();
  for (const auto& delegate : delegates_)
    total += sizeof(delegate) + (delegate ? delegate->bytes() : 0);
  return total;
}

void BoxTree::search(std::span<const Piece> pieces, std::span<Runner> runners) const {
  if (pieces.empty()) return;
  thread_local Scratch<std::vector<Piece>> stack;
  if (stack->size() < pieces.size()) stack->resize(pieces.size());
  std::ranges::copy(pieces, stack->begin());
  visit(0, *stack, 0, pieces.size(), runners);
}

void BoxTree::visit(std::size_t index, std::vector<Piece>& stack, std::size_t first,
                    std::size_t count, std::span<Runner> runners) const {
  if (has_lists_[index]) store_.search(index, {&stack[first], count}, runners);
  const BoxNode& node = nodes_[index];
  if (node.is_leaf()) {
    if (has_multilevel() && delegates_[index])
      delegates_[index]->search({&stack[first], count}, runners);
    return;
  }

  // The near side of the first piece goes on top, and the far side takes the pieces' own place.
  if (stack.size() < first + 2 * count) stack.resize(first + 2 * count);
  const int near_side = runners[stack[first].runner].path().direction[node.axis] < 0 ? 1 : 0;
  Piece* const far = &stack[first];
  Piece* const near = far + count;
  std::size_t far_count = 0;
  std::size_t near_count = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Runner& runner = runners[far[i].runner];
    if (!runner.needs(far[i])) continue;
    ++runner.search().work.nodes_visited;
    const std::array<Piece, 2> parts = node.split(far[i], runner.path());
    near[near_count] = parts[near_side];
    far[far_count] = parts[1 - near_side];
    near_count += near[near_count].from < near[near_count].to ? 1 : 0;
    far_count += far[far_count].from < far[far_count].to ? 1 : 0;
  }
  if (near_count > 0) visit(node.children + near_side, stack, first + count, near_count, runners);
  if (far_count > 0) visit(node.children + 1 - near_side, stack, first, far_count, runners);
}

}  // namespace exact4::detail::partition
