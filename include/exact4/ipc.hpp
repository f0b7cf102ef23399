#pragma once

// exact4 as the narrow phase of ipc-toolkit 1.6. Pass an IpcNarrowPhase wherever that takes an
// ipc::NarrowPhaseCCD.

#include <ipc/ccd/narrow_phase_ccd.hpp>

#include <array>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>

#include <exact4/kernel/error.hpp>
#include <exact4/predicates/moving_pair.hpp>

namespace exact4 {

/// Each time of impact is MovingPair::safe_step(), with `conservative_rescaling` as the fraction. A
/// pair collides just if that is at most `tmax`, so the least time does not depend on the order of
/// the pairs. It is 0 only for a pair that is stuck. Throws ArgumentError for NaN and infinity.
class IpcNarrowPhase : public ipc::NarrowPhaseCCD {
 public:
  /// In R^2 or R^3.
  using AnyPoint = Eigen::ConstRef<ipc::VectorMax3d>;
  using SpacePoint = Eigen::ConstRef<Eigen::Vector3d>;

  explicit IpcNarrowPhase(double fraction = 0.9) { conservative_rescaling = fraction; }

  bool point_point_ccd(AnyPoint p_t0, AnyPoint q_t0, AnyPoint p_t1, AnyPoint q_t1, double& toi,
                       double min_distance = 0, double tmax = 1) const override {
    return collides(PairKind::vertex_vertex, {&p_t0, &q_t0, &p_t1, &q_t1}, toi, min_distance, tmax);
  }

  bool point_edge_ccd(AnyPoint p_t0, AnyPoint a_t0, AnyPoint b_t0, AnyPoint p_t1, AnyPoint a_t1,
                      AnyPoint b_t1, double& toi, double min_distance = 0,
                      double tmax = 1) const override {
    return collides(PairKind::vertex_edge, {&p_t0, &a_t0, &b_t0, &p_t1, &a_t1, &b_t1}, toi,
                    min_distance, tmax);
  }

  bool point_triangle_ccd(SpacePoint p_t0, SpacePoint a_t0, SpacePoint b_t0, SpacePoint c_t0,
                          SpacePoint p_t1, SpacePoint a_t1, SpacePoint b_t1, SpacePoint c_t1,
                          double& toi, double min_distance = 0, double tmax = 1) const override {
    return collides(PairKind::vertex_face, {&p_t0, &a_t0, &b_t0, &c_t0, &p_t1, &a_t1, &b_t1, &c_t1},
                    toi, min_distance, tmax);
  }

  bool edge_edge_ccd(SpacePoint a_t0, SpacePoint b_t0, SpacePoint c_t0, SpacePoint d_t0,
                     SpacePoint a_t1, SpacePoint b_t1, SpacePoint c_t1, SpacePoint d_t1,
                     double& toi, double min_distance = 0, double tmax = 1) const override {
    return collides(PairKind::edge_edge, {&a_t0, &b_t0, &c_t0, &d_t0, &a_t1, &b_t1, &c_t1, &d_t1},
                    toi, min_distance, tmax);
  }

 private:
  template <class Vector>
  bool collides(PairKind kind, std::initializer_list<const Vector*> points, double& toi,
                double min_distance, double tmax) const {
    std::array<double, 24> numbers{};
    std::size_t count = 0;
    for (const Vector* point : points) {
      if (point->size() > 3) throw ArgumentError("a point has at most 3 coordinates");
      for (Eigen::Index axis = 0; axis < point->size(); ++axis)
        numbers[count + axis] = (*point)(axis);
      count += 3;
    }
    const std::optional<double> time =
        MovingPair(kind, std::span<const double>(numbers.data(), count))
            .safe_step(min_distance, conservative_rescaling);
    if (!time || *time > tmax) return false;
    toi = *time;
    return true;
  }
};

}  // namespace exact4
