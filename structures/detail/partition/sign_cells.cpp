#include <exact4/structures/detail/partition/sign_cells.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/algebra/detail/expansion.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/vector.hpp>

namespace exact4::detail::partition {
namespace {

constexpr int most_halvings = 14;
constexpr std::size_t most_coefficients = 5 * 3 + 15 + 35 * 2 + 70;
/// Coefficients start at most 1 in magnitude, and within 2^-36 of the truth. Each halving adds a
/// few roundings of 2^-53, so this bounds their error with much to spare.
constexpr double coefficient_error = 0x1p-30;

double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

/// The polynomial on a shape, as a homogeneous one in the weights of the shape's generators. These
/// are its vertices; or for a flat, its first point and the directions from there.
template <class Number, class Convert>
std::vector<Number> substituted(const Polynomial& polynomial, const Shape& shape, std::size_t count,
                                const Convert& convert) {
  const std::vector<Point> points = shape.points();
  std::vector<Number> forms;
  for (int axis = -1; axis < 4; ++axis) {
    const auto entry = [&](std::size_t i) { return axis < 0 ? Rational(1) : points[i][axis]; };
    for (std::size_t i = 0; i < points.size(); ++i) {
      forms.push_back(
          convert(shape.kind() == ShapeKind::flat && i > 0 ? entry(i) - entry(0) : entry(i)));
    }
  }
  std::vector<Number> result(count);
  substitute_forms<Number>(polynomial, forms, points.size(), result);
  return result;
}

}  // namespace

struct SignCellFinder::Subsimplex {
  /// Only to find the longest edge.
  std::array<Vector4, 5> vertices;
  std::array<double, most_coefficients> coefficients;
  /// The cells that the signs found so far allow, and the polynomials with no sign yet.
  CellSet allowed;
  unsigned open;
};

SignCellFinder::SignCellFinder(std::span<const Polynomial> polynomials, std::size_t point_count)
    : point_count_(point_count), positive_cells_(polynomials.size()) {
  for (std::size_t cell = 0; cell < std::size_t{1} << polynomials.size(); ++cell) {
    all_cells_.set(cell);
    for (std::size_t j = 0; j < polynomials.size(); ++j)
      positive_cells_[j][cell] = (cell >> j & 1) != 0;
  }
  for (const Polynomial& polynomial : polynomials) {
    const int degree = polynomial.degree();
    BernsteinForm form{polynomial, coefficient_count_, monomials_of(degree, point_count), {}, {},
                       {}};
    const auto place_of = [&](const std::vector<int>& index) {
      return static_cast<std::uint16_t>(std::ranges::find(form.indices, index) -
                                        form.indices.begin());
    };
    for (const std::vector<int>& index : form.indices) {
      double& multinomial = form.multinomials.emplace_back(factorial(degree));
      for (std::size_t j = 0; j < point_count; ++j) {
        multinomial /= factorial(index[j]);
        if (index[j] == degree) form.corners[j] = form.start + place_of(index);
        for (std::size_t i = 0; i < j && index[j] == 0; ++i) {
          std::vector<std::uint16_t> line;
          for (std::vector<int> moved = index; moved[i] >= 0; --moved[i], ++moved[j])
            line.push_back(place_of(moved));
          form.halvings[j][i].add_line(line);
        }
      }
    }
    coefficient_count_ += form.indices.size();
    forms_.push_back(std::move(form));
  }
}

bool SignCellFinder::expand(const BernsteinForm& form, const Shape& shape,
                            std::span<double> coefficients) const {
  const std::size_t count = coefficients.size();
  const auto balls = substituted<Ball>(form.polynomial, shape, count, [](const Rational& value) {
    return ball_around(value.to_double(), value.is_double());
  });
  double largest = 0;
  for (const Ball& ball : balls) largest = std::max(largest, std::abs(ball.centre));
  const auto is_sharp = [&](const Ball& ball) { return ball.radius < largest * 0x1p-36; };
  if (std::isfinite(largest) && std::ranges::all_of(balls, is_sharp)) {
    for (std::size_t k = 0; k < count; ++k)
      coefficients[k] = balls[k].centre / largest / form.multinomials[k];
    return true;
  }

  const auto exact = substituted<mpq_class>(form.polynomial, shape, count,
                                            [](const Rational& value) { return to_mpq(value); });
  mpq_class most = 0;
  for (const mpq_class& value : exact) most = std::max<mpq_class>(most, abs(value));
  if (most == 0) return false;
  for (std::size_t k = 0; k < count; ++k)
    coefficients[k] = mpq_class(exact[k] / most).get_d() / form.multinomials[k];
  return true;
}

CellSet SignCellFinder::cells_of(const Shape& shape) const {
  Subsimplex whole{{}, {}, all_cells_, (1U << forms_.size()) - 1};
  for (const BernsteinForm& form : forms_) {
    if (!expand(form, shape,
                std::span(whole.coefficients).subspan(form.start, form.indices.size())))
      return {};
  }
  const bool is_flat = shape.kind() == ShapeKind::flat;
  for (std::size_t i = 0; i < point_count_; ++i) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      whole.vertices[i][axis] =
          is_flat ? (axis + 1 == i ? 1 : 0) : shape.point(i)[axis].to_double();
    }
  }

  // A flat is the union of the cones in which each of its directions keeps one sign.
  CellSet cells;
  for (unsigned reversed = 0; reversed < (is_flat ? 1U << point_count_ : 1); reversed += 2) {
    Subsimplex cone = whole;
    for (const BernsteinForm& form : forms_) {
      for (std::size_t k = 0; k < form.indices.size(); ++k) {
        for (std::size_t i = 1; i < point_count_; ++i) {
          if ((reversed >> i & form.indices[k][i] & 1) != 0)
            cone.coefficients[form.start + k] *= -1;
        }
      }
    }
    search(cone, 0, cells);
  }
  return cells;
}

void SignCellFinder::search(const Subsimplex& part, int depth, CellSet& cells) const {
  std::array<Subsimplex, 2> halves;
  CellSet allowed = part.allowed;
  unsigned open = part.open;
  for (std::size_t j = 0; j < forms_.size(); ++j) {
    if ((open >> j & 1) == 0) continue;
    const auto [least, most] = std::ranges::minmax(
        std::span(part.coefficients).subspan(forms_[j].start, forms_[j].indices.size()));
    if (least <= coefficient_error && most >= -coefficient_error) continue;
    allowed &= least > 0 ? positive_cells_[j] : ~positive_cells_[j];
    open &= ~(1U << j);
  }
  // The cells of the vertices need no further search.
  for (std::size_t i = 0; i < point_count_; ++i) {
    CellSet own = allowed;
    for (std::size_t j = 0; j < forms_.size(); ++j) {
      if ((open >> j & 1) == 0) continue;
      const double value = part.coefficients[forms_[j].corners[i]];
      if (std::abs(value) <= coefficient_error) own.reset();
      own &= value > 0 ? positive_cells_[j] : ~positive_cells_[j];
    }
    cells |= own;
  }
  if (depth == most_halvings) cells |= allowed;
  if ((allowed & ~cells).none()) return;

  std::pair<std::size_t, std::size_t> edge{0, 1};
  double longest = 0;
  for (std::size_t j = 1; j < point_count_; ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      double length = 0;
      for (std::size_t axis = 0; axis < 4; ++axis)
        length += std::abs(part.vertices[i][axis] - part.vertices[j][axis]);
      if (length > longest) longest = length, edge = {i, j};
    }
  }
  const auto [first, second] = edge;
  for (Subsimplex& half : halves) {
    half.vertices = part.vertices;
    half.allowed = allowed;
    half.open = open;
  }
  halves[0].vertices[second] = halves[1].vertices[first] =
      part.vertices[first] / 2 + part.vertices[second] / 2;
  for (std::size_t j = 0; j < forms_.size(); ++j) {
    if ((open >> j & 1) == 0) continue;
    const std::size_t start = forms_[j].start;
    forms_[j].halvings[second][first].apply(
        &part.coefficients[start], &halves[0].coefficients[start], &halves[1].coefficients[start]);
  }
  for (const Subsimplex& half : halves) search(half, depth + 1, cells);
}

}  // namespace exact4::detail::partition
