// The engine: it takes each Search through the structure, and reduces ray shooting to counting.
#include <exact4/structures/detail/multilevel/multilevel.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include <exact4/predicates/detail/boxes_miss.hpp>

namespace exact4::detail {
namespace multilevel {
namespace {

/// A first hit is chosen among at most this many proved hits. If a path has more, it is shortened.
constexpr std::size_t first_hit_quota = 48;
constexpr int most_first_hit_rounds = 12;

}  // namespace

/// Takes a Search through the structure.
class MultilevelEngine::SearchProbe final : public CrossingProbe {
 public:
  SearchProbe(const MultilevelEngine& engine, Search& search)
      : engine_(&engine), search_(&search), query_(search.query()) {
    takes_numbers = search.takes_numbers();
    wants_one = search.can_stop_early();
    is_done = search.done();
    if (search.wants_order()) quota_ = first_hit_quota;
    set_query(*engine.crossing_, query_);
  }

  void accept(std::span<const Id> ids) override {
    if (proved > quota_) {
      // Hits beyond the quota are only counted. Handing one over brings the horizon nearer.
      search_->accept(ids[ids.size() / 2]);
      takes_numbers = true;
      wants_one = false;
      return;
    }
    for (std::size_t i = 0; i < ids.size() && !search_->done(); ++i) search_->accept(ids[i]);
    is_done = search_->done();
  }

  void offer(Id id) override {
    if (proved > quota_ || id < search_->first_wanted()) return;
    if (!boxes_miss(query_, engine_->objects_[id])) search_->offer(id);
    is_done = search_->done();
  }

  void finish() {
    if (search_->takes_numbers()) search_->accept_number(proved);
    search_->work.nodes_visited += usage.nodes_visited;
    search_->work.filtered_pairs += usage.filtered_pairs;
  }

  /// In place of the paper's parametric search. The first hit of a path is that of any prefix that
  /// has a hit, so the search is over once a prefix has proved some hits and no more than the
  /// quota, or reaches the horizon. Otherwise the next prefix ends between the longest that proved
  /// none and the shortest that proved too many. The last round has no quota, and so always ends
  /// the search.
  void choose_next_prefix(bool is_last) {
    const bool was_crowded = proved > quota_;
    const double horizon = search_->horizon();
    if (is_done || (!was_crowded && (proved > 0 || horizon <= reach_))) {
      is_done = true;
      return;
    }
    if (was_crowded) {
      crowded_ = std::min(reach_, search_->query().kind == ShapeKind::ray ? horizon : 1);
      share_ = static_cast<double>(first_hit_quota) / 4 / static_cast<double>(proved);
    } else {
      empty_ = reach_;
      share_ = std::min(std::sqrt(share_), 0.5);
    }
    const double guess = is_last ? crowded_ : empty_ + (crowded_ - empty_) * share_;
    if (is_last) quota_ = ~std::size_t{0};
    shorten(std::max(std::min(guess, horizon), 0x1p-32));
    proved = 0;
    takes_numbers = false;
  }

 private:
  /// Makes the query the exact segment from t = 0 to t = reach, or the whole path if that is
  /// infinite.
  void shorten(double reach) {
    reach_ = reach;
    const ShapeView& path = search_->query();
    query_ = path;
    if (std::isfinite(reach)) {
      const int dimension = path.dimension;
      exact_.resize(2 * dimension);
      for (int axis = 0; axis < dimension; ++axis) {
        const Rational start = exact_[axis] = coordinate(path[0], axis);
        exact_[dimension + axis] = start + reach * (coordinate(path[1], axis) - start);
      }
      nearest_.resize(exact_.size());
      std::ranges::transform(exact_, nearest_.begin(), &Rational::to_double);
      query_ = {nearest_.data(), exact_.data(), 2, ShapeKind::simplex, dimension};
    }
    set_query(*engine_->crossing_, query_);
  }

  const MultilevelEngine* engine_;
  Search* search_;
  ShapeView query_;
  std::size_t quota_ = ~std::size_t{0};

  // For first hits, the t at which three prefixes end: the present one, the longest that proved no
  // hit, and the shortest that proved too many. The next ends `share_` of the way between those
  // two.
  double reach_ = HUGE_VAL;
  double empty_ = 0;
  double crowded_ = HUGE_VAL;
  double share_ = 0;
  std::vector<Rational> exact_;
  std::vector<double> nearest_;
};

MultilevelEngine::MultilevelEngine(const ShapeList& objects, std::span<const Id> ids,
                                   const ShapeList& typical_queries, const IndexOptions& options)
    : objects_(objects) {
  if (objects.size() == 0) return;
  const CrossingLevels& crossing = crossing_.emplace(objects, ids);
  const CrossingConditions conditions(crossing, objects, ids);
  const bool has_samples =
      typical_queries.size() > 0 && typical_queries[0].size == crossing.query_size;
  std::vector<CrossingProbe> probes(has_samples ? typical_queries.size() : 0);
  std::vector<Probe<float>*> samples;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    probes[i].set_query(crossing, typical_queries[i]);
    samples.push_back(&probes[i]);
  }
  structure_.emplace(conditions, samples, Budget::of(options));
}

void MultilevelEngine::run(std::span<SearchProbe> probes) const {
  std::vector<Probe<float>*> unfinished;
  for (SearchProbe& probe : probes) {
    if (!probe.is_done) unfinished.push_back(&probe);
  }
  structure_->search(unfinished);
}

void MultilevelEngine::find_first_hits(std::span<SearchProbe> probes) const {
  for (int round = 1; round <= most_first_hit_rounds; ++round) {
    for (SearchProbe& probe : probes) probe.choose_next_prefix(round == most_first_hit_rounds);
    if (std::ranges::all_of(probes, &SearchProbe::is_done)) return;
    run(probes);
  }
}

void MultilevelEngine::search(std::span<Search> searches) const {
  if (!structure_ || searches.empty()) return;
  std::vector<SearchProbe> probes;
  probes.reserve(searches.size());
  for (Search& search : searches) probes.emplace_back(*this, search);
  run(probes);
  if (searches[0].wants_order()) find_first_hits(probes);
  for (SearchProbe& probe : probes) probe.finish();
  const std::lock_guard lock(usage_mutex_);
  for (const SearchProbe& probe : probes) usage_ += probe.usage;
}

Usage MultilevelEngine::usage() const {
  const std::lock_guard lock(usage_mutex_);
  return usage_;
}

}  // namespace multilevel

bool multilevel_serves(const Shapes& objects, const ShapeView& query) {
  return objects.empty() || objects.points_per_shape() + query.size == 6;
}

std::unique_ptr<SearchEngine> build_multilevel(const Shapes& objects, const IndexOptions& options) {
  IndexOptions named = options;
  named.engine = Engine::multilevel;
  // If the engine was chosen by its cost, that forecast assumed a short build, so storage is
  // balanced against few queries.
  if (options.engine != Engine::multilevel)
    named.expected_queries = std::min<std::size_t>(options.expected_queries, 1000);
  return std::make_unique<multilevel::MultilevelEngine>(objects, std::span<const Id>(),
                                                        options.typical_queries, named);
}

}  // namespace exact4::detail
