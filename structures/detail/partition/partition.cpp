#include <exact4/structures/detail/partition/partition.hpp>

#include <algorithm>
#include <utility>

#include <exact4/predicates/detail/generators.hpp>
#include <exact4/structures/detail/partition/box_tree.hpp>

namespace exact4::detail {
namespace partition {

PartitionEngine::PartitionEngine(const Shapes& objects, const IndexOptions& options,
                                 const std::optional<Plan>& given_plan)
    : objects_(objects), focus_(objects, options.typical_queries) {
  const Plan plan = given_plan ? *given_plan : make_plan(objects, focus_, options);
  const Profiles profiles(objects, focus_.frame());
  Layout layout(profiles, focus_.root(), plan.stride);
  const double least_bytes = layout.bytes();
  const double budget = byte_budget(options, least_bytes);
  for (int depth = 0; depth < plan.depth; ++depth) {
    if (!layout.deepen(budget, plan.leaf_size)) break;
  }
  hierarchy_ = std::make_unique<BoxTree>(profiles, layout);
  storage_ = std::max(1.0, (options.storage == 0 ? layout.bytes() : budget) / least_bytes);
  if (options.storage * least_bytes <= budget) storage_ = std::max(storage_, options.storage);
}

void PartitionEngine::search(std::span<Search> searches) const {
  for (std::size_t first = 0; first < searches.size(); first += Store::max_pieces) {
    search_batch(searches.subspan(first, std::min(Store::max_pieces, searches.size() - first)));
  }
}

void PartitionEngine::search_batch(std::span<Search> searches) const {
  std::vector<Runner> runners;
  std::vector<Piece> pieces;
  std::vector<Search*> strays;
  runners.reserve(searches.size());
  for (Search& search : searches) {
    const std::optional<Course> course = focus_.follow(search.query());
    if (!course) {
      strays.push_back(&search);
    } else if (course->piece.from < course->piece.to) {
      pieces.push_back(
          {course->piece.from, course->piece.to, static_cast<std::uint32_t>(runners.size())});
      runners.emplace_back(objects_, focus_.frame(), search, course->path);
    }
  }
  if (searches[0].wants_order()) {
    for (const Piece& piece : pieces) hierarchy_->search({&piece, 1}, runners);
  } else {
    hierarchy_->search(pieces, runners);
  }
  for (Runner& runner : runners) runner.finish();
  if (!strays.empty()) scan(strays);
}

void PartitionEngine::scan(std::span<Search* const> strays) const {
  std::vector<Search> together;
  together.reserve(strays.size());
  for (Search* stray : strays) together.push_back(std::move(*stray));
  scan_.get([&] { return build_scan(objects_, {}); }).search(together);
  for (std::size_t i = 0; i < strays.size(); ++i) *strays[i] = std::move(together[i]);
}

}  // namespace partition

bool partition_serves(const Shapes& objects, const ShapeView& query) {
  if (objects.kind() == ShapeKind::flat && objects.points_per_shape() == 3) {
    return is_path(query.kind, query.size) || (query.kind == ShapeKind::flat && query.size == 2);
  }
  return objects.kind() == ShapeKind::simplex && objects.points_per_shape() <= 4 &&
         is_path(query.kind, query.size);
}

std::unique_ptr<SearchEngine> build_partition(const Shapes& objects, const IndexOptions& options) {
  return std::make_unique<partition::PartitionEngine>(objects, options);
}

}  // namespace exact4::detail
