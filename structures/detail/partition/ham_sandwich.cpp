// Lifting points to their monomials makes a polynomial a hyperplane. It bisects a set if the median
// of its values there is zero, and Newton's method seeks coefficients that make all medians zero.
#include <exact4/structures/detail/partition/ham_sandwich.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include <exact4/algebra/detail/expansion.hpp>

namespace exact4::detail::partition {
namespace {

using DenseVector = std::vector<double>;
using DenseMatrix = std::vector<DenseVector>;

double dot(const DenseVector& a, const DenseVector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(DenseVector& sum, double factor, const DenseVector& row) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * row[k];
}

/// Solves with a positive semi-definite matrix, of which the lower triangle is given.
class Cholesky {
 public:
  explicit Cholesky(DenseMatrix matrix) : lower_(std::move(matrix)) {
    for (std::size_t i = 0; i < lower_.size(); ++i) {
      const double ridge = 1e-10 * lower_[i][i] + 1e-14;
      for (std::size_t j = 0; j <= i; ++j) {
        double rest = lower_[i][j];
        for (std::size_t k = 0; k < j; ++k) rest -= lower_[i][k] * lower_[j][k];
        lower_[i][j] = j < i ? rest / lower_[j][j] : std::sqrt(std::max(rest, 0.0) + ridge);
      }
    }
  }

  DenseVector solve(DenseVector x) const {
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) x[i] -= lower_[i][k] * x[k];
      x[i] /= lower_[i][i];
    }
    for (std::size_t i = x.size(); i-- > 0;) {
      x[i] /= lower_[i][i];
      for (std::size_t k = 0; k < i; ++k) x[k] -= lower_[i][k] * x[i];
    }
    return x;
  }

 private:
  DenseMatrix lower_;
};

/// Coordinates in which most of the points lie within [-1, 1], and the monomials in them.
struct Basis {
  Basis(std::span<const Points> sets, const FitOptions& options) {
    for (int axis = 0; axis < 4; ++axis) {
      if (axis != options.omitted_axis) add_axis(sets, axis);
    }
    monomials = monomials_of(options.degree, axes.size() + 1);
  }

  void add_axis(std::span<const Points> sets, int axis) {
    DenseVector values;
    for (const Points& set : sets) {
      for (std::size_t i = 0; i < set.size(); i += 1 + set.size() / 256)
        values.push_back(set[i][axis]);
    }
    if (values.empty()) values.push_back(0);
    std::ranges::sort(values);
    const double spread =
        values[values.size() - 1 - values.size() / 16] - values[values.size() / 16];
    const int exponent = spread > 0 ? std::clamp(std::ilogb(spread), -1000, 1000) : 0;
    const double median = values[values.size() / 2];
    // Few bits in the centre keep the coefficients short.
    const double centre = median - std::remainder(median, std::ldexp(1.0, exponent - 3));
    axes.push_back({axis, centre, std::ldexp(1.0, -exponent), spread});
  }

  /// The monomials at a point, times a positive factor that keeps outliers within [-1, 1].
  void lift(const std::array<double, 4>& point, float* features) const {
    std::array<double, 5> local{1};
    double largest = 1;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      local[i + 1] = std::clamp((point[axes[i].axis] - axes[i].centre) * axes[i].scale, -1e6, 1e6);
      largest = std::max(largest, std::abs(local[i + 1]));
    }
    std::array<std::array<double, max_fitted_degree + 1>, 5> powers;
    for (std::size_t i = 0; i < powers.size(); ++i) {
      powers[i][0] = 1;
      for (int k = 0; k < max_fitted_degree; ++k)
        powers[i][k + 1] = powers[i][k] * local[i] / largest;
    }
    for (const std::vector<int>& exponents : monomials) {
      double value = 1;
      for (std::size_t i = 0; i < exponents.size(); ++i) value *= powers[i][exponents[i]];
      *features++ = static_cast<float>(value);
    }
  }

  Polynomial to_polynomial(const DenseVector& coefficients) const {
    std::vector<Polynomial> locals;
    locals.reserve(axes.size());
    for (const Axis& each : axes)
      locals.push_back((Polynomial::variable(each.axis) - each.centre) * each.scale);
    double largest = 0;
    for (const double value : coefficients) largest = std::max(largest, std::abs(value));
    std::vector<Polynomial::Term> terms;
    for (std::size_t k = 0; k < monomials.size() && largest > 0; ++k) {
      terms.push_back({std::round(coefficients[k] / largest * 0x1p30),
                       {monomials[k].begin() + 1, monomials[k].end()}});
    }
    const Polynomial rounded(std::move(terms));
    return rounded.degree() > 0 ? rounded.substitute(locals) : locals[0];
  }

  struct Axis {
    int axis;
    double centre;
    double scale;
    double spread;
  };
  std::vector<Axis> axes;
  /// The first exponent makes up the degree. The constant comes first, then the linear terms.
  std::vector<std::vector<int>> monomials;
};

/// Newton's method on the sets' medians of the polynomial, which must all be zero.
class Bisection {
 public:
  struct Attempt {
    DenseVector coefficients;
    DenseVector medians;
    /// For each set, the mean monomials near its median: how that moves with the coefficients.
    DenseMatrix slopes;
    double misfit = 0;
    bool is_good = true;
  };

  Bisection(std::span<const Points> sets, const Basis& basis, double tolerance)
      : width_(basis.monomials.size()), tolerance_(tolerance), metric_({}) {
    DenseMatrix gram(width_, DenseVector(width_));
    for (const Points& set : sets) {
      if (set.size() < 2) continue;
      std::vector<float>& features = features_.emplace_back(set.size() * width_);
      for (std::size_t i = 0; i < set.size(); ++i) basis.lift(set[i], &features[i * width_]);
      const std::size_t step = 1 + set.size() * sets.size() / 2048;
      for (std::size_t i = 0; i < set.size(); i += step) {
        const float* point = &features[i * width_];
        for (std::size_t j = 0; j < width_; ++j) {
          for (std::size_t k = 0; k <= j; ++k) gram[j][k] += double{point[j]} * point[k];
        }
      }
    }
    // The metric measures how much a step changes the values at the points. If they lie on a
    // variety, polynomials that vanish there would have length zero in it, so it is regularised.
    for (std::size_t j = 0; j < width_; ++j) gram[j][j] += 1e-6 * (1 + gram[0][0]);
    metric_ = Cholesky(std::move(gram));
  }

  Attempt improve(DenseVector start) const {
    constexpr int most_steps = 80;
    constexpr int smoothed_steps = 8;
    Attempt current = measure(std::move(start), 1);
    Attempt best = current;
    double stride = 1;
    for (int step = 0; step < most_steps && !best.is_good; ++step) {
      // The slope is taken over this share of the points, round the median. A wide band smooths the
      // first steps, and a lower limit keeps the later slopes steady.
      const double band = std::max(std::pow(0.8, step), 0.15);
      Attempt next = measure(stepped(current, stride), band);
      const bool is_better = next.misfit < current.misfit;
      if (step >= smoothed_steps) stride = is_better ? std::min(1.0, 1.5 * stride) : stride / 2;
      if (next.misfit < best.misfit || next.is_good) best = next;
      if (is_better || step < smoothed_steps) {
        current = std::move(next);
      } else if (stride < 0.05) {
        current = std::move(next);
        stride = 0.5;
      }
    }
    return best;
  }

 private:
  Attempt measure(DenseVector coefficients, double band) const {
    Attempt attempt{std::move(coefficients), {}, {}};
    std::vector<std::pair<double, std::size_t>> values;
    for (const std::vector<float>& features : features_) {
      values.clear();
      double surplus = 0;
      for (std::size_t at = 0; at < features.size(); at += width_) {
        const double value = std::transform_reduce(attempt.coefficients.begin(),
                                                   attempt.coefficients.end(), &features[at], 0.0);
        values.emplace_back(value, at);
        surplus += value > 0 ? 1 : -1;
      }
      const auto count = static_cast<double>(values.size());
      attempt.misfit += surplus * surplus / count;
      attempt.is_good &= std::abs(surplus) <= 1 + tolerance_ * count;

      const auto outside =
          static_cast<std::ptrdiff_t>(std::max(0.0, std::min(count * (1 - band), count - 16) / 2));
      const auto first = values.begin() + outside;
      const auto last = values.end() - outside;
      const auto middle = values.begin() + std::ssize(values) / 2;
      std::nth_element(values.begin(), middle, values.end());
      std::nth_element(values.begin(), first, middle);
      std::nth_element(middle + 1, last, values.end());
      attempt.medians.push_back((middle->first + std::max_element(first, middle)->first) / 2);
      DenseVector& slope = attempt.slopes.emplace_back(width_);
      for (auto value = first; value != last; ++value) {
        for (std::size_t k = 0; k < width_; ++k) slope[k] += features[value->second + k];
      }
      for (double& entry : slope) entry /= static_cast<double>(last - first);
    }
    return attempt;
  }

  /// Of the steps that zero the medians, takes the one that changes the values least.
  DenseVector stepped(const Attempt& from, double stride) const {
    DenseMatrix directions;
    DenseMatrix effects;
    for (const DenseVector& slope : from.slopes) {
      directions.push_back(metric_.solve(slope));
      DenseVector& effect = effects.emplace_back();
      for (const DenseVector& direction : directions) effect.push_back(dot(slope, direction));
    }
    const DenseVector amounts = Cholesky(std::move(effects)).solve(from.medians);
    DenseVector next = from.coefficients;
    for (std::size_t j = 0; j < amounts.size(); ++j)
      add_multiple(next, -stride * amounts[j], directions[j]);
    const double length = std::sqrt(dot(next, next));
    if (!(length > 0 && std::isfinite(length))) return from.coefficients;
    for (double& entry : next) entry /= length;
    return next;
  }

  std::size_t width_;
  double tolerance_;
  std::vector<std::vector<float>> features_;  // By set, the monomials of point after point.
  Cholesky metric_;
};

/// The axes, from that along which the sets are longest. Cutting across it keeps cells fat.
std::vector<std::size_t> longest_first(std::span<const Points> sets, const Basis& basis) {
  DenseVector lengths(basis.axes.size());
  for (const Points& set : sets) {
    const std::size_t pairs = std::min<std::size_t>(set.size() / 2, 64);
    for (std::size_t i = 0; i < pairs; ++i) {
      for (std::size_t k = 0; k < lengths.size(); ++k) {
        const Basis::Axis& each = basis.axes[k];
        lengths[k] +=
            std::min(std::abs(set[i][each.axis] - set[i + set.size() / 2][each.axis]), each.spread);
      }
    }
  }
  std::vector<std::size_t> order(lengths.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t k) { return std::pair(-lengths[k], k); });
  return order;
}

}  // namespace

int degree_at_level(int level, int variables) {
  int degree = 1;
  for (int monomials = variables + 1; monomials <= 1 << level; ++degree) {
    monomials = monomials * (variables + degree + 1) / (degree + 1);
  }
  return degree;
}

int levels_in_round(int degree, int variables) {
  int levels = 0;
  while (degree_at_level(levels, variables) <= degree) ++levels;
  return levels;
}

Polynomial fit_bisector(std::span<const Points> sets, const FitOptions& options) {
  const Basis basis(sets, options);
  const Bisection bisection(sets, basis, options.tolerance);
  std::minstd_rand random;
  std::optional<Bisection::Attempt> best;
  for (const std::size_t axis : longest_first(sets, basis)) {
    // A start normal to the axis, tilted at random so that the points of a lattice do not tie.
    DenseVector start(basis.monomials.size());
    for (double& entry : start) entry = (static_cast<double>(random()) * 0x1p-31 - 0.5) / 64;
    start[axis + 1] = 1;
    Bisection::Attempt attempt = bisection.improve(std::move(start));
    if (!best || attempt.is_good || attempt.misfit < best->misfit) best = std::move(attempt);
    if (best->is_good) break;
  }
  return basis.to_polynomial(best->coefficients);
}

}  // namespace exact4::detail::partition
