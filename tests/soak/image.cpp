#include <tests/soak/image.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::soak {
namespace {

mpz_class draw_integer(Dice& dice, long bits) {
  mpz_class value;
  for (; bits > 0; bits -= 32) {
    const long taken = std::min(bits, 32L);
    value = (value << taken) + dice.between(0, (1L << taken) - 1);
  }
  return dice.one_in(2) ? value : mpz_class(-value);
}

/// Coordinate i of the image of p is (rows[i] . p + offset[i]) scale[i].
struct AffineMap {
  /// Modulo 2 the matrix permutes the axes, so its determinant is odd, and not zero.
  AffineMap(Dice& dice, long matrix_bits, long offset_bits) {
    std::array<int, 4> order{0, 1, 2, 3};
    for (int axis = 1; axis < 4; ++axis) std::swap(order[axis], order[dice.between(0, axis)]);
    for (int axis = 0; axis < 4; ++axis) {
      for (mpz_class& entry : rows[axis]) entry = 2 * draw_integer(dice, matrix_bits - 1);
      rows[axis][order[axis]] += dice.one_in(2) ? 1 : -1;
      offset[axis] = draw_integer(dice, offset_bits);
    }
  }

  Shapes operator()(const Figures<long>& figures) const {
    Shapes shapes;
    mpz_class sum;
    for (const Figure<long>& figure : figures) {
      std::vector<Point> points;
      for (std::size_t index = 0; index < figure.points.size(); ++index) {
        std::array<Rational, 4> image;
        for (int axis = 0; axis < 4; ++axis) {
          sum = offset[axis] * (figure.is_direction(index) ? 0 : 1);
          for (int from = 0; from < 4; ++from) sum += rows[axis][from] * figure.points[index][from];
          image[axis] = detail::to_rational(sum * scale[axis]);
        }
        points.emplace_back(image[0], image[1], image[2], image[3]);
      }
      shapes.push_back(Shape(figure.kind, points));
    }
    return shapes;
  }

  std::array<Vector<mpz_class>, 4> rows;
  Vector<mpz_class> offset;
  Vector<mpq_class> scale{1, 1, 1, 1};
};

// Grid coordinates are below 2^8, so these images stay below 2^53.
AffineMap long_mantissas(Dice& dice) {
  const long matrix_bits = dice.one_in(2) ? 42 : dice.between(1, 42);
  return {dice, matrix_bits, dice.between(matrix_bits, 52)};
}

AffineMap small_integers(Dice& dice) { return {dice, dice.between(1, 3), 2}; }

// Half of the exponents are where the determinant filter begins to abstain, or within its range.
AffineMap wide_exponents(Dice& dice) {
  AffineMap map = dice.one_in(2) ? long_mantissas(dice) : small_integers(dice);
  const bool is_extreme = dice.one_in(2);
  for (mpq_class& scale : map.scale) {
    long exponent = is_extreme ? dice.between(-1074, 970) : dice.between(-200, 160);
    if (is_extreme && dice.one_in(8)) exponent = dice.one_in(2) ? -1074 : 970;
    scale = std::ldexp(1.0, static_cast<int>(exponent));
  }
  return map;
}

AffineMap rationals(Dice& dice, long least_bits, long most_bits) {
  const long bits = dice.between(least_bits, most_bits);
  AffineMap map(dice, bits, bits);
  for (mpq_class& scale : map.scale) scale /= 2 * abs(draw_integer(dice, bits)) + 3;
  return map;
}

// No filter works here, so large determinants too are computed in integers, and an overflow would
// show. Most lengths are near the ends of one word and of two.
AffineMap beyond_doubles(Dice& dice) {
  const long near = dice.pick(std::array{12L, 58L, 122L});
  const long bits = dice.one_in(4) ? dice.between(1, 130) : near + dice.between(-6, 6);
  AffineMap map(dice, bits, bits);
  for (mpq_class& scale : map.scale) {
    const mpz_class power = mpz_class(1) << dice.between(1015, 1250);
    scale = dice.one_in(8) ? mpq_class(power) : 1 / mpq_class(power);
  }
  return map;
}

/// Rounds every coordinate to a double, and passes it through `move`.
template <class Move>
Image perturbed(Image image, const Move& move) {
  for (Shapes* shapes : {&image.objects, &image.queries}) {
    std::vector<double> moved;
    for (const double value : shapes->to_doubles()) moved.push_back(move(value));
    *shapes = Shapes(shapes->points_per_shape(), std::move(moved), shapes->kind());
  }
  image.is_perturbed = true;
  return image;
}

}  // namespace

Image draw_image(const Scene& scene, Dice& dice) {
  const auto under = [&](std::string_view numbers, const AffineMap& map) {
    return Image{numbers, false, map(scene.objects), map(scene.queries)};
  };
  const auto nudge = [&](double value) {
    if (value == 0 || !dice.one_in(8)) return value;
    return std::nextafter(value, dice.one_in(2) ? 0 : 2 * value);
  };
  const long permille = dice.between(0, 999);
  if (permille < 340) return under("small integers", small_integers(dice));
  if (permille < 660) return under("long mantissas", long_mantissas(dice));
  if (permille < 860) return under("wide exponents", wide_exponents(dice));
  if (permille < 930) return under("short rationals", rationals(dice, 1, 50));
  if (permille < 950) return under("long rationals", rationals(dice, 51, 160));
  if (permille < 965) return under("beyond doubles", beyond_doubles(dice));
  if (permille < 975) {
    return perturbed(under("rounded rationals", rationals(dice, 1, 20)), std::identity());
  }
  if (permille < 990) {
    const AffineMap map = dice.one_in(2) ? long_mantissas(dice) : small_integers(dice);
    return perturbed(under("moved by a last bit", map), nudge);
  }
  // Doubles of very different sizes on one axis need two words, or more.
  const long least = dice.between(-140, -55);
  return perturbed(under("moved off zero", AffineMap(dice, 1, 0)), [&](double value) {
    if (value != 0 || !dice.one_in(3)) return value;
    const auto exponent = static_cast<int>(dice.between(least, least / 2));
    return std::ldexp(static_cast<double>(dice.between(-1, 1)), exponent);
  });
}

std::array<Figures<mpz_class>, 2> to_integers(const Image& image) {
  const std::array sides{&image.objects, &image.queries};
  Vector<mpz_class> scale{1, 1, 1, 1};
  for (const Shapes* shapes : sides) {
    std::size_t count = 0;
    for (const double value : shapes->to_doubles()) {
      mpz_class& largest = scale[count++ % 4];
      largest = std::max(largest, mpq_class(value).get_den());
    }
  }
  std::array<Figures<mpz_class>, 2> figures;
  for (int side = 0; side < 2; ++side) {
    const Shapes& shapes = *sides[side];
    figures[side].assign(
        shapes.size(), {shapes.kind(), std::vector<Vector<mpz_class>>(shapes.points_per_shape())});
    auto value = shapes.to_doubles().begin();
    for (Figure<mpz_class>& figure : figures[side]) {
      for (Vector<mpz_class>& point : figure.points) {
        for (int axis = 0; axis < 4; ++axis) point[axis] = mpq_class(*value++) * scale[axis];
      }
    }
  }
  return figures;
}

}  // namespace exact4::soak
