#include <exact4/meshes/detail/cutting/local_chart.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <utility>

#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/determinant.hpp>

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

std::vector<Point> points_at(std::span<const Point> vertices,
                             std::span<const std::uint32_t> positions) {
  std::vector<Point> points;
  points.reserve(positions.size());
  for (const std::uint32_t position : positions) points.push_back(vertices[position]);
  return points;
}

template <std::size_t D>
LocalChart<D>::LocalChart(std::vector<Point> points, std::span<const Facet> boundary)
    : points_(std::move(points)), local_(points_.size()) {
  std::array<ScaledOffsets, 4> offsets;
  for (int axis = 0; axis < 4; ++axis) {
    offsets[axis] = offsets_on(points_, axis);
    exponents_[axis] = offsets[axis].exponent;
  }
  const auto project = [&](unsigned mask) {
    std::size_t k = 0;
    for (int axis = 0; axis < 4; ++axis) {
      if ((mask >> axis & 1) == 0) continue;
      for (std::size_t at = 0; at < size(); ++at) local_[at][k] = offsets[axis].values[at];
      axes_[k++] = axis;
    }
  };
  // Sizes are taken without signs, since the parts of a face that crosses itself may cancel.
  const auto rough_size = [&] {
    double total = 0;
    for (const Facet& facet : boundary) total += std::abs(cone(local_[0], facet));
    std::optional<std::pair<long, double>> scaled;
    if (total < certain * boundary.size()) return scaled;
    int exponent = 0;
    const double mantissa = std::frexp(total, &exponent);
    scaled = {exponent, mantissa};
    for (const int axis : axes_) scaled->first += exponents_[axis];
    return scaled;
  };
  const auto exact_size = [&] {
    mpq_class total;
    for (const Facet& facet : boundary) total += abs(exact_cone(points_[0], facet));
    return total;
  };
  // Leaves the projection where the measure is largest, and returns that.
  const auto project_by = [&](const auto& measure) {
    unsigned best_mask = (1U << D) - 1;
    decltype(measure()) best{};
    for (unsigned mask = 0; mask < 16; ++mask) {
      if (std::popcount(mask) != D) continue;
      project(mask);
      if (auto found = measure(); found > best) {
        best = std::move(found);
        best_mask = mask;
      }
    }
    project(best_mask);
    return best;
  };
  if (!project_by(rough_size)) project_by(exact_size);

  double total = 0;
  for (const Facet& facet : boundary) total += cone(local_[0], facet);
  if (std::abs(total) > certain * boundary.size()) {
    mirrored_ = total < 0;
  } else {
    mpq_class exact_total;
    for (const Facet& facet : boundary) exact_total += exact_cone(points_[0], facet);
    mirrored_ = exact_total < 0;
  }
  if (mirrored_) {
    for (Local& vector : local_) vector[0] = -vector[0];
  }
}

template <std::size_t D>
std::uint32_t LocalChart<D>::add(Point point) {
  Local& vector = local_.emplace_back();
  for (std::size_t k = 0; k < D; ++k) {
    const mpq_class offset = to_mpq(view(point), axes_[k]) - to_mpq(view(points_[0]), axes_[k]);
    vector[k] = to_rational(times_power_of_two(offset, -exponents_[axes_[k]])).to_double();
  }
  if (mirrored_) vector[0] = -vector[0];
  points_.push_back(std::move(point));
  return static_cast<std::uint32_t>(size() - 1);
}

template <std::size_t D>
mpq_class LocalChart<D>::global(std::size_t k, double local) const {
  const mpq_class offset = to_mpq(k == 0 && mirrored_ ? -local : local);
  return to_mpq(view(points_[0]), axes_[k]) + times_power_of_two(offset, exponents_[axes_[k]]);
}

template <std::size_t D>
double LocalChart<D>::cone(const Local& apex, const Facet& base) const {
  Matrix<double, D> rows{};
  for (std::size_t row = 0; row < D; ++row) rows[row] = local_[base[row]] - apex;
  return determinant(rows);
}

template <std::size_t D>
mpq_class LocalChart<D>::exact_cone(const Point& apex, const Facet& base) const {
  Matrix<mpq_class, D> rows;
  for (std::size_t k = 0; k < D; ++k) {
    const mpq_class origin = to_mpq(view(apex), axes_[k]);
    for (std::size_t row = 0; row < D; ++row) {
      rows[row][k] = to_mpq(view(points_[base[row]]), axes_[k]) - origin;
    }
  }
  return (mirrored_ ? -1 : 1) * determinant(rows);
}

template <std::size_t D>
Sign LocalChart<D>::side(std::uint32_t apex, const Facet& base) const {
  const double approximate = cone(local_[apex], base);
  if (std::abs(approximate) > certain) return approximate > 0 ? Sign::positive : Sign::negative;
  return sign_of(sgn(exact_cone(points_[apex], base)));
}

template class LocalChart<2>;
template class LocalChart<3>;

}  // namespace exact4::detail
