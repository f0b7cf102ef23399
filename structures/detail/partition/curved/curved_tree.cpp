#include <exact4/structures/detail/partition/curved/curved_tree.hpp>

#include <algorithm>
#include <mutex>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/partition/multilevel_cell.hpp>

namespace exact4::detail::partition {
namespace {

// The planned depth is that for boxes; but a degree shows only at the end of its first round.
double fit_cuts(const Setting& setting, CurvedLayout& layout, int levels_done, double least_bytes,
                double cap) {
  constexpr double first_leaf_size = 8;
  const Allowance budget(setting.storage, least_bytes, cap);
  const int round = levels_in_round(setting.degree, layout.variables());
  for (int level = 0; level < std::max(setting.plan.depth - levels_done, round); ++level) {
    const double leaf_size =
        std::min(setting.plan.leaf_size, level < round ? first_leaf_size : HUGE_VAL);
    if (!layout.deepen(setting.degree, budget.bytes(), leaf_size)) break;
  }
  return budget.storage_for(layout.bytes());
}

/// Counts the searches that take a route.
class Counted final : public Hierarchy {
 public:
  Counted(Setting& setting, Route route, std::unique_ptr<Hierarchy> inner)
      : setting_(setting), route_(route), inner_(std::move(inner)) {}

  void search(std::span<const Piece> pieces, std::span<Runner> runners) const override {
    setting_.count(route_);
    inner_->search(pieces, runners);
  }
  std::size_t bytes() const override { return inner_->bytes(); }

 private:
  Setting& setting_;
  Route route_;
  std::unique_ptr<Hierarchy> inner_;
};

/// Tests each object of a borrowed list.
class Unindexed final : public Hierarchy {
 public:
  Unindexed(const Profiles& profiles, std::span<const Id> ids) : profiles_(profiles), ids_(ids) {}

  void search(std::span<const Piece> pieces, std::span<Runner> runners) const override {
    for (const Piece& piece : pieces) {
      Runner& runner = runners[piece.runner];
      for (std::size_t i = 0; i < ids_.size() && runner.needs(piece); ++i) {
        ++runner.search().work.filtered_pairs;
        if (profiles_.build(ids_[i]) == Build::broad) {
          runner.settle(ids_[i], piece);
        } else {
          runner.propose(ids_[i]);
        }
      }
    }
  }
  std::size_t bytes() const override { return 0; }

 private:
  const Profiles& profiles_;
  std::span<const Id> ids_;
};

/// Cuts a zero set into its sheets, and leaves out what lies on none.
void cut_into_sheets(const Strata& strata, CurvedLayout& layout, double cap) {
  for (const Cut& derivative : strata.derivatives) {
    if (!layout.dictate(derivative, cap)) return;
  }
  for (std::size_t index = layout.first_newest(); index < layout.nodes.size(); ++index) {
    std::vector<Sign> signs;
    for (const Condition& condition :
         std::span(layout.nodes[index].conditions).last(strata.derivatives.size())) {
      signs.push_back(condition.sign);
    }
    if (!strata.sheets.contains(signs)) layout.pass_on(index);
  }
}

}  // namespace

std::unique_ptr<CurvedTree> CurvedTree::build(Setting& setting) {
  std::vector<Id> ids(setting.objects.size());
  std::iota(ids.begin(), ids.end(), 0);
  CurvedLayout layout(setting.profiles, setting.root, {}, ids);
  const double least_bytes = layout.bytes();
  const auto cap = static_cast<double>(setting.spare_bytes);
  for (const Cut& cut : setting.dictated) {
    if (!layout.dictate(cut, cap)) throw CutsTooLarge();
  }
  const double storage =
      fit_cuts(setting, layout, static_cast<int>(setting.dictated.size()), least_bytes, cap);
  auto tree = std::make_unique<CurvedTree>(setting, std::move(layout), nullptr, storage);
  setting.spare_bytes -= static_cast<std::int64_t>(tree->bytes());
  return tree;
}

CurvedTree::CurvedTree(Setting& setting, CurvedLayout layout, const Strata* strata, double storage)
    : setting_(setting),
      strata_(strata),
      storage_(storage),
      store_(setting.profiles, layout.cells),
      nodes_(std::move(layout.nodes)),
      fitted_cuts_(std::move(layout.fitted_cuts)),
      zero_sets_(nodes_.size()) {}

std::unique_ptr<Hierarchy> CurvedTree::hand_on(CurvedLayout layout, Route route) const {
  std::vector<Id> ids = layout.cells[0].contents.narrow;
  ids.insert(ids.end(), layout.cells[0].contents.wide.begin(), layout.cells[0].contents.wide.end());
  std::unique_ptr<Hierarchy> inner;
  if (!ids.empty() && setting_.objects.points_per_shape() == 4) {
    inner = std::make_unique<Delegate>(setting_.objects, setting_.profiles, ids);
  } else {
    inner = std::make_unique<CurvedTree>(setting_, std::move(layout), strata_, 1);
  }
  return std::make_unique<Counted>(setting_, route, std::move(inner));
}

std::unique_ptr<Hierarchy> CurvedTree::build_zero_set(const CurvedNode& node) const {
  const std::lock_guard lock(setting_.spending);
  std::unique_ptr<Hierarchy> built;
  if (setting_.spare_bytes > 0) with_threads(1, [&] { built = index_zero_set(node); });
  if (built && std::cmp_less_equal(built->bytes(), setting_.spare_bytes)) {
    setting_.spare_bytes -= static_cast<std::int64_t>(built->bytes());
    return built;
  }
  return std::make_unique<Counted>(setting_, Route::no_memory,
                                   std::make_unique<Unindexed>(setting_.profiles, node.passed_on));
}

std::unique_ptr<Hierarchy> CurvedTree::index_zero_set(const CurvedNode& node) const {
  if (node.cut == nullptr)
    return hand_on({setting_.profiles, setting_.root, node.conditions, node.passed_on},
                   Route::no_sheet);
  const Strata* strata = strata_ == nullptr ? &setting_.strata_of(*node.cut) : nullptr;
  std::vector<Condition> conditions = node.conditions;
  conditions.push_back({node.cut, Sign::zero});
  CurvedLayout layout(setting_.profiles, setting_.root, std::move(conditions), node.passed_on,
                      strata != nullptr ? strata->axis : 0);
  if (strata == nullptr) return hand_on(std::move(layout), Route::two_zero_sets);
  if (strata->sheets.empty()) return hand_on(std::move(layout), Route::no_sheet);

  // Half of the spare memory is left for the zero sets that are yet to come.
  const double cap = static_cast<double>(setting_.spare_bytes) / 2;
  const double least_bytes = layout.bytes();
  const std::size_t level = node.conditions.size();
  cut_into_sheets(*strata, layout, cap);
  for (std::size_t later = level + 1; later < setting_.dictated.size(); ++later)
    layout.dictate(setting_.dictated[later], cap);
  const double storage = fit_cuts(setting_, layout, static_cast<int>(level), least_bytes, cap);
  return std::make_unique<Counted>(
      setting_, node.cut->polynomial().degree() == 1 ? Route::hyperplane : Route::sheets,
      std::make_unique<CurvedTree>(setting_, std::move(layout), strata, storage));
}

void CurvedTree::search(std::span<const Piece> pieces, std::span<Runner> runners) const {
  if (!pieces.empty()) visit(0, pieces, runners);
}

void CurvedTree::visit(std::size_t index, std::span<const Piece> pieces,
                       std::span<Runner> runners) const {
  store_.search(index, pieces, runners);
  const CurvedNode& node = nodes_[index];
  if (node.cut == nullptr) {
    if (!node.passed_on.empty()) visit_side(index, Sign::zero, pieces, runners);
    return;
  }
  const auto is_this_cut = [&](const Cut& cut) { return &cut == node.cut; };
  if (strata_ != nullptr && std::ranges::none_of(strata_->derivatives, is_this_cut))
    setting_.count(Route::second_cut);

  std::vector<Part> parts;
  for (const Piece& piece : pieces) {
    Runner& runner = runners[piece.runner];
    if (!runner.needs(piece)) continue;
    ++runner.search().work.nodes_visited;
    node.cut->split(piece, runner, parts);
  }
  if (runners[0].search().wants_order()) {
    for (const Part& part : parts) {
      if (runners[part.piece.runner].needs(part.piece))
        visit_side(index, part.sign, {&part.piece, 1}, runners);
    }
    return;
  }
  for (const Sign side : {Sign::negative, Sign::zero, Sign::positive}) {
    std::vector<Piece> there;
    for (const Part& part : parts) {
      if (part.sign == side) there.push_back(part.piece);
    }
    if (!there.empty()) visit_side(index, side, there, runners);
  }
}

void CurvedTree::visit_side(std::size_t index, Sign side, std::span<const Piece> pieces,
                            std::span<Runner> runners) const {
  const CurvedNode& node = nodes_[index];
  if (side != Sign::zero)
    return visit(node.children + (side == Sign::positive ? 1 : 0), pieces, runners);
  for (const Piece& piece : pieces) runners[piece.runner].search().work.zero_set_queries = 1;
  zero_sets_[index].get([&] { return build_zero_set(node); })->search(pieces, runners);
}

std::size_t CurvedTree::bytes() const {
  std::size_t total = store_.bytes();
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
