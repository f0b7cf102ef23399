#include <exact4/structures/detail/partition/rounds/round.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/predicates/detail/wedge.hpp>

namespace exact4::detail::partition {
namespace {

/// Its multiples visit all positions, and any run of them is spread evenly.
std::size_t scattering_step(std::size_t count) {
  auto step = static_cast<std::size_t>(0.6180339887 * static_cast<double>(count));
  while (std::gcd(step, count) != 1) ++step;
  return step;
}

/// Leaves the hyperplane as the unit wedge gives it.
FloatTetrahedron in_floats(const ShapeView& object, Id id, const FilterFrame& frame, double size) {
  FloatTetrahedron result{};
  std::array<Vector4, 4> rows;
  for (int vertex = 0; vertex < 4; ++vertex) {
    for (int axis = 0; axis < 4; ++axis) {
      rows[axis][vertex] = frame.place(object[vertex], axis);
      size = std::max(size, std::abs(rows[axis][vertex]));
      if (object.exact != nullptr)
        size = std::max(size, 0x1p25 * frame.slack(object[vertex], axis));
    }
  }
  result.size = size <= 0x1p30 ? static_cast<float>(size) : HUGE_VALF;
  for (int axis = 0; axis < 4 && size <= 0x1p30; ++axis) {
    for (int vertex = 0; vertex < 4; ++vertex)
      result.rows[axis][vertex] = static_cast<float>(rows[axis][vertex]);
  }
  const std::array<float, 5> plane = to_dual<4>(to_unit(factors_of<4>(frame, object)));
  result.normal = FloatQuad{plane[0], plane[1], plane[2], plane[3]};
  result.offset = plane[4];
  result.id = id;
  return result;
}

}  // namespace

Round::Round(const Shapes& tetrahedra, const Domain& domain, std::size_t first, std::size_t last) {
  resize_quickly(objects, last - first);
  double root_size = 0x1p-2;
  for (int axis = 0; axis < 4; ++axis)
    root_size = std::max<double>({root_size, -domain.root().low[axis], domain.root().high[axis]});
  const std::size_t count = tetrahedra.size();
  const std::size_t step = scattering_step(count);
  parallel_for(objects.size(), 1 << 12, [&](std::size_t from, std::size_t to) {
    for (std::size_t i = from; i < to; ++i) {
      fetch_tetrahedron(tetrahedra, (first + i + 8) * step % count);
      const auto id = static_cast<Id>((first + i) * step % count);
      objects[i] = in_floats(view(tetrahedra, id), id, domain.frame(), root_size);
    }
  });
  count_placements(objects.size());

  for (std::vector<ChartedPlane>& chart : planes.by_axis) chart.reserve(objects.size() / 3);
  Id kept = 0;
  for (FloatTetrahedron object : objects) {
    const FloatQuad normal = object.normal;
    const float swing =
        std::abs(normal[0]) + std::abs(normal[1]) + std::abs(normal[2]) + std::abs(normal[3]);
    // A unit wedge's value in [-1, 1]^4 is off by 5 units of 2^-24, and these sums by 8.
    if (std::abs(object.offset) > swing + unit_product_error) continue;
    const std::size_t axis =
        planes.add({normal[0], normal[1], normal[2], normal[3], object.offset}, kept);
    const float divisor = axis < 4 ? -normal[axis] : HUGE_VALF;
    object.normal /= divisor;
    object.offset /= divisor;
    objects[kept++] = object;
  }
  objects.resize(kept);
}

}  // namespace exact4::detail::partition
