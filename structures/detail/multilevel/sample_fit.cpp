#include <exact4/structures/detail/multilevel/sample_fit.hpp>

#include <algorithm>
#include <cmath>

namespace exact4::detail::multilevel {
namespace {

constexpr std::size_t least_samples_to_fit = 6;
constexpr std::size_t trials = 32;

double quantile(std::vector<double>& values, std::size_t rank) {
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

template <class Real>
std::vector<double> median_coefficients(std::span<Probe<Real>* const> samples) {
  std::vector<double> medians(samples[0]->coefficients.size());
  std::vector<double> values(std::min<std::size_t>(samples.size(), 255));
  for (std::size_t term = 0; term < medians.size(); ++term) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = samples[i * samples.size() / values.size()]->coefficients[term];
    }
    medians[term] = quantile(values, values.size() / 2);
  }
  return medians;
}

template <class Real>
double usual_spread(const Conditions<Real>& conditions, std::span<const Id> rows,
                    std::size_t column) {
  std::vector<double> values(std::min<std::size_t>(rows.size(), 256));
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = conditions.row(rows[i * rows.size() / values.size()])[column];
  }
  const std::size_t outliers = values.size() / 16;
  const double spread = quantile(values, values.size() - 1 - outliers) - quantile(values, outliers);
  return std::isnormal(spread) ? spread : 1;
}

/// Adds to the weights the mean slope of a level along each of its columns, for the samples less
/// the anchor. The slopes are finite differences at some of the rows.
template <class Real>
void add_slopes(const Conditions<Real>& conditions, std::size_t index, std::span<const Id> rows,
                std::span<Probe<Real>* const> samples, std::span<const double> spreads,
                SampleFit& fit) {
  const Level& level = conditions.levels[index];
  std::vector<double> difference(level.terms);
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const Probe<Real>& sample = *samples[trial * samples.size() / trials];
    for (std::size_t i = 0, term = level.coefficient; i < level.terms; ++i, ++term) {
      difference[i] = sample.coefficients[term] - (fit.anchor.empty() ? 0 : fit.anchor[term]);
    }
    const Real* start = conditions.row(rows[trial * rows.size() / trials]) + level.column;
    std::vector<Real> moved(start, start + level.width);
    const double before = conditions.value(index, start, difference.data());
    for (std::size_t i = 0; i < level.width; ++i) {
      moved[i] += static_cast<Real>(spreads[level.column + i] / 8);
      const double rise = conditions.value(index, moved.data(), difference.data()) - before;
      const double slope = std::abs(rise / (moved[i] - start[i]));
      if (std::isfinite(slope)) fit.weights[level.column + i] += slope / trials;
      moved[i] = start[i];
    }
  }
}

}  // namespace

template <class Real>
SampleFit fit_to_samples(const Conditions<Real>& conditions, std::span<const Id> rows,
                         std::span<Probe<Real>* const> samples, bool wants_anchor) {
  SampleFit fit{{}, std::vector<double>(conditions.width)};
  const bool can_fit = samples.size() >= least_samples_to_fit && !rows.empty();
  if (can_fit && wants_anchor) fit.anchor = median_coefficients(samples);
  for (Probe<Real>* sample : samples) sample->set_anchor(fit.anchor);
  if (rows.empty()) return fit;

  std::vector<double> spreads(conditions.width);
  for (std::size_t column = 0; column < spreads.size(); ++column) {
    spreads[column] = usual_spread(conditions, rows, column);
  }
  for (std::size_t level = 0; can_fit && level < conditions.levels.size(); ++level) {
    add_slopes(conditions, level, rows, samples, spreads, fit);
  }
  // No column is ignored, since later queries may differ from the samples.
  double most = 0;
  for (std::size_t column = 0; column < spreads.size(); ++column) {
    most = std::max(most, fit.weights[column] * spreads[column]);
  }
  const double least = most > 0 ? most / (wants_anchor ? 256 : 4) : 0x1p-30;
  for (std::size_t column = 0; column < spreads.size(); ++column) {
    fit.weights[column] = std::max(fit.weights[column], least / spreads[column]);
  }
  return fit;
}

template SampleFit fit_to_samples(const Conditions<float>&, std::span<const Id>,
                                  std::span<Probe<float>* const>, bool);
template SampleFit fit_to_samples(const Conditions<double>&, std::span<const Id>,
                                  std::span<Probe<double>* const>, bool);

}  // namespace exact4::detail::multilevel
