#include <exact4/structures/detail/searcher.hpp>

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/structures/detail/gpu_index.hpp>
#include <exact4/structures/detail/load_together.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/parts/fans.hpp>
#include <exact4/structures/detail/triangle_pairs.hpp>

namespace exact4::detail {
namespace {

/// Lends out this thread's searches, whose buffers and big integers are worth keeping.
class BorrowedSearches {
 public:
  explicit BorrowedSearches(std::size_t count) : held_(std::move(spare())) {
    if (held_.size() < count) held_.resize(count);
    searches = std::span(held_).first(count);
  }
  BorrowedSearches(const BorrowedSearches&) = delete;
  BorrowedSearches& operator=(const BorrowedSearches&) = delete;
  // After a failed allocation, their integers may be broken.
  ~BorrowedSearches() {
    if (std::uncaught_exceptions() == 0) spare() = std::move(held_);
  }

  std::span<Search> searches;

 private:
  static std::vector<Search>& spare() {
    thread_local Scratch<std::vector<Search>> kept;
    return *kept;
  }

  std::vector<Search> held_;
};

constexpr std::size_t fewest_to_share_work = 256;

/// Tells a batch's stages as one count of queries, which never falls, and is full only at the end.
class RisingProgress {
 public:
  RisingProgress(const Progress& progress, std::size_t count) {
    if (!progress) return;
    answering_ = [this, &progress](std::size_t done, std::size_t total) {
      progress(shown_ = std::max(shown_, done), total);
    };
    preparing_ = [this, count](std::size_t done, std::size_t total) {
      answering_((count - 1) * done / total, count);
    };
  }
  RisingProgress(const RisingProgress&) = delete;
  RisingProgress& operator=(const RisingProgress&) = delete;

  /// Takes steps of any size.
  const Progress& for_preparing() const { return preparing_; }
  const Progress& for_answering() const { return answering_; }

 private:
  Progress preparing_;
  Progress answering_;
  std::size_t shown_ = 0;
};

/// For a stage that can be cancelled, but shows none of `count` steps as done.
Progress at_start(const Progress& progress, std::size_t count) {
  if (!progress) return {};
  return [&progress, count](std::size_t /*done*/, std::size_t /*total*/) { progress(0, count); };
}

/// Whether the pairs within fans are most of those whose boxes meet.
bool is_crowded_by_fans(const Shapes& triangles) {
  std::size_t pairs = 0;
  const Division division = find_fans(triangles);
  for (const Part& part : division.parts) {
    if (!part.hinge.empty()) pairs += part.ids.size() * part.ids.size() / 2;
  }
  return pairs > 16 * triangles.size();
}

/// So that each search finds most of what it reads in the cache.
std::vector<Id> near_ones_together(const Shapes& points, unsigned threads) {
  require_object_count(points.size());
  if (points.size() == 1) return {0};
  std::vector<AxisBox<double, 4>> boxes(points.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    std::copy_n(view(points, i).nearest, 4, boxes[i].low.begin());
    boxes[i].high = boxes[i].low;
  }
  std::vector<Id> order;
  with_threads(threads, [&] { order = tree_order<AxisBox<double, 4>>(boxes, 32); });
  return order;
}

}  // namespace

Searcher::Searcher(Shapes objects, const IndexOptions& options)
    : objects_(std::move(objects)),
      chooser_(objects_, options),
      gpu_options_{.engine = options.engine, .threads = options.threads, .device = options.device},
      bid_(objects_.size(), options) {
  if (options.device != Device::gpu) return;
  gpu();
  last_way_ = Way::gpu;
}

Searcher::~Searcher() = default;

void Searcher::record(const Chooser::Chosen& chosen, std::size_t count, const Work& work) const {
  chooser_.charge(chosen, count, work);
  record(Way::engine, work);
}

void Searcher::record(Way way, const Work& work) const {
  const std::lock_guard lock(work_mutex_);
  work_ += work;
  last_way_ = way;
}

const GpuIndex& Searcher::gpu() const {
  return *gpu_.get([&] { return std::make_unique<const GpuIndex>(objects_, gpu_options_); });
}

bool Searcher::is_for_gpu(ShapeKind queries) const {
  return gpu_options_.device == Device::gpu && GpuIndex::serves(objects_, queries);
}

bool Searcher::run_on_gpu(const Shapes& queries, Request request, const Progress& progress,
                          const Collect& collect, std::size_t first_part,
                          const std::function<bool(std::size_t)>& goes_on) const {
  std::atomic<bool> stopped = false;
  std::size_t done = 0;
  gpu().run(queries, request, first_part, [&](const GpuAnswers& answers) {
    const gpu::Findings& part = answers.findings;
    record(Way::gpu, {part.nodes_visited, part.pair_tests});
    run_batch({part.count, 1024, chooser_.threads(), 16}, {},
              [&](std::size_t first, std::size_t last) {
                BorrowedSearches borrowed(1);
                Search& search = borrowed.searches[0];
                Work work;
                for (std::size_t i = part.first + first; i < part.first + last; ++i) {
                  search.reset(objects_, view(queries, i), i, request);
                  answers.hand_over(search);
                  if (!collect(i, search)) stopped = true;
                  work += search.work;
                }
                record(Way::gpu, work);
              });
    done = stopped ? queries.size() : part.first + part.count;
    if (progress) progress(done, queries.size());
    return (!goes_on || goes_on(done)) && !stopped;
  });
  return done == queries.size();
}

bool Searcher::try_gpu(const Shapes& queries, Request request, const Progress& progress,
                       const Collect& collect, const Costs& costs, std::size_t& done) const {
  GpuBid::Race race(bid_, queries.size(), costs);
  if (!race.is_worth_it()) return false;
  try {
    const double built_before = gpu().build_seconds();
    race.start();
    return run_on_gpu(queries, request, progress, collect, race.first_part(), [&](std::size_t now) {
      done = now;
      if (race.is_ahead(done, gpu().build_seconds() - built_before)) return true;
      bid_.close();
      return false;
    });
  } catch (const DeviceError&) {
    bid_.close();
    return done == queries.size();
  }
}

GpuMemory Searcher::count_on_gpu(const GpuShapes& queries, Goal goal,
                                 const Progress& progress) const {
  if (!is_for_gpu(queries.kind)) {
    throw ArgumentError(
        "queries on the GPU must be simplices or rays, amid simplices whose index is there too");
  }
  require_point_count(queries.kind, queries.points_per_shape);
  const DefaultFloatMode mode;
  Work work;
  GpuMemory answers = gpu().count(queries, goal, progress, work);
  record(Way::gpu, work);
  return answers;
}

void Searcher::run(const ShapeView& query, Request request, const Collect& collect) const {
  if (is_for_gpu(query.kind)) return run({to_shape(query)}, request, {}, collect);
  const DefaultFloatMode mode;
  const PlacementScope counted(chooser_.placements());
  const Chooser::Chosen chosen = chooser_.engine_for(
      {1, [&](std::size_t /*index*/) { return query; }, request, /*is_single=*/true});
  BorrowedSearches borrowed(1);
  Search& search = borrowed.searches[0];
  search.reset(objects_, query, 0, request);
  chosen.engine->search({&search, 1});
  collect(0, search);
  record(chosen, 1, search.work);
}

void Searcher::run(const Shapes& queries, Request request, const Progress& progress,
                   const Collect& collect) const {
  const std::size_t count = queries.size();
  if (count == 0) return;
  const DefaultFloatMode mode;
  if (is_for_gpu(queries.kind())) return void(run_on_gpu(queries, request, progress, collect));
  const PlacementScope counted(chooser_.placements());
  RisingProgress rising(progress, count);
  Work shared_work;
  const WholeBatch whole{queries, request, rising.for_preparing(), shared_work};
  const bool is_large = count >= fewest_to_share_work;
  Chooser::Demand demand{count, [&](std::size_t index) { return view(queries, index); }, request,
                         /*is_single=*/false, is_large ? &whole : nullptr};
  std::size_t collected = 0;
  if (is_large && bid_.is_open(objects_, queries, request)) {
    demand.rival = [&](const Costs& costs) {
      return try_gpu(queries, request, rising.for_answering(), collect, costs, collected);
    };
  }
  const Chooser::Chosen chosen = chooser_.engine_for(demand);
  if (chosen.engine == nullptr) return;
  std::unique_ptr<SearchEngine> prepared;
  if (is_large && chosen.type->fits_queries)
    with_threads(chooser_.threads(), [&] { prepared = chosen.engine->prepare(whole); });
  const SearchEngine& engine = prepared ? *prepared : *chosen.engine;
  record(chosen, 0, shared_work);

  // When the objects are their own queries, neighbours can take turns and share what is in cache.
  const std::span<const Id> order =
      request.pairing == Pairing::all ? std::span<const Id>() : chosen.engine->spatial_order();
  const auto query_at = [&](std::size_t turn) { return order.empty() ? turn : order[turn]; };

  std::atomic<bool> stopped = false;
  const auto run_task = [&](std::size_t first, std::size_t last) {
    if (stopped.load(std::memory_order_relaxed)) return;
    BorrowedSearches borrowed(last - first);
    const std::span<Search> searches = borrowed.searches;
    if (!order.empty()) load_together(queries, order.subspan(first, last - first));
    for (std::size_t i = first; i < last; ++i)
      searches[i - first].reset(objects_, view(queries, query_at(i)), query_at(i), request);
    engine.search(searches);
    Work work;
    for (std::size_t i = first; i < last; ++i) {
      if (query_at(i) >= collected && !collect(query_at(i), searches[i - first])) stopped = true;
      work += searches[i - first].work;
    }
    record(chosen, last - first, work);
  };
  // Tasks are long enough for a scan to reuse each tile of objects, yet many enough to balance.
  run_batch({count, chosen.type->batch_size, chooser_.threads(), 16}, rising.for_answering(),
            run_task);
}

std::vector<std::optional<Nearest>> Searcher::nearest(const Shapes& points,
                                                      const Progress& progress) const {
  std::vector<std::optional<Nearest>> answers(points.size());
  if (objects_.empty() || points.empty()) return answers;
  const DefaultFloatMode mode;
  const NearestTree& tree = nearest_tree_.get([&] {
    const PlacementScope counted(chooser_.placements());
    std::optional<NearestTree> built;
    with_threads(chooser_.threads(), [&] { built.emplace(objects_); });
    return std::move(built.value());
  });
  // Amid solids, the boxes of many hold a point, and an engine is quicker to tell which does.
  if (tree.has_solids()) {
    run(points, {Goal::report}, at_start(progress, points.size()),
        [&](std::size_t i, Search& search) {
          if (search.count() > 0)
            answers[i] = {std::ranges::min(search.ids()), 0, to_point(view(points, i)[0])};
          return true;
        });
  }
  const std::vector<Id> order = near_ones_together(points, chooser_.threads());
  run_batch({points.size(), 256, chooser_.threads(), 16}, progress,
            [&](std::size_t first, std::size_t last) {
              Work work;
              for (const Id i : std::span(order).subspan(first, last - first)) {
                if (!answers[i]) answers[i] = tree.nearest(view(points, i)[0], work);
              }
              record(Way::boxes, work);
            });
  return answers;
}

std::optional<std::vector<std::pair<Id, Id>>> Searcher::pairs_directly(
    Request request, const Progress& progress) const {
  std::optional<std::vector<std::pair<Id, Id>>> pairs;
  if (gpu_options_.device == Device::gpu || chooser_.named_engine() != Engine::automatic ||
      !are_space_triangles(objects_))
    return pairs;
  if (request.pairing == Pairing::later_objects_improper && is_crowded_by_fans(objects_))
    return pairs;
  const PlacementScope counted(chooser_.placements());
  // An engine may yet have to start again.
  const Progress waiting = at_start(progress, objects_.size());
  Work work;
  with_threads(chooser_.threads(),
               [&] { pairs = triangle_pairs(objects_, request, waiting, work); });
  record(Way::boxes, work);
  if (pairs && progress) progress(objects_.size(), objects_.size());
  return pairs;
}

Statistics Searcher::statistics() const {
  Statistics statistics = chooser_.statistics();
  const std::lock_guard lock(work_mutex_);
  if (last_way_ == Way::boxes) statistics.engine = Engine::bvh;
  if (last_way_ == Way::gpu) {
    statistics.engine = gpu().engine();
    statistics.device = Device::gpu;
  }
  if (const auto* used = gpu_.if_made()) (*used)->add_to(statistics);
  if (const NearestTree* tree = nearest_tree_.if_made()) statistics.index_bytes += tree->bytes();
  statistics.nodes_visited = work_.nodes_visited;
  statistics.pair_tests = work_.filtered_pairs;
  statistics.exact_fallbacks = work_.exact_fallbacks;
  statistics.zero_set_queries = work_.zero_set_queries;
  statistics.scanned_queries = work_.scanned_queries;
  return statistics;
}

}  // namespace exact4::detail
