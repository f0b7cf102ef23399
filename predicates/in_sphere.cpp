#include <exact4/predicates/in_sphere.hpp>

#include <exact4/predicates/detail/shape_batches.hpp>
#include <exact4/predicates/detail/simplex_sign.hpp>
#include <exact4/predicates/detail/sphere_rows.hpp>

namespace exact4 {
namespace {

template <class Number, std::size_t Dimension, std::size_t Count>
using Points = detail::Vector<detail::Vector<Number, Dimension>, Count>;

struct InSphereForm : detail::SphereRows {
  /// The squares are twice as wide as the rest, so they are multiplied in last, as the first row of
  /// the transposed matrix. Moving them there changes the sign just in odd dimensions.
  template <std::size_t Dimension>
  static Sign sign_of_words(const Points<std::int64_t, Dimension, Dimension + 2>& points) {
    constexpr std::size_t order = Dimension + 1;
    std::array<std::array<detail::WideInteger<1>, order>, order> axes;
    std::array<detail::WideInteger<2>, order> squares{};
    for (std::size_t vertex = 0; vertex < order; ++vertex) {
      for (std::size_t axis = 0; axis < Dimension; ++axis) {
        const auto offset = detail::to_wide(points[vertex][axis] - points[order][axis]);
        axes[axis + 1][vertex] = offset;
        squares[vertex] += offset * offset;
      }
    }
    const auto minors = detail::last_minors<Dimension, order>([&](std::size_t row) -> const auto& {
      return axes[row];
    });
    constexpr unsigned all = (1U << order) - 1;
    return detail::expand_minor<all, all>(squares, minors).sign();
  }
};

template <std::size_t Dimension>
using InSphere = detail::SimplexSign<InSphereForm, Dimension>;

}  // namespace

Sign detail::in_sphere_of(std::span<const double* const> points) {
  return in_dimension(points.size() - 2, [&](auto fixed) {
    return std::apply(
        [](auto... each) { return InSphere<sizeof...(each) - 2>::of_doubles(each...); },
        linear::tabulate<fixed() + 2>([&](std::size_t at) { return points[at]; }));
  });
}

Sign in_sphere(const Point& a, const Point& b, const Point& c, const Point& d, const Point& e,
               const Point& point) {
  return InSphere<4>::of_points(a, b, c, d, e, point);
}

Sign in_sphere(const Point& a, const Point& b, const Point& c, const Point& d, const Point& point) {
  return InSphere<3>::of_points(a, b, c, d, point);
}

Sign in_sphere(const Point& a, const Point& b, const Point& c, const Point& point) {
  return InSphere<2>::of_points(a, b, c, point);
}

Sign in_sphere(const std::array<double, 3>& a, const std::array<double, 3>& b,
               const std::array<double, 3>& c, const std::array<double, 3>& d,
               const std::array<double, 3>& point) {
  return InSphere<3>::of_doubles(a.data(), b.data(), c.data(), d.data(), point.data());
}

Sign in_sphere(const std::array<double, 2>& a, const std::array<double, 2>& b,
               const std::array<double, 2>& c, const std::array<double, 2>& point) {
  return InSphere<2>::of_doubles(a.data(), b.data(), c.data(), point.data());
}

std::vector<Sign> in_sphere(const Shapes& simplices, const Shapes& points, unsigned threads) {
  const std::size_t dimension = detail::dimension_of(simplices, "each sphere");
  detail::require_points(points, 1, "each point");
  const detail::Paired paired(simplices, "spheres", points, "points");
  return detail::in_dimension(dimension, [&](auto fixed) {
    return detail::signs_of(paired.size(), threads, [&](std::size_t i) {
      const detail::ShapeView simplex = paired.first(i);
      return InSphere<fixed()>::of_views(linear::tabulate<fixed() + 2>(
          [&](std::size_t at) { return at <= fixed() ? simplex[at] : paired.second(i)[0]; }));
    });
  });
}

std::vector<Sign> in_sphere(std::size_t dimension, std::span<const double> coordinates,
                            unsigned threads) {
  return detail::in_dimension(
      dimension, [&](auto fixed) { return InSphere<fixed()>::of_rows(coordinates, threads); });
}

}  // namespace exact4
