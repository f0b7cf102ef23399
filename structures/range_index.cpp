#include <exact4/structures/range_index.hpp>

#include <algorithm>
#include <deque>
#include <optional>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/batches.hpp>
#include <exact4/structures/detail/multilevel/structure.hpp>
#include <exact4/structures/detail/point_set_access.hpp>
#include <exact4/structures/detail/range/instance.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4 {
namespace {

using detail::Family;
using detail::Goal;
using detail::RangeProbe;
using detail::ShapeList;
using Structure = detail::multilevel::Structure<double>;

/// Cells of point space are often cheap, so enclosure can use many samples.
constexpr std::size_t most_sampled_points = 1 << 15;

void require_coordinates(std::size_t variables, const PointSet& points) {
  if (points.dimension() == 0 || variables <= points.dimension()) return;
  throw ArgumentError("a range has " + std::to_string(variables) +
                      " variables, but the points have " + std::to_string(points.dimension()) +
                      " coordinates");
}

std::size_t variable_count(std::span<const Range> ranges) {
  std::size_t count = 0;
  for (const Range& range : ranges) count = std::max(count, range.variable_count());
  return count;
}

Family family_of(std::span<const Range> ranges, std::span<const Id> ids) {
  std::vector<const Range*> members;
  for (const Id id : ids) members.push_back(&ranges[id]);
  return Family(members);
}

std::vector<detail::multilevel::Probe<double>*> pointers_to(std::span<RangeProbe> probes) {
  std::vector<detail::multilevel::Probe<double>*> pointers;
  for (RangeProbe& probe : probes) {
    if (!probe.is_done) pointers.push_back(&probe);
  }
  return pointers;
}

/// State::search(queries, first, probes) takes the probes for the queries from `first` on to their
/// end.
template <class State, class Queries, class Answer>
std::vector<Answer> ask(const State& state, const Queries& queries, Goal goal,
                        const Progress& progress, Answer (*answer)(RangeProbe&)) {
  state.check(queries);
  std::vector<Answer> answers(queries.size());
  state.batches.run(queries.size(), progress, [&](std::size_t first, std::size_t last) {
    std::vector<RangeProbe> probes(last - first);
    for (RangeProbe& probe : probes) probe.set_goal(goal);
    state.search(queries, first, probes);
    detail::Work work;
    for (RangeProbe& probe : probes) {
      answers[first++] = answer(probe);
      work += probe.work();
    }
    return work;
  });
  return answers;
}

std::size_t number(RangeProbe& probe) { return probe.proved; }
std::vector<Id> list(RangeProbe& probe) { return probe.take_ids(); }

}  // namespace

struct [[gnu::visibility("hidden")]] RangeIndex::State {
  State(PointSet given, std::span<const Range> typical, const IndexOptions& options)
      : points(std::move(given)), batches(options, points.size(), typical.size()) {
    check(typical);
    if (points.empty()) return;
    batches.build([&](Statistics& statistics) {
      std::vector<RangeProbe> probes;
      std::vector<Range> sampled;
      for (const std::size_t id :
           detail::sample_positions(typical.size(), detail::typical_query_count)) {
        sampled.push_back(typical[id]);
      }
      // The cells are for the commonest family.
      if (const auto groups = detail::group_by_family(sampled); !groups.empty()) {
        const auto& largest = *std::ranges::max_element(groups, {}, &std::vector<Id>::size);
        usual = family_of(sampled, largest);
        for (const Id id : largest) probes.emplace_back().set_range(sampled[id], list(), &*usual);
      }
      structure.emplace(detail::RangeConditions(list(), usual ? &*usual : nullptr),
                        pointers_to(probes), detail::multilevel::Budget::of(batches.options()));
      statistics.index_bytes = structure->bytes();
      statistics.storage = structure->storage();
    });
  }

  ShapeList list() const { return detail::PointSetAccess::as_shapes(points); }
  void check(std::span<const Range> ranges) const {
    require_coordinates(variable_count(ranges), points);
  }

  void search(std::span<const Range> ranges, std::size_t first, std::span<RangeProbe> probes)
      const {
    if (!structure) return;
    for (RangeProbe& probe : probes)
      probe.set_range(ranges[first++], list(), usual ? &*usual : nullptr);
    structure->search(pointers_to(probes));
  }

  PointSet points;
  detail::Batches batches;
  std::optional<Family> usual;
  std::optional<Structure> structure;
};

RangeIndex::RangeIndex(PointSet points, std::span<const Range> typical_queries,
                       const IndexOptions& options)
    : state_(std::make_shared<const State>(std::move(points), typical_queries, options)) {}

Statistics RangeIndex::statistics() const { return state_->batches.statistics(); }

std::vector<bool> RangeIndex::detect(std::span<const Range> ranges,
                                     const Progress& progress) const {
  return detail::are_positive(ask(*state_, ranges, Goal::detect, progress, number));
}

std::vector<std::size_t> RangeIndex::count(std::span<const Range> ranges,
                                           const Progress& progress) const {
  return ask(*state_, ranges, Goal::count, progress, number);
}

std::vector<std::vector<Id>> RangeIndex::report(std::span<const Range> ranges,
                                                const Progress& progress) const {
  return ask(*state_, ranges, Goal::report, progress, list);
}

/// One structure for each family of ranges.
struct [[gnu::visibility("hidden")]] EnclosureIndex::State {
  State(std::vector<Range> given, const PointSet& typical, const IndexOptions& options)
      : ranges(std::move(given)),
        variables(variable_count(ranges)),
        batches(options, ranges.size(), typical.size()) {
    check(typical);
    batches.build([&](Statistics& statistics) {
      for (const std::vector<Id>& members : detail::group_by_family(ranges)) {
        add_family(members, detail::PointSetAccess::as_shapes(typical));
        statistics.index_bytes += structures.back().bytes();
        statistics.storage = std::max(statistics.storage, structures.back().storage());
      }
    });
  }

  void add_family(std::span<const Id> members, const ShapeList& typical) {
    const Family& family = families.emplace_back(family_of(ranges, members));
    const std::size_t wanted = std::min(members.size() / 2, most_sampled_points);
    std::vector<RangeProbe> probes;
    for (const std::size_t id : detail::sample_positions(typical.size(), wanted)) {
      probes.emplace_back().set_point(typical[id], ranges, family);
    }
    auto budget = detail::multilevel::Budget::of(batches.options());
    budget.max_bytes = budget.max_bytes / ranges.size() * members.size();
    structures.emplace_back(detail::RangeConditions(ranges, members, family), pointers_to(probes),
                            budget);
  }

  void check(const PointSet& points) const { require_coordinates(variables, points); }

  void search(const PointSet& points, std::size_t first, std::span<RangeProbe> probes) const {
    const ShapeList queries = detail::PointSetAccess::as_shapes(points);
    for (std::size_t index = 0; index < families.size(); ++index) {
      for (std::size_t i = 0; i < probes.size(); ++i)
        probes[i].set_point(queries[first + i], ranges, families[index]);
      structures[index].search(pointers_to(probes));
    }
  }

  std::vector<Range> ranges;
  std::size_t variables;
  detail::Batches batches;
  std::deque<Family> families;
  std::deque<Structure> structures;
};

EnclosureIndex::EnclosureIndex(std::vector<Range> ranges, const PointSet& typical_queries,
                               const IndexOptions& options)
    : state_(std::make_shared<const State>(std::move(ranges), typical_queries, options)) {}

Statistics EnclosureIndex::statistics() const { return state_->batches.statistics(); }

std::vector<bool> EnclosureIndex::detect(const PointSet& points, const Progress& progress) const {
  return detail::are_positive(ask(*state_, points, Goal::detect, progress, number));
}

std::vector<std::size_t> EnclosureIndex::count(const PointSet& points,
                                               const Progress& progress) const {
  return ask(*state_, points, Goal::count, progress, number);
}

std::vector<std::vector<Id>> EnclosureIndex::report(const PointSet& points,
                                                    const Progress& progress) const {
  return ask(*state_, points, Goal::report, progress, list);
}

}  // namespace exact4
