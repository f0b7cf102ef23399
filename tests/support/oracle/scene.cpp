#include <tests/support/oracle/scene.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <ostream>
#include <sstream>

#include <tests/support/oracle/oracle.hpp>

namespace exact4::test {
namespace {

using oracle::Matrix;
using oracle::Vector;

constexpr std::array family_names{
    "grid", "rational",      "rounded",      "mixed",         "full_mantissa",  "nudged",
    "far",  "extreme_scale", "extreme_axes", "extreme_mixed", "beyond_doubles", "generic"};
constexpr std::array kind_names{"simplex", "ray", "flat", "swept", "swept_forever"};

mpq_class power_of_two(std::int64_t exponent) {
  const mpq_class one = 1;
  return exponent >= 0 ? mpq_class(one << exponent) : mpq_class(one >> -exponent);
}

mpq_class whole(std::int64_t value) { return {static_cast<long>(value)}; }

// Mostly near where a float, a double, or a product of up to four of them leaves its range.
std::int64_t extreme_exponent(Random& random, int headroom) {
  constexpr std::array edges{-1074, -1022, -537, -511, -358, -341, -268, -255, -149, -126,
                             -63,   -37,   0,    32,   64,   128,  256,  341,  512,  1023};
  const std::int64_t edge = random.one_in(5) ? random.between(-1074, 1023) : random.pick(edges);
  return std::clamp<std::int64_t>(edge + random.between(-6, 3), -1074, 1023 - headroom);
}

Vector extreme_ladder(Random& random, int reach) {
  Vector ladder{0};
  while (static_cast<int>(ladder.size()) < 2 * reach + 1) {
    const mpq_class size = whole(random.between(1, 7)) * power_of_two(extreme_exponent(random, 2));
    ladder.push_back(random.one_in(2) ? size : mpq_class(-size));
  }
  std::sort(ladder.begin(), ladder.end());
  return ladder;
}

double nearest_double(const mpq_class& value) { return oracle::to_rational(value).to_double(); }

AnyShape pack(Form form, const Matrix& points) {
  AnyShape shape{form, static_cast<int>(points[0].size()), {}, {}};
  bool all_doubles = true;
  for (const Vector& point : points) {
    for (const mpq_class& coordinate : point) {
      const Rational& value = shape.exact.emplace_back(oracle::to_rational(coordinate));
      shape.nearest.push_back(value.to_double());
      all_doubles = all_doubles && value.is_double();
    }
  }
  if (all_doubles) shape.exact.clear();
  return shape;
}

}  // namespace

std::vector<Family> all_families() {
  std::vector<Family> families(family_names.size());
  for (std::size_t i = 0; i < families.size(); ++i) families[i] = static_cast<Family>(i);
  return families;
}

std::ostream& operator<<(std::ostream& stream, Family family) {
  return stream << family_names.at(static_cast<std::size_t>(family));
}

int affordable(int usual, Family family) {
  const bool costly = family == Family::extreme_mixed || family == Family::beyond_doubles;
  return costly ? (usual + 3) / 4 : usual;
}

std::vector<Form> all_forms(int dimension) {
  std::vector<Form> forms{ray_form};
  for (int vertices = 1; vertices <= dimension + 1; ++vertices) {
    forms.push_back({ShapeKind::simplex, vertices});
    forms.push_back({ShapeKind::flat, vertices});
    forms.push_back({ShapeKind::swept, 2 * vertices});
    forms.push_back({ShapeKind::swept_forever, vertices + 1});
  }
  return forms;
}

std::ostream& operator<<(std::ostream& stream, Form form) {
  return stream << kind_names.at(static_cast<std::size_t>(form.kind)) << " of " << form.points;
}

detail::ShapeView AnyShape::view() const {
  return {nearest.data(), exact.empty() ? nullptr : exact.data(), form.points, form.kind,
          dimension};
}

std::string describe(const detail::ShapeView& shape) {
  std::ostringstream text;
  text.precision(std::numeric_limits<double>::max_digits10);
  text << Form{shape.kind, shape.size} << ':';
  for (int index = 0; index < shape.size; ++index) {
    for (int axis = 0; axis < shape.dimension; ++axis) {
      const Rational value = detail::coordinate(shape[index], axis);
      text << (axis == 0 ? "  " : " ");
      value.is_double() ? text << value.to_double() : text << value;
    }
  }
  return text.str();
}

std::string describe(const Shape& shape) { return describe(detail::view(shape)); }

Scene::Scene(Family family, std::uint64_t seed, Lattice lattice)
    : family_(family),
      lattice_(lattice),
      random_(seed * family_names.size() + static_cast<std::uint64_t>(family)),
      reach_(lattice.places + 2) {
  if (lattice_.rank == 0) {
    const bool full = family == Family::generic || random_.one_in(3);
    lattice_.rank = full ? lattice.dimension : random_.between(1, lattice.dimension);
  }
  choose_embedding();
  choose_map();
}

void Scene::choose_embedding() {
  embedding_.resize(lattice_.dimension);
  for (int axis = 0; axis < lattice_.dimension; ++axis) {
    if (axis < lattice_.rank) {
      embedding_[axis] = {axis};
      continue;
    }
    embedding_[axis].resize(random_.between(0, 2));
    for (int& term : embedding_[axis]) term = random_.between(0, lattice_.rank - 1);
  }
  random_.shuffle(embedding_);
}

void Scene::choose_map() {
  const int dimension = lattice_.dimension;
  const int reach_bits = std::bit_width(static_cast<unsigned>(reach_));
  linear_.assign(dimension, Vector(dimension));
  shift_.assign(dimension, 0);
  for (int axis = 0; axis < dimension; ++axis) {
    mpq_class& scale = linear_[axis][axis];
    scale = 1;
    if (family_ == Family::extreme_axes) {
      scale = power_of_two(extreme_exponent(random_, reach_bits - 1));
    } else if (family_ == Family::beyond_doubles) {
      scale = power_of_two(random_.pick(std::array{-1200, -1075, 0, 1025, 1100})) / 3;
    } else if (family_ == Family::extreme_mixed) {
      ladders_.push_back(extreme_ladder(random_, reach_));
    }
  }
  if (family_ >= Family::rational && family_ <= Family::extreme_scale) choose_affine_map();
}

void Scene::choose_affine_map() {
  const int sum_bits = std::bit_width(static_cast<unsigned>(lattice_.dimension * reach_ + 1));
  const std::int64_t largest = std::int64_t{1} << (53 - sum_bits);
  const mpq_class scale =
      family_ == Family::extreme_scale ? power_of_two(extreme_exponent(random_, sum_bits + 3)) : 1;
  const auto entry = [&]() -> mpq_class {
    if (family_ == Family::full_mantissa || family_ == Family::nudged) {
      return whole(random_.between(-largest, largest)) / whole(largest);
    }
    const mpq_class numerator = whole(random_.between(-9, 9));
    return scale * numerator / whole(random_.between(1, 7));
  };
  for (Vector& row : linear_) std::generate(row.begin(), row.end(), entry);
  std::generate(shift_.begin(), shift_.end(), entry);
  if (family_ != Family::far) return;
  const mpq_class distance = power_of_two(random_.between(15, 52));
  for (mpq_class& shift : shift_) shift *= distance;
}

std::vector<Scene::Node> Scene::draw_nodes(int count, Size size) {
  Node corner(lattice_.rank);
  std::vector<Node> nodes;
  for (int index = 0; index < count; ++index) {
    if (index == 0 || size == Size::large) {
      for (int& start : corner) {
        start = random_.between(0, lattice_.places - 1) - (lattice_.places + 1) / 2;
      }
    }
    Node& node = nodes.emplace_back(corner);
    for (int& step : node) step += random_.between(0, 2);
    if (lattice_.places == 1 && !previous_.empty() && random_.one_in(6)) {
      node = random_.pick(previous_);
    }
  }
  previous_ = nodes;
  return nodes;
}

Vector Scene::place(const Node& node, bool round) {
  Vector embedded(lattice_.dimension);
  for (int axis = 0; axis < lattice_.dimension; ++axis) {
    int sum = 0;
    for (const int term : embedding_[axis]) sum += node[term];
    embedded[axis] = ladders_.empty() ? mpq_class(sum) : ladders_[axis].at(sum + reach_);
  }
  Vector point = shift_;
  for (int axis = 0; axis < lattice_.dimension; ++axis) {
    point[axis] += oracle::dot(linear_[axis], embedded);
    if (family_ == Family::generic) {
      point[axis] += whole(random_.between(-(1LL << 60), 1LL << 60)) * power_of_two(-61);
    }
    if (round) point[axis] = nearest_double(point[axis]);
    if (family_ == Family::nudged && random_.one_in(12)) {
      point[axis] = std::nextafter(point[axis].get_d(), random_.one_in(2) ? HUGE_VAL : -HUGE_VAL);
    }
  }
  return point;
}

AnyShape Scene::any_shape(Form form, Size size) {
  const bool round = family_ == Family::rounded || family_ == Family::far ||
                     family_ == Family::extreme_scale || family_ == Family::generic ||
                     (family_ == Family::mixed && random_.one_in(2));
  const int drawn = form.kind == ShapeKind::swept ? form.points / 2 + 1 : form.points;
  Matrix points;
  for (const Node& node : draw_nodes(drawn, size)) points.push_back(place(node, round));

  // A sweep carries the first vertex to the last point drawn.
  if (form.kind == ShapeKind::swept_forever) {
    points.back() = oracle::difference(points.back(), points.front());
  } else if (form.kind == ShapeKind::swept) {
    const Vector back = oracle::difference(points.front(), points.back());
    for (int i = 1; i + 1 < drawn; ++i) points.push_back(oracle::difference(points[i], back));
  }
  return pack(form, points);
}

Shape Scene::shape(Form form) { return detail::to_shape(any_shape(form).view()); }

Shapes Scene::shapes(Form form, std::size_t count, Size size) {
  Shapes result(form.points, {}, form.kind);
  for (std::size_t id = 0; id < count; ++id) detail::append(result, any_shape(form, size).view());
  return result;
}

}  // namespace exact4::test
