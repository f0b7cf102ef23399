#pragma once

#include <Eigen/Core>

// The interface that ipc-toolkit 1.6 documents for a narrow phase, so that the tests need no copy.
namespace Eigen {  // NOLINT(readability-identifier-naming)
template <class Matrix>
using ConstRef = const Ref<const Matrix>&;
}

namespace ipc {

using VectorMax3d = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, 3, 1>;

class NarrowPhaseCCD {
  using Any = Eigen::ConstRef<VectorMax3d>;
  using Three = Eigen::ConstRef<Eigen::Vector3d>;

 public:
  virtual ~NarrowPhaseCCD() = default;

  // All points at time 0, then all at time 1; the time of impact, the distance, and the last time.
  virtual bool point_point_ccd(Any, Any, Any, Any, double&, double, double) const = 0;
  virtual bool point_edge_ccd(Any, Any, Any, Any, Any, Any, double&, double, double) const = 0;
  virtual bool point_triangle_ccd(Three, Three, Three, Three, Three, Three, Three, Three, double&,
                                  double, double) const = 0;
  virtual bool edge_edge_ccd(Three, Three, Three, Three, Three, Three, Three, Three, double&,
                             double, double) const = 0;

  double conservative_rescaling = 0;
};

}  // namespace ipc
