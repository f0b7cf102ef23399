#include <exact4/predicates/detail/dependences.hpp>

#include <algorithm>
#include <bit>
#include <utility>

namespace exact4::detail {
namespace {

constexpr std::array<double, max_dimension> zero_coordinates{};

constexpr Columns bit(int column) { return Columns{1} << column; }

int lowest(Columns columns) { return std::countr_zero(columns); }

Sign parity(Columns columns) {
  return __builtin_parity(columns) != 0 ? Sign::negative : Sign::positive;
}

/// The sign of the permutation that sorts `basis` after `outside` has taken the place of `basic`.
Sign exchange_parity(Columns basis, int basic, int outside) {
  return parity(basis & ~bit(basic) & ((bit(basic) - 1) ^ (bit(outside) - 1)));
}

}  // namespace

Columns Dependences::add_column(Difference source, Role role, bool negated) {
  const Columns column = bit(count_);
  sources_[count_++] = source;
  if (role == Role::point) points_ |= column;
  if (role == Role::line) free_ |= column;
  if (negated) negated_ |= column;
  return column;
}

Columns Dependences::add_shape(const ShapeView& shape, bool negated) {
  const Columns before = all();
  const std::uint8_t first = minors_.add(shape[0]);
  add_column({first, first}, Role::point, negated);
  const std::uint8_t start = directions_start_at_first_point(shape)
                                 ? first
                                 : minors_.add({zero_coordinates.data(), nullptr});
  for (int index = 1; index < shape.size; ++index) {
    add_column({minors_.add(shape[index]), start}, role_of(shape, index), negated);
  }
  return points_ & ~before;
}

Columns Dependences::add_point(const PointView& point, bool negated, bool any_weight) {
  const Columns column = add_column({minors_.add(point), 0}, Role::point, negated);
  if (any_weight) free_ |= column;
  return column;
}

// The homogeneous determinant of the columns, in ascending order, is the returned sign times
// `minor`: the first point is subtracted from the other points and expanded away.
Sign Dependences::describe(Columns columns, Minor& minor) const {
  if ((columns & points_) == 0) return Sign::zero;
  const int anchor = lowest(columns & points_);
  minor.order = 0;
  for (Columns rest = columns & ~bit(anchor); rest != 0; rest &= rest - 1) {
    const Difference source = sources_[lowest(rest)];
    const bool is_point = (points_ & bit(lowest(rest))) != 0;
    minor.rows[minor.order++] = {source.plus, is_point ? sources_[anchor].plus : source.minus};
  }
  return parity(columns & ((bit(anchor) - 1) ^ negated_));
}

Sign Dependences::sign(Columns columns) {
  const Sign factor = describe(columns, projection_);
  return factor == Sign::zero ? factor : factor * minors_.sign(projection_);
}

bool Dependences::try_basis(Columns columns, bool exactly) {
  const Sign factor = describe(columns, projection_);
  if (factor == Sign::zero) return false;
  const Sign found = exactly ? minors_.exact_sign(projection_)
                             : minors_.estimate(projection_).sign().value_or(Sign::zero);
  if (found == Sign::zero) return false;
  basis_ = columns;
  basis_sign_ = factor * found;
  return true;
}

// Column 0, the first target, is left out if it can be, and column 1 is kept in unless it is zero.
void Dependences::find_basis() {
  dimension_ = minors_.varying_axes();
  const int most = std::min(count_, dimension_ + 1);
  if (try_basis((bit(most) - 1) << (count_ > most ? 1 : 0), false)) return;

  const int start = (points_ & ~bit(0)) != 0 ? lowest(points_ & ~bit(0)) : 0;
  try_basis(bit(start), false);
  auto& axes = projection_.axes;
  int rank = 0;
  const auto extend = [&](int column, bool exactly) {
    for (int candidate = rank; candidate < dimension_; ++candidate) {
      std::swap(axes[rank], axes[candidate]);
      if (try_basis(basis_ | bit(column), exactly)) return true;
      std::swap(axes[rank], axes[candidate]);
    }
    return false;
  };
  for (int step = 1; step <= count_ && rank < dimension_; ++step) {
    const int column = step % count_;
    if (column != start && (extend(column, false) || extend(column, true))) ++rank;
  }
}

bool Dependences::independent() {
  find_basis();
  return basis_ == all();
}

// How the weight of a basic column moves as that of an outside one grows: Cramer's rule.
Sign Dependences::effect(int basic, int outside) {
  return -(sign(basis_ ^ bit(basic) ^ bit(outside)) * basis_sign_ *
           exchange_parity(basis_, basic, outside));
}

void Dependences::pivot(int basic, int outside, Sign effect_sign) {
  basis_sign_ = -(effect_sign * basis_sign_ * exchange_parity(basis_, basic, outside));
  basis_ ^= bit(basic) | bit(outside);
}

int Dependences::first_violated(int target, Columns rows) {
  support_ = 0;
  for (rows &= basis_ & ~free_; rows != 0; rows &= rows - 1) {
    const Sign weight = effect(lowest(rows), target);
    if (weight == Sign::negative) return lowest(rows);
    if (weight == Sign::positive) support_ |= bit(lowest(rows));
  }
  return none;
}

// Brings in the first candidate that can raise the weight of `basic`. If none can, `opposed` holds
// those that would lower it.
bool Dependences::repair(int basic, Columns candidates, Columns& opposed) {
  opposed = 0;
  for (candidates &= ~basis_; candidates != 0; candidates &= candidates - 1) {
    const int column = lowest(candidates);
    const Sign change = effect(basic, column);
    if (change == Sign::zero) continue;
    if (change == Sign::positive || (free_ & bit(column)) != 0) {
      pivot(basic, column, change);
      return true;
    }
    opposed |= bit(column);
  }
  return false;
}

// Returns a live target outside the basis, or none after ruling one out.
int Dependences::choose_target(Columns targets, Columns& alive) {
  targets &= alive;
  if ((targets & ~basis_) != 0) return lowest(targets & ~basis_);
  const int target = lowest(targets);
  Columns opposed = 0;
  if (repair(target, alive, opposed)) return target;
  alive &= ~(bit(target) | opposed);
  return none;
}

bool Dependences::admits(Columns targets, Columns partners) {
  find_basis();
  Columns alive = all();
  while ((alive & targets) != 0 && (alive & partners) != 0) {
    const int target = choose_target(targets, alive);
    if (target == none) continue;
    int violated = none;
    Columns opposed = 0;
    do {
      violated = first_violated(target, alive);
      if (violated == none) return true;
    } while (repair(violated, alive & ~bit(target), opposed));
    // That row is a hyperplane with the shapes on opposite sides. They can only meet within it, so
    // every column off it drops out, and the problem loses a dimension.
    alive &= ~(bit(violated) | bit(target) | opposed);
  }
  return false;
}

bool Dependences::optimise(Sign goal) {
  constexpr int target = 0;
  constexpr int line = 1;
  while (true) {
    const int violated = first_violated(target, all());
    Columns earlier = all() & ~basis_ & ~bit(target);
    if (violated != none) earlier &= bit(violated) - 1;

    int improving = none;
    Sign direction = Sign::zero;
    for (; earlier != 0 && improving == none; earlier &= earlier - 1) {
      direction = effect(line, lowest(earlier)) * goal;
      const bool is_free = (free_ & bit(lowest(earlier))) != 0;
      if (direction == Sign::positive || (is_free && direction == Sign::negative)) {
        improving = lowest(earlier);
      }
    }

    if (improving == none) {
      if (violated == none) return true;
      Columns opposed = 0;
      repair(violated, all() & ~bit(target), opposed);  // It succeeds: the problem is feasible.
      continue;
    }
    Columns rows = basis_ & ~free_;
    while (rows != 0 && effect(lowest(rows), improving) != -direction) rows &= rows - 1;
    if (rows == 0) return false;
    pivot(lowest(rows), improving, -direction);
  }
}

void Dependences::objective(mpz_class& numerator, mpz_class& denominator) {
  describe(basis_, projection_);
  minors_.scaled_value(projection_, denominator);
  denominator = abs(denominator);
  const Sign factor = describe(basis_ ^ bit(1) ^ bit(0), projection_);
  minors_.scaled_value(projection_, numerator);
  if (factor * basis_sign_ == Sign::positive) numerator = -numerator;
}

}  // namespace exact4::detail
