#pragma once

#include <exact4/device/detail/kernels/tableau.hpp>

// Whether a query, a simplex or a ray, meets a simplex. The query's points come first in the list.
namespace exact4::detail::gpu {

struct Verdict {
  enum Outcome { miss, hit, open };

  Outcome outcome;
  /// For a path that hits, bounds on its least t there.
  double earliest = 0;
  double latest = endless;
};

/// Two points more than the dimension of their space have one affine dependence, if any of its
/// weights is not 0. The shapes meet just if the query's weights have one sign, and the object's
/// the other. A ray's origin may have any.
EXACT4_ON_GPU Verdict judge_by_dependence(const PointList& points, bool is_ray) {
  std::array<double, 4> extents;
  unsigned unused = 0;
  int dimension = 4;
  EXACT4_UNROLL
  for (int axis = 0; axis < 4; ++axis) {
    extents[axis] = points.extent(axis);
    if (extents[axis] != 0 || !points.is_exact) continue;
    unused |= 1U << axis;
    --dimension;
  }
  if (points.size != dimension + 2) return {Verdict::open};

  const RoundedEdges<5> edges(points, extents, unused);
  const auto& [a, b, c, d, e] = edges.vectors;
  const std::array weights{determinant_of(b, c, d, e), -determinant_of(a, c, d, e),
                           determinant_of(a, b, d, e), -determinant_of(a, b, c, e),
                           determinant_of(a, b, c, d)};
  std::array<int, 3> signs{};  // How many are negative, unknown and positive.
  const auto note = [&](double weight, double error) {
    signs[0] += weight < -error ? 1 : 0;
    signs[1] += std::fabs(weight) > error ? 0 : 1;
    signs[2] += weight > error ? 1 : 0;
  };
  double of_query = 0;
  double of_object = 0;
  EXACT4_UNROLL
  for (int k = 1; k < 6; ++k) {
    if (k >= points.size) continue;
    const bool is_query = k < points.first_size;
    (is_query ? of_query : of_object) += weights[k - 1];
    note(is_query ? weights[k - 1] : -weights[k - 1], edges.error);
  }
  // Five errors, and the roundings of their sum, which are less than one more.
  const double sum_error = 6 * edges.error;
  if (!is_ray) note(-(of_query + of_object), sum_error);
  if (signs[0] > 0 && signs[2] > 0) return {Verdict::miss};
  if (signs[1] > 0) return {Verdict::open};
  const double part = std::fabs(weights[0]);
  const double whole = std::fabs(of_object);
  return {Verdict::hit, (part - edges.error) / (whole + sum_error),
          whole > sum_error ? (part + edges.error) / (whole - sum_error) : endless};
}

EXACT4_ON_GPU bool share_a_vertex(const PointList& points) {
  for (int i = 0; i < points.first_size; ++i) {
    for (int j = points.first_size; j < points.size; ++j) {
      const double* const one = points[i];
      const double* const other = points[j];
      if (one[0] == other[0] && one[1] == other[1] && one[2] == other[2] && one[3] == other[3])
        return true;
    }
  }
  return false;
}

/// With `only_improper`, simplices that may share a vertex are left open. Others meet improperly if
/// at all.
EXACT4_ON_GPU Verdict judge(const PointList& points, bool is_ray, bool only_improper) {
  if (!share_a_vertex(points)) return judge_by_dependence(points, is_ray);
  return {points.is_exact && !only_improper ? Verdict::hit : Verdict::open};
}

/// For what that leaves open.
EXACT4_RARE_ON_GPU Verdict::Outcome judge_in_integers(PointList points, bool is_ray,
                                                      bool only_improper = false) {
  Tableau tableau;
  if ((only_improper && share_a_vertex(points)) || !tableau.load(points, is_ray))
    return Verdict::open;
  return tableau.has_solution() ? Verdict::hit : Verdict::miss;
}

}  // namespace exact4::detail::gpu
