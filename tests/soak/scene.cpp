#include <tests/soak/scene.hpp>

#include <algorithm>
#include <bit>
#include <utility>

#include <tests/support/oracle/linear_algebra.hpp>

namespace exact4::soak {
namespace {

using GridPoint = Vector<long>;

/// (first_weight first + second_weight second) / divisor
GridPoint mix(long first_weight, const GridPoint& first, long second_weight,
              const GridPoint& second, long divisor = 1) {
  GridPoint result;
  for (int axis = 0; axis < 4; ++axis) {
    result[axis] = (first_weight * first[axis] + second_weight * second[axis]) / divisor;
  }
  return result;
}

struct Form {
  ShapeKind kind;
  /// Of a sweep: those of the simplex that is swept.
  long points;
};

/// Where a scene's points come from: a grid in a flat of 1 to 4 dimensions, which a few points may
/// leave; or a few anchors on such a grid, and the edges, lines and triangles between them.
class Ground {
 public:
  explicit Ground(Dice& dice)
      : dice_(dice),
        rank_(dice.pick(std::array{1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4})),
        has_strays_(dice.one_in(2)),
        shares_vertices_(dice.one_in(6)),
        salt_(dice.bits()) {
    const bool anchored = dice.one_in(2);
    side_ = rank_ == 4 ? dice.pick(std::array{1, 1, 1, 2}) : dice.between(4 - rank_, 9 - 2 * rank_);
    if (!anchored) return;
    anchors_.resize(dice.between(rank_ + 2, 6));
    // Sixfold, so that midpoints and centroids are integers.
    for (GridPoint& anchor : anchors_) anchor = mix(6, grid_point(), 0, {});
  }

  Figure<long> draw(const Form& form, bool prefers_anchors) {
    std::vector<GridPoint> points;
    while (std::ssize(points) < form.points) {
      // A few repeats are let through, and collapse the figure.
      const GridPoint next = vertex(prefers_anchors);
      if (std::ranges::count(points, next) == 0 || dice_.one_in(6)) points.push_back(next);
    }
    if (form.kind == ShapeKind::swept || form.kind == ShapeKind::swept_forever) {
      const GridPoint tail = point(true);
      const GridPoint direction = mix(1, point(true), -1, tail);
      if (form.kind == ShapeKind::swept_forever) points.push_back(direction);
      for (long index = 0; form.kind == ShapeKind::swept && index < form.points; ++index) {
        points.push_back(mix(1, points[index], 1, direction));
      }
    }
    return {form.kind, points};
  }

 private:
  GridPoint grid_point() {
    GridPoint point{};
    for (int axis = 0; axis < rank_; ++axis) point[axis] = dice_.between(0, side_);
    if (rank_ < 4 && has_strays_ && dice_.one_in(5)) {
      const long axis = dice_.between(rank_, 3);
      point[axis] = dice_.one_in(2) ? 1 : -1;
    }
    return point;
  }

  GridPoint point(bool prefers_anchors) {
    if (anchors_.empty()) return grid_point();
    const GridPoint& first = dice_.pick(anchors_);
    if (prefers_anchors && !dice_.one_in(4)) return first;
    const GridPoint& second = dice_.pick(anchors_);
    switch (dice_.between(0, 3)) {
      case 0:
        return mix(1, first, 1, second, 2);
      case 1:
        return mix(3, first, -1, second, 2);
      case 2:
        return mix(1, mix(1, first, 1, second), 1, dice_.pick(anchors_), 3);
      default:
        return mix(1, mix(1, first, 1, second), -1, dice_.pick(anchors_));
    }
  }

  // A shared vertex settles a pair at once, so most scenes deal each point to one side only.
  GridPoint vertex(bool prefers_anchors) {
    GridPoint drawn = point(prefers_anchors);
    for (int tries = 0; tries < 8 && !shares_vertices_; ++tries) {
      if (goes_with_anchors(drawn) == prefers_anchors) break;
      drawn = point(prefers_anchors);
    }
    return drawn;
  }

  bool goes_with_anchors(const GridPoint& point) const {
    std::uint64_t key = salt_;
    for (const long coordinate : point) key = 256 * key + static_cast<std::uint64_t>(coordinate);
    return std::ranges::count(anchors_, point) > 0 || Dice(key).one_in(anchors_.empty() ? 2 : 4);
  }

  Dice& dice_;
  int rank_;
  bool has_strays_;
  bool shares_vertices_;
  std::uint64_t salt_;
  long side_;
  std::vector<GridPoint> anchors_;
};

struct Pairing {
  std::string_view family;
  Form first;
  Form second;
};

Pairing draw_pairing(Dice& dice) {
  using enum ShapeKind;
  const auto form = [&](ShapeKind kind) {
    return Form{kind, kind == ray ? 2 : dice.between(1, 5)};
  };
  const auto any_form = [&] {
    return form(dice.pick(std::array{simplex, simplex, simplex, ray, flat, swept, swept_forever}));
  };
  const long percent = dice.between(0, 99);
  if (percent < 22) return {"segment, tetrahedron", {simplex, 2}, {simplex, 4}};
  if (percent < 42) return {"triangle, triangle", {simplex, 3}, {simplex, 3}};
  if (percent < 57) return {"triangle, tetrahedron", {simplex, 3}, {simplex, 4}};
  if (percent < 72) return {"tetrahedron, tetrahedron", {simplex, 4}, {simplex, 4}};
  if (percent < 84) return {"any two simplices", form(simplex), form(simplex)};
  if (percent < 90) return {"ray, any shape", form(ray), any_form()};
  if (percent < 95) return {"flat, any shape", form(flat), any_form()};
  return {"sweep, any shape", form(dice.one_in(2) ? swept : swept_forever), any_form()};
}

}  // namespace

Scene draw_scene(Dice& dice) {
  auto [family, object_form, query_form] = draw_pairing(dice);
  if (dice.one_in(2)) std::swap(object_form, query_form);
  Ground ground(dice);
  const bool objects_on_anchors = dice.one_in(2);
  Scene scene{family, {}, {}};
  while (scene.objects.size() < Scene::object_count) {
    scene.objects.push_back(ground.draw(object_form, objects_on_anchors));
  }
  while (scene.queries.size() < Scene::query_count) {
    scene.queries.push_back(ground.draw(query_form, !objects_on_anchors));
  }
  return scene;
}

bool is_degenerate(const Figure<long>& first, const Figure<long>& second) {
  oracle::Matrix all;
  for (const Figure<long>* figure : {&first, &second}) {
    for (std::size_t index = 0; index < figure->points.size(); ++index) {
      const auto [x, y, z, w] = figure->points[index];
      all.push_back({x, y, z, w, figure->is_direction(index) ? 0 : 1});
    }
  }
  const int size = std::min(5, static_cast<int>(all.size()));
  for (unsigned subset = 0; subset < 1U << all.size(); ++subset) {
    if (std::popcount(subset) != size) continue;
    oracle::Matrix rows;
    for (std::size_t index = 0; index < all.size(); ++index) {
      if ((subset >> index & 1) != 0) rows.push_back(all[index]);
    }
    if (std::ssize(oracle::null_space(rows, 5)) > 5 - size) return true;
  }
  return false;
}

}  // namespace exact4::soak
