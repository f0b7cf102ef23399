#include <exact4/solids/detail/arrangement/input_hull.hpp>

#include <algorithm>
#include <bit>

namespace exact4::detail::arrangement {

InputHull::InputHull(const InputCorners& corners, std::span<const Generator> given, int space)
    : space_(static_cast<std::uint8_t>(space)) {
  InputHull all;
  for (std::size_t at = 0; at < given.size(); ++at) {
    if (std::ranges::count(given.first(at), given[at]) > 0) continue;
    all.vertices_[all.vertex_count_] = given[at];
    all.given_at_[all.vertex_count_++] = static_cast<std::uint8_t>(at);
  }
  for (int size = all.vertex_count_; size > 0; --size) {
    for (unsigned mask = 1; mask <= all.whole(); ++mask) {
      if (std::popcount(mask) != size || !choose_vertices(corners, all, mask)) continue;
      if (size < all.vertex_count_) drop_inner_points(corners, all);
      return;
    }
  }
}

void InputHull::append(const InputHull& all, int index) {
  vertices_[vertex_count_] = all.vertices_[index];
  given_at_[vertex_count_++] = all.given_at_[index];
}

/// Becomes the simplex of some points of `all`, and tells whether they are independent.
bool InputHull::choose_vertices(const InputCorners& corners, const InputHull& all, unsigned mask) {
  vertex_count_ = 0;
  for (int index = 0; index < 4; ++index) {
    if ((mask >> index & 1) != 0) append(all, index);
  }
  dimension_ = vertex_count_ - 1;
  return find_axes(corners);
}

bool InputHull::find_axes(const InputCorners& corners) {
  const auto spans = [&] {
    const Sign sign = basis_sign(corners);
    is_basis_negative_ = sign == Sign::negative;
    return sign != Sign::zero;
  };
  if (is_solid()) {
    axes_[0] = 0;
    for (std::uint8_t axis = space_; axis < 4; ++axis) axes_[1 + axis - space_] = axis;
    // The axis nearest to the normal keeps the facets' hyperplanes far from the tetrahedron's own.
    const BallVector normal = corners.normal(equation(0));
    for (std::uint8_t axis = 0; axis < space_; ++axis) {
      if (std::abs(normal[axis].centre) > std::abs(normal[axes_[0]].centre)) axes_[0] = axis;
    }
    if (spans()) return true;
  }
  for (unsigned axes = 1; axes < 16; ++axes) {
    if (std::popcount(axes) != 4 - dimension_) continue;
    int count = 0;
    for (std::uint8_t axis = 0; axis < 4; ++axis) {
      if ((axes >> axis & 1) != 0) axes_[count++] = axis;
    }
    if (spans()) return true;
  }
  return false;
}

/// Given a basis within the flat of the points of `all`, finds the vertices among them.
void InputHull::drop_inner_points(const InputCorners& corners, const InputHull& all) {
  const auto try_order = [&](std::initializer_list<int> order) {
    vertex_count_ = 0;
    for (const int index : order) append(all, index);
    const Sign sign = basis_sign(corners);
    if (sign == Sign::zero) return false;
    is_basis_negative_ = sign == Sign::negative;
    for (int side = 0; side < facet_count(); ++side) {
      for (int index = 0; index < all.vertex_count_; ++index) {
        if (corners.side(facet(side), all.vertices_[index]) == Sign::negative) return false;
      }
    }
    return true;
  };
  if (dimension_ == 1) {
    for (int last = 1; last < all.vertex_count_; ++last) {
      for (int first = 0; first < last; ++first) {
        if (try_order({first, last})) return;
      }
    }
  }
  if (try_order({0, 1, 2}) || try_order({0, 1, 3}) || try_order({0, 2, 3}) ||
      try_order({1, 2, 3}) || try_order({0, 1, 2, 3}) || try_order({0, 1, 3, 2})) {
    return;
  }
  try_order({0, 2, 1, 3});
}

InputHyperplane InputHull::basis_without(int omitted) const {
  InputHyperplane hyperplane{};
  for (int at = 0; at < 4; ++at) {
    const int index = at < omitted ? at : at + 1;
    hyperplane.generators[at] =
        index <= dimension_ ? vertices_[index] : first_axis + axes_[index - dimension_ - 1];
  }
  return hyperplane;
}

Sign InputHull::basis_sign(const InputCorners& corners) const {
  return corners.side(basis_without(4), first_axis + axes_[3 - dimension_]);
}

InputHyperplane InputHull::equation(int index) const {
  return {basis_without(space_ - index).generators, space_ < 4};
}

InputHyperplane InputHull::facet(int index) const {
  if (is_quadrilateral()) {
    return {{vertices_[index], vertices_[(index + 1) % 4], first_axis + axes_[0],
             first_axis + axes_[1]},
            is_basis_negative_};
  }
  // Moving the omitted vertex to the end of the basis takes 4 - index swaps.
  return {basis_without(index).generators, is_basis_negative_ != (index % 2 == 1)};
}

unsigned InputHull::facet_mask(int index) const {
  return is_quadrilateral() ? 1U << index | 1U << (index + 1) % 4 : whole() & ~(1U << index);
}

bool InputHull::has_face(unsigned mask) const {
  if (mask == 0 || mask > whole()) return false;
  return !is_quadrilateral() || (std::popcount(mask) != 3 && mask != 0b0101 && mask != 0b1010);
}

unsigned InputHull::to_corner_mask(unsigned mask) const {
  unsigned result = 0;
  for (int index = 0; index < vertex_count_; ++index) {
    result |= (mask >> index & 1) << given_at_[index];
  }
  return result;
}

unsigned InputHull::from_corner_mask(unsigned corner_mask) const {
  unsigned result = 0;
  for (int index = 0; index < vertex_count_; ++index) {
    result |= (corner_mask >> given_at_[index] & 1) << index;
  }
  return result;
}

bool InputHull::agrees_with(const InputHull& other, const InputCorners& corners) const {
  if (axes_[0] == other.axes_[0]) return is_basis_negative_ == other.is_basis_negative_;
  const Generator axis = first_axis + axes_[0];
  return corners.side(equation(0), axis) == corners.side(other.equation(0), axis);
}

}  // namespace exact4::detail::arrangement
