#include <exact4/predicates/orientation.hpp>

#include <hwy/targets.h>

#include <exact4/predicates/detail/minors.hpp>
#include <exact4/predicates/detail/shape_batches.hpp>
#include <exact4/predicates/detail/simplex_sign.hpp>

namespace exact4 {
namespace {

using detail::PointView;
using detail::require_points;
using detail::ShapeView;
using detail::signs_of;
using detail::view;

struct OrientationForm {
  static constexpr std::size_t extra_points = 1;

  /// Each entry is one difference.
  static constexpr int roundings(int dimension) { return dimension; }

  template <class Points>
  static auto rows(const Points& points) {
    return linear::tabulate<std::tuple_size_v<Points> - 1>(
        [&](std::size_t row) { return points[row + 1] - points[0]; });
  }

  static constexpr int degree(int dimension) { return dimension; }

  template <class Points>
  static Sign sign_of_words(const Points& points) {
    constexpr std::size_t dimension = std::tuple_size_v<Points> - 1;
    const auto edges = rows(points);
    return determinant(linear::tabulate<dimension>([&](std::size_t row) {
             return linear::tabulate<dimension>(
                 [&](std::size_t axis) { return detail::to_wide(edges[row][axis]); });
           }))
        .sign();
  }
};

template <std::size_t Dimension>
using Orientation = detail::SimplexSign<OrientationForm, Dimension>;

// Four dimensions are what the library runs on, so they have stages that are tuned by hand.

[[gnu::noinline]] Sign orient_slowly(const std::array<PointView, 5>& points,
                                     bool filter_has_failed) {
  static constexpr detail::Minor from_first_point{4, {{{1, 0}, {2, 0}, {3, 0}, {4, 0}}}};
  detail::Minors minors(4);
  for (const PointView& point : points) minors.add(point);
  return filter_has_failed ? minors.exact_sign(from_first_point) : minors.sign(from_first_point);
}

using Doubles = const double*;

[[gnu::noinline]] Sign orient_exactly(Doubles a, Doubles b, Doubles c, Doubles d, Doubles e) {
  // A caller's plain array may hold NaN or infinity, on which the filter always fails.
  for (const Doubles point : {a, b, c, d, e}) {
    for (const double coordinate : std::span(point, 4)) detail::require_finite(coordinate);
  }
  return orient_slowly({{{a, nullptr}, {b, nullptr}, {c, nullptr}, {d, nullptr}, {e, nullptr}}},
                       true);
}

[[gnu::noinline]] Sign orient_in_pairs(Doubles a, Doubles b, Doubles c, Doubles d, Doubles e) {
  using detail::Edge;
  const auto sign = estimate_determinant(Edge(b, a), Edge(c, a), Edge(d, a), Edge(e, a)).sign();
  return sign ? *sign : orient_exactly(a, b, c, d, e);
}

#ifdef __x86_64__
/// False until it is initialised, which is right too. Highway's own dispatch would cost a third of
/// the whole call.
const bool has_avx2 = (hwy::SupportedTargets() & HWY_AVX2) != 0;

/// A point in each register. Exchanging the axes in two pairs is an even permutation, so the cross
/// product of three vectors is that of R^3 on their three exchanges, and needs no signs. Its terms
/// have as many roundings as those of any other determinant of order 4.
[[gnu::target("avx2")]] Sign orient_in_quads(Doubles a, Doubles b, Doubles c, Doubles d,
                                             Doubles e) {
  using Quad = double __attribute__((vector_size(32)));
  using Bits = std::uint64_t __attribute__((vector_size(32)));
  const Quad origin{a[0], a[1], a[2], a[3]};
  const Quad p = Quad{b[0], b[1], b[2], b[3]} - origin;
  const Quad q = Quad{c[0], c[1], c[2], c[3]} - origin;
  const Quad r = Quad{d[0], d[1], d[2], d[3]} - origin;
  const Quad s = Quad{e[0], e[1], e[2], e[3]} - origin;

  const Quad q1{q[1], q[0], q[3], q[2]}, r1{r[1], r[0], r[3], r[2]}, s1{s[1], s[0], s[3], s[2]};
  const Quad q2{q[2], q[3], q[0], q[1]}, r2{r[2], r[3], r[0], r[1]}, s2{s[2], s[3], s[0], s[1]};
  const Quad q3{q2[1], q2[0], q2[3], q2[2]}, r3{r2[1], r2[0], r2[3], r2[2]};
  const Quad s3{s2[1], s2[0], s2[3], s2[2]};
  const Quad terms =
      p * (q1 * (r2 * s3 - r3 * s2) + q2 * (r3 * s1 - r1 * s3) + q3 * (r1 * s2 - r2 * s1));

  Quad sizes = Quad{} + 1 / detail::determinant_range;
  for (const Quad edge : {p, q, r, s}) {
    const auto size = reinterpret_cast<Quad>(reinterpret_cast<Bits>(edge) & ~detail::sign_bit);
    sizes = sizes > size ? sizes : size;
  }
  using detail::DoublePair;
  const DoublePair sum = DoublePair{terms[0], terms[1]} + DoublePair{terms[2], terms[3]};
  const DoublePair volume = DoublePair{sizes[0], sizes[1]} * DoublePair{sizes[2], sizes[3]};
  const auto sign =
      detail::Estimate{sum[0] + sum[1], detail::determinant_error<4>(volume[0] * volume[1], 4)}
          .sign();
  return sign ? *sign : orient_exactly(a, b, c, d, e);
}
#endif

[[gnu::always_inline]] inline Sign orient(PointView a, PointView b, PointView c, PointView d,
                                          PointView e) {
  if (a.exact != nullptr || b.exact != nullptr || c.exact != nullptr || d.exact != nullptr ||
      e.exact != nullptr) [[unlikely]] {
    return orient_slowly({a, b, c, d, e}, false);
  }
#ifdef __x86_64__
  if (has_avx2) return orient_in_quads(a.nearest, b.nearest, c.nearest, d.nearest, e.nearest);
#endif
  return orient_in_pairs(a.nearest, b.nearest, c.nearest, d.nearest, e.nearest);
}

/// The orientation of the `First` points of one shape followed by those of another.
template <int First>
[[gnu::always_inline]] inline Sign orient(const ShapeView& first, const ShapeView& second) {
  const auto at = [&](int i) { return i < First ? first[i] : second[i - First]; };
  return orient(at(0), at(1), at(2), at(3), at(4));
}

}  // namespace

Sign orientation(const Point& a, const Point& b, const Point& c, const Point& d, const Point& e) {
  return orient(view(a), view(b), view(c), view(d), view(e));
}

Sign orientation(const Point& a, const Point& b, const Point& c, const Point& d) {
  return Orientation<3>::of_points(a, b, c, d);
}

Sign orientation(const Point& a, const Point& b, const Point& c) {
  return Orientation<2>::of_points(a, b, c);
}

Sign orientation(const std::array<double, 3>& a, const std::array<double, 3>& b,
                 const std::array<double, 3>& c, const std::array<double, 3>& d) {
  return Orientation<3>::of_doubles(a.data(), b.data(), c.data(), d.data());
}

Sign orientation(const std::array<double, 2>& a, const std::array<double, 2>& b,
                 const std::array<double, 2>& c) {
  return Orientation<2>::of_doubles(a.data(), b.data(), c.data());
}

std::vector<Sign> orientation(const Shapes& simplices, unsigned threads) {
  const std::size_t dimension = detail::dimension_of(simplices, "each shape to orient");
  return detail::in_dimension(dimension, [&](auto fixed) {
    return signs_of(simplices.size(), threads, [&](std::size_t i) {
      const ShapeView points = view(simplices, i);
      if constexpr (fixed() == 4) {
        return orient<5>(points, points);
      } else {
        return Orientation<fixed()>::of_views(
            linear::tabulate<fixed() + 1>([&](std::size_t at) { return points[at]; }));
      }
    });
  });
}

std::vector<Sign> orientation(std::size_t dimension, std::span<const double> coordinates,
                              unsigned threads) {
  return detail::in_dimension(dimension, [&](auto fixed) {
    if constexpr (fixed() == 4) {
      const std::size_t count = detail::row_count(coordinates, 5, 4);
      return signs_of(count, threads, [&](std::size_t i) {
        const ShapeView points{&coordinates[20 * i], nullptr, 5, ShapeKind::simplex};
        return orient<5>(points, points);
      });
    } else {
      return Orientation<fixed()>::of_rows(coordinates, threads);
    }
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
  return signs_of(points.size(), threads,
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
  const detail::Paired paired(lines, "lines", planes, "planes");
  return signs_of(paired.size(), threads,
                  [&](std::size_t i) { return orient<2>(paired.first(i), paired.second(i)); });
}

}  // namespace exact4
