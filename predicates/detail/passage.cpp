#include <exact4/predicates/detail/passage.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/predicates/detail/dependences.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>

namespace exact4::detail {
namespace {

bool is_ray(const ShapeView& path) { return path.kind == ShapeKind::ray; }

bool stands_still(const ShapeView& path) { return same_point(path[0], path[1], path.dimension); }

bool is_past_end(const ShapeView& path, const Parameter& t) {
  return !is_ray(path) && t.numerator > t.denominator;
}

/// The interval of t over which the path's whole line lies in a shape.
class LinePassage {
 public:
  LinePassage(const ShapeView& path, const ShapeView& shape, std::uint64_t& exact_fallbacks)
      : dependences_(path.dimension), exact_fallbacks_(exact_fallbacks) {
    ShapeView line = path;
    line.kind = ShapeKind::flat;
    const Columns origin = dependences_.add_shape(line, false);
    const Columns partners = dependences_.add_shape(shape, true);
    exists_ = dependences_.admits(origin, partners);
  }
  LinePassage(const LinePassage&) = delete;
  LinePassage& operator=(const LinePassage&) = delete;
  ~LinePassage() { exact_fallbacks_ += dependences_.needed_integers() ? 1 : 0; }

  bool exists() const { return exists_; }
  bool is_point() const { return dependences_.is_unique(); }

  /// Finds the lower end (`side` negative) or the upper one. Returns false if it is infinite.
  bool find_end(Sign side, Parameter& end) {
    if (!is_point() && !dependences_.optimise(side)) return false;
    dependences_.objective(end.numerator, end.denominator);
    return true;
  }

  /// The shape's generators that carry the end found last.
  std::uint32_t face() const { return dependences_.support() >> 2; }

 private:
  Dependences dependences_;
  std::uint64_t& exact_fallbacks_;
  bool exists_ = false;
};

bool enter(const ShapeView& path, const ShapeView& shape, LinePassage& line, Entry& entry) {
  if (!line.exists()) return false;
  Parameter& t = entry.parameter;
  if (line.find_end(Sign::negative, t) && t.numerator >= 0) {
    entry.face = shape.kind == ShapeKind::simplex ? line.face() : 0;
    return !is_past_end(path, t);
  }
  if (line.is_point() || (line.find_end(Sign::positive, t) && t.numerator < 0)) return false;
  t.set(0);
  entry.face = 0;
  return true;
}

/// A line meets a hyperplane at t = distance / speed, on as many axes as the shape has points.
struct HitMinors {
  HitMinors(const ShapeView& path, const ShapeView& shape) {
    for (int index = 0; index < shape.size; ++index) minors.add(shape[index]);
    const std::uint8_t start = minors.add(path[0]);
    distance.order = speed.order = shape.size;
    distance.rows[shape.size - 1] = {0, start};
    speed.rows[shape.size - 1] = {minors.add(path[1]), start};
  }

  Minor distance{4, {{{1, 0}, {2, 0}, {3, 0}}}};
  Minor speed = distance;
  Minors minors{4};
};

}  // namespace

void require_path(ShapeKind kind, std::size_t point_count) {
  if (!is_path(kind, point_count)) {
    throw ArgumentError("only a segment or a ray has an order of hits along it");
  }
}

void Parameter::set(long integer) {
  numerator = integer;
  denominator = 1;
}

Rational Parameter::to_rational() const {
  if (numerator == denominator) return 1;
  return detail::to_rational(numerator, denominator);
}

double Parameter::upper_bound() const {
  if (numerator == 0) return 0;
  long top = 0;
  long bottom = 0;
  // Two truncations and a division lose less than 2^-50.
  const double ratio = mpz_get_d_2exp(&top, numerator.get_mpz_t()) /
                       mpz_get_d_2exp(&bottom, denominator.get_mpz_t());
  return std::ldexp(ratio * (1 + 0x1p-49),
                    static_cast<int>(std::clamp(top - bottom, -1000L, 2000L)));
}

int compare(const Parameter& left, const Parameter& right) {
  thread_local Scratch<std::array<mpz_class, 2>> scratch;
  auto& [left_product, right_product] = *scratch;
  left_product = left.numerator * right.denominator;
  right_product = right.numerator * left.denominator;
  return cmp(left_product, right_product);
}

bool find_entry(const ShapeView& path, const ShapeView& shape, Entry& entry,
                std::uint64_t& exact_fallbacks) {
  if (stands_still(path) || has_member(shape, path[0])) {
    entry.parameter.set(0);
    entry.face = 0;
    return meet(path, shape, exact_fallbacks);
  }
  LinePassage line(path, shape, exact_fallbacks);
  return enter(path, shape, line, entry);
}

std::optional<Contact> find_contact(const ShapeView& path, const ShapeView& shape,
                                    std::uint64_t& exact_fallbacks) {
  const std::optional<Rational> end_of_path =
      is_ray(path) ? std::nullopt : std::optional<Rational>(1);
  if (stands_still(path)) {
    if (!meet(path, shape, exact_fallbacks)) return std::nullopt;
    return Contact{0, end_of_path};
  }
  LinePassage line(path, shape, exact_fallbacks);
  Entry entry;
  if (!enter(path, shape, line, entry)) return std::nullopt;
  const Rational first = entry.parameter.to_rational();
  if (line.is_point()) return Contact{first, first};
  Parameter last;
  if (!line.find_end(Sign::positive, last) || is_past_end(path, last)) {
    return Contact{first, end_of_path};
  }
  return Contact{first, last.to_rational()};
}

void find_crossing(const ShapeView& path, const ShapeView& shape, Parameter& t) {
  HitMinors crossing(path, shape);
  crossing.minors.scaled_value(crossing.distance, t.numerator);
  crossing.minors.scaled_value(crossing.speed, t.denominator);
  if (t.denominator < 0) {
    t.numerator = -t.numerator;
    t.denominator = -t.denominator;
  }
}

std::optional<Bounds> crossing_bounds(const ShapeView& path, const ShapeView& shape) {
  if (shape.dimension != 4 || shape.size > 4 || !directions_start_at_first_point(shape))
    return std::nullopt;
  const HitMinors crossing(path, shape);
  if (shape.size < 4 && crossing.minors.varying_axes() > shape.size) return std::nullopt;
  const Estimate speed = crossing.minors.estimate(crossing.speed);
  if (!(std::abs(speed.value) > 2 * speed.error)) return std::nullopt;
  const Estimate distance = crossing.minors.estimate(crossing.distance);

  // With the speed's error under half of it, the quotient is off by at most half of `radius`. The
  // other half, at least 2^-48 |t| or the constant, covers the roundings here.
  const double t = distance.value / speed.value;
  const double radius =
      4 * (distance.error + std::abs(t) * speed.error) / std::abs(speed.value) + 0x1p-1000;
  if (!std::isfinite(radius)) return std::nullopt;
  return Bounds{t - radius, t + radius};
}

}  // namespace exact4::detail
