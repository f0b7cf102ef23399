#include <exact4/solids/detail/rounding/original.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/predicates/detail/dependences.hpp>
#include <exact4/predicates/detail/minors.hpp>

namespace exact4::detail::rounding {

double unit_in_last_place(double magnitude) { return std::ldexp(1.0, decode(magnitude).exponent); }

Original::Original(const Mesh& mesh, unsigned threads)
    : mesh_(mesh), shapes_(to_shapes(mesh)), threads_(threads), signs_(mesh.size()) {
  for (std::uint8_t axis = 0; axis < 4; ++axis) {
    double largest = 0;
    bool varies = false;
    for (const std::uint32_t corner : mesh.corners) {
      const Point& vertex = mesh.vertices[corner];
      largest = std::max(largest, std::abs(vertex.to_doubles()[axis]));
      varies = varies || vertex[axis] != mesh.vertices[mesh.corners[0]][axis];
    }
    units_[axis] = unit_in_last_place(largest);
    if (varies) axes_.push_back(axis);
  }
  for (Id source = 0; source < signs_.size(); ++source) {
    poll_now_and_then(source);
    signs_[source] = sign_of((*this)[source]);
  }
}

Sign Original::orientation(std::span<const PointView> points) const {
  Minors minors(4);
  for (const PointView& point : points) minors.add(point);
  Minor minor{static_cast<int>(axes_.size()), {{{1, 0}, {2, 0}, {3, 0}, {4, 0}}}};
  for (std::size_t k = 0; k < 4 && k < axes_.size(); ++k) minor.axes[k] = axes_[k];
  return minors.sign(minor);
}

Vector4 Original::in_units(const double* point) const {
  return {point[0] / units_[0], point[1] / units_[1], point[2] / units_[2], point[3] / units_[3]};
}

bool Original::is_spoilt(const ShapeView& simplex, Id source) const {
  return signs_[source] != Sign::zero && sign_of(simplex) != signs_[source];
}

Sign Original::sign_of(const ShapeView& simplex) const {
  if (codimension() == 0) {
    std::array<PointView, 5> points{};
    for (int k = 0; k < simplex.size; ++k) points[k] = simplex[k];
    return orientation({points.data(), width()});
  }
  Dependences dependences(4);
  dependences.add_shape(simplex, false);
  return dependences.independent() ? Sign::positive : Sign::zero;
}

}  // namespace exact4::detail::rounding
