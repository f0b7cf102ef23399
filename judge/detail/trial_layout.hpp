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
  /// How many shapes in these rows have dependent points; or for a cloud, how many points repeat.
  std::size_t collapsed_count(const std::vector<double>& rows, const Parts& parts) const;
  std::size_t collapsed_count(const Trial& trial) const {
    return collapsed_count(trial.objects, object) + collapsed_count(trial.queries, query);
  }

  /// The dimension of the flat that all its points span.
  int rank(const Trial& trial) const;

  /// The rows that are one cloud of points, which must span the space; or null.
  std::vector<double> Trial::*cloud() const;
  bool has_flat_cloud(const Trial& trial) const {
    return cloud() != nullptr && rank({{}, trial.*cloud()}) < static_cast<int>(dimension);
  }
  /// Whether it is about spheres, which only a similarity keeps.
  bool is_metric() const {
    return task == TrialForm::Task::in_sphere || task == TrialForm::Task::delaunay;
  }

  TrialForm::Task task;
  std::size_t dimension;
  Parts object;
  Parts query;
};

Trial draw_trial(const TrialLayout& layout, TrialFamily family, Random& random);

/// Shrinks the trial as long as `still_fails` holds. Returns false if time ran out.
bool shrink(const TrialLayout& layout, Trial& trial,
            const std::function<bool(const Trial&)>& still_fails, double seconds);

}  // namespace exact4::detail
