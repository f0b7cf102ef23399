#include <exact4/collision/detail/meshes/gpu_forest.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/flat_lists.hpp>

namespace exact4::detail {
namespace {

std::span<const Id> corners_of(const SceneParts& parts, std::size_t tree) {
  return parts[tree / 3].lists[tree % 3];
}

}  // namespace

GpuForest::GpuForest(const SceneParts& parts) : parts_(parts) {
  require_device(Device::gpu);
  for (std::size_t tree = 0; tree < trees_.size(); ++tree) {
    corners_[tree].assign(corners_of(parts, tree));
    trees_[tree] = {corners_of(parts, tree).size() / (tree % 3 + 1), path_size};
  }
}

gpu::Items GpuForest::items(std::size_t tree) const {
  return {paths_.data(), corners_[tree].data(), static_cast<int>(tree % 3 + 1)};
}

void GpuForest::order(const Paths& paths, bool by_motion) {
  paths_.assign(paths.numbers());
  for (std::size_t tree = 0; tree < trees_.size(); ++tree)
    trees_[tree].order(items(tree), by_motion ? 1 : 2);
  for (const std::size_t tree : {0, 3}) trees_[tree].fit(items(tree), gpu::box_margin);
  least_spread_ = spread();
}

void GpuForest::fit(const Paths& paths) {
  paths_.assign(paths.numbers());
  for (std::size_t tree = 0; tree < trees_.size(); ++tree)
    trees_[tree].fit(items(tree), gpu::box_margin);
}

// The vertices' trees stand for all.
double GpuForest::spread() { return trees_[0].spread(2) + trees_[3].spread(2); }

bool GpuForest::is_stale() {
  const double now = spread();
  least_spread_ = std::min(least_spread_, now);
  return now > 1.5 * least_spread_;
}

Candidate GpuForest::candidate_of(const TreePair& trees, const gpu::Found& found) const {
  const auto ids_of = [&](std::size_t tree, std::size_t position) {
    return corners_of(parts_, tree).subspan(position * (tree % 3 + 1), tree % 3 + 1);
  };
  std::span<const Id> query = ids_of(trees.queries, found.query);
  std::span<const Id> target = ids_of(trees.targets, found.object);
  if (trees.pass == Pass::piercing) return {query[0], query[1], target[0], target[1], target[2]};
  if (trees.pass != Pass::edges) return {query[0], target[0], target[1], target.back()};
  if (target[0] < query[0]) std::swap(query, target);
  return {query[0], query[1], target[0], target[1]};
}

// In rounds that grow, so that an early contact spares the processor most of the list.
void GpuForest::hand_over(const Search& search, const TreePair& trees,
                          const gpu::Findings& findings, std::span<const double> times) const {
  const std::vector<gpu::Found>& pairs = findings.pairs;
  FlatLists by_tick;
  by_tick.gather(gpu::ticks, [&](const auto& add) {
    for (std::uint32_t at = 0; at < pairs.size(); ++at) add(pairs[at].note, at);
  });
  for (std::size_t tick = 0; tick < gpu::ticks && search.is_in_order; ++tick) {
    std::ranges::sort(by_tick[tick], {}, [&](std::uint32_t at) {
      return std::pair(pairs[at].query, pairs[at].object);
    });
  }
  const auto matters = [&](std::size_t turn) {
    return pairs[by_tick.values[turn]].note <= search.limit() * gpu::ticks;
  };
  for (std::size_t start = 0, length = 16 * most_candidates; start < pairs.size() && matters(start);
       start += length, length *= 8) {
    const auto run = [&](std::size_t first, std::size_t last) {
      std::array<Candidate, most_candidates> candidates;
      std::array<double, most_candidates> own_times;
      std::size_t count = 0;
      for (std::size_t turn = start + first; turn < start + last && matters(turn); ++turn) {
        const std::uint32_t at = by_tick.values[turn];
        own_times[count] = times.empty() ? 0 : times[at];
        candidates[count++] = candidate_of(trees, pairs[at]);
      }
      if (count > 0) search.visit(trees.pass, {candidates.data(), count}, own_times.data());
    };
    run_batch({std::min(length, pairs.size() - start), most_candidates, search.threads, 2}, {},
              run);
  }
}

MotionWork GpuForest::sift(const Search& search, const TreePair& trees, std::size_t first,
                           std::size_t count, gpu::Stream& stream) const {
  MotionWork work;
  const double limit = search.limit();
  if (limit < 0) return work;
  const bool is_piercing = trees.pass == Pass::piercing;
  const auto job = [&] {
    return gpu::MotionJob{items(trees.queries), items(trees.targets),
                          is_piercing ? 0 : search.reach, is_piercing ? 0 : limit, stream.outbox()};
  };
  const gpu::TreeView& queries = trees_[trees.queries].view();
  const gpu::TreeView& targets = trees_[trees.targets].view();
  std::span<const gpu::Found> pairs;
  for (int height = targets.top() - 2; height >= 0; height -= 2, count = pairs.size()) {
    gpu::launch(gpu::DescendMotion{job(), queries, targets, height, pairs.data(), first},
                4 * count);
    work.nodes_visited += 4 * count;
    pairs = stream.pass_on();
  }
  work.pair_tests = pairs.size();
  if (is_piercing) {
    gpu::launch(gpu::ClearPiercing{job(), pairs.data()}, pairs.size());
    return work;
  }
  gpu::launch(gpu::ClearMotion{job(), pairs.data(), true}, pairs.size());
  pairs = stream.pass_on();
  gpu::launch(gpu::ClearMotion{job(), pairs.data(), false}, pairs.size());
  return work;
}

MotionWork GpuForest::search(const Search& search, const Progress& progress) const {
  const auto swap_scratch = [&](Scratch scratch) {
    const std::lock_guard lock(spare_mutex_);
    return std::exchange(spare_, std::move(scratch));
  };
  Scratch scratch = swap_scratch({});
  gpu::Stream& stream = scratch.stream;
  const std::vector<TreePair> walks = tree_pairs(search.passes, parts_);
  std::size_t total = 0;
  for (const TreePair& trees : walks) total += trees_[trees.queries].view().count;

  MotionWork work;
  std::size_t done = 0;
  for (const TreePair& trees : walks) {
    MotionWork sifted;
    const auto launch = [&](std::size_t first, std::size_t count) {
      sifted = sift(search, trees, first, count, stream);
    };
    const gpu::Stream::Job job{trees_[trees.queries].view().count,
                               trees_[trees.targets].view().count};
    stream.run(job, launch, [&](gpu::Findings& findings) {
      work.nodes_visited += sifted.nodes_visited;
      work.pair_tests += sifted.pair_tests - findings.pairs.size();
      const std::size_t timed =
          search.takes_times && trees.pass != Pass::piercing ? findings.pairs.size() : 0;
      const gpu::MotionJob pairing{items(trees.queries), items(trees.targets), 0, 1, {}};
      gpu::launch(gpu::TimeContacts{pairing, stream.list(), scratch.times.with_room(timed)}, timed);
      hand_over(search, trees, findings, gpu::download(scratch.times.data(), timed));
      if (progress) progress(done += findings.count, total);
      return true;
    });
  }
  swap_scratch(std::move(scratch));
  return work;
}

std::size_t GpuForest::bytes() const {
  std::size_t total = paths_.bytes();
  for (std::size_t tree = 0; tree < trees_.size(); ++tree)
    total += corners_[tree].bytes() + trees_[tree].bytes();
  return total;
}

}  // namespace exact4::detail
