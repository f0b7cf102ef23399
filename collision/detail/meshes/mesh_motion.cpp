#include <exact4/collision/detail/meshes/mesh_motion.hpp>

#include <algorithm>
#include <chrono>
#include <deque>
#include <utility>

#include <exact4/collision/detail/meshes/gpu_forest.hpp>
#include <exact4/collision/detail/meshes/piercing.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/predicates/detail/distance/step_margin.hpp>

namespace exact4::detail {
namespace {

template <class Work>
double seconds_for(const Work& work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

}  // namespace

MeshMotion::MeshMotion(Paths paths, Primitives primitives, VertexFilter filter, bool has_margin,
                       unsigned threads, Device device)
    : paths_(std::move(paths)),
      rules_(primitives, std::move(filter)),
      parts_(std::move(primitives).split(rules_.is_static())),
      has_margin_(has_margin),
      threads_(threads) {
  if (device != Device::gpu) return;
  gpu_ = std::make_unique<GpuForest>(parts_);
  statistics_.device = Device::gpu;
}

MeshMotion::~MeshMotion() = default;

void MeshMotion::order(const StepWindow& window) {
  const PlacementScope counted(&placements_);
  statistics_.build_seconds += seconds_for([&] {
    if (gpu_) return gpu_->order(paths_, window.is_moving);
    const auto adopt = [&](auto&& forest) {
      forest.mark_groups(rules_.group_bits());
      forest_ = std::forward<decltype(forest)>(forest);
    };
    auto singles = Forest<float>::ordered(parts_, paths_, window, has_margin_);
    if (singles) return adopt(std::move(*singles));
    adopt(Forest<double>::ordered(parts_, paths_, window, has_margin_).value());
  });
}

double MeshMotion::short_time(double reach) const {
  if (gpu_) return 1;
  return std::visit([&](const auto& forest) { return forest.short_time(paths_, reach); }, forest_);
}

void MeshMotion::fit(const StepWindow& window) {
  until_ = window.until;
  statistics_.build_seconds += seconds_for([&] {
    if (gpu_) return gpu_->fit(paths_);
    std::visit([&](auto& forest) { forest.fit(paths_, window, rules_.is_static()); }, forest_);
  });
}

void MeshMotion::refit(const StepWindow& window) {
  fit(window);
  const auto is_stale = [](const auto& forest) { return forest.is_stale(); };
  if (!(gpu_ ? gpu_->is_stale() : std::visit(is_stale, forest_))) return;
  // Where things are now will outlast how they move.
  order(window.is_moving ? window : StepWindow{.until = 0});
  fit(window);
}

void MeshMotion::visit_counted(Pass pass, std::span<const Candidate> candidates,
                               const double* times, const PairVisitor& visit,
                               MotionWork& work) const {
  std::array<MeshContact, most_candidates> pairs;
  std::size_t count = 0;
  for (std::size_t at = 0; at < candidates.size(); ++at) {
    const auto pair = rules_.pair_of(pass, candidates[at]);
    if (!pair) continue;
    pairs[count] = *pair;
    pairs[count++].time = times != nullptr ? times[at] : 0;
  }
  visit({pairs.data(), count}, work);
  InterruptAccess::poll();  // One block can meet all the others.
}

void MeshMotion::record(const MotionWork& work) const {
  const std::lock_guard lock(statistics_mutex_);
  work.add_to(statistics_);
}

void MeshMotion::visit_pairs(std::span<const Pass> passes, double reach, const Horizon& horizon,
                             const Progress& progress, const PairVisitor& visit, bool takes_times,
                             bool is_in_order) const {
  const auto limit = [&] { return std::min(horizon.time(), until_); };
  const unsigned threads = is_in_order ? 1 : threads_;
  if (gpu_) {
    const auto take = [&](Pass pass, std::span<const Candidate> candidates, const double* times) {
      MotionWork work;
      visit_counted(pass, candidates, times, visit, work);
      record(work);
    };
    return record(
        gpu_->search({passes, reach, limit, takes_times, take, threads, is_in_order}, progress));
  }
  const auto run_plans = [&](const auto& plans) {
    // The batch's items are the blocks of queries, plan after plan.
    const auto run_blocks = [&](std::size_t first, std::size_t last) {
      MotionWork work;
      std::size_t begin = 0;
      for (const auto& plan : plans) {
        const CandidateVisitor take = [&](std::span<const Candidate> candidates) {
          visit_counted(plan.pass, candidates, nullptr, visit, work);
          return limit();
        };
        const std::size_t end = begin + plan.queries->blocks();
        if (first < end && last > begin && !horizon.is_closed()) {
          visit_candidates(plan, std::max(first, begin) - begin, std::min(last, end) - begin,
                           limit(), take, work);
        }
        begin = end;
      }
      record(work);
    };
    std::size_t blocks = 0;
    for (const auto& plan : plans) blocks += plan.queries->blocks();
    run_batch({blocks, 32, threads}, progress, run_blocks);
  };
  const std::vector<TreePair> walks = tree_pairs(passes, parts_);
  std::visit([&](const auto& forest) { run_plans(forest.plans(walks, reach)); }, forest_);
}

bool MeshMotion::starts_pierced(const MeshContact& pair, MotionWork& work) const {
  ++work.pair_tests;
  const auto [a0, a1, f0, f1] = pair.vertices;
  const std::array ids{a0, a1, f0, f1, pair.fifth_vertex};
  const bool are_doubles = std::ranges::all_of(ids, [&](Id id) { return paths_.is_double(id); });
  std::array<double, 15> nearest;
  std::vector<Rational> exact(are_doubles ? 0 : nearest.size());
  std::array<PointView, 5> points;
  for (std::size_t point = 0; point < points.size(); ++point) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      nearest[3 * point + axis] = paths_[ids[point]][2 * axis];
      if (!are_doubles) exact[3 * point + axis] = paths_.exact(ids[point], axis, 0);
    }
    points[point] = {&nearest[3 * point], are_doubles ? nullptr : &exact[3 * point]};
  }
  return pierces(points, work.exact_fallbacks);
}

bool MeshMotion::can_take_times(const Inquiry& inquiry) const {
  return inquiry.reach.is_zero() && inquiry.wanted != Wanted::coarse_time && paths_.are_doubles();
}

bool MeshMotion::decide(const Inquiry& inquiry, double limit, MeshContact& pair,
                        MotionWork& work) const {
  if (pair.kind == PairKind::edge_face) return starts_pierced(pair, work);
  if (pair.time > 0) {
    ++work.pair_tests;
    return true;
  }
  const MotionView motion = motion_of(pair);
  const Decision decision =
      inquiry.wanted == Wanted::coarse_time
          ? work.decide(motion, with_margin(inquiry.reach, motion), inquiry.wanted, limit)
          : work.decide(motion, inquiry.reach, inquiry.wanted, limit);
  pair.time = decision.time;
  return decision.collides;
}

void MeshMotion::search(const Inquiry& inquiry, const Horizon& horizon, const Progress& progress,
                        const std::function<void(const MeshContact&)>& found,
                        bool is_in_order) const {
  const auto decide_all = [&](std::span<const MeshContact> pairs, MotionWork& work) {
    for (MeshContact pair : pairs) {
      const double limit = std::min(horizon.time(), until_);
      if (limit < 0) return;
      if (decide(inquiry, limit, pair, work)) found(pair);
    }
  };
  visit_pairs(inquiry.passes, inquiry.reach.high, horizon, progress, decide_all,
              can_take_times(inquiry), is_in_order);
}

std::vector<MeshContact> MeshMotion::list(
    const Inquiry& inquiry, const Progress& progress,
    const std::function<void(std::size_t)>& require_room) const {
  std::mutex list_mutex;
  std::deque<MeshContact> found;
  const auto decide_all = [&](std::span<const MeshContact> pairs, MotionWork& work) {
    std::array<MeshContact, most_candidates> some;
    std::size_t count = 0;
    for (MeshContact pair : pairs) {
      if (decide(inquiry, until_, pair, work)) some[count++] = pair;
    }
    if (count == 0) return;
    const std::lock_guard lock(list_mutex);
    require_room(3 * sizeof(MeshContact) * (found.size() + count));
    found.insert(found.end(), some.begin(), some.begin() + count);
  };
  visit_pairs(inquiry.passes, inquiry.reach.high, Horizon(), progress, decide_all,
              can_take_times(inquiry));

  std::vector<MeshContact> contacts(found.size());
  with_threads(found.size() < 1024 ? 1 : threads_, [&] {
    const std::vector order = in_listed_order(found, paths_.size());
    for_each_index(order.size(), 4096, [&](std::size_t at) { contacts[at] = *order[at]; });
  });
  return contacts;
}

Statistics MeshMotion::statistics() const {
  const std::lock_guard lock(statistics_mutex_);
  Statistics total = statistics_;
  total.objects_placed = placements_;
  total.index_bytes = std::visit([](const auto& forest) { return forest.bytes(); }, forest_);
  if (gpu_) total.index_bytes += gpu_->bytes();
  for (const Primitives& part : parts_) {
    for (const std::vector<Id>& list : part.lists) total.index_bytes += list.size() * sizeof(Id);
  }
  return total;
}

}  // namespace exact4::detail
