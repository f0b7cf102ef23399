#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <exact4/judge/trials.hpp>
#include <exact4/kernel/detail/random.hpp>

// Drawing and shrinking trials, both of which see a trial only as rows of points.
namespace exact4::detail {

/// A TrialForm in numbers. A row is a list of shapes, each with so many points.
struct TrialLayout {
  using Parts = std::vector<std::size_t>;

  explicit TrialLayout(const TrialForm& form);

  std::size_t width(const Parts& parts) const;
  /// How many shapes in these rows have dependent points.
  std::size_t collapsed_count(const std::vector<double>& rows, const Parts& parts) const;
  std::size_t collapsed_count(const Trial& trial) const {
    return collapsed_count(trial.objects, object) + collapsed_count(trial.queries, query);
  }

  /// The dimension of the flat that all its points span.
  int rank(const Trial& trial) const;

  TrialForm::Task task;
  std::size_t dimension = 4;
  Parts object;
  Parts query;
};

Trial draw_trial(const TrialLayout& layout, TrialFamily family, Random& random);

/// Shrinks the trial as long as `still_fails` holds. Returns false if time ran out.
bool shrink(const TrialLayout& layout, Trial& trial,
            const std::function<bool(const Trial&)>& still_fails, double seconds);

}  // namespace exact4::detail
