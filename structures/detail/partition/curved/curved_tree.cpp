#include <exact4/structures/detail/partition/curved/curved_tree.hpp>

#include <algorithm>
#include <mutex>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/partition/multilevel_cell.hpp>

namespace exact4::detail::partition {
namespace {

// Adds the fitted cuts, and returns the storage to report. The depth is that planned for a k-d
// tree, but at least one round, since only the last cuts of a round have the degree that was asked
// for.
double fit_cuts(const CurvedContext& context, CurvedBuilder& builder, int levels_done,
                double least_bytes, double cap) {
  constexpr double first_leaf_size = 8;
  const StorageBudget budget(context.storage, least_bytes, cap);
  const int round = levels_in_round(context.degree, builder.variables());
  for (int level = 0; level < std::max(context.plan.depth - levels_done, round); ++level) {
    const double leaf_size =
        std::min(context.plan.leaf_size, level < round ? first_leaf_size : HUGE_VAL);
    if (!builder.deepen(context.degree, budget.bytes(), leaf_size)) break;
  }
  return budget.storage_for(builder.bytes());
}

/// Counts the searches that take a route.
class RouteCounter final : public Hierarchy {
 public:
  RouteCounter(CurvedContext& context, Route route, std::unique_ptr<Hierarchy> inner)
      : context_(context), route_(route), inner_(std::move(inner)) {}

  void search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const override {
    context_.count(route_);
    inner_->search(pieces, states);
  }
  std::size_t bytes() const override { return inner_->bytes(); }

 private:
  CurvedContext& context_;
  Route route_;
  std::unique_ptr<Hierarchy> inner_;
};

/// Tests each object of a borrowed list.
class Unindexed final : public Hierarchy {
 public:
  Unindexed(const PreparedObjects& prepared, std::span<const Id> ids)
      : prepared_(prepared), ids_(ids) {}

  void search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const override {
    for (const QueryPiece& piece : pieces) {
      QueryState& state = states[piece.query];
      for (std::size_t i = 0; i < ids_.size() && state.needs(piece); ++i) {
        ++state.search().work.filtered_pairs;
        if (prepared_.class_of(ids_[i]) == ObjectClass::thick) {
          state.offer_in_piece(ids_[i], piece);
        } else {
          state.offer_once(ids_[i]);
        }
      }
    }
  }
  std::size_t bytes() const override { return 0; }

 private:
  const PreparedObjects& prepared_;
  std::span<const Id> ids_;
};

/// Cuts a zero set by the signs of its derivatives. Cells that are no sheet are cut no further, and
/// their narrow objects are set aside for the fallback.
void cut_into_sheets(const Strata& strata, CurvedBuilder& builder, double cap) {
  for (const Cut& derivative : strata.derivatives) {
    if (!builder.split_by(derivative, cap)) return;
  }
  for (std::size_t index = builder.first_newest(); index < builder.nodes.size(); ++index) {
    std::vector<Sign> signs;
    for (const Condition& condition :
         std::span(builder.nodes[index].conditions).last(strata.derivatives.size())) {
      signs.push_back(condition.sign);
    }
    if (!strata.sheets.contains(signs)) builder.pass_on(index);
  }
}

}  // namespace

std::unique_ptr<CurvedTree> CurvedTree::build(CurvedContext& context) {
  std::vector<Id> ids(context.objects.size());
  std::iota(ids.begin(), ids.end(), 0);
  CurvedBuilder builder(context.prepared, context.root, {}, ids);
  const double least_bytes = builder.bytes();
  const auto cap = static_cast<double>(context.spare_bytes);
  for (const Cut& cut : context.given_cuts) {
    if (!builder.split_by(cut, cap)) throw CutsTooLarge();
  }
  const double storage =
      fit_cuts(context, builder, static_cast<int>(context.given_cuts.size()), least_bytes, cap);
  auto tree = std::make_unique<CurvedTree>(context, std::move(builder), nullptr, storage);
  context.spare_bytes -= static_cast<std::int64_t>(tree->bytes());
  return tree;
}

CurvedTree::CurvedTree(CurvedContext& context, CurvedBuilder builder, const Strata* strata,
                       double storage)
    : context_(context),
      strata_(strata),
      storage_(storage),
      packed_(context.prepared, builder.cells),
      nodes_(std::move(builder.nodes)),
      fitted_cuts_(std::move(builder.fitted_cuts)),
      zero_sets_(nodes_.size()) {}

std::unique_ptr<Hierarchy> CurvedTree::build_fallback(CurvedBuilder builder, Route route) const {
  std::vector<Id> ids = builder.cells[0].contents.narrow;
  ids.insert(ids.end(), builder.cells[0].contents.wide.begin(),
             builder.cells[0].contents.wide.end());
  std::unique_ptr<Hierarchy> inner;
  if (!ids.empty() && context_.objects.points_per_shape() == 4) {
    inner = std::make_unique<MultilevelCell>(context_.objects, context_.prepared, ids);
  } else {
    inner = std::make_unique<CurvedTree>(context_, std::move(builder), strata_, 1);
  }
  return std::make_unique<RouteCounter>(context_, route, std::move(inner));
}

std::unique_ptr<Hierarchy> CurvedTree::build_zero_set(const CurvedNode& node) const {
  const std::lock_guard lock(context_.spending);
  std::unique_ptr<Hierarchy> built;
  if (context_.spare_bytes > 0) with_threads(1, [&] { built = index_zero_set(node); });
  if (built && std::cmp_less_equal(built->bytes(), context_.spare_bytes)) {
    context_.spare_bytes -= static_cast<std::int64_t>(built->bytes());
    return built;
  }
  return std::make_unique<RouteCounter>(
      context_, Route::no_memory, std::make_unique<Unindexed>(context_.prepared, node.passed_on));
}

std::unique_ptr<Hierarchy> CurvedTree::index_zero_set(const CurvedNode& node) const {
  if (node.cut == nullptr)
    return build_fallback({context_.prepared, context_.root, node.conditions, node.passed_on},
                          Route::no_sheet);
  const Strata* strata = strata_ == nullptr ? &context_.strata_of(*node.cut) : nullptr;
  std::vector<Condition> conditions = node.conditions;
  conditions.push_back({node.cut, Sign::zero});
  CurvedBuilder builder(context_.prepared, context_.root, std::move(conditions), node.passed_on,
                        strata != nullptr ? strata->axis : 0);
  if (strata == nullptr) return build_fallback(std::move(builder), Route::two_zero_sets);
  if (strata->sheets.empty()) return build_fallback(std::move(builder), Route::no_sheet);

  // Half of the spare memory is left for the zero sets that are yet to come.
  const double cap = static_cast<double>(context_.spare_bytes) / 2;
  const double least_bytes = builder.bytes();
  const std::size_t level = node.conditions.size();
  cut_into_sheets(*strata, builder, cap);
  for (std::size_t later = level + 1; later < context_.given_cuts.size(); ++later)
    builder.split_by(context_.given_cuts[later], cap);
  const double storage = fit_cuts(context_, builder, static_cast<int>(level), least_bytes, cap);
  return std::make_unique<RouteCounter>(
      context_, node.cut->polynomial().degree() == 1 ? Route::hyperplane : Route::sheets,
      std::make_unique<CurvedTree>(context_, std::move(builder), strata, storage));
}

void CurvedTree::search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const {
  if (!pieces.empty()) visit(0, pieces, states);
}

void CurvedTree::visit(std::size_t index, std::span<const QueryPiece> pieces,
                       std::span<QueryState> states) const {
  packed_.search(index, pieces, states);
  const CurvedNode& node = nodes_[index];
  if (node.cut == nullptr) {
    if (!node.passed_on.empty()) visit_side(index, Sign::zero, pieces, states);
    return;
  }
  const auto is_this_cut = [&](const Cut& cut) { return &cut == node.cut; };
  if (strata_ != nullptr && std::ranges::none_of(strata_->derivatives, is_this_cut))
    context_.count(Route::second_cut);

  std::vector<SignedPiece> parts;
  for (const QueryPiece& piece : pieces) {
    QueryState& state = states[piece.query];
    if (!state.needs(piece)) continue;
    ++state.search().work.nodes_visited;
    node.cut->split(piece, state, parts);
  }
  if (states[0].search().wants_order()) {
    for (const SignedPiece& part : parts) {
      if (states[part.piece.query].needs(part.piece))
        visit_side(index, part.sign, {&part.piece, 1}, states);
    }
    return;
  }
  for (const Sign side : {Sign::negative, Sign::zero, Sign::positive}) {
    std::vector<QueryPiece> there;
    for (const SignedPiece& part : parts) {
      if (part.sign == side) there.push_back(part.piece);
    }
    if (!there.empty()) visit_side(index, side, there, states);
  }
}

void CurvedTree::visit_side(std::size_t index, Sign side, std::span<const QueryPiece> pieces,
                            std::span<QueryState> states) const {
  const CurvedNode& node = nodes_[index];
  if (side != Sign::zero)
    return visit(node.children + (side == Sign::positive ? 1 : 0), pieces, states);
  for (const QueryPiece& piece : pieces) states[piece.query].search().work.zero_set_queries = 1;
  zero_sets_[index].get([&] { return build_zero_set(node); })->search(pieces, states);
}

std::size_t CurvedTree::bytes() const {
  std::size_t total = packed_.bytes();
  for (const Cut& cut : fitted_cuts_) total += cut.bytes();
  for (const auto& zero_set : zero_sets_) {
    total += sizeof(zero_set);
    if (const auto* const built = zero_set.if_made()) total += (*built)->bytes();
  }
  for (const CurvedNode& node : nodes_) {
    total += sizeof(node) + node.conditions.size() * sizeof(Condition) +
             node.passed_on.size() * sizeof(Id);
  }
  return total;
}

int CurvedTree::highest_degree() const {
  int highest = 0;
  for (const CurvedNode& node : nodes_) {
    if (node.cut != nullptr) highest = std::max(highest, node.cut->polynomial().degree());
  }
  return highest;
}

}  // namespace exact4::detail::partition
