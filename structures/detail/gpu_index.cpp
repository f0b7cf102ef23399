#include <exact4/structures/detail/gpu_index.hpp>

#include <algorithm>
#include <chrono>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>
#include <exact4/predicates/detail/wedge.hpp>

namespace exact4::detail {
namespace {

/// A scan is cut until it has about this many threads.
constexpr std::size_t scanning_threads = std::size_t{1} << 21;

gpu::SearchJob::Aim aim_of(Goal goal) {
  if (goal == Goal::detect) return gpu::SearchJob::any;
  if (goal == Goal::count) return gpu::SearchJob::number;
  return goal == Goal::report ? gpu::SearchJob::all : gpu::SearchJob::first;
}

/// The zeros of a query that has no such filter decide nothing.
template <int Points>
void write_query_floats(const PairFilter& filter, float* row) {
  using Layout = gpu::Scan<Points>;
  if (filter.test != PairFilter::Test::transversal) return;
  row = std::copy_n(filter.against_facets.begin(), Layout::facet, row);
  for (int index = 0; index < 6 - Points; ++index)
    row = std::copy_n(filter.against_whole[index].begin(), Layout::whole, row);
}

/// Cuts the objects into slabs, and runs a thread for each slab and each group of queries.
template <class Kernel>
void launch_on_slabs(Kernel kernel, std::size_t queries, std::size_t objects) {
  const std::size_t groups = (queries - 1) / Kernel::group + 1;
  const std::size_t length = std::max<std::size_t>(objects * groups / scanning_threads, 256);
  kernel.slabs = {static_cast<gpu::Word>(queries), static_cast<gpu::Word>(objects), length};
  gpu::launch(kernel, groups * ((objects + length - 1) / length));
}

template <bool EndsEarly>
void walk(const gpu::SearchJob& job, const gpu::Tree& tree, std::size_t count) {
  if (const gpu::Box<float>* floats = tree.rounded())
    return gpu::launch(gpu::Walk<float, EndsEarly>{job, tree.view(), floats, tree.origin()}, count);
  const auto* const doubles = reinterpret_cast<const gpu::Box<double>*>(tree.view().boxes);
  gpu::launch(gpu::Walk<double, EndsEarly>{job, tree.view(), doubles, {}}, count);
}

}  // namespace

void GpuAnswers::hand_over(Search& search) const {
  const std::size_t query = search.query_id() - findings.first;
  if (!proved.empty()) search.accept_number(proved[query]);
  for (const std::uint32_t at : pairs[query]) {
    if (search.done()) return;
    const gpu::Found& found = findings.pairs[at];
    if (found.note == gpu::SearchJob::meets) {
      search.accept(found.object);
    } else {
      search.offer(found.object);
    }
  }
}

template <class Build>
auto GpuIndex::timed(const Build& build) const {
  const auto start = std::chrono::steady_clock::now();
  auto built = build();
  gpu::Driver::get().wait();
  build_seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return built;
}

GpuIndex::GpuIndex(const Shapes& objects, const IndexOptions& options)
    : objects_(objects),
      named_engine_(options.engine),
      threads_(options.threads),
      rows_(objects),
      last_engine_(options.engine) {
  array_ = timed([&] {
    return rows_.stage(0, serves(objects, ShapeKind::simplex) ? objects.size() : 0, threads_);
  });
}

bool GpuIndex::serves(const Shapes& objects, ShapeKind queries) {
  return objects.kind() == ShapeKind::simplex &&
         (queries == ShapeKind::simplex || queries == ShapeKind::ray);
}

const gpu::Tree& GpuIndex::tree() const {
  return tree_.get([&] {
    return timed([&] {
      const gpu::Items items{array_.numbers, nullptr, array_.points};
      gpu::Tree built(objects_.size(), 4);
      built.order(items);
      built.fit(items, 0);
      built.round();
      return built;
    });
  });
}

template <int Points>
const GpuIndex::Features& GpuIndex::features() const {
  return features_.get([&] {
    return timed([&] {
      constexpr std::size_t width =
          sizeof(typename gpu::Scan<Points>::ObjectFloats) / sizeof(float);
      const FilterFrame frame = FilterFrame::fitted_to(objects_);
      std::vector<float> floats(width * objects_.size());
      run_batch({objects_.size(), 1024, threads_}, {}, [&](std::size_t first, std::size_t last) {
        for (std::size_t id = first; id < last; ++id)
          write_features(frame, view(objects_, id), &floats[width * id], 1);
      });
      return Features{frame, gpu::Buffer<float>(floats)};
    });
  });
}

// Shapes of R^3 or R^2 count the axes that they lack as points.
bool GpuIndex::has_float_filter(const gpu::Rows& queries) const {
  if (objects_.empty() || array_.points < 2 || array_.points > 4) return false;
  const int axes = FilterFrame::fitted_to(objects_).axes;
  return array_.points + static_cast<int>(queries.points()) == axes + 2;
}

// A leaf costs the tree about as much as this many pairs cost the scan.
Engine GpuIndex::choose(const gpu::Rows& queries, ShapeKind kind, Goal goal) const {
  constexpr std::size_t pairs_per_leaf = 32, some_queries = 16, some_objects = 256;
  if (named_engine_ != Engine::automatic) return named_engine_;
  if (goal == Goal::first_hit || goal == Goal::detect || !has_float_filter(queries))
    return Engine::bvh;
  std::size_t met = 0;
  for (std::size_t i = 0; i < some_queries; ++i) {
    const Shapes query = queries.fetch(i * queries.size() / some_queries, 1, kind);
    const gpu::Probe<double> probe(query.to_doubles().data(), static_cast<int>(queries.points()),
                                   kind == ShapeKind::ray);
    for (std::size_t j = 0; j < some_objects; ++j) {
      const ShapeView object = view(objects_, j * objects_.size() / some_objects);
      met += probe.meets(gpu::box_round(object.nearest, object.size)) ? 1 : 0;
    }
  }
  return met * pairs_per_leaf > some_queries * some_objects ? Engine::scan : Engine::bvh;
}

template <int Points>
void GpuIndex::scan(const gpu::SearchJob& job, const Shapes& queries, Scratch& scratch) const {
  using Kernel = gpu::Scan<Points>;
  constexpr std::size_t width = std::tuple_size_v<typename Kernel::QueryFloats>;
  const Features& known = features<Points>();
  std::vector<float> floats(width * queries.size());
  run_batch({queries.size(), 1024, threads_}, {}, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i)
      write_query_floats<Points>({known.frame, view(queries, i), Points}, &floats[width * i]);
  });
  const float* const rows = scratch.query_floats.assign(floats, threads_);
  launch_on_slabs(
      Kernel{job,
             {},
             reinterpret_cast<const typename Kernel::ObjectFloats*>(known.floats.data()),
             reinterpret_cast<const typename Kernel::QueryFloats*>(rows),
             unit_product_error},
      queries.size(), objects_.size());
}

void GpuIndex::search(gpu::Rows& queries, ShapeKind kind, Request request, Scratch& scratch,
                      const std::function<gpu::Count*(std::size_t, std::size_t)>& counts_for,
                      const gpu::Stream::Take& take) const {
  if (queries.size() == 0) return;
  const bool scans = (last_engine_ = choose(queries, kind, request.goal)) == Engine::scan;
  const int filtered_points = scans && has_float_filter(queries) ? array_.points : 0;
  const gpu::Tree* const boxes = scans ? nullptr : &tree();
  gpu::Stream::Job batch{queries.size(), std::max<std::size_t>(objects_.size(), 1),
                         sizeof(double) * (queries.width() + 1) + 1 +
                             (scans ? sizeof(gpu::ScanSegments::QueryFloats) : 0)};
  batch.first_part = std::min(batch.first_part, scratch.first_part);
  gpu::Stream& stream = scratch.stream;
  const auto sift = [&](const gpu::SearchJob& job, std::size_t first, std::size_t count) {
    if (!scans) return walk<false>(job, *boxes, count);
    const Shapes part = queries.fetch(first, count, kind);
    if (filtered_points == 2) return scan<2>(job, part, scratch);
    if (filtered_points == 3) return scan<3>(job, part, scratch);
    if (filtered_points == 4) return scan<4>(job, part, scratch);
    launch_on_slabs(gpu::ScanByBoxes{job, {}}, count, objects_.size());
  };
  const auto launch = [&](std::size_t first, std::size_t count) {
    gpu::SearchJob job{.objects = array_,
                       .queries = queries.stage(first, count, threads_),
                       .first_query = static_cast<gpu::Word>(first),
                       .aim = aim_of(request.goal),
                       .is_ray = kind == ShapeKind::ray,
                       .only_later = request.pairing != Pairing::all,
                       .only_improper = request.pairing == Pairing::later_objects_improper,
                       .proved = counts_for(first, count),
                       .outbox = stream.outbox()};
    gpu::Driver::get().zero(job.proved, count * sizeof(gpu::Count));
    if (!scans && (request.goal == Goal::detect || request.goal == Goal::first_hit))
      return walk<true>(job, *boxes, count);
    sift(job, first, count);
    std::span<const gpu::Found> pairs = stream.pass_on();
    job.outbox = stream.outbox();
    gpu::launch(gpu::JudgeInDoubles{job, pairs.data(), filtered_points > 0}, pairs.size());
    pairs = stream.pass_on();
    job.outbox = stream.outbox();
    gpu::launch(gpu::JudgeInIntegers{job, pairs.data()}, pairs.size());
  };
  stream.run(batch, launch, take);
}

void GpuIndex::run(const Shapes& queries, Request request, std::size_t first_part,
                   const std::function<bool(const GpuAnswers&)>& take) const {
  gpu::Rows rows(queries);
  Scratch scratch;
  scratch.first_part = first_part;
  gpu::Buffer<gpu::Count> proved;
  const auto counts_for = [&](std::size_t /*first*/, std::size_t count) {
    return proved.with_room(count);
  };
  search(rows, queries.kind(), request, scratch, counts_for, [&](const gpu::Findings& findings) {
    const bool has_numbers = request.goal == Goal::detect || request.goal == Goal::count;
    GpuAnswers answers{
        findings, gpu::download(proved.data(), has_numbers ? findings.count : 0), {}};
    answers.pairs.gather(findings.count, [&](const auto& add) {
      for (std::uint32_t at = 0; at < findings.pairs.size(); ++at)
        add(findings.pairs[at].query, at);
    });
    return take(answers);
  });
}

GpuMemory GpuIndex::count(const GpuShapes& queries, Goal goal, const Progress& progress,
                          Work& work) const {
  gpu::Rows rows(gpu::Rows::Place::gpu, queries.coordinates, queries.size, queries.points_per_shape,
                 4);
  Scratch scratch;
  gpu::Buffer<gpu::Count> counts(queries.size);
  const auto counts_for = [&](std::size_t first, std::size_t /*count*/) {
    return counts.data() + first;
  };
  search(rows, queries.kind, {goal}, scratch, counts_for, [&](gpu::Findings& findings) {
    const Shapes open(rows.points(), rows.gather(findings, scratch.stream), queries.kind);
    std::atomic<std::uint64_t> exact_fallbacks = 0;
    run_batch({open.size(), 256, threads_}, {}, [&](std::size_t first, std::size_t last) {
      std::uint64_t own = 0;
      for (std::size_t at = first; at < last; ++at) {
        gpu::Found& found = findings.pairs[at];
        found.note = meet(view(open, at), view(objects_, found.object), own) ? 1 : 0;
      }
      exact_fallbacks += own;
    });
    gpu::launch(gpu::AmendCounts{scratch.stream.replace_list(findings.pairs),
                                 counts.data() + findings.first},
                open.size());
    work += {findings.nodes_visited, findings.pair_tests, open.size(), exact_fallbacks};
    if (progress) progress(findings.first + findings.count, queries.size);
    return true;
  });
  gpu::Buffer<unsigned char> marks(goal == Goal::detect ? queries.size : 0);
  gpu::launch(gpu::MarkPositive{counts.data(), marks.data()}, marks.bytes());
  gpu::Driver::get().wait();
  return goal == Goal::detect ? std::move(marks).release() : std::move(counts).release();
}

void GpuIndex::add_to(Statistics& statistics) const {
  statistics.build_seconds += build_seconds_;
  statistics.index_bytes += rows_.bytes();
  if (const Features* known = features_.if_made()) statistics.index_bytes += known->floats.bytes();
  if (const gpu::Tree* built = tree_.if_made()) {
    statistics.index_bytes += built->bytes();
    statistics.objects_placed += objects_.size() * built->view().depth;
  }
}

}  // namespace exact4::detail
