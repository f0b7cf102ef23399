#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// Finds the vertices that lie on a segment or ray of R^4. Hundreds of a mesh's simplices may share
/// one, so the verdicts of the latest exact tests are remembered.
class Waypoints {
 public:
  /// The path, and the shapes given later, must outlive this.
  explicit Waypoints(const ShapeView& path);

  /// True proves that a vertex of the shape lies on the path; false proves nothing.
  bool is_touched_by(const ShapeView& shape, std::uint64_t& exact_fallbacks);

 private:
  struct Tested {
    PointView point;
    bool is_on_path;
  };

  bool is_on_path(const PointView& point, std::uint64_t& exact_fallbacks);

  ShapeView path_;
  int main_axis_ = 0;
  std::array<double, 4> slopes_;  // Against the main axis.
  double tolerance_ = 0;
  std::array<Tested, 8> recent_;
  std::size_t tested_count_ = 0;
};

}  // namespace exact4::detail
