#include <exact4/structures/detail/partition/box_tree.hpp>

namespace exact4::detail::partition {

void BoxTree::visit(std::size_t index, std::span<const Piece> pieces,
                    std::span<Runner> runners) const {
  store_.search(index, pieces, runners);
  const BoxNode& node = nodes_[index];
  if (node.is_leaf() || pieces.empty()) return;
  const int near_side = runners[pieces[0].runner].path().direction[node.axis] < 0 ? 1 : 0;
  for (const int side : {near_side, 1 - near_side}) {
    std::vector<Piece> parts;
    for (const Piece& piece : pieces) {
      Runner& runner = runners[piece.runner];
      const Piece part = node.split(piece, runner.path())[side];
      if (!(part.from < part.to) || !runner.needs(part)) continue;
      ++runner.search().work.nodes_visited;
      if (parts.empty()) parts.reserve(pieces.size());
      parts.push_back(part);
    }
    if (!parts.empty()) visit(node.children + side, parts, runners);
  }
}

}  // namespace exact4::detail::partition
