#include <exact4/structures/detail/partition/curved/cut.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <exact4/algebra/detail/expansion.hpp>
#include <exact4/algebra/roots.hpp>
#include <exact4/predicates/detail/polynomial_filter.hpp>

namespace exact4::detail::partition {
namespace {

// How closely, on each axis, a root is located on the segment between the rounded ends of a piece.
// With the errors of those ends and of rounding t, a part then ends within 2^-31 of the zero set.
constexpr double root_accuracy = 0x1p-33;

/// A positive multiple whose largest coefficient is 1 or -1.
Polynomial normalised(const Polynomial& polynomial) {
  Rational largest;
  for (const Polynomial::Term& term : polynomial.terms())
    largest = std::max({largest, term.coefficient, -term.coefficient});
  return polynomial * (1 / largest);
}

std::array<Rational, 4> exactly(const Vector4& point) {
  return {point[0], point[1], point[2], point[3]};
}

Point in_frame(const PointView& point, const FilterFrame& frame) {
  const auto place = [&](int axis) {
    return (coordinate(point, axis) - frame.centre[axis]) * frame.scale[axis];
  };
  return {place(0), place(1), place(2), place(3)};
}

/// Writes the parts of a piece from its start on, and joins neighbours of equal sign.
class SignedPieceWriter {
 public:
  SignedPieceWriter(const QueryPiece& piece, std::vector<SignedPiece>& parts)
      : rest_(piece), parts_(parts), first_(parts.size()) {}

  double reached() const { return rest_.from; }

  void extend_to(double t, Sign sign) {
    t = std::min(t, rest_.to);
    if (!(rest_.from < t)) return;
    if (parts_.size() == first_ || parts_.back().sign != sign) parts_.push_back({rest_, sign});
    rest_.from = parts_.back().piece.to = t;
  }

 private:
  QueryPiece rest_;
  std::vector<SignedPiece>& parts_;
  std::size_t first_;
};

}  // namespace

Cut::Cut(const Polynomial& in_frame, const Box& root) : polynomial_(normalised(in_frame)) {
  std::array<RationalInterval, 4> box;
  for (int axis = 0; axis < 4; ++axis)
    box[axis] = {double{root.low[axis]}, double{root.high[axis]}};
  for (const Ball& ball : expand_on_box<Ball>(polynomial_, box)) {
    form_.push_back(ball.centre);
    tolerance_ = std::max(tolerance_, ball.radius);
  }
  // In [-1, 1]^4, a step of h on each axis changes a term by at most h times the degree and the
  // coefficient. Here h is twice the 2^-31 by which a part can overshoot, which leaves room for the
  // roundings of the halvings.
  for (const Polynomial::Term& term : polynomial_.terms())
    tolerance_ += 0x1p-30 * polynomial_.degree() * std::abs(term.coefficient.to_double());

  // Dividing by the binomials along each axis gives the Bernstein coefficients.
  std::size_t stride = form_.size();
  for (int axis = 0; axis < 4; ++axis) {
    const std::size_t degree = polynomial_.degree(axis);
    stride /= degree + 1;
    for (std::size_t first = 0; first < form_.size(); ++first) {
      if (first / stride % (degree + 1) != 0) continue;
      std::vector<std::uint16_t> line;
      double binomial = 1;
      for (std::size_t k = 0; k <= degree; ++k) {
        form_[line.emplace_back(first + k * stride)] /= binomial;
        binomial = binomial * static_cast<double>(degree - k) / static_cast<double>(k + 1);
      }
      halvings_[axis].add_line(line);
    }
  }
}

double Cut::value_at(const Vector4& point) const {
  double sum = 0;
  for (const Polynomial::Term& term : polynomial_.terms()) {
    double product = term.coefficient.to_double();
    for (std::size_t axis = 0; axis < term.exponents.size(); ++axis) {
      for (int k = 0; k < term.exponents[axis]; ++k) product *= point[axis];
    }
    sum += product;
  }
  return sum;
}

void Cut::split(const QueryPiece& piece, const QueryState& state,
                std::vector<SignedPiece>& parts) const {
  if (!split_in_doubles(piece, state.path(), parts)) split_exactly(piece, state, parts);
}

bool Cut::split_in_doubles(const QueryPiece& piece, const Path& path,
                           std::vector<SignedPiece>& parts) const {
  const Vector4 from = path.at(piece.from);
  const Vector4 to = path.at(piece.to);
  // If both ends are this near the zero set, the true line may lie in it, which only exact
  // arithmetic can tell.
  if (std::abs(value_at(from)) <= tolerance_ && std::abs(value_at(to)) <= tolerance_) return false;
  const std::optional<FilteredRoots> roots =
      filter_signs_along(polynomial_, exactly(from), exactly(to));
  if (!roots) return false;
  const auto brackets = std::span(roots->brackets).first(roots->count);
  // No axis of the piece is longer than 2.
  const auto is_short = [](const Bracket& root) {
    return root.high - root.low <= root_accuracy / 2;
  };
  if (!std::ranges::all_of(brackets, is_short)) return false;

  SignedPieceWriter writer(piece, parts);
  for (const Bracket& root : brackets)
    writer.extend_to(piece.from + root.low * (piece.to - piece.from), root.sign_at_low);
  writer.extend_to(piece.to, brackets.empty() ? roots->first_sign : -brackets.back().sign_at_low);
  return true;
}

void Cut::split_exactly(const QueryPiece& piece, const QueryState& state,
                        std::vector<SignedPiece>& parts) const {
  ++state.search().work.exact_fallbacks;
  const ShapeView& query = state.search().query();
  const Univariate in_t =
      polynomial_.on_segment(in_frame(query[0], state.frame()), in_frame(query[1], state.frame()));
  SignedPieceWriter writer(piece, parts);
  if (in_t.is_zero()) return writer.extend_to(piece.to, Sign::zero);
  // The exact sign at its middle gives a part its side. The middle can be a root, or lie beyond
  // one, only if the whole part is within rounding of that root, and then either side will do.
  const auto extend_to = [&](double t) {
    const bool is_below = in_t((Rational(writer.reached()) + t) / 2).sign() == Sign::negative;
    writer.extend_to(t, is_below ? Sign::negative : Sign::positive);
  };
  for (const Root& root : real_roots(in_t, piece.from, piece.to).list())
    extend_to(root.value.to_double());
  extend_to(piece.to);
}

Polynomial in_frame(const Polynomial& polynomial, const FilterFrame& frame) {
  std::vector<Polynomial> world(4);
  for (std::size_t axis = 0; axis < 4; ++axis)
    world[axis] = Polynomial::variable(axis) * Rational(1, frame.scale[axis]) + frame.centre[axis];
  return polynomial.substitute(world);
}

}  // namespace exact4::detail::partition
