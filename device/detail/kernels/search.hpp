#pragma once

#include <exact4/device/detail/kernels/judge.hpp>
#include <exact4/device/detail/kernels/probe.hpp>
#include <exact4/device/detail/kernels/tree.hpp>

// The tree and the scan, for queries amid simplices. A found pair's note is 1 if it is proved to
// meet, and 0 if that is open.
namespace exact4::detail::gpu {

struct SearchJob {
  /// `any` and `number` only count what is proved. `first` leaves out what lies behind that.
  enum Aim { any, number, all, first };

  /// One query's search so far.
  struct State {
    Count proved = 0;
    double horizon = endless;
  };

  /// Returns whether the search goes on.
  EXACT4_ON_GPU bool take(Word query, Word object, const Verdict& verdict, State& state) const {
    if (verdict.outcome == Verdict::miss) return true;
    const bool is_proved = verdict.outcome == Verdict::hit;
    if (is_proved && aim <= number) {
      ++state.proved;
      return aim == number;
    }
    if (aim == first) {
      if (verdict.earliest > state.horizon) return true;
      state.horizon = std::fmin(state.horizon, verdict.latest);
    }
    return outbox.post({query, object, is_proved ? 1U : 0U});
  }

  EXACT4_ON_GPU bool test(Word query, Word object, State& state) const {
    const PointList points{queries[query], objects[object], queries.points,
                           queries.points + objects.points,
                           queries.is_exact(query) && objects.is_exact(object)};
    return take(query, object, judge(points, is_ray, only_improper), state);
  }

  /// Objects of lesser id do not count.
  EXACT4_ON_GPU Word first_wanted(Word query) const {
    return only_later ? first_query + query + 1 : 0;
  }

  ShapeArray objects;
  ShapeArray queries;
  /// The id of the first of them, in its batch.
  Word first_query;
  Aim aim;
  bool is_ray;
  bool only_later;
  bool only_improper;
  /// For each query, and 0 at first.
  Count* proved;
  Outbox outbox;
};

/// One thread for each query.
struct WalkTree {
  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const auto query = static_cast<Word>(thread);
    const double* const points = job.queries[query];
    // Only queries that were never on the processor can be such. It refuses them.
    for (int at = 0; at < 4 * job.queries.points && job.queries.is_exact(query); ++at) {
      if (std::isfinite(points[at])) continue;
      job.outbox.post({query, 0, 0});
      return;
    }
    const Probe probe(points, job.queries.points, job.is_ray);
    SearchJob::State state;
    Count tests = 0;
    const Count nodes = tree.walk(
        0, [&](const double* box) { return probe.meets(box, state.horizon); },
        [&](const double* one, const double* other) {
          double onward = 0;
          for (int side = 0; side < 8 && job.aim == SearchJob::first; ++side)
            onward += (other[side] - one[side]) * (points[4 + side % 4] - points[side % 4]);
          return onward < 0;
        },
        [&](Word object) {
          if (object < job.first_wanted(query)) return true;
          ++tests;
          return job.test(query, object, state);
        });
    job.proved[query] = state.proved;
    job.outbox.count_work(thread, nodes, tests);
  }

  SearchJob job;
  TreeView tree;
};

/// The floats of predicates/detail/pair_filter.hpp, for objects of 2, 3 or 4 points and queries
/// that make 6. For 0 there are none.
template <int Points>
struct ScanLayout {
  static constexpr int whole = Points == 0 ? 0 : Points == 4 ? 5 : 10;
  static constexpr int facet = Points == 0 ? 0 : Points == 2 ? 5 : 10;
  /// The whole, and then each facet; padded, for loads of four.
  static constexpr int object_floats = (whole + Points * facet + 3) / 4 * 4;
  /// The row for the facets, and then those for the whole.
  static constexpr int query_floats = facet + (6 - Points) * whole;
  /// How many queries a thread keeps in its registers.
  static constexpr int group = Points == 0 ? 1 : Points == 4 ? 4 : 2;
};

/// One thread for each group of queries and each slab of objects. Neighbouring threads read the
/// same object.
template <int Points>
struct Scan {
  using Layout = ScanLayout<Points>;
  using QueryFloats = std::array<float, Layout::query_floats>;
  struct alignas(16) ObjectFloats {
    std::array<float, Layout::object_floats> numbers;
  };

  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const std::size_t groups = (query_count - 1) / Layout::group + 1;
    const auto first = static_cast<Word>(thread % groups * Layout::group);
    const auto start = static_cast<Word>(thread / groups * slab);
    const Word end = object_count - start < slab ? object_count : start + slab;
    std::array<QueryFloats, Layout::group> rows{};
    std::array<Word, Layout::group> wanted;
    std::array<Word, Layout::group> hits{};
    std::array<SearchJob::State, Layout::group> states{};
    EXACT4_UNROLL
    for (int k = 0; k < Layout::group; ++k) {
      const bool exists = first + k < query_count;
      wanted[k] = exists ? job.first_wanted(first + k) : end;
      if constexpr (Points > 0) rows[k] = query_floats[exists ? first + k : first];
    }

    Count tests = 0;
    for (Word object = start; object < end; ++object) {
      ObjectFloats floats{};
      if constexpr (Points > 0) floats = object_floats[object];
      bool is_over = true;
      EXACT4_UNROLL
      for (int k = 0; k < Layout::group; ++k) {
        is_over = is_over && wanted[k] >= end;
        if (object < wanted[k]) continue;
        ++tests;
        const Verdict::Outcome outcome = by_floats(floats, rows[k]);
        if (outcome == Verdict::hit && job.aim <= SearchJob::number) {
          ++hits[k];
          if (job.aim == SearchJob::any) wanted[k] = end;
        } else if (outcome != Verdict::miss &&
                   !follow_up(job, first + k, object, outcome, states[k])) {
          wanted[k] = end;
        }
      }
      if (is_over) break;
    }
    EXACT4_UNROLL
    for (int k = 0; k < Layout::group; ++k) {
      const Count proved = hits[k] + states[k].proved;
      if (proved != 0) add_atomically(job.proved + first + k, proved);
    }
    job.outbox.count_work(thread, 0, tests);
  }

  EXACT4_ON_GPU Verdict::Outcome by_floats(const ObjectFloats& object,
                                           const QueryFloats& query) const {
    if constexpr (Points == 0) {
      return Verdict::open;
    } else {
      float least = 2;
      float most = -2;
      EXACT4_UNROLL
      for (int row = 0; row < 6; ++row) {
        const bool is_facet = row < Points;
        const int own = is_facet ? Layout::whole + row * Layout::facet : 0;
        const int other = is_facet ? 0 : Layout::facet + (row - Points) * Layout::whole;
        float product = 0;
        EXACT4_UNROLL
        for (int i = 0; i < (is_facet ? Layout::facet : Layout::whole); ++i)
          product = std::fma(object.numbers[own + i], query[other + i], product);
        least = std::fmin(least, product);
        most = std::fmax(most, product);
      }
      if (least > error || most < -error) return Verdict::hit;
      return least < -error && most > error ? Verdict::miss : Verdict::open;
    }
  }

  EXACT4_RARE_ON_GPU static bool follow_up(const SearchJob& job, Word query, Word object,
                                           Verdict::Outcome outcome, SearchJob::State& state) {
    if (outcome == Verdict::hit && job.aim == SearchJob::all)
      return job.take(query, object, {outcome}, state);
    const Probe probe(job.queries[query], job.queries.points, job.is_ray);
    const std::array<double, 8> box = box_round(job.objects[object], job.objects.points);
    return !probe.meets(box.data(), state.horizon) || job.test(query, object, state);
  }

  SearchJob job;
  Word query_count;
  Word object_count;
  Word slab;
  const ObjectFloats* object_floats;
  const QueryFloats* query_floats;
  /// Of a product.
  float error;
};

using ScanByBoxes = Scan<0>;
using ScanSegments = Scan<2>;
using ScanTriangles = Scan<3>;
using ScanTetrahedra = Scan<4>;

/// One thread for each pair, whose note is to be added to its query's count.
struct AmendCounts {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    add_atomically(counts + pairs[at].query, pairs[at].note);
  }

  const Found* pairs;
  Count* counts;
};

struct MarkPositive {
  EXACT4_ON_GPU void operator()(std::size_t at) const { marks[at] = counts[at] > 0 ? 1 : 0; }

  const Count* counts;
  unsigned char* marks;
};

}  // namespace exact4::detail::gpu
