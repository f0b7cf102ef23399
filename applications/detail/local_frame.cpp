#include <exact4/applications/detail/local_frame.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include <exact4/kernel/detail/gmp.hpp>
#include <exact4/predicates/detail/determinant.hpp>

namespace exact4::detail {
namespace {

mpq_class times_power_of_two(const mpq_class& value, long exponent) {
  return exponent >= 0 ? mpq_class(value << exponent) : mpq_class(value >> -exponent);
}

/// The offsets from the first point on one axis, divided by 2^exponent.
struct ScaledOffsets {
  std::vector<double> values;
  long exponent = 0;
};

ScaledOffsets exact_offsets(const std::vector<Point>& points, int axis) {
  const mpq_class origin = to_mpq(view(points[0]), axis);
  std::vector<mpq_class> offsets;
  mpq_class most;
  for (const Point& point : points) {
    offsets.emplace_back(to_mpq(view(point), axis) - origin);
    if (abs(offsets.back()) > most) most = abs(offsets.back());
  }
  ScaledOffsets scaled;
  scaled.exponent = static_cast<long>(mpz_sizeinbase(most.get_num_mpz_t(), 2)) -
                    static_cast<long>(mpz_sizeinbase(most.get_den_mpz_t(), 2)) + 1;
  for (const mpq_class& offset : offsets) {
    scaled.values.push_back(to_rational(times_power_of_two(offset, -scaled.exponent)).to_double());
  }
  return scaled;
}

ScaledOffsets offsets_on(const std::vector<Point>& points, int axis) {
  ScaledOffsets scaled;
  scaled.values.reserve(points.size());
  double most = 0;
  for (const Point& point : points) {
    scaled.values.push_back(point.to_doubles()[axis] - points[0].to_doubles()[axis]);
    most = std::max(most, std::abs(scaled.values.back()));
    if (!point.is_double() || std::isinf(most)) return exact_offsets(points, axis);
  }
  int exponent = 0;
  std::frexp(most, &exponent);
  for (double& value : scaled.values) value = std::ldexp(value, -exponent);
  scaled.exponent = exponent;
  return scaled;
}

}  // namespace

template <std::size_t D>
LocalFrame<D>::LocalFrame(std::vector<Point> points, std::span<const Facet> boundary)
    : points_(std::move(points)), local_(points_.size()) {
  std::array<ScaledOffsets, 4> offsets;
  for (int axis = 0; axis < 4; ++axis) {
    offsets[axis] = offsets_on(points_, axis);
    exponents_[axis] = offsets[axis].exponent;
  }
  // Projects, and returns the signed size.
  const auto project = [&](unsigned mask) {
    std::size_t k = 0;
    for (int axis = 0; axis < 4; ++axis) {
      if ((mask >> axis & 1) == 0) continue;
      for (std::size_t at = 0; at < size(); ++at) local_[at][k] = offsets[axis].values[at];
      axes_[k++] = axis;
    }
    double total = 0;
    for (const Facet& facet : boundary) total += cone(local_[0], facet);
    return total;
  };

  unsigned best_mask = (1U << D) - 1;
  std::pair best_size{std::numeric_limits<long>::min(), 0.0};
  for (unsigned mask = 0; mask < 16; ++mask) {
    if (std::popcount(mask) != D) continue;
    const double total = std::abs(project(mask));
    if (total < certain) continue;
    int exponent = 0;
    const double mantissa = std::frexp(total, &exponent);
    std::pair<long, double> true_size{exponent, mantissa};
    for (const int axis : axes_) true_size.first += exponents_[axis];
    if (true_size > best_size) {
      best_size = true_size;
      best_mask = mask;
    }
  }
  mirrored_ = project(best_mask) < 0;
  if (mirrored_) {
    for (Vector& vector : local_) vector[0] = -vector[0];
  }
}

template <std::size_t D>
mpq_class LocalFrame<D>::global(std::size_t k, double local) const {
  const mpq_class offset = to_mpq(k == 0 && mirrored_ ? -local : local);
  return to_mpq(view(points_[0]), axes_[k]) + times_power_of_two(offset, exponents_[axes_[k]]);
}

template <std::size_t D>
double LocalFrame<D>::cone(const Vector& apex, const Facet& base) const {
  std::array<Vector, D> rows{};
  for (std::size_t row = 0; row < D; ++row) {
    for (std::size_t k = 0; k < D; ++k) rows[row][k] = local_[base[row]][k] - apex[k];
  }
  return determinant(rows);
}

template <std::size_t D>
bool LocalFrame<D>::sees(const Point& apex, const Facet& base) const {
  std::array<std::array<mpq_class, D>, D> rows;
  for (std::size_t k = 0; k < D; ++k) {
    const mpq_class origin = to_mpq(view(apex), axes_[k]);
    for (std::size_t row = 0; row < D; ++row) {
      rows[row][k] = to_mpq(view(points_[base[row]]), axes_[k]) - origin;
    }
  }
  return sgn(determinant(rows)) == (mirrored_ ? -1 : 1);
}

template <std::size_t D>
bool LocalFrame<D>::sees(std::uint32_t apex, const Facet& base) const {
  const double approximate = cone(local_[apex], base);
  return std::abs(approximate) > certain ? approximate > 0 : sees(points_[apex], base);
}

template class LocalFrame<2>;
template class LocalFrame<3>;

}  // namespace exact4::detail
