#include <exact4/predicates/detail/ccd/motion.hpp>

#include <cassert>

#include <exact4/predicates/detail/ccd/exact_motion.hpp>
#include <exact4/predicates/detail/ccd/motion_filter.hpp>
#include <exact4/predicates/detail/ccd/time_rounding.hpp>

namespace exact4::detail {
namespace {

[[gnu::noinline]] Decision decide_exactly(const MotionView& motion, Wanted wanted) {
  ExactMotion exact(motion);
  if (wanted == Wanted::verdict) return {exact.collides(), MotionStage::integers};
  const std::optional<double> time = exact.time_rounded_down();
  return {time.has_value(), MotionStage::integers, time.value_or(0)};
}

template <PairKind Kind>
Decision decide_in_stages(const MotionView& motion, Wanted wanted, double limit) {
  if (boxes_stay_apart<Kind>(motion)) return {false, MotionStage::boxes};
  MotionFilter<Kind> filter(motion);
  const Finding finding = filter.search(limit);
  if (finding == Finding::apart) return {false, MotionStage::bernstein};
  if (finding == Finding::contact) {
    if (wanted == Wanted::verdict) return {true, MotionStage::bernstein};
    if (const auto time = round_time_down(motion, filter.crossing())) {
      return {true, MotionStage::rounding, *time};
    }
  }
  return decide_exactly(motion, wanted);
}

[[maybe_unused]] bool is_right(const Decision& decision, const MotionView& motion, Wanted wanted,
                               double limit) {
  const Decision exact = decide_exactly(motion, Wanted::time);
  if (!decision.collides) return !exact.collides || (limit < 1 && exact.time >= limit);
  return exact.collides && (wanted == Wanted::verdict || decision.time == exact.time);
}

}  // namespace

Decision decide(const MotionView& motion, Wanted wanted, double limit) {
  const Decision decision = motion.kind == PairKind::vertex_face
                                ? decide_in_stages<PairKind::vertex_face>(motion, wanted, limit)
                                : decide_in_stages<PairKind::edge_edge>(motion, wanted, limit);
  assert(is_right(decision, motion, wanted, limit));
  return decision;
}

}  // namespace exact4::detail
