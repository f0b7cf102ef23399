#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

// Conservative tests of a query against a box.
namespace exact4::peer {

using Vector = std::array<double, 4>;

/// Boxes grow by this much, which outweighs the rounding in the tests below.
inline constexpr double margin = 1e-9;

struct Box {
  /// The padded box of points given coordinate after coordinate.
  static Box around(std::span<const double> points) {
    Box box{{HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    for (std::size_t start = 0; start < points.size(); start += 4) {
      for (std::size_t axis = 0; axis < 4; ++axis) {
        box.low[axis] = std::min(box.low[axis], points[start + axis] - margin);
        box.high[axis] = std::max(box.high[axis], points[start + axis] + margin);
      }
    }
    return box;
  }

  double volume() const {
    return (high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]) * (high[3] - low[3]);
  }

  Vector low;
  Vector high;
};

/// The slab test for a + t (b - a), 0 <= t <= limit.
class PathFilter {
 public:
  PathFilter(std::span<const double> ends, double last) : limit(last) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      origin_[axis] = ends[axis];
      inverse_[axis] = std::clamp(1 / (ends[4 + axis] - ends[axis]), -1e300, 1e300);
    }
  }

  bool may_meet(const Box& box, double& enter) const {
    enter = 0;
    double leave = limit;
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const double at_low = (box.low[axis] - origin_[axis]) * inverse_[axis];
      const double at_high = (box.high[axis] - origin_[axis]) * inverse_[axis];
      enter = std::max(enter, std::min(at_low, at_high));
      leave = std::min(leave, std::max(at_low, at_high));
    }
    return enter <= leave;
  }

  bool may_meet(const Box& box) const {
    double enter = 0;
    return may_meet(box, enter);
  }

  double limit;

 private:
  Vector origin_{};
  Vector inverse_{};
};

/// Separating axes for a triangle or tetrahedron. Each slab spans the vertices along its normal as
/// computed, so rounding in the normal costs only tightness.
class SimplexFilter {
 public:
  /// The normals of a tetrahedron's faces repay their cost only for a `large` one.
  SimplexFilter(std::span<const double> vertices, bool large)
      : vertices_(vertices), bounds_(Box::around(vertices)) {
    if (vertices.size() == 12) {
      add_plane(0, 1, 2);
      return;
    }
    add_slab(cross(edge(0, 1), edge(0, 2), edge(0, 3)));
    if (!large) return;
    for (std::size_t i = 0; i < 4; ++i) add_plane(i, (i + 1) % 4, (i + 2) % 4);
  }

  bool may_meet(const Box& box) const {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      if (box.low[axis] > bounds_.high[axis] || box.high[axis] < bounds_.low[axis]) return false;
    }
    return std::all_of(slabs_.begin(), slabs_.begin() + slab_count_,
                       [&](const Slab& slab) { return slab.may_meet(box); });
  }

 private:
  struct Slab {
    bool may_meet(const Box& box) const {
      double least = 0;
      double greatest = 0;
      for (std::size_t axis = 0; axis < 4; ++axis) {
        least += std::min(normal[axis] * box.low[axis], normal[axis] * box.high[axis]);
        greatest += std::max(normal[axis] * box.low[axis], normal[axis] * box.high[axis]);
      }
      return least <= high && greatest >= low;
    }

    Vector normal;
    double low;
    double high;
  };

  static Vector cross(const Vector& u, const Vector& v, const Vector& w) {
    const auto minor3 = [&](int i, int j, int k) {
      return u[i] * (v[j] * w[k] - v[k] * w[j]) - u[j] * (v[i] * w[k] - v[k] * w[i]) +
             u[k] * (v[i] * w[j] - v[j] * w[i]);
    };
    return {minor3(1, 2, 3), -minor3(0, 2, 3), minor3(0, 1, 3), -minor3(0, 1, 2)};
  }

  Vector edge(std::size_t from, std::size_t to) const {
    Vector result;
    for (std::size_t axis = 0; axis < 4; ++axis) {
      result[axis] = vertices_[4 * to + axis] - vertices_[4 * from + axis];
    }
    return result;
  }

  // A 2-plane misses a box exactly if one of these four normals separates them.
  void add_plane(std::size_t p, std::size_t q, std::size_t r) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      Vector along{};
      along[axis] = 1;
      add_slab(cross(along, edge(p, q), edge(p, r)));
    }
  }

  void add_slab(const Vector& normal) {
    Slab slab{normal, HUGE_VAL, -HUGE_VAL};
    for (std::size_t start = 0; start < vertices_.size(); start += 4) {
      double height = 0;
      for (std::size_t axis = 0; axis < 4; ++axis) height += normal[axis] * vertices_[start + axis];
      slab.low = std::min(slab.low, height);
      slab.high = std::max(slab.high, height);
    }
    slabs_[slab_count_++] = slab;
  }

  std::span<const double> vertices_;
  Box bounds_;
  std::array<Slab, 17> slabs_;
  int slab_count_ = 0;
};

}  // namespace exact4::peer
