#include <exact4/structures/detail/partition/partition.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/generators.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/partition/change_sides.hpp>
#include <exact4/structures/detail/partition/columns/wide_count.hpp>
#include <exact4/structures/detail/partition/multilevel_trial.hpp>
#include <exact4/structures/detail/partition/residues/flat_sieve.hpp>
#include <exact4/structures/detail/partition/rounds/first_hits.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace partition {
namespace {

constexpr Box unit_box{{-1, -1, -1, -1}, {1, 1, 1, 1}};

/// The parts of a piece before, well within and after the unit box. Any may be empty.
std::array<QueryPiece, 3> split_at_unit_box(const QueryPiece& piece, const Path& path) {
  constexpr double reach = 1 - 0x1p-10;
  const auto [enter, leave] =
      path.within({{-reach, -reach, -reach, -reach}, {reach, reach, reach, reach}});
  const double from = std::max(enter, piece.from);
  const double to = std::min(leave, piece.to);
  if (!(from < to)) return {piece, {}, {}};
  return {{{piece.from, from, piece.query}, {from, to, piece.query}, {to, piece.to, piece.query}}};
}

/// For a batch that has counted the objects that are wide in the root. It adds any counts it has.
class CountedRoot final : public SearchEngine {
 public:
  CountedRoot(const PartitionEngine& engine, std::vector<std::int64_t> counts)
      : engine_(engine), counts_(std::move(counts)) {}

  void search(std::span<Search> searches) const override {
    for (Search& search : searches) {
      if (!counts_.empty()) search.accept_number(counts_[search.query_id()]);
    }
    engine_.search(searches, true);
  }
  std::size_t bytes() const override { return counts_.size() * sizeof(counts_[0]); }

 private:
  const PartitionEngine& engine_;
  std::vector<std::int64_t> counts_;
};

}  // namespace

PartitionEngine::PartitionEngine(const Shapes& objects, const IndexOptions& options,
                                 const std::optional<PartitionPlan>& given_plan)
    : objects_(objects), domain_(objects, options.typical_queries) {
  const PartitionPlan plan = given_plan ? *given_plan : make_plan(objects, domain_, options);
  plan_ = plan;
  if (objects.empty() || !asks_for_cuts(options)) {
    build_kd_tree(PreparedObjects(objects, domain_.frame()), plan, options,
                  static_cast<double>(options.max_bytes));
    return;
  }
  const bool are_flats = objects.kind() == ShapeKind::flat;
  context_ = std::make_unique<CurvedContext>(objects, domain_.frame(),
                                             are_flats ? unit_box : domain_.root(), options, plan);
  if (are_flats) {
    build_kd_tree(context_->prepared, plan, options,
                  static_cast<double>(context_->spare_bytes) / 2);
    context_->spare_bytes -= static_cast<std::int64_t>(kd_tree_->bytes());
  }
  curved_ = CurvedTree::build(*context_);
  storage_ = curved_->storage();
}

void PartitionEngine::build_kd_tree(const PreparedObjects& prepared, const PartitionPlan& plan,
                                    const IndexOptions& options, double cap) {
  KdBuilder builder(prepared, domain_.root(), plan.stride);
  const StorageBudget budget(options.storage, builder.bytes(), cap);
  for (int depth = 0; depth < plan.depth; ++depth) {
    if (!builder.deepen(budget.bytes(), plan.leaf_size)) break;
  }
  storage_ = budget.storage_for(builder.bytes());
  const std::size_t multilevel_size =
      plan.multilevel_size
          ? *plan.multilevel_size
          : choose_multilevel_size(objects_, prepared, domain_, builder, options, plan.query_cost);
  kd_tree_ = std::make_unique<KdTree>(objects_, prepared, std::move(builder), multilevel_size);
  if (options.storage == 0 || context_) return;
  columns_ =
      KeptColumns::build({objects_, domain_, kd_tree_->lists()}, options.typical_queries,
                         budget.bytes() - static_cast<double>(kd_tree_->bytes()),
                         plan.kept_columns ? HUGE_VAL : plan.root_wide_cost, plan.kept_columns);
}

std::size_t PartitionEngine::bytes() const {
  const auto* const scan = scan_.if_made();
  return (kd_tree_ ? kd_tree_->bytes() : 0) + (curved_ ? context_->bytes() + curved_->bytes() : 0) +
         (columns_ ? columns_->bytes() : 0) + (scan != nullptr ? (*scan)->bytes() : 0);
}

std::uint64_t PartitionEngine::times_taken(Route route) const {
  return context_ ? context_->routes[static_cast<std::size_t>(route)].load() : 0;
}

void PartitionEngine::search_pieces(std::span<const QueryPiece> pieces,
                                    std::span<QueryState> states) const {
  if (!curved_) return kd_tree_->search(pieces, states);
  if (!kd_tree_) return curved_->search(pieces, states);
  std::array<std::vector<QueryPiece>, 3> stretches;
  for (const QueryPiece& piece : pieces) {
    const std::array<QueryPiece, 3> parts = split_at_unit_box(piece, states[piece.query].path());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].from < parts[i].to) stretches[i].push_back(parts[i]);
    }
  }
  kd_tree_->search(stretches[0], states);
  curved_->search(stretches[1], states);
  kd_tree_->search(stretches[2], states);
}

void PartitionEngine::search(std::span<Search> searches, bool has_counted_root) const {
  if (searches.empty()) return;
  std::vector<QueryState> states;
  std::vector<QueryPiece> pieces;
  std::vector<Search*> strays;
  states.reserve(searches.size());
  const bool uses_columns =
      columns_ && !has_counted_root && searches[0].takes_numbers() && !searches[0].can_stop_early();
  for (Search& search : searches) {
    const std::optional<ClippedQuery> clipped = domain_.follow(search.query());
    if (!clipped) {
      ++search.work.scanned_queries;
      strays.push_back(&search);
    } else if (clipped->piece.from < clipped->piece.to) {
      pieces.push_back(
          {clipped->piece.from, clipped->piece.to, static_cast<std::uint32_t>(states.size())});
      states.emplace_back(objects_, domain_.frame(), search, clipped->path,
                          has_counted_root || uses_columns);
      if (uses_columns) columns_->count(pieces.back(), states.back());
    }
  }
  if (searches[0].wants_order()) {
    for (const QueryPiece& piece : pieces) search_pieces({&piece, 1}, states);
  } else {
    search_pieces(pieces, states);
  }
  for (QueryState& state : states) state.finish();
  if (!strays.empty()) scan(strays);
}

std::unique_ptr<SearchEngine> PartitionEngine::prepare(const WholeBatch& batch) const {
  if (curved_) return nullptr;
  const auto count = static_cast<double>(batch.queries.size());
  if (objects_.kind() == ShapeKind::flat)
    return sieve_flats(objects_, batch, *this, plan_.query_cost * count);
  if (batch.request.goal != Goal::count || batch.request.pairing != Pairing::all) return nullptr;
  return count_root(batch, (columns_ ? columns_->cost() : plan_.root_wide_cost) * count);
}

std::unique_ptr<SearchEngine> PartitionEngine::count_root(
    const WholeBatch& batch, double budget, const std::optional<ColumnPlan>& plan) const {
  auto counts =
      count_wide({objects_, domain_, kd_tree_->lists()}, batch, CountFor::queries, budget, plan);
  return counts ? std::make_unique<CountedRoot>(*this, std::move(*counts)) : nullptr;
}

std::unique_ptr<SearchEngine> PartitionEngine::tally_root(
    const WholeBatch& batch, double budget, std::vector<std::int64_t>& tallies,
    const std::optional<ColumnPlan>& plan) const {
  auto counts =
      count_wide({objects_, domain_, kd_tree_->lists()}, batch, CountFor::objects, budget, plan);
  if (!counts) return nullptr;
  tallies = std::move(*counts);
  return std::make_unique<CountedRoot>(*this, std::vector<std::int64_t>());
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

std::unique_ptr<SearchEngine> partition_batch(const Shapes& objects, const WholeBatch& batch,
                                              const IndexOptions& options, double budget) {
  // Finding out takes some milliseconds.
  constexpr double least_long_job = 2e7;
  const ShapeView query = view(batch.queries, 0);
  if (budget < least_long_job || objects.empty() || batch.request.pairing != Pairing::all ||
      batch.request.by_boxes || asks_for_cuts(options)) {
    return nullptr;
  }
  if (batch.request.goal == Goal::first_hit) {
    const bool are_tetrahedra =
        objects.kind() == ShapeKind::simplex && objects.points_per_shape() == 4;
    return are_tetrahedra ? partition::find_first_hits(objects, batch, budget) : nullptr;
  }
  if (partition_serves(objects, query) || !partition_serves(batch.queries, view(objects, 0)))
    return nullptr;
  return partition::change_sides(objects, batch, options, budget);
}

Costs forecast_partition(const Shapes& objects, const IndexOptions& options) {
  const partition::Domain domain(sample(objects, 2048), options.typical_queries);
  const partition::PartitionPlan plan = partition::make_plan(objects, domain, options);
  return {plan.build_cost, plan.query_cost};
}

std::unique_ptr<SearchEngine> build_partition(const Shapes& objects, const IndexOptions& options) {
  return std::make_unique<partition::PartitionEngine>(objects, options);
}

}  // namespace exact4::detail
