#pragma once

#include <exact4/device/detail/kernels/edges.hpp>

namespace exact4::detail::gpu {

/// One thread for each simplex of 3 to 5 points. It posts those whose sign it cannot tell.
struct Orient {
  EXACT4_ON_GPU void operator()(std::size_t row) const {
    const int dimension = simplices.points - 1;
    std::array<double, 20> padded{};
    EXACT4_UNROLL
    for (int at = 0; at < 20; ++at) {
      if (at / 4 <= dimension && at % 4 < simplices.axes)
        padded[at] = simplices[row][at / 4 * simplices.axes + at % 4];
    }
    const PointList points{padded.data(), nullptr, 5, simplices.points, simplices.is_exact(row)};
    std::array<double, 4> extents;
    bool is_in_space = true;
    for (int axis = 0; axis < 4; ++axis) {
      extents[axis] = points.extent(axis);
      if (axis >= dimension && (extents[axis] != 0 || !points.is_exact)) is_in_space = false;
    }

    const RoundedEdges<4> edges(points, extents, 15U >> dimension << dimension);
    const auto& rounded = edges.vectors;
    const double estimate = determinant_of(rounded[0], rounded[1], rounded[2], rounded[3]);
    signs[row] = estimate > 0 ? 1 : -1;
    if (is_in_space && std::fabs(estimate) > edges.error) return;

    std::array<std::array<Integer, 4>, 5> exact{};
    const auto put = [&](int point, int axis, Integer value) { exact[point][axis] = value; };
    if (is_in_space && to_small_integers(points, put)) {
      for (int axis = dimension; axis < 4; ++axis) exact[axis + 1][axis] = 1;
      const Integer value = determinant_of(exact[1], exact[2], exact[3], exact[4]);
      signs[row] = static_cast<signed char>(value > 0 ? 1 : value < 0 ? -1 : 0);
    } else {
      outbox.post({static_cast<Word>(row), 0, 0});
    }
  }

  ShapeArray simplices;
  signed char* signs;
  Outbox outbox;
};

/// One thread for each pair, whose note is one more than its query's sign.
struct AmendSigns {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    signs[pairs[at].query] = static_cast<signed char>(static_cast<int>(pairs[at].note) - 1);
  }

  const Found* pairs;
  signed char* signs;
};

}  // namespace exact4::detail::gpu
