#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/partition/columns/column_search.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <bit>

#include <exact4/structures/detail/partition/columns/windows-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {
namespace {

using partition::Crossing;
using partition::Decide;

/// The ranks from `first` up to `last`. Any window may be widened.
struct Window {
  Window() = default;
  Window(const SortedCluster& sorted, std::int32_t low_bucket, std::int32_t high_bucket)
      : first(sorted.starts[low_bucket]), last(sorted.starts[high_bucket + 1]) {}

  /// A cluster in cache is read twice as fast if no vector straddles two lines.
  HWY_INLINE Window aligned() const {
    Window wider = *this;
    wider.first -= first % hn::Lanes(Tag());
    return wider;
  }

  std::size_t first;
  std::size_t last;
};

using IntegerTag = hn::RebindToSigned<Tag>;

/// -1 for a hyperplane that counts as below, and otherwise 0.
HWY_INLINE hn::Vec<IntegerTag> below(Floats heights) {
  return hn::BroadcastSignBit(hn::BitCast(IntegerTag(), heights));
}

/// What a window adds to an end's term, by the computed signs.
struct Term {
  std::int64_t value;
  std::size_t tests;
  bool is_in_doubt;
};

HWY_INLINE hn::Mask<Tag> is_in_doubt(Floats heights) {
  return hn::Le(hn::Abs(heights), hn::Set(Tag(), height_error));
}

/// If it tallies, each rank's own term is added there, but for the ranks under the window.
template <bool IsLevel, bool Tallies>
HWY_INLINE Term term_of(const float* rows, std::size_t stride, std::size_t count, ColumnEnd end,
                        std::int32_t sign, Window window, std::int32_t* tallies) {
  const Tag d;
  const IntegerTag integers;
  auto sums = hn::Zero(integers);
  Floats nearest = hn::Set(d, 1);
  std::size_t rank = window.first;
  do {
    const Floats heights = heights_over(rows + rank, stride, end.own);
    // Each lane's term, negated. A hyperplane that is crossed downward counts the other way.
    auto terms = below(heights);
    if constexpr (IsLevel) {
      const auto stays_below = below(heights_over(rows + rank, stride, end.other));
      terms = hn::Sub(hn::ShiftLeft<1>(hn::And(terms, stays_below)), terms);
    }
    sums = hn::Add(sums, terms);
    if constexpr (Tallies) {
      const auto before = hn::LoadU(integers, tallies + rank);
      hn::StoreU(hn::Sub(before, hn::Mul(terms, hn::Set(integers, sign))), integers,
                 tallies + rank);
    }
    nearest = hn::Min(nearest, hn::Abs(heights));
    rank += hn::Lanes(d);
  } while (rank < window.last);
  return {sign * (static_cast<std::int64_t>(window.first) -
                  hn::GetLane(hn::SumOfLanes(integers, sums))),
          std::min(rank, count) - window.first, !hn::AllFalse(d, is_in_doubt(nearest))};
}

/// Takes back what the signs have counted for the hyperplanes near an end, and asks instead.
/// Returns the change to the end's term.
HWY_NOINLINE std::int64_t settle_doubts(const Id* ids, const SortedCluster& sorted,
                                        const ColumnEnd& end, Window window, const Decide& decide,
                                        std::int32_t* tallies) {
  const Tag d;
  std::int64_t total = 0;
  for (std::size_t rank = window.first; rank < window.last; rank += hn::Lanes(d)) {
    const Floats own = heights_over(sorted.rows.data() + rank, sorted.stride, end.own);
    const Floats other = heights_over(sorted.rows.data() + rank, sorted.stride, end.other);
    const std::uint64_t counted = lane_bits(IntegerTag(), hn::Ne(below(own), below(other)));
    std::uint64_t doubts = lane_bits(d, is_in_doubt(own));
    if (end.is_last) doubts &= ~lane_bits(d, is_in_doubt(other));
    for (; doubts != 0; doubts &= doubts - 1) {
      const int lane = std::countr_zero(doubts);
      const bool meets = decide(end.query, ids[sorted.order[rank + lane]]);
      const int change = (meets ? 1 : 0) - static_cast<int>(counted >> lane & 1);
      total += change;
      if (tallies != nullptr) tallies[rank + lane] += change;
    }
  }
  return total;
}

/// Takes all the ends of a column through one cluster after another.
class ColumnCount {
 public:
  ColumnCount(const Column& column, const Decide& decide, Work& work)
      : column_(column),
        decide_(decide),
        work_(work),
        count_(column.ends.size()),
        rows_(column),
        terms_(count_) {
    for (auto* list : {&lows_, &highs_, &signs_}) list->resize(count_ + most_lanes);
    for (auto* list : {&plain_, &level_, &doubtful_}) list->resize(count_ + most_lanes);
  }

  std::vector<std::int64_t> by_end() {
    for (const SlopeCluster& cluster : column_.chart.clusters) count<false>(cluster, nullptr);
    return std::move(terms_);
  }

  std::vector<std::int32_t> by_plane() {
    std::vector<std::int32_t> terms(column_.chart.planes.size());
    std::vector<std::int32_t> tallies;
    std::vector<std::int32_t> signs_from;  // Of the windows that begin at each rank.
    for (const SlopeCluster& cluster : column_.chart.clusters) {
      tallies.assign(cluster.count + most_lanes, 0);
      count<true>(cluster, tallies.data());
      signs_from.assign(cluster.count + 1, 0);
      for (std::size_t j = 0; j < count_; ++j) signs_from[window_of(j).first] += signs_[j];
      std::int32_t above = 0;
      for (std::size_t rank = cluster.count; rank-- > 0;) {
        above += signs_from[rank + 1];
        terms[cluster.first + sorted_.order[rank]] = above + tallies[rank];
      }
    }
    return terms;
  }

 private:
  HWY_INLINE Window window_of(std::size_t j) const {
    return Window(sorted_, lows_[j], highs_[j]).aligned();
  }

  template <bool Tallies>
  void count(const SlopeCluster& cluster, std::int32_t* tallies) {
    sorter_.sort(column_.chart.planes_of(cluster), column_.middle, sorted_);
    const auto [plain_count, level_count] = find_windows(cluster);
    doubt_count_ = 0;
    add_terms<false, Tallies>(cluster.count, std::span(plain_).first(plain_count), tallies);
    add_terms<true, Tallies>(cluster.count, std::span(level_).first(level_count), tallies);
    for (const std::uint32_t j : std::span(doubtful_).first(doubt_count_)) {
      terms_[j] += settle_doubts(&column_.chart.ids[cluster.first], sorted_, column_.ends[j],
                                 window_of(j), decide_, tallies);
    }
    work_.nodes_visited += count_;
  }

  /// Doubts are only listed, since a call in this loop would keep its vectors out of registers.
  template <bool IsLevel, bool Tallies>
  HWY_NOINLINE void add_terms(std::size_t plane_count, std::span<const std::uint32_t> ends,
                              std::int32_t* tallies) {
    const float* const rows = sorted_.rows.data();
    const std::size_t stride = sorted_.stride;
    std::size_t doubts = doubt_count_;
    std::uint64_t tests = 0;
    for (const std::uint32_t j : ends) {
      const Term term = term_of<IsLevel, Tallies>(rows, stride, plane_count, column_.ends[j],
                                                  signs_[j], window_of(j), tallies);
      terms_[j] += term.value;
      tests += term.tests;
      doubtful_[doubts] = j;
      doubts += term.is_in_doubt ? 1 : 0;
    }
    doubt_count_ = doubts;
    work_.filtered_pairs += tests;
  }

  /// Also lists the level ends apart from the plain ones. Returns how many there are of each.
  std::array<std::size_t, 2> find_windows(const SlopeCluster& cluster) {
    std::array<std::size_t, 2> counts{};
    for (std::size_t j = 0; j < count_; j += hn::Lanes(Tag())) {
      const std::uint64_t level_bits =
          rows_.windows_for_count(j, cluster, sorted_, &lows_[j], &highs_[j], &signs_[j]);
      for (std::size_t lane = 0; lane < std::min(hn::Lanes(Tag()), count_ - j); ++lane) {
        plain_[counts[0]] = level_[counts[1]] = static_cast<std::uint32_t>(j + lane);
        counts[0] += ~level_bits >> lane & 1;
        counts[1] += level_bits >> lane & 1;
      }
    }
    return counts;
  }

  const Column& column_;
  const Decide& decide_;
  Work& work_;
  std::size_t count_;
  EndRows rows_;
  std::vector<std::int64_t> terms_;
  std::vector<std::int32_t> lows_;
  std::vector<std::int32_t> highs_;
  std::vector<std::int32_t> signs_;
  std::vector<std::uint32_t> plain_;
  std::vector<std::uint32_t> level_;
  std::vector<std::uint32_t> doubtful_;
  std::size_t doubt_count_ = 0;
  ClusterSorter sorter_;
  SortedCluster sorted_;
};

}  // namespace

std::vector<std::int64_t> end_terms(const Column& column, const Decide& decide, Work& work) {
  return ColumnCount(column, decide, work).by_end();
}

std::vector<std::int32_t> plane_terms(const Column& column, const Decide& decide, Work& work) {
  return ColumnCount(column, decide, work).by_plane();
}

std::vector<SortedCluster> sort_all(const partition::Chart& chart,
                                    const std::array<float, 3>& middle) {
  std::vector<SortedCluster> sorted(chart.clusters.size());
  ClusterSorter sorter;
  for (std::size_t i = 0; i < sorted.size(); ++i)
    sorter.sort(chart.planes_of(chart.clusters[i]), middle, sorted[i]);
  return sorted;
}

// Kept clusters are seldom in cache. So a window is found, looked up and tested in steps, between
// which other windows take their turns.
std::int64_t kept_term(const Column& column, std::span<const SortedCluster> sorted,
                       const Decide& decide, Work& work) {
  struct Turn {
    std::array<std::int32_t, most_lanes> lows;
    std::array<std::int32_t, most_lanes> highs;
    std::array<std::int32_t, most_lanes> signs;
    bool is_level;
    Window window;
  };
  constexpr std::size_t gap = 4;
  std::array<Turn, 4 * gap> turns;
  const EndRows rows(column);
  const std::vector<SlopeCluster>& clusters = column.chart.clusters;
  std::int64_t term = 0;
  for (std::size_t step = 0; step < sorted.size() + 2 * gap; ++step) {
    if (const std::size_t i = step; i < sorted.size()) {
      Turn& turn = turns[i % turns.size()];
      turn.is_level = (rows.windows_for_count(0, clusters[i], sorted[i], turn.lows.data(),
                                              turn.highs.data(), turn.signs.data()) &
                       1) != 0;
      __builtin_prefetch(&sorted[i].starts[turn.lows[0]]);
      __builtin_prefetch(&sorted[i].starts[turn.highs[0] + 1]);
    }
    if (const std::size_t i = step - gap; i < sorted.size()) {
      Turn& turn = turns[i % turns.size()];
      turn.window = Window(sorted[i], turn.lows[0], turn.highs[0]);
      const std::size_t last = std::min(turn.window.last, turn.window.first + 8 * most_lanes);
      for (std::size_t rank = turn.window.first; rank < last + most_lanes; rank += most_lanes) {
        for (std::size_t k = 0; k < 4; ++k)
          __builtin_prefetch(sorted[i].rows.data() + k * sorted[i].stride + rank);
      }
    }
    if (const std::size_t i = step - 2 * gap; i < sorted.size()) {
      const Turn& turn = turns[i % turns.size()];
      const ColumnEnd& end = column.ends[0];
      const float* const planes = sorted[i].rows.data();
      const std::size_t stride = sorted[i].stride;
      const std::size_t count = clusters[i].count;
      const Term part = turn.is_level ? term_of<true, false>(planes, stride, count, end,
                                                             turn.signs[0], turn.window, nullptr)
                                      : term_of<false, false>(planes, stride, count, end,
                                                              turn.signs[0], turn.window, nullptr);
      term += part.value;
      work.filtered_pairs += part.tests;
      if (part.is_in_doubt) {
        term += settle_doubts(&column.chart.ids[clusters[i].first], sorted[i], end, turn.window,
                              decide, nullptr);
      }
    }
  }
  work.nodes_visited += sorted.size();
  return term;
}

void list_crossings(const Column& column,
                    const std::function<void(std::span<const Crossing>)>& take, Work& work) {
  const Tag d;
  const std::size_t count = column.ends.size();
  const EndRows end_rows(column);
  std::vector<std::int32_t> lows(count + most_lanes);
  std::vector<std::int32_t> highs(count + most_lanes);
  std::vector<float> reaches(count + most_lanes);
  std::vector<std::uint32_t> near;
  std::vector<std::uint32_t> touched;
  std::vector<Crossing> found;
  ClusterSorter sorter;
  SortedCluster sorted;
  for (const SlopeCluster& cluster : column.chart.clusters) {
    sorter.sort(column.chart.planes_of(cluster), column.middle, sorted);
    for (std::size_t j = 0; j < count; j += hn::Lanes(d))
      end_rows.windows_for_crossings(j, cluster, sorted, &lows[j], &highs[j], &reaches[j]);
    near.resize(sorted.stride);
    touched.resize(sorted.stride);
    const float* const rows = sorted.rows.data();
    const std::size_t stride = sorted.stride;
    std::uint64_t tests = 0;
    for (std::size_t j = 0; j < count; ++j) {
      const ColumnEnd end = column.ends[j];
      const Window window = Window(sorted, lows[j], highs[j]).aligned();
      const Floats reach = hn::Set(d, reaches[j]);
      // Branches on single vectors would often be mispredicted, so each step lists what it finds.
      std::size_t near_count = 0;
      std::size_t rank = window.first;
      for (; rank < window.last; rank += hn::Lanes(d)) {
        const Floats own = heights_over(rows + rank, stride, end.own);
        near[near_count] = static_cast<std::uint32_t>(rank);
        near_count += hn::AllFalse(d, hn::Le(hn::Abs(own), reach)) ? 0 : 1;
      }
      tests += std::min(rank, cluster.count) - window.first;
      if (near_count == 0) continue;
      std::size_t touched_count = 0;
      for (const std::size_t first : std::span(near).first(near_count)) {
        const Floats own = heights_over(rows + first, stride, end.own);
        const Floats other = heights_over(rows + first, stride, end.other);
        const auto touches = hn::And(hn::Le(hn::Min(own, other), hn::Set(d, height_error)),
                                     hn::Ge(hn::Max(own, other), hn::Set(d, -height_error)));
        const hn::RebindToUnsigned<Tag> positions;
        hn::StoreU(hn::Compress(hn::LoadU(positions, &sorted.order[first]),
                                hn::RebindMask(positions, touches)),
                   positions, &touched[touched_count]);
        touched_count += hn::CountTrue(d, touches);
      }
      for (const std::size_t position : std::span(touched).first(touched_count))
        found.push_back({end.query, column.chart.ids[cluster.first + position]});
      if (found.size() >= 1024) {
        take(found);
        found.clear();
      }
    }
    work.filtered_pairs += tests;
    work.nodes_visited += count;
  }
  take(found);
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(end_terms);
HWY_EXPORT(plane_terms);
HWY_EXPORT(sort_all);
HWY_EXPORT(kept_term);
HWY_EXPORT(list_crossings);

std::vector<std::int64_t> partition::count_by_end(const Column& column, const Decide& decide,
                                                  Work& work) {
  return HWY_DYNAMIC_DISPATCH(end_terms)(column, decide, work);
}

std::vector<std::int32_t> partition::count_by_plane(const Column& column, const Decide& decide,
                                                    Work& work) {
  return HWY_DYNAMIC_DISPATCH(plane_terms)(column, decide, work);
}

std::vector<partition::SortedCluster> partition::sort_clusters(const Chart& chart,
                                                               const std::array<float, 3>& middle) {
  return HWY_DYNAMIC_DISPATCH(sort_all)(chart, middle);
}

std::int64_t partition::count_in_sorted(const Column& column, std::span<const SortedCluster> sorted,
                                        const Decide& decide, Work& work) {
  return HWY_DYNAMIC_DISPATCH(kept_term)(column, sorted, decide, work);
}

void partition::find_crossings(const Column& column,
                               const std::function<void(std::span<const Crossing>)>& take,
                               Work& work) {
  HWY_DYNAMIC_DISPATCH(list_crossings)(column, take, work);
}

}  // namespace exact4::detail
#endif
