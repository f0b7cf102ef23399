#include <exact4/collision/detail/bodies/candidates.hpp>

#include <algorithm>
#include <atomic>
#include <utility>

namespace exact4::detail {

Families::Families(std::vector<Id> heads)
    : heads_(std::move(heads)),
      has_strangers_(std::ranges::any_of(heads_, [](Id head) { return head != 0; })) {
  const std::size_t count = heads_.size();
  std::vector<Id> sizes(count);
  for (const Id head : heads_) ++sizes[head];
  const auto is_large = [&](Id head) { return sizes[head] > std::max<std::size_t>(8, count / 32); };
  order_.reserve(count);
  for (Id head = 0; head < count; ++head) {
    if (!is_large(head)) continue;
    for (Id id = head; id < count; ++id) {
      if (heads_[id] == head) order_.push_back(id);
    }
    ends_.push_back(order_.size());
  }
  for (Id id = 0; id < count; ++id) {
    if (!is_large(heads_[id])) order_.push_back(id);
  }
}

Candidates::Batch::Batch(const Timeline& timeline, std::span<const Id> objects,
                         std::span<const Id> queries, Window window, unsigned threads)
    : object_ids(objects),
      query_ids(queries),
      searcher(timeline.enclose(objects, window), {.engine = Engine::bvh, .threads = threads}),
      own_queries(timeline.enclose(queries, window)) {}

Candidates::Candidates(const Timeline& timeline, const Families& families, Window window,
                       unsigned threads) {
  const std::span<const Id> order = families.order();
  std::size_t start = 0;
  for (const std::size_t end : families.ends()) {
    std::span<const Id> fewer = order.subspan(start, end - start);
    std::span<const Id> more = order.subspan(end);
    if (fewer.size() > more.size()) std::swap(fewer, more);
    if (!fewer.empty()) batches_.emplace_back(timeline, fewer, more, window, threads);
    start = end;
  }
  if (order.size() - start > 1) {
    batches_.emplace_back(timeline, order.subspan(start), std::span<const Id>(), window, threads);
  }
}

double Candidates::estimate() const {
  double pairs = 0;
  for (const Batch& batch : batches_) {
    const Shapes& queries = batch.query_boxes();
    const std::size_t count = std::min(queries.size(), 64 + queries.size() / 64);
    Shapes sample;
    for (std::size_t k = 0; k < count; ++k) {
      append(sample, view(queries, k * queries.size() / count));
    }
    std::atomic<std::size_t> met = 0;
    batch.searcher.run(sample, {.goal = Goal::count, .by_boxes = true}, {},
                       [&](std::size_t /*query*/, Search& search) {
                         met += search.count() - (batch.is_within() ? 1 : 0);
                         return true;
                       });
    const double mean = static_cast<double>(met) / static_cast<double>(count);
    pairs += mean * static_cast<double>(queries.size()) / (batch.is_within() ? 2 : 1);
  }
  return pairs;
}

void Candidates::visit(const Visit& take, const std::function<void(double)>& progress) const {
  std::atomic<bool> is_stopped = false;
  for (std::size_t index = 0; index < batches_.size() && !is_stopped; ++index) {
    const Batch& batch = batches_[index];
    const Pairing pairing = batch.is_within() ? Pairing::later_objects : Pairing::all;
    const std::span<const Id> query_ids = batch.is_within() ? batch.object_ids : batch.query_ids;
    const Progress report = [&](std::size_t done, std::size_t total) {
      const double share = static_cast<double>(done) / static_cast<double>(total);
      progress((static_cast<double>(index) + share) / static_cast<double>(batches_.size()));
    };
    batch.searcher.run(batch.query_boxes(),
                       {.goal = Goal::report, .pairing = pairing, .by_boxes = true}, report,
                       [&](std::size_t query, Search& search) {
                         if (search.count() == 0) return true;
                         std::vector<Id> partners = search.take_ids();
                         for (Id& partner : partners) partner = batch.object_ids[partner];
                         if (!take(query_ids[query], partners)) is_stopped = true;
                         return !is_stopped;
                       });
  }
}

void Candidates::add_work_to(Statistics& statistics) const {
  std::size_t bytes = 0;
  for (const Batch& batch : batches_) {
    const Statistics own = batch.searcher.statistics();
    statistics.engine = own.engine;
    statistics.build_seconds += own.build_seconds;
    statistics.objects_placed += own.objects_placed;
    statistics.nodes_visited += own.nodes_visited;
    bytes += own.index_bytes;
  }
  statistics.index_bytes = std::max(statistics.index_bytes, bytes);
}

}  // namespace exact4::detail
