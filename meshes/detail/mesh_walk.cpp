#include <exact4/meshes/detail/mesh_walk.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/meshes/detail/validation/sifting.hpp>
#include <exact4/meshes/detail/validation/spheres.hpp>
#include <exact4/predicates/detail/axes_in_use.hpp>
#include <exact4/predicates/detail/determinant_filter.hpp>
#include <exact4/predicates/detail/shape_batches.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4::detail::validation {
namespace {

/// For each cell of a grid over the mesh, a simplex in or near it.
class StartGrid {
 public:
  explicit StartGrid(const Complex& complex) : dimension_(complex.dimension) {
    side_ = static_cast<std::size_t>(std::pow(complex.size() / 2.0, 1.0 / complex.dimension)) + 1;
    NearestBox box;
    for (const Point& vertex : complex.vertices) box.add(view(vertex));
    std::size_t count = 1;
    for (std::size_t axis = 0; axis < dimension_; ++axis, count *= side_) {
      low_[axis] = box.low[axis];
      density_[axis] = static_cast<double>(side_) / (box.high[axis] - box.low[axis]);
    }
    starts_.assign(count, none);
    for (std::uint32_t id = 0; id < complex.size(); ++id) {
      Vector4 sum{};
      for (std::size_t k = 0; k < complex.width; ++k) {
        sum += Vector4{complex.vertices[complex.simplices[id][k]].to_doubles()};
      }
      starts_[cell_of((sum / complex.width).data())] = id;
    }
    fill_empty_cells();
  }

  std::uint32_t start_for(const double* point) const { return starts_[cell_of(point)]; }

 private:
  std::size_t cell_of(const double* point) const {
    std::size_t cell = 0;
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      const double place = (point[axis] - low_[axis]) * density_[axis];
      const auto last = static_cast<double>(side_ - 1);
      cell = cell * side_ + (place > 0 ? static_cast<std::size_t>(std::min(place, last)) : 0);
    }
    return cell;
  }

  /// From their neighbours, breadth first.
  void fill_empty_cells() {
    std::vector<std::size_t> queue;
    for (std::size_t cell = 0; cell < starts_.size(); ++cell) {
      if (starts_[cell] != none) queue.push_back(cell);
    }
    for (std::size_t next = 0; next < queue.size() && queue.size() < starts_.size(); ++next) {
      const std::size_t cell = queue[next];
      const auto reach = [&](std::size_t other) {
        if (starts_[other] != none) return;
        starts_[other] = starts_[cell];
        queue.push_back(other);
      };
      for (std::size_t stride = 1; stride < starts_.size(); stride *= side_) {
        if (cell / stride % side_ > 0) reach(cell - stride);
        if (cell / stride % side_ + 1 < side_) reach(cell + stride);
      }
    }
  }

  std::size_t dimension_;
  std::size_t side_;
  Vector4 low_{};
  Vector4 density_{};
  std::vector<std::uint32_t> starts_;
};

template <std::size_t Dimension>
class WalkIn final : public MeshWalk {
 public:
  WalkIn(const Filling& filling, std::span<const std::uint32_t> ids, bool is_convex)
      : vertices_(filling.complex.vertices),
        are_doubles_(std::ranges::all_of(vertices_, &Point::is_double)),
        is_convex_(is_convex),
        grid_(filling.complex),
        nodes_(ids.size()) {
    for (std::uint32_t at = 0; at < nodes_.size(); ++at) {
      Node& node = nodes_[at];
      node.id = ids[at];
      for (std::uint32_t k = 0; k < width; ++k) {
        const Use use = at * width + k, other = filling.rings.next(use);
        node.corners[k] = filling.complex.simplices[at][k];
        node.across[k] = other == use ? none : other / width;
      }
      if (filling.signs[at] == Sign::positive) continue;
      std::swap(node.corners[0], node.corners[1]);
      std::swap(node.across[0], node.across[1]);
    }
  }

  // Several walks take turns, two at a time in a register, so that their delays overlap.
  void find(const Shapes& points, std::size_t first, std::span<Id> found) const override {
    constexpr std::size_t together = 64;
    constexpr int most_steps = 256;
    for (std::size_t begin = 0; begin < found.size(); begin += together) {
      std::array<Walker, together + 1> walkers;
      std::size_t count = 0;
      for (std::size_t i = begin; i < std::min(begin + together, found.size()); ++i) {
        const PointView point = view(points, first + i)[0];
        found[i] = axes_in_use(point) > static_cast<int>(Dimension) ? outside : undecided;
        if (found[i] == undecided)
          walkers[count++] = {point, &found[i], grid_.start_for(point.nearest)};
      }
      for (int steps = 0; steps < most_steps && count > 0; ++steps)
        count = step_all(walkers.data(), count);
    }
  }

 private:
  static constexpr std::uint32_t width = Dimension + 1;
  template <class Number>
  using Offsets = Vector<Vector<Number, Dimension>, width>;

  /// A simplex of positive orientation.
  struct Node {
    std::array<std::uint32_t, width> corners;
    /// The neighbour opposite each corner.
    std::array<std::uint32_t, width> across;
    Id id;
  };

  struct Walker {
    PointView point;
    Id* answer;
    std::uint32_t node;
  };

  /// Of the corners, times the simplex's volume.
  template <class Number>
  static Vector<Number, width> weights_of(const Offsets<Number>& offsets) {
    return linear::tabulate<width>([&](std::size_t k) {
      const Number volume = determinant_of<Dimension>([&](std::size_t row) -> const auto& {
        return offsets[row < k ? row : row + 1];
      });
      return k % 2 == 0 ? volume : -volume;
    });
  }

  /// Returns how many go on.
  [[gnu::flatten]] std::size_t step_all(Walker* walkers, std::size_t count) const {
    walkers[count] = walkers[count - 1];
    std::size_t kept = 0;
    for (std::size_t at = 0; at < count; at += 2) {
      const std::array<Walker, 2> both{walkers[at], walkers[at + 1]};
      const Offsets<DoublePair> offsets = linear::tabulate<width>([&](std::size_t k) {
        const auto& one = vertices_[nodes_[both[0].node].corners[k]].to_doubles();
        const auto& other = vertices_[nodes_[both[1].node].corners[k]].to_doubles();
        return linear::tabulate<Dimension>([&](std::size_t axis) {
          return DoublePair{one[axis], other[axis]} -
                 DoublePair{both[0].point.nearest[axis], both[1].point.nearest[axis]};
        });
      });
      const Vector<DoublePair, width> weights = weights_of(offsets);
      DoublePair least = weights[0], corner{};
#pragma GCC unroll 4
      for (std::size_t k = 1; k < width; ++k) {
        corner = weights[k] < least ? DoublePair{} + static_cast<double>(k) : corner;
        least = lesser_of(weights[k], least);
      }
      const DoublePair error = error_of(offsets);
      for (std::size_t lane = 0; lane < 2 && at + lane < count; ++lane) {
        const Walker& walker = both[lane];
        const auto k = static_cast<std::uint32_t>(corner[lane]);
        const std::uint32_t next = least[lane] < 0 ? nodes_[walker.node].across[k] : none;
        if (next == none) {
          *walker.answer = end_at(walker, k, {least[lane], error[lane]});
          continue;
        }
        __builtin_prefetch(&nodes_[next]);
        __builtin_prefetch(&nodes_[next].id);
        walkers[kept++] = {walker.point, walker.answer, next};
      }
    }
    return kept;
  }

  /// Of each weight, if all coordinates are doubles.
  static DoublePair error_of(const Offsets<DoublePair>& offsets) {
    DoublePair volume{1, 1};
#pragma GCC unroll 4
    for (std::size_t axis = 0; axis < Dimension; ++axis) {
      DoublePair size{};
#pragma GCC unroll 5
      for (const auto& offset : offsets) size = greater_of(size, magnitudes(offset[axis]));
      volume *= size + 1 / determinant_range;
    }
    return determinant_error<Dimension>(volume, Dimension);
  }

  /// `least` is the weight of that corner, and the least of all.
  [[gnu::noinline]] Id end_at(const Walker& walker, std::uint32_t corner, Estimate least) const {
    const Node& node = nodes_[walker.node];
    std::optional<Sign> sign = least.sign();
    if (!sign || !are_doubles_ || walker.point.exact != nullptr) {
      const Point point = to_point(walker.point);
      const auto exact_weight = [&](std::uint32_t k) {
        return std::apply([](const auto*... each) { return orientation(*each...); },
                          linear::tabulate<width>([&](std::size_t at) {
                            return at == k ? &point : &vertices_[node.corners[at]];
                          }));
      };
      sign = Sign::positive;
      for (std::uint32_t k = 0; k < width && sign != Sign::negative; ++k) {
        sign = std::min(*sign, exact_weight(corner = k));
      }
    }
    if (sign == Sign::positive) return node.id;
    return sign == Sign::negative && is_convex_ && node.across[corner] == none ? outside
                                                                               : undecided;
  }

  std::span<const Point> vertices_;
  bool are_doubles_;
  bool is_convex_;
  StartGrid grid_;
  std::vector<Node> nodes_;
};

}  // namespace
}  // namespace exact4::detail::validation

namespace exact4::detail {

std::unique_ptr<const MeshWalk> walk_through(const Mesh& mesh, unsigned threads) {
  const std::size_t dimension = axes_in_use(mesh.vertices);
  if (mesh.size() == 0 || mesh.corners_per_simplex != dimension + 1) return nullptr;
  Validation findings;
  validation::Record record(findings, 0);
  validation::Sifted sifted(mesh, dimension, dimension + 1, record);
  if (findings.count(Symptom::flat) > 0) return nullptr;
  const validation::Filling filling(sifted.complex, std::move(sifted.signs));
  const std::optional<validation::SoundRim> rim = sound_rim(filling, threads);
  if (!rim) return nullptr;
  record_unfilled(filling, *rim, record);
  return in_dimension(dimension, [&](auto fixed) -> std::unique_ptr<const MeshWalk> {
    return std::make_unique<validation::WalkIn<fixed()>>(filling, record.ids,
                                                         findings.count(Symptom::unfilled) == 0);
  });
}

}  // namespace exact4::detail
