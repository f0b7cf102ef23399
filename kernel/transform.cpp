#include <exact4/kernel/transform.hpp>

#include <algorithm>
#include <string>

#include <exact4/kernel/detail/circle.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4 {
namespace {

/// A transform with its coefficients converted once, for many points.
class AffineMap {
 public:
  AffineMap(const std::array<Point, 4>& columns, const Point& shift) {
    for (std::size_t row = 0; row < 4; ++row) {
      shift_[row] = detail::to_mpq(shift[row]);
      for (std::size_t k = 0; k < 4; ++k) matrix_[row][k] = detail::to_mpq(columns[k][row]);
    }
  }

  Point operator()(const Point& point) const {
    std::array<mpq_class, 4> image = shift_;
    for (int k = 0; k < 4; ++k) {
      const mpq_class coordinate = detail::to_mpq(detail::view(point), k);
      for (std::size_t row = 0; row < 4; ++row) {
        if (matrix_[row][k] != 0) image[row] += matrix_[row][k] * coordinate;
      }
    }
    const auto take = [&](int row) { return detail::to_rational(image[row]); };
    return {take(0), take(1), take(2), take(3)};
  }

 private:
  std::array<std::array<mpq_class, 4>, 4> matrix_;
  std::array<mpq_class, 4> shift_;
};

}  // namespace

Transform::Transform()
    : columns_{Point{1, 0, 0, 0}, Point{0, 1, 0, 0}, Point{0, 0, 1, 0}, Point{0, 0, 0, 1}} {}

Transform Transform::scaling(const Rational& factor) {
  Transform map;
  for (Point& column : map.columns_) column = factor * column;
  return map;
}

Transform Transform::translation(const Point& shift) {
  Transform map;
  map.shift_ = shift;
  return map;
}

Transform Transform::rotation(std::size_t from, std::size_t towards, const Rational& degrees) {
  if (from >= 4 || towards >= 4 || from == towards) {
    throw ArgumentError("a rotation needs two different axes among x, y, z and w");
  }
  const detail::CirclePoint turn = detail::on_circle(detail::to_mpq(degrees));
  const Rational cosine = detail::to_rational(turn.cosine);
  const Rational sine = detail::to_rational(turn.sine);
  const std::array<Point, 4> axes = Transform().columns_;
  Transform map;
  map.columns_[from] = cosine * axes[from] + sine * axes[towards];
  map.columns_[towards] = cosine * axes[towards] - sine * axes[from];
  return map;
}

Transform Transform::then(const Transform& next) const {
  Transform both;
  std::ranges::transform(columns_, both.columns_.begin(), AffineMap(next.columns_, Point{}));
  both.shift_ = next(shift_);
  return both;
}

Point Transform::operator()(const Point& point) const { return AffineMap(columns_, shift_)(point); }

Mesh Transform::operator()(Mesh mesh) const {
  if (*this == Transform()) return mesh;
  const AffineMap map(columns_, shift_);
  for (std::size_t index = 0; index < mesh.vertices.size(); ++index) {
    detail::poll_now_and_then(index);
    mesh.vertices[index] = map(mesh.vertices[index]);
  }
  return mesh;
}

Mesh round_to_doubles(Mesh mesh) {
  for (std::size_t index = 0; index < mesh.vertices.size(); ++index) {
    const std::array<double, 4> nearest = mesh.vertices[index].to_doubles();
    if (!std::ranges::all_of(nearest, detail::is_finite)) {
      throw ArgumentError("vertex " + std::to_string(index) +
                          " cannot be rounded: it lies beyond the range of doubles");
    }
    mesh.vertices[index] = {nearest[0], nearest[1], nearest[2], nearest[3]};
  }
  return mesh;
}

}  // namespace exact4
