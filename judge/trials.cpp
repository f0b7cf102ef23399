#include <exact4/judge/trials.hpp>

#include <array>
#include <string>

#include <exact4/judge/detail/trial_layout.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

constexpr std::array<std::string_view, 6> family_names{"generic",       "grid",     "collapsed",
                                                       "long-mantissa", "last-bit", "extreme"};

}  // namespace

std::string_view family_name(TrialFamily family) {
  const auto number = static_cast<std::size_t>(family);
  if (number < family_names.size()) return family_names[number];
  throw ArgumentError("no family has the number " + std::to_string(static_cast<int>(family)));
}

TrialFamily family_from_name(std::string_view name) {
  std::string names;
  for (std::size_t number = 0; number < family_names.size(); ++number) {
    if (family_names[number] == name) return static_cast<TrialFamily>(number);
    (names += ", ") += family_names[number];
  }
  throw ArgumentError("'" + std::string(name) + "' is not one of" + names.substr(1));
}

std::optional<FailedTrial> find_failure(const TrialForm& form,
                                        const std::function<TrialOutcome(const Trial&)>& run,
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
      const TrialOutcome outcome = run(trial);
      if (outcome != TrialOutcome::passed) {
        const bool is_minimal = detail::shrink(
            layout, trial, [&](const Trial& smaller) { return run(smaller) == outcome; },
            options.shrink_seconds);
        return FailedTrial{std::move(trial), outcome, family, is_minimal};
      }
      if (options.progress) options.progress(++done, families.size() * options.rounds);
    }
  }
  return std::nullopt;
}

}  // namespace exact4
