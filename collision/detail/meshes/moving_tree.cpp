#include <exact4/collision/detail/meshes/moving_tree.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t boxes_per_task = 1 << 13;
constexpr double largest_side = 0x1p1000;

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
MovingBox<Side> box_round(std::span<const MovingBox<Side>> vertices, std::span<const Id> ids) {
  MovingBox<Side> box = vertices[ids[0]];
  for (const Id id : ids.subspan(1)) box = enclosing(box, vertices[id]);
  return box;
}

/// How far the box moves along an axis, roughly, and finite.
float drift(const MovingBox<float>& box, std::size_t axis) {
  const float distance = box.low[3 + axis] - box.low[axis];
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

// The trees are ordered by keys: boxes of where the primitives start, and of half their motion.

/// Floats get one component of the motion, since keys of four axes are much quicker to order.
auto key_maker(std::span<const MovingBox<float>> vertices) {
  return [drift_axis = axis_of_most_varied_drift(vertices)](const MovingBox<float>& box) {
    const float w = drift(box, drift_axis) / 2;
    return Box{{box.low[0], box.low[1], box.low[2], w}, {box.high[0], box.high[1], box.high[2], w}};
  };
}

/// Doubles get all three, since each far cluster may move along another axis.
auto key_maker(std::span<const MovingBox<double>> /*vertices*/) {
  return [](MovingBox<double> box) {
    for (double& side : box.low) side = std::max(side, -largest_side);
    for (double& side : box.high) side = std::min(side, largest_side);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double of_low = (box.low[3 + axis] - box.low[axis]) / 2;
      const double of_high = (box.high[3 + axis] - box.high[axis]) / 2;
      box.low[3 + axis] = std::min(of_low, of_high);
      box.high[3 + axis] = std::max(of_low, of_high);
    }
    return box;
  };
}

template <class Side>
typename MovingTree<Side>::Boxes tree_of_primitives(std::span<const MovingBox<Side>> vertices,
                                                    std::span<const Id> corner_ids,
                                                    std::size_t corners) {
  const auto box_of = [&](std::size_t id) {
    return box_round(vertices, corner_ids.subspan(corners * id, corners));
  };
  const auto key_of_box = key_maker(vertices);
  using Key = decltype(key_of_box(box_of(0)));
  const std::size_t count = corner_ids.size() / corners;
  const auto keys = std::make_unique_for_overwrite<Key[]>(count);
  parallel_for(count, boxes_per_task, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) keys[id] = key_of_box(box_of(id));
  });
  return {std::span<const Key>(keys.get(), count), box_of};
}

/// A side that is not above the number.
double side_below(const Rational& value) {
  const double nearest = value.to_double();
  const double below = value.is_double() ? nearest : std::nextafter(nearest, -HUGE_VAL);
  return below < -largest_side ? -HUGE_VAL : std::min(below, largest_side);
}

}  // namespace

std::vector<MovingBox<float>> single_boxes(const Mesh& start, const Mesh& end) {
  // Each time may have its own centre: that moves all points alike. One scale keeps nodes round.
  std::array frames{frame_of(start), frame_of(end)};
  const double scale = std::min({frames[0].scale[0], frames[0].scale[1], frames[0].scale[2]});
  for (FilterFrame& frame : frames) frame.scale.fill(scale);
  std::vector<MovingBox<float>> boxes(start.vertices.size());
  parallel_for(boxes.size(), boxes_per_task, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      for (std::size_t time = 0; time < 2; ++time) {
        const PointView point = view((time == 0 ? start : end).vertices[id]);
        const Box box =
            bounding_box(frames[time], {point.nearest, point.exact, 1, ShapeKind::simplex});
        for (std::size_t axis = 0; axis < 3; ++axis) {
          boxes[id].low[3 * time + axis] = box.low[axis];
          boxes[id].high[3 * time + axis] = box.high[axis];
        }
      }
    }
  });
  return boxes;
}

std::vector<MovingBox<double>> double_boxes(const Mesh& start, const Mesh& end) {
  std::vector<MovingBox<double>> boxes(start.vertices.size());
  parallel_for(boxes.size(), boxes_per_task, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      for (std::size_t time = 0; time < 2; ++time) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
          const Rational value = (time == 0 ? start : end).vertices[id][axis];
          boxes[id].low[3 * time + axis] = side_below(value);
          boxes[id].high[3 * time + axis] = -side_below(-value);
        }
      }
    }
  });
  return boxes;
}

bool is_blurred(const MovingTree<float>& vertices) {
  constexpr std::size_t width = MovingTree<float>::width;
  const auto is_blurred_at = [&](std::size_t block, std::size_t time) {
    const MovingBox<float> box = vertices.level(1)[block];
    float extent = 0;
    // Nearer to the centre than this, a box's absolute margin outweighs its rounding.
    float reach = 0x1p-36F;
    for (std::size_t axis = 3 * time; axis < 3 * time + 3; ++axis) {
      extent = std::max(extent, box.high[axis] - box.low[axis]);
      reach = std::max(reach, std::abs(box.low[axis]));
    }
    // Rounding then adds about a fiftieth of the distance between neighbours.
    return !std::isfinite(extent) || extent < 0x1p-15F * reach;
  };
  std::size_t blurred = 0;
  for (std::size_t block = 0; block < vertices.blocks(); ++block) {
    if (is_blurred_at(block, 0) || is_blurred_at(block, 1)) blurred += width;
  }
  // At worst, all their pairs are candidates.
  return blurred * blurred > 8 * vertices.ids().size();
}

template <class Side>
MovingTree<Side>::MovingTree(std::span<const MovingBox<Side>> vertices,
                             std::span<const Id> corner_ids, std::size_t corners)
    : Boxes(tree_of_primitives(vertices, corner_ids, corners)),
      corners_(corners),
      corner_ids_(blocks() * width * corners) {
  const std::span<const Id> order = Boxes::ids();
  for (std::size_t position = 0; position < order.size(); ++position) {
    Id* const own = &corner_ids_[offset(position)];
    for (std::size_t corner = 0; corner < corners; ++corner) {
      own[corner * width] = corner_ids[corners * order[position] + corner];
    }
  }
}

template class MovingTree<float>;
template class MovingTree<double>;

}  // namespace exact4::detail
