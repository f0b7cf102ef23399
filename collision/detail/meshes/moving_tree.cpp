#include <exact4/collision/detail/meshes/moving_tree.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/collision/detail/meshes/cluster_order.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/tree_order.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t grain = 1 << 13;

FilterFrame frame_of(const Mesh& mesh) {
  const std::size_t count = std::min<std::size_t>(mesh.vertices.size(), 256);
  Shapes sample;
  for (std::size_t i = 0; i < count; ++i) {
    const PointView point = view(mesh.vertices[i * mesh.vertices.size() / count]);
    append(sample, {point.nearest, point.exact, 1, ShapeKind::simplex});
  }
  return FilterFrame::fitted_to(sample);
}

template <class Side>
MovingBox<Side> hull(std::span<const MovingBox<Side>> vertices, std::span<const Id> ids) {
  MovingBox<Side> box = vertices[ids[0]];
  for (const Id id : ids.subspan(1)) {
    const MovingBox<Side>& other = vertices[id];
#pragma GCC unroll 1  // Unrolled first, the loop would not be vectorised.
    for (std::size_t row = 0; row < 12; ++row) box[row] = std::min(box[row], other[row]);
  }
  return box;
}

/// How far the box moves along an axis, roughly, and finite.
float drift(const MovingBox<float>& box, std::size_t axis) {
  const float distance = box[6 + axis] - box[axis];
  return std::isfinite(distance) ? distance : 0;
}

std::size_t axis_of_most_varied_drift(std::span<const MovingBox<float>> boxes) {
  std::array<double, 3> variation{};
  const std::size_t stride = boxes.size() / 256 + 1;
  for (std::size_t i = 0; i < boxes.size(); i += stride) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      variation[axis] += std::abs(drift(boxes[i], axis) - drift(boxes[boxes.size() - 1 - i], axis));
    }
  }
  return std::ranges::max_element(variation) - variation.begin();
}

/// Groups the primitives by where they start, and by one component of their velocity.
std::vector<Id> order_of(std::span<const MovingBox<float>> vertices, std::span<const Id> ids,
                         std::size_t corners) {
  const std::size_t drift_axis = axis_of_most_varied_drift(vertices);
  std::vector<Box> keys(ids.size() / corners);
  parallel_for(keys.size(), grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      const MovingBox<float> box = hull(vertices, ids.subspan(corners * i, corners));
      const float w = drift(box, drift_axis) / 2;
      keys[i] = {{box[0], box[1], box[2], w}, {-box[3], -box[4], -box[5], w}};
    }
  });
  return tree_order(keys);
}

std::vector<Id> order_of(std::span<const MovingBox<double>> vertices, std::span<const Id> ids,
                         std::size_t corners) {
  return cluster_order(ids.size() / corners, [&](std::size_t i) {
    return hull(vertices, ids.subspan(corners * i, corners));
  });
}

/// A side that is not above the number.
double side_below(const Rational& value) {
  constexpr double largest = 0x1p1000;
  const double nearest = value.to_double();
  const double below = value.is_double() ? nearest : std::nextafter(nearest, -HUGE_VAL);
  return below < -largest ? -HUGE_VAL : std::min(below, largest);
}

}  // namespace

std::vector<MovingBox<float>> single_boxes(const Mesh& start, const Mesh& end) {
  // Each time may have its own centre: that moves all points alike. One scale keeps nodes round.
  std::array frames{frame_of(start), frame_of(end)};
  const double scale = std::min({frames[0].scale[0], frames[0].scale[1], frames[0].scale[2]});
  for (FilterFrame& frame : frames) frame.scale.fill(scale);
  std::vector<MovingBox<float>> boxes(start.vertices.size());
  parallel_for(boxes.size(), grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      for (std::size_t time = 0; time < 2; ++time) {
        const PointView point = view((time == 0 ? start : end).vertices[id]);
        const Box box =
            bounding_box(frames[time], {point.nearest, point.exact, 1, ShapeKind::simplex});
        for (std::size_t axis = 0; axis < 3; ++axis) {
          boxes[id][6 * time + axis] = box.low[axis];
          boxes[id][6 * time + 3 + axis] = -box.high[axis];
        }
      }
    }
  });
  return boxes;
}

std::vector<MovingBox<double>> double_boxes(const Mesh& start, const Mesh& end) {
  std::vector<MovingBox<double>> boxes(start.vertices.size());
  parallel_for(boxes.size(), grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      for (std::size_t time = 0; time < 2; ++time) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
          const Rational value = (time == 0 ? start : end).vertices[id][axis];
          boxes[id][6 * time + axis] = side_below(value);
          boxes[id][6 * time + 3 + axis] = side_below(-value);
        }
      }
    }
  });
  return boxes;
}

bool is_blurred(const MovingTree<float>& vertices) {
  constexpr std::size_t width = MovingTree<float>::width;
  const auto is_blurred_at = [&](std::size_t block, std::size_t time) {
    const float* const sides = vertices.box(1, block) + 6 * time * width;
    float extent = 0;
    float reach =
        0x1p-36F;  // Nearer to the centre, a box's absolute margin outweighs its rounding.
    for (std::size_t axis = 0; axis < 3; ++axis) {
      extent = std::max(extent, -sides[(axis + 3) * width] - sides[axis * width]);
      reach = std::max(reach, std::abs(sides[axis * width]));
    }
    // Rounding then adds about a fiftieth of the distance between neighbours.
    return !std::isfinite(extent) || extent < 0x1p-15F * reach;
  };
  std::size_t blurred = 0;
  for (std::size_t block = 0; block < vertices.blocks(); ++block) {
    if (is_blurred_at(block, 0) || is_blurred_at(block, 1)) blurred += width;
  }
  // At worst, all their pairs are candidates.
  return blurred * blurred > 8 * vertices.count(0);
}

template <class Side>
template <class BoxAt>
void MovingTree<Side>::add_level(std::size_t count, const BoxAt& box_at) {
  const std::size_t padded = blocks_for(count, width) * width;
  Level level{count, AlignedFloats(12 * padded * sizeof(Side) / sizeof(float))};
  parallel_for(padded, grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t position = first; position < last; ++position) {
      // Spare lanes repeat the last box, which leaves the block's hull as it is.
      const MovingBox<Side> box = box_at(std::min(position, count - 1));
      Side* sides = reinterpret_cast<Side*>(level.sides.data()) + offset(position, 12);
      for (std::size_t row = 0; row < 12; ++row) sides[row * width] = box[row];
    }
  });
  levels_.push_back(std::move(level));
}

template <class Side>
MovingTree<Side>::MovingTree(std::span<const MovingBox<Side>> vertices, std::span<const Id> ids,
                             std::size_t corners)
    : corners_(corners) {
  const std::vector<Id> order = order_of(vertices, ids, corners);
  ids_.resize(blocks_for(order.size(), width) * width * corners);
  for (std::size_t position = 0; position < order.size(); ++position) {
    for (std::size_t corner = 0; corner < corners; ++corner) {
      ids_[offset(position, corners) + corner * width] = ids[corners * order[position] + corner];
    }
  }
  add_level(order.size(), [&](std::size_t position) {
    return hull(vertices, ids.subspan(corners * order[position], corners));
  });
  do {
    const std::size_t below = height() - 1;
    add_level(blocks_for(count(below), width), [&](std::size_t block) {
      MovingBox<Side> least;
      for (std::size_t row = 0; row < 12; ++row) {
        least[row] = std::ranges::min(std::span(box(below, block * width) + row * width, width));
      }
      return least;
    });
  } while (levels_.back().count > width);
}

template <class Side>
std::size_t MovingTree<Side>::bytes() const {
  std::size_t total = ids_.size() * sizeof(Id);
  for (const Level& level : levels_) total += level.sides.bytes();
  return total;
}

template class MovingTree<float>;
template class MovingTree<double>;

}  // namespace exact4::detail
