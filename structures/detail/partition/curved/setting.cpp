#include <exact4/structures/detail/partition/curved/setting.hpp>

#include <algorithm>
#include <string>

#include <exact4/kernel/error.hpp>

namespace exact4::detail::partition {

std::vector<Polynomial> factors_of_cuts(std::span<const Polynomial> cuts) {
  constexpr std::size_t most_factors = 12;
  std::vector<Polynomial> distinct;
  for (const Polynomial& cut : cuts) {
    if (cut.variable_count() > 4) throw ArgumentError("a cut has no variables but x, y, z and w");
    if (cut.degree() < 1) throw ArgumentError("a cut cannot be constant");
    if (cut.degree() > max_cut_degree) {
      throw ArgumentError("a cut has a degree of at most " + std::to_string(max_cut_degree) +
                          ", not " + std::to_string(cut.degree()));
    }
    for (const PolynomialFactor& factor : factors(cut)) {
      if (std::ranges::count(distinct, factor.base) == 0) distinct.push_back(factor.base);
    }
    if (distinct.size() > most_factors) {
      throw ArgumentError("the cuts have at most " + std::to_string(most_factors) +
                          " distinct factors in all");
    }
  }
  return distinct;
}

Setting::Setting(const Shapes& all_objects, const Frame& frame, const Box& root_box,
                 const IndexOptions& options, const Plan& chosen_plan)
    : objects(all_objects),
      profiles(all_objects, frame),
      root(root_box),
      plan(chosen_plan),
      degree(options.degree),
      storage(options.storage),
      spare_bytes(static_cast<std::int64_t>(std::min(options.max_bytes, std::size_t{1} << 62))) {
  for (const Polynomial& factor : factors_of_cuts(options.cuts))
    dictated.emplace_back(in_frame(factor, frame), root);
  spare_bytes -= static_cast<std::int64_t>(bytes());
}

const Strata& Setting::strata_of(const Cut& cut) {
  const std::lock_guard lock(strata_mutex_);
  return strata_.try_emplace(&cut, cut, root, plan.cad_budget).first->second;
}

std::size_t Setting::bytes() const {
  const std::lock_guard lock(strata_mutex_);
  std::size_t total = profiles.bytes();
  for (const Cut& cut : dictated) total += cut.bytes();
  for (const auto& [cut, strata] : strata_) total += strata.bytes();
  return total;
}

}  // namespace exact4::detail::partition
