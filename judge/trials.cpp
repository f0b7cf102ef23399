#include <exact4/judge/trials.hpp>

#include <exact4/judge/detail/trial_layout.hpp>

namespace exact4 {

std::optional<FailedTrial> find_failure(const TrialForm& form,
                                        const std::function<TrialOutcome(const Trial&)>& examine,
                                        const TrialOptions& options) {
  const detail::TrialLayout layout(form);
  std::vector<TrialFamily> families = options.families;
  if (families.empty()) {
    families = {TrialFamily::generic,       TrialFamily::grid,     TrialFamily::collapsed,
                TrialFamily::long_mantissa, TrialFamily::last_bit, TrialFamily::extreme};
  }
  std::size_t done = 0;
  for (const TrialFamily family : families) {
    // A family's trials are the same whichever others are chosen.
    detail::Random random(detail::Random(options.seed).bits() + static_cast<int>(family));
    for (std::size_t round = 0; round < options.rounds; ++round) {
      Trial trial = detail::draw_trial(layout, family, random);
      const TrialOutcome outcome = examine(trial);
      if (outcome != TrialOutcome::passed) {
        const bool is_minimal = detail::shrink(
            layout, trial, [&](const Trial& smaller) { return examine(smaller) == outcome; },
            options.shrink_seconds);
        return FailedTrial{std::move(trial), outcome, family, is_minimal};
      }
      if (options.progress) options.progress(++done, families.size() * options.rounds);
    }
  }
  return std::nullopt;
}

}  // namespace exact4
