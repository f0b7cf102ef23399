#include <exact4/structures/detail/parts/joined_engine.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/axis_box.hpp>
#include <exact4/structures/detail/parts/islands.hpp>

namespace exact4::detail {
namespace {

class JoinedEngine final : public SearchEngine {
 public:
  JoinedEngine(const Router& router,
               const std::function<std::unique_ptr<SearchEngine>(std::size_t)>& build_part)
      : router_(router), engines_(router.parts().size()) {
    parallel_for(engines_.size(), 1, [&](std::size_t part, std::size_t /*last*/) {
      engines_[part] = build_part(part);
    });
    for (std::size_t part = 0; part < engines_.size(); ++part) {
      const std::vector<Id>& ids = router.parts()[part].ids;
      const std::span<const Id> own = engines_[part]->spatial_order();
      for (std::size_t at = 0; at < ids.size(); ++at)
        order_.push_back(ids[own.empty() ? at : own[at]]);
    }
  }

  void search(std::span<Search> searches) const override {
    if (searches.empty()) return;
    const bool in_order = searches[0].wants_order();
    std::vector<ShapeView> queries;
    queries.reserve(searches.size());
    for (const Search& search : searches) queries.push_back(search.query());
    const std::vector<std::vector<Id>> routes = router_.route(queries, in_order, searches[0].work);

    std::vector<Visit> visits;
    for (Id query = 0; query < routes.size(); ++query) {
      for (Id turn = 0; turn < routes[query].size(); ++turn)
        visits.push_back({in_order ? turn : 0, routes[query][turn], query});
    }
    std::ranges::sort(visits);
    std::vector<Id> visitors;
    for (std::size_t at = 0; at < visits.size(); ++at) {
      const auto [turn, part, query] = visits[at];
      if (!searches[query].done()) visitors.push_back(query);
      if (at + 1 < visits.size() && visits[at + 1].turn == turn && visits[at + 1].part == part)
        continue;
      if (!visitors.empty()) search_part(part, searches, visitors);
      visitors.clear();
    }
  }

  std::size_t bytes() const override {
    std::size_t total = order_.size() * sizeof(Id);
    for (const auto& engine : engines_) total += engine->bytes();
    return total;
  }

  double storage() const override {
    double most = 0;
    for (const auto& engine : engines_) most = std::max(most, engine->storage());
    return most;
  }

  std::span<const Id> spatial_order() const override { return order_; }

 private:
  struct Visit {
    Id turn;
    Id part;
    Id query;

    friend auto operator<=>(const Visit&, const Visit&) = default;
  };

  /// An engine takes searches that lie together, so the visitors, which ascend, move up to the
  /// first of them and then back.
  void search_part(Id part, std::span<Search> searches, std::span<const Id> visitors) const {
    const std::span<Search> together = searches.subspan(visitors[0], visitors.size());
    const auto change_places = [&](std::size_t i) {
      if (&together[i] != &searches[visitors[i]]) std::swap(together[i], searches[visitors[i]]);
    };
    for (std::size_t i = 0; i < together.size(); ++i) change_places(i);
    const Part& own = router_.parts()[part];
    for (Search& search : together) search.confine_to(own.objects, own.ids);
    engines_[part]->search(together);
    for (std::size_t i = together.size(); i-- > 0;) change_places(i);
  }

  const Router& router_;
  std::vector<std::unique_ptr<SearchEngine>> engines_;
  std::vector<Id> order_;
};

/// Rounding keeps order, so one step outward from the nearest doubles holds every rational.
Shapes diagonals_of(std::span<const Part> parts) {
  std::vector<double> ends;
  for (const Part& part : parts) {
    NearestBox extent;
    for (std::size_t id = 0; id < part.objects.size(); ++id) extent.add(view(part.objects, id));
    for (const double low : extent.low) ends.push_back(std::nextafter(low, -HUGE_VAL));
    for (const double high : extent.high) ends.push_back(std::nextafter(high, HUGE_VAL));
  }
  return {2, std::move(ends)};
}

}  // namespace

Router::Router(Division division)
    : parts_(std::move(division.parts)), diagonals_(diagonals_of(parts_)) {
  if (!division.rest.ids.empty()) parts_.push_back(std::move(division.rest));
  Division outer = find_islands(diagonals_);
  if (outer.parts.empty()) {
    tree_ = build_bvh(diagonals_, {});
    return;
  }
  islands_of_parts_ = std::make_unique<const Router>(std::move(outer));
  tree_ = join_engines(*islands_of_parts_, [&](std::size_t part) {
    return build_bvh(islands_of_parts_->parts()[part].objects, {});
  });
}

Router::~Router() = default;

std::vector<std::vector<Id>> Router::route(std::span<const ShapeView> queries, bool in_order,
                                           Work& work) const {
  std::vector<Search> searches(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i)
    searches[i].reset(diagonals_, queries[i], i, {.goal = Goal::report, .by_boxes = true});
  tree_->search(searches);
  std::vector<std::vector<Id>> routes(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    work += searches[i].work;
    routes[i] = searches[i].take_ids();
    const auto distance = [&](Id part) {
      double most = 0;
      for (int axis = 0; axis < 4; ++axis)
        most = std::max(most,
                        std::abs(view(diagonals_, part).nearest[axis] - queries[i].nearest[axis]));
      return std::pair(most, part);
    };
    if (in_order) std::ranges::sort(routes[i], {}, distance);
    if (parts_.size() > diagonals_.size()) routes[i].push_back(static_cast<Id>(diagonals_.size()));
  }
  return routes;
}

std::vector<Shapes> Router::share_out(const Shapes& queries) const {
  std::vector<ShapeView> views(queries.size());
  for (std::size_t i = 0; i < views.size(); ++i) views[i] = view(queries, i);
  Work work;
  const std::vector<std::vector<Id>> routes = route(views, false, work);
  std::vector<Shapes> shares(parts_.size());
  for (std::size_t i = 0; i < views.size(); ++i) {
    for (const Id part : routes[i]) append(shares[part], views[i]);
  }
  return shares;
}

std::size_t Router::bytes() const {
  std::size_t total = diagonals_.to_doubles().size_bytes() + tree_->bytes();
  for (const Part& part : parts_) total += part.bytes();
  return total + (islands_of_parts_ ? islands_of_parts_->bytes() : 0);
}

std::unique_ptr<SearchEngine> join_engines(
    const Router& router,
    const std::function<std::unique_ptr<SearchEngine>(std::size_t)>& build_part) {
  return std::make_unique<JoinedEngine>(router, build_part);
}

}  // namespace exact4::detail
