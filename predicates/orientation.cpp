#include <exact4/predicates/orientation.hpp>

#include <string>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/predicates/detail/minors.hpp>

namespace exact4 {
namespace {

using detail::PointView;
using detail::ShapeView;
using detail::view;
using FivePoints = std::array<PointView, 5>;

constexpr detail::Minor from_first_point{4, {{{1, 0}, {2, 0}, {3, 0}, {4, 0}}}};

[[gnu::noinline]] Sign orient_slowly(const FivePoints& points, bool filter_has_failed) {
  detail::Minors minors(4);
  for (const PointView& point : points) minors.add(point);
  return filter_has_failed ? minors.exact_sign(from_first_point) : minors.sign(from_first_point);
}

[[gnu::always_inline]] inline Sign orient(PointView a, PointView b, PointView c, PointView d,
                                          PointView e) {
  const bool all_doubles = a.exact == nullptr && b.exact == nullptr && c.exact == nullptr &&
                           d.exact == nullptr && e.exact == nullptr;
  if (all_doubles) {
    const auto edge_to = [&](PointView point) { return detail::Edge(point.nearest, a.nearest); };
    const detail::Estimate estimate =
        detail::estimate_determinant(edge_to(b), edge_to(c), edge_to(d), edge_to(e));
    if (const auto sign = estimate.sign()) return *sign;
  }
  return orient_slowly({a, b, c, d, e}, all_doubles);
}

/// The orientation of the `First` points of one shape followed by those of another.
template <int First>
[[gnu::always_inline]] inline Sign orient(const ShapeView& first, const ShapeView& second) {
  const auto at = [&](int i) { return i < First ? first[i] : second[i - First]; };
  return orient(at(0), at(1), at(2), at(3), at(4));
}

void require_points(ShapeKind kind, std::size_t count, std::size_t wanted, const char* role) {
  if (count != wanted || kind == ShapeKind::swept || kind == ShapeKind::swept_forever) {
    throw ArgumentError(std::string(role) + " must be a simplex or flat of " +
                        std::to_string(wanted) + (wanted == 1 ? " point" : " points"));
  }
}

void require_points(const Shape& shape, std::size_t wanted, const char* role) {
  require_points(shape.kind(), shape.point_count(), wanted, role);
}

void require_points(const Shapes& shapes, std::size_t wanted, const char* role) {
  if (!shapes.empty()) require_points(shapes.kind(), shapes.points_per_shape(), wanted, role);
}

template <class SignAt>
std::vector<Sign> batch(std::size_t count, unsigned threads, const SignAt& sign_at) {
  constexpr std::size_t grain = 1 << 13;
  std::vector<Sign> signs(count);
  detail::with_threads(count > grain ? threads : 1, [&] {
    detail::parallel_for(count, grain, [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) signs[i] = sign_at(i);
    });
  });
  return signs;
}

}  // namespace

Sign orientation(const Point& a, const Point& b, const Point& c, const Point& d, const Point& e) {
  return orient(view(a), view(b), view(c), view(d), view(e));
}

std::vector<Sign> orientation(const Shapes& pentatopes, unsigned threads) {
  require_points(pentatopes, 5, "each shape to orient");
  return batch(pentatopes.size(), threads, [&](std::size_t i) {
    const ShapeView points = view(pentatopes, i);
    return orient<5>(points, points);
  });
}

Sign side_of_hyperplane(const Shape& hyperplane, const Point& point) {
  require_points(hyperplane, 4, "a hyperplane");
  const ShapeView span = view(hyperplane);
  return orient(span[0], span[1], span[2], span[3], view(point));
}

std::vector<Sign> side_of_hyperplane(const Shape& hyperplane, const Shapes& points,
                                     unsigned threads) {
  require_points(hyperplane, 4, "a hyperplane");
  require_points(points, 1, "each point");
  const ShapeView span = view(hyperplane);
  return batch(points.size(), threads,
               [&](std::size_t i) { return orient<4>(span, view(points, i)); });
}

Sign line_against_plane(const Shape& line, const Shape& plane) {
  require_points(line, 2, "a line");
  require_points(plane, 3, "a 2-plane");
  return orient<2>(view(line), view(plane));
}

std::vector<Sign> line_against_plane(const Shapes& lines, const Shapes& planes, unsigned threads) {
  require_points(lines, 2, "each line");
  require_points(planes, 3, "each 2-plane");
  const bool one_line = lines.size() == 1;
  const bool one_plane = planes.size() == 1;
  if (lines.size() != planes.size() && !one_line && !one_plane) {
    throw ArgumentError(std::to_string(lines.size()) + " lines cannot be paired with " +
                        std::to_string(planes.size()) + " planes");
  }
  return batch(one_line ? planes.size() : lines.size(), threads, [&](std::size_t i) {
    return orient<2>(view(lines, one_line ? 0 : i), view(planes, one_plane ? 0 : i));
  });
}

}  // namespace exact4
