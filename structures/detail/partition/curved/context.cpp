#include <exact4/structures/detail/partition/curved/context.hpp>

#include <algorithm>

namespace exact4::detail::partition {

CurvedContext::CurvedContext(const Shapes& all_objects, const FilterFrame& frame,
                             const Box& root_box, const IndexOptions& options,
                             const PartitionPlan& chosen_plan)
    : objects(all_objects),
      prepared(all_objects, frame),
      root(root_box),
      plan(chosen_plan),
      degree(options.degree),
      storage(options.storage),
      spare_bytes(static_cast<std::int64_t>(std::min(options.max_bytes, std::size_t{1} << 62))) {
  for (const Polynomial& factor : options.cuts)
    given_cuts.emplace_back(in_frame(factor, frame), root);
  spare_bytes -= static_cast<std::int64_t>(bytes());
}

const Strata& CurvedContext::strata_of(const Cut& cut) {
  const std::lock_guard lock(strata_mutex_);
  return strata_.try_emplace(&cut, cut, root, plan.cad_budget).first->second;
}

std::size_t CurvedContext::bytes() const {
  const std::lock_guard lock(strata_mutex_);
  std::size_t total = prepared.bytes();
  for (const Cut& cut : given_cuts) total += cut.bytes();
  for (const auto& [cut, strata] : strata_) total += strata.bytes();
  return total;
}

}  // namespace exact4::detail::partition
