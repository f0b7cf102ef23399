#include <exact4/structures/detail/engine_pool.hpp>

#include <algorithm>
#include <utility>

#include <exact4/structures/detail/estimates.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/parts/fans.hpp>
#include <exact4/structures/detail/parts/islands.hpp>

namespace exact4::detail {
namespace {

double ratio(std::size_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

/// The options for one island, given its share of the objects and the typical queries that reach
/// it.
IndexOptions share_of(const IndexOptions& options, double object_share, const Shapes& reaching) {
  const Shapes& all = options.typical_queries;
  if (all.empty()) return options;
  const double expected =
      static_cast<double>(options.expected_queries) * ratio(reaching.size(), all.size());
  return {.engine = options.engine,
          .threads = options.threads,
          .expected_queries =
              options.expected_queries == 0 ? 0 : 1 + static_cast<std::size_t>(expected),
          .typical_queries = reaching.empty() ? all.slice(0, 1) : reaching,
          .storage = options.storage,
          .max_bytes = static_cast<std::size_t>(
              std::min(static_cast<double>(options.max_bytes) * object_share, 0x1p63))};
}

}  // namespace

EnginePool::EnginePool(const Shapes& objects, const IndexOptions& options) : objects_(objects) {
  if (asks_for_cuts(options)) return;
  Division division = find_islands(objects);
  if (!division.parts.empty()) islands_ = std::make_unique<const Router>(std::move(division));
}

std::shared_ptr<const SearchEngine> EnginePool::find(Engine engine) const {
  const auto found = engines_.find(engine);
  return found != engines_.end() ? found->second : nullptr;
}

void EnginePool::build(const EngineType& type, const IndexOptions& options) {
  if (!islands_) {
    engines_.emplace(type.id, type.build(objects_, options));
    return;
  }
  const std::vector<Shapes> reaching = islands_->share_out(options.typical_queries);
  engines_.emplace(type.id, join_engines(*islands_, [&](std::size_t part) {
                     const Shapes& own = islands_->parts()[part].objects;
                     return type.build(own, share_of(options, ratio(own.size(), objects_.size()),
                                                     reaching[part]));
                   }));
}

const SearchEngine* EnginePool::fan_engine() {
  if (has_sought_fans_) return fan_engine_.get();
  Division division = find_fans(objects_);
  if (!division.parts.empty()) {
    division.refine_rest(find_islands(division.rest.objects));
    fans_ = std::make_unique<const Router>(std::move(division));
    fan_engine_ = join_engines(*fans_, [&](std::size_t position) {
      const Part& part = fans_->parts()[position];
      return part.hinge.empty() ? build_bvh(part.objects, {}) : build_fan_tree(part);
    });
  }
  has_sought_fans_ = true;
  return fan_engine_.get();
}

Costs EnginePool::estimate(const EngineType& type, IndexOptions options, const Shapes& queries,
                           Goal goal) const {
  if (!islands_) return detail::estimate(type, objects_, options, queries, goal);
  const std::span<const Part> parts = islands_->parts();
  const std::vector<Shapes> reaching = islands_->share_out(queries);
  const auto pairs = [&](std::size_t part) {
    return parts[part].ids.size() * reaching[part].size();
  };
  std::size_t busiest = 0;
  std::size_t all_pairs = 0;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    all_pairs += pairs(part);
    if (pairs(part) > pairs(busiest)) busiest = part;
  }
  if (all_pairs == 0) return {type.build_cost_per_object * static_cast<double>(objects_.size()), 0};

  const Shapes& own = parts[busiest].objects;
  const double share = ratio(own.size(), objects_.size());
  if (type.fits_queries)
    options = share_of(options, share, islands_->share_out(options.typical_queries)[busiest]);
  const Costs costs = detail::estimate(type, own, options, reaching[busiest], goal);
  const double visits = ratio(all_pairs, own.size() * queries.size());
  return {costs.build_cost / share, costs.query_cost * visits, costs.undecided_cost * visits};
}

std::size_t EnginePool::bytes() const {
  std::size_t total = islands_ ? islands_->bytes() : 0;
  for (const auto& [id, engine] : engines_) total += engine->bytes();
  return total + (fan_engine_ ? fans_->bytes() + fan_engine_->bytes() : 0);
}

}  // namespace exact4::detail
