#pragma once

#include <bit>

#include <exact4/device/detail/kernels/judge.hpp>
#include <exact4/device/detail/kernels/probe.hpp>

// Queries amid simplices. The tree (walk.hpp) or the scan (scan.hpp) posts pairs, and the two
// kernels here judge them in turn. Threads that run in step then do like work, which is most of a
// GPU's speed.
namespace exact4::detail::gpu {

struct SearchJob {
  /// `any` and `number` only count what is proved. `first` leaves out what lies behind that.
  enum Aim { any, number, all, first };
  /// Of a found pair. Only a query that was never on the processor can have NaN or infinity.
  enum Note : Word { open, meets, is_not_finite };

  EXACT4_ON_GPU PointList points_of(Word query, Word object) const {
    return {queries[query], objects[object], queries.points, queries.points + objects.points,
            queries.is_exact(query) && objects.is_exact(object)};
  }

  /// Objects of lesser id do not count.
  EXACT4_ON_GPU Word first_wanted(Word query) const {
    return only_later ? first_query + query + 1 : 0;
  }

  /// Returns false if the list has overflowed.
  EXACT4_ON_GPU bool record(Word query, Word object, Verdict::Outcome outcome) const {
    if (outcome == Verdict::miss) return true;
    if (outcome == Verdict::open || aim > number)
      return outbox.post({query, object, outcome == Verdict::hit ? meets : open});
    add_atomically(proved + query, 1);
    return true;
  }

  ShapeArray objects;
  ShapeArray queries;
  /// The id of the first of them, in its batch.
  Word first_query;
  Aim aim;
  bool is_ray;
  bool only_later;
  bool only_improper;
  /// For each query, and 0 at first. For `first` it holds the inverted bits of a horizon.
  Count* proved;
  Outbox outbox;
};

/// One thread for each pair.
struct JudgeInDoubles {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    const auto [query, object, note] = pairs[at];
    if (note != SearchJob::open) return void(job.outbox.post(pairs[at]));
    const Verdict verdict = judge(job.points_of(query, object), job.is_ray, job.only_improper);
    if (job.aim == SearchJob::first && verdict.outcome == Verdict::hit) {
      // Until there is a horizon this gives NaN.
      const Count least =
          ~raise_atomically(job.proved + query, ~std::bit_cast<Count>(verdict.latest));
      if (verdict.earliest > std::bit_cast<double>(least)) return;
    }
    if (verdict.outcome == Verdict::open && are_boxes_untried &&
        !Probe<double>(job.queries[query], job.queries.points, job.is_ray)
             .meets(box_round(job.objects[object], job.objects.points)))
      return;
    job.record(query, object, verdict.outcome);
  }

  SearchJob job;
  const Found* pairs;
  bool are_boxes_untried;
};

/// One thread for each pair.
struct JudgeInIntegers {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    const auto [query, object, note] = pairs[at];
    if (note != SearchJob::open) return void(job.outbox.post(pairs[at]));
    job.record(query, object,
               judge_in_integers(job.points_of(query, object), job.is_ray, job.only_improper));
  }

  SearchJob job;
  const Found* pairs;
};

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
