#include <exact4/structures/facet_index.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/structures/detail/batches.hpp>
#include <exact4/structures/detail/multilevel/multilevel.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/point_set_access.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4 {
namespace {

using detail::Goal;
using detail::Search;
using detail::ShapeList;
using detail::ShapeView;

/// The same shapes in R^4, with zeros for the axes that they lack.
Shapes embedded(const ShapeList& shapes) {
  Shapes wider;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    const ShapeView shape = shapes[id];
    std::array<double, 16> nearest{};
    std::array<Rational, 16> exact;
    bool has_exact = false;
    for (int i = 0; i < shape.size * shape.dimension; ++i) {
      const int place = i / shape.dimension * 4 + i % shape.dimension;
      nearest[place] = shape.nearest[i];
      if (shape.exact == nullptr) continue;
      exact[place] = shape.exact[i];
      has_exact |= !shape.exact[i].is_double();
    }
    append(wider,
           ShapeView{nearest.data(), has_exact ? exact.data() : nullptr, shape.size, shape.kind});
  }
  return wider;
}

/// Whether the simplices are so small beside the scene that boxes prune nearly all pairs.
bool are_small(const ShapeList& simplices) {
  const detail::DefaultFloatMode mode;
  const std::vector<std::size_t> ids = detail::sample_positions(simplices.size(), 256);
  double size = 0;
  double distance = 0;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const ShapeView one = simplices[ids[i]];
    const ShapeView other = simplices[ids[i * 101 % ids.size()]];
    for (int k = 0; k < one.size * one.dimension; ++k) {
      size += std::abs(one.nearest[k] - one.nearest[k % one.dimension]);
      distance += std::abs(one.nearest[k] - other.nearest[k]);
    }
  }
  return 32 * size < distance;
}

PointSet sampled(const Segments& segments) {
  PointSet points;
  for (const std::size_t id :
       detail::sample_positions(segments.points.size() / 2, detail::typical_query_count)) {
    points.push_back(segments.points[2 * id]);
    points.push_back(segments.points[2 * id + 1]);
  }
  return points;
}

}  // namespace

struct [[gnu::visibility("hidden")]] FacetIndex::State {
  State(PointSet given, const Segments& typical, const IndexOptions& options)
      : vertices(std::move(given)),
        simplices(detail::PointSetAccess::as_shapes(
            vertices, std::max<std::size_t>(vertices.dimension(), 1))),
        batches(options, simplices.size(), typical.points.size() / 2) {
    const std::size_t dimension = vertices.dimension();
    if (dimension == 1 || dimension > detail::max_dimension) {
      throw ArgumentError("the dimension must be from 2 to 6, not " + std::to_string(dimension));
    }
    if (simplices.size() * dimension != vertices.size())
      throw ArgumentError("the last simplex lacks a vertex");
    checked(typical);
    const PointSet ends = sampled(typical);
    const ShapeList samples = detail::PointSetAccess::as_shapes(ends, 2, typical.kind);

    const Engine named = detail::named_engine(options);
    const bool suits_boxes = named == Engine::bvh || (named == Engine::automatic &&
                                                      options.storage == 0 && are_small(simplices));
    if (dimension == 4 || (dimension < 4 && dimension != 0 && suits_boxes)) {
      IndexOptions wider = batches.options();
      wider.engine = dimension == 4 ? options.engine : Engine::bvh;
      wider.typical_queries = embedded(samples);
      in_4d.emplace(embedded(simplices), wider);
      return;
    }
    batches.build([&](Statistics& statistics) {
      engine.emplace(simplices, std::span<const Id>(), samples, batches.options());
      statistics.index_bytes = engine->bytes();
      statistics.storage = engine->storage();
    });
  }

  ShapeList checked(const Segments& queries) const {
    const std::size_t dimension = queries.points.dimension();
    if (dimension != 0 && vertices.dimension() != 0 && dimension != vertices.dimension()) {
      throw ArgumentError("segments of dimension " + std::to_string(dimension) +
                          " cannot meet simplices in dimension " +
                          std::to_string(vertices.dimension()));
    }
    if (queries.points.size() % 2 != 0) throw ArgumentError("the last segment lacks an end");
    if (queries.kind != ShapeKind::simplex && queries.kind != ShapeKind::ray &&
        queries.kind != ShapeKind::flat) {
      throw ArgumentError("a query is a segment, a ray or a line");
    }
    return detail::PointSetAccess::as_shapes(queries.points, 2, queries.kind);
  }

  template <class Answer, class Read>
  std::vector<Answer> ask(const Segments& segments, Goal goal, const Progress& progress, Read read)
      const {
    const ShapeList queries = checked(segments);
    std::vector<Answer> answers(queries.size());
    if (simplices.size() == 0) return answers;
    batches.run(queries.size(), progress, [&](std::size_t first, std::size_t last) {
      std::vector<Search> searches(last - first);
      for (std::size_t i = first; i < last; ++i)
        searches[i - first].reset(simplices, queries[i], i, {goal});
      engine->search(searches);
      detail::Work work;
      for (Search& search : searches) {
        answers[first++] = (search.*read)();
        work += search.work;
      }
      return work;
    });
    return answers;
  }

  Shapes widened(const Segments& queries) const { return embedded(checked(queries)); }

  PointSet vertices;
  ShapeList simplices;
  detail::Batches batches;
  // One of the two.
  std::optional<Index> in_4d;
  std::optional<detail::multilevel::MultilevelEngine> engine;
};

FacetIndex::FacetIndex(PointSet vertices, const Segments& typical_queries,
                       const IndexOptions& options)
    : state_(std::make_shared<const State>(std::move(vertices), typical_queries, options)) {}

Statistics FacetIndex::statistics() const {
  return state_->in_4d ? state_->in_4d->statistics() : state_->batches.statistics();
}

std::vector<bool> FacetIndex::detect(const Segments& queries, const Progress& progress) const {
  if (state_->in_4d) return state_->in_4d->detect(state_->widened(queries), progress);
  return detail::are_positive(
      state_->ask<std::size_t>(queries, Goal::detect, progress, &Search::count));
}

std::vector<std::size_t> FacetIndex::count(const Segments& queries,
                                           const Progress& progress) const {
  if (state_->in_4d) return state_->in_4d->count(state_->widened(queries), progress);
  return state_->ask<std::size_t>(queries, Goal::count, progress, &Search::count);
}

std::vector<std::vector<Id>> FacetIndex::report(const Segments& queries,
                                                const Progress& progress) const {
  if (state_->in_4d) return state_->in_4d->report(state_->widened(queries), progress);
  return state_->ask<std::vector<Id>>(queries, Goal::report, progress, &Search::take_ids);
}

std::vector<std::optional<Hit>> FacetIndex::first_hit(const Segments& paths,
                                                      const Progress& progress) const {
  detail::require_path(paths.kind, 2);
  if (state_->in_4d) return state_->in_4d->first_hit(state_->widened(paths), progress);
  return state_->ask<std::optional<Hit>>(paths, Goal::first_hit, progress, &Search::first_hit);
}

std::vector<std::vector<Contact>> FacetIndex::all_hits(const Segments& paths,
                                                       const Progress& progress) const {
  detail::require_path(paths.kind, 2);
  if (state_->in_4d) return state_->in_4d->all_hits(state_->widened(paths), progress);
  return state_->ask<std::vector<Contact>>(paths, Goal::report, progress, &Search::take_contacts);
}

}  // namespace exact4
