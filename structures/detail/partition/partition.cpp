#include <exact4/structures/detail/partition/partition.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/generators.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/partition/multilevel_trial.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace partition {
namespace {

constexpr Box unit_box{{-1, -1, -1, -1}, {1, 1, 1, 1}};

/// The parts of a piece before, well within and after the unit box. Any may be empty.
std::array<Piece, 3> split_at_unit_box(const Piece& piece, const Path& path) {
  constexpr double reach = 1 - 0x1p-10;
  const auto [enter, leave] =
      path.within({{-reach, -reach, -reach, -reach}, {reach, reach, reach, reach}});
  const double from = std::max(enter, piece.from);
  const double to = std::min(leave, piece.to);
  if (!(from < to)) return {piece, {}, {}};
  return {
      {{piece.from, from, piece.runner}, {from, to, piece.runner}, {to, piece.to, piece.runner}}};
}

}  // namespace

PartitionEngine::PartitionEngine(const Shapes& objects, const IndexOptions& options,
                                 const std::optional<Plan>& given_plan)
    : objects_(objects), focus_(objects, options.typical_queries) {
  const Plan plan = given_plan ? *given_plan : make_plan(objects, focus_, options);
  if (objects.empty() || !asks_for_cuts(options)) {
    build_boxes(Profiles(objects, focus_.frame()), plan, options,
                static_cast<double>(options.max_bytes));
    return;
  }
  const bool are_flats = objects.kind() == ShapeKind::flat;
  setting_ = std::make_unique<Setting>(objects, focus_.frame(),
                                       are_flats ? unit_box : focus_.root(), options, plan);
  if (are_flats) {
    build_boxes(setting_->profiles, plan, options, static_cast<double>(setting_->spare_bytes) / 2);
    setting_->spare_bytes -= static_cast<std::int64_t>(boxes_->bytes());
  }
  curved_ = CurvedTree::build(*setting_);
  storage_ = curved_->storage();
}

void PartitionEngine::build_boxes(const Profiles& profiles, const Plan& plan,
                                  const IndexOptions& options, double cap) {
  Layout layout(profiles, focus_.root(), plan.stride);
  const Allowance budget(options.storage, layout.bytes(), cap);
  for (int depth = 0; depth < plan.depth; ++depth) {
    if (!layout.deepen(budget.bytes(), plan.leaf_size)) break;
  }
  storage_ = budget.storage_for(layout.bytes());
  const std::size_t delegated_size =
      plan.delegated_size
          ? *plan.delegated_size
          : choose_delegated_size(objects_, profiles, focus_, layout, options, plan.query_cost);
  boxes_ = std::make_unique<BoxTree>(objects_, profiles, std::move(layout), delegated_size);
}

std::size_t PartitionEngine::bytes() const {
  const auto* const scan = scan_.if_made();
  return (boxes_ ? boxes_->bytes() : 0) + (curved_ ? setting_->bytes() + curved_->bytes() : 0) +
         (scan != nullptr ? (*scan)->bytes() : 0);
}

std::uint64_t PartitionEngine::times_taken(Route route) const {
  return setting_ ? setting_->routes[static_cast<std::size_t>(route)].load() : 0;
}

void PartitionEngine::search_pieces(std::span<const Piece> pieces,
                                    std::span<Runner> runners) const {
  if (!curved_) return boxes_->search(pieces, runners);
  if (!boxes_) return curved_->search(pieces, runners);
  std::array<std::vector<Piece>, 3> stretches;
  for (const Piece& piece : pieces) {
    const std::array<Piece, 3> parts = split_at_unit_box(piece, runners[piece.runner].path());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].from < parts[i].to) stretches[i].push_back(parts[i]);
    }
  }
  boxes_->search(stretches[0], runners);
  curved_->search(stretches[1], runners);
  boxes_->search(stretches[2], runners);
}

void PartitionEngine::search(std::span<Search> searches) const {
  if (searches.empty()) return;
  std::vector<Runner> runners;
  std::vector<Piece> pieces;
  std::vector<Search*> strays;
  runners.reserve(searches.size());
  for (Search& search : searches) {
    const std::optional<Course> course = focus_.follow(search.query());
    if (!course) {
      ++search.work.scanned_queries;
      strays.push_back(&search);
    } else if (course->piece.from < course->piece.to) {
      pieces.push_back(
          {course->piece.from, course->piece.to, static_cast<std::uint32_t>(runners.size())});
      runners.emplace_back(objects_, focus_.frame(), search, course->path);
    }
  }
  if (searches[0].wants_order()) {
    for (const Piece& piece : pieces) search_pieces({&piece, 1}, runners);
  } else {
    search_pieces(pieces, runners);
  }
  for (Runner& runner : runners) runner.finish();
  if (!strays.empty()) scan(strays);
}

void PartitionEngine::scan(std::span<Search* const> strays) const {
  std::vector<Search> together;
  together.reserve(strays.size());
  for (Search* stray : strays) together.push_back(std::move(*stray));
  const auto build = [&] {
    std::unique_ptr<SearchEngine> built;
    with_threads(1, [&] { built = build_scan(objects_, {}); });
    return built;
  };
  scan_.get(build)->search(together);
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

Costs forecast_partition(const Shapes& objects, const IndexOptions& options) {
  const partition::Focus focus(sample(objects, 2048), options.typical_queries);
  const partition::Plan plan = partition::make_plan(objects, focus, options);
  return {plan.build_cost, plan.query_cost};
}

std::unique_ptr<SearchEngine> build_partition(const Shapes& objects, const IndexOptions& options) {
  return std::make_unique<partition::PartitionEngine>(objects, options);
}

}  // namespace exact4::detail
