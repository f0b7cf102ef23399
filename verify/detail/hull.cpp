#include <exact4/verify/detail/hull.hpp>

#include <algorithm>
#include <bit>

namespace exact4::detail::verify {
namespace {

/// Two vertices are the ends of an edge if no third lies in the least face that holds both.
bool is_edge(const std::vector<Corner>& polytope, const Corner& from, const Corner& to) {
  const std::uint64_t common = from.zeros & to.zeros;
  return std::ranges::count_if(
             polytope, [&](const Corner& other) { return (other.zeros & common) == common; }) == 2;
}

/// The vertices of the part where the form is zero or, unless it is an equation, positive.
std::vector<Corner> cut(std::vector<Corner> polytope, const Vector& form, unsigned bit,
                        bool is_equation) {
  std::vector<mpz_class> values;
  values.reserve(polytope.size());
  for (const Corner& corner : polytope) values.push_back(dot(form, corner.point));
  std::vector<Corner> kept;
  for (std::size_t a = 0; a < polytope.size(); ++a) {
    for (std::size_t b = 0; b < polytope.size(); ++b) {
      if (values[a] <= 0 || values[b] >= 0 || !is_edge(polytope, polytope[a], polytope[b]))
        continue;
      Corner crossing{{}, (polytope[a].zeros & polytope[b].zeros) | bit};
      for (int k = 0; k < 5; ++k) {
        crossing.point[k] = values[a] * polytope[b].point[k] - values[b] * polytope[a].point[k];
      }
      kept.push_back(std::move(crossing));
    }
  }
  for (std::size_t a = 0; a < polytope.size(); ++a) {
    if (values[a] == 0) polytope[a].zeros |= bit;
    if (values[a] == 0 || (values[a] > 0 && !is_equation)) kept.push_back(std::move(polytope[a]));
  }
  return kept;
}

Flat flat_of(const std::array<Vector, 4>& points, unsigned subset) {
  std::vector<const Vector*> chosen;
  for (int k = 0; k < 4; ++k) {
    if ((subset >> k & 1) != 0) chosen.push_back(&points[k]);
  }
  return Flat(chosen);
}

}  // namespace

TetrahedronHull::TetrahedronHull(const std::array<Vector, 4>& points) {
  const Flat whole = flat_of(points, 15);
  for (int axis = 1; axis <= 4; ++axis) {
    if (!whole.is_free(axis)) forms_.push_back(whole.equation(axis));
  }
  equations_ = (1U << forms_.size()) - 1;
  for (unsigned subset = 1; subset < 15; ++subset) {
    if (std::popcount(subset) == whole.dimension())
      add_facet(whole, flat_of(points, subset), points);
  }

  std::array<unsigned, 4> zeros{};
  for (int k = 0; k < 4; ++k) zeros[k] = signs_at(points[k]).zeros;
  for (int k = 0; k < 4; ++k) {
    // A point is a vertex if its face holds no different point.
    bool is_new_vertex = true;
    for (int other = 0; other < 4; ++other) {
      if (points[other] == points[k] ? other < k : (zeros[other] & zeros[k]) == zeros[k]) {
        is_new_vertex = false;
      }
    }
    if (!is_new_vertex) continue;
    corners_.push_back({points[k], zeros[k]});
    positions_.push_back(k);
  }
  for (unsigned subset = 1; subset < 16; ++subset) {
    unsigned common = ~0U;
    for (int k = 0; k < 4; ++k) common &= (subset >> k & 1) != 0 ? zeros[k] : ~0U;
    if (std::ranges::count(faces_, common) == 0) faces_.push_back(common);
  }
}

void TetrahedronHull::add_facet(const Flat& whole, const Flat& part,
                                const std::array<Vector, 4>& points) {
  if (part.dimension() != whole.dimension() - 1) return;
  Vector form = part.equation(whole.axis_across(part));
  const auto takes = [&](int sign) {
    return std::ranges::any_of(points, [&](const Vector& p) { return sign_at(form, p) == sign; });
  };
  if (takes(-1)) {
    if (takes(1)) return;
    for (mpz_class& entry : form) entry = -entry;
  }
  if (std::ranges::count(forms_, form) == 0) forms_.push_back(std::move(form));
}

unsigned TetrahedronHull::points_of(unsigned zeros) const {
  unsigned points = 0;
  for (std::size_t k = 0; k < corners_.size(); ++k) {
    if ((corners_[k].zeros & zeros) == zeros) points |= 1U << positions_[k];
  }
  return points;
}

Signs TetrahedronHull::signs_at(const Vector& point) const {
  Signs signs;
  for (std::size_t k = 0; k < forms_.size(); ++k) {
    const int sign = sign_at(forms_[k], point);
    if (sign == 0) signs.zeros |= 1U << k;
    if (sign < 0) signs.negatives |= 1U << k;
  }
  return signs;
}

std::vector<Corner> TetrahedronHull::clip(std::vector<Corner> polytope) const {
  for (std::size_t k = 0; k < forms_.size(); ++k) {
    polytope = cut(std::move(polytope), forms_[k], 1U << k, (equations_ >> k & 1) != 0);
  }
  return polytope;
}

}  // namespace exact4::detail::verify
