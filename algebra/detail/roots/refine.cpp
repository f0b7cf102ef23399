#include <algorithm>
#include <span>

#include <exact4/algebra/detail/isolation.hpp>
#include <exact4/algebra/detail/root_filter.hpp>
#include <exact4/algebra/detail/roots/fixed_point.hpp>
#include <exact4/algebra/detail/roots/scaled_double.hpp>
#include <exact4/kernel/detail/short_array.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

/// How many leading bits the two ends have in common, roughly.
long known_bits(const DyadicInterval& interval) {
  const mpz_class width = interval.high - interval.low;
  return bit_length(interval.low) - bit_length(width);
}

/// Wins the first few dozen bits, where the secant method is slowest, if doubles can.
void narrow_in_doubles(const IntegerPolynomial& p, DyadicInterval& interval) {
  const bool ends_are_doubles =
      interval.scale < 900 && bit_length(interval.low) <= 53 && bit_length(interval.high) <= 53;
  if (!ends_are_doubles || known_bits(interval) > 32) return;
  const DefaultFloatMode mode;
  ShortArray<Ball, 64> scratch(p.size());
  const std::span<Ball> balls = scratch.values();
  to_balls(p, balls);
  const double unit = power_of_two(-interval.scale);
  const double low = interval.low.get_d() * unit;
  if (const std::optional<Sign> sign = evaluate(balls, low).sign()) {
    const Bracket bracket = narrow_bracket(balls, {low, interval.high.get_d() * unit, *sign});
    interval = to_interval(bracket.low, bracket.high);
  }
}

/// Abbott's quadratic interval refinement. The secant names a point on a grid 2^gain times finer
/// than the interval. If the root is in a cell beside it, the gain doubles; if not, it halves.
/// Grids are aligned to powers of two, so a dyadic root is met exactly.
class Refiner {
 public:
  Refiner(const IntegerPolynomial& p, DyadicInterval& interval)
      : evaluator_(p), interval_(interval) {}

  void run(long bits) {
    long gain = std::max(2L, known_bits(interval_) - 8);
    accuracy_ = std::min(gain, bits - width_bits()) + guard_bits;
    evaluator_.evaluate(interval_.low, interval_.scale, accuracy_, at_low_);
    evaluator_.evaluate(interval_.high, interval_.scale, accuracy_, at_high_);
    while (!interval_.is_within(bits)) {
      const long grid = std::min(bits, width_bits() + gain + 1);
      accuracy_ = std::min(2 * gain, bits - grid) + guard_bits;
      step(grid);
      gain = interval_.is_within(grid) ? 2 * gain : std::max(1L, gain / 2);
    }
  }

 private:
  static constexpr long guard_bits = 4;

  /// The width is below 2^-result, and at least half that.
  long width_bits() {
    point_ = interval_.high - interval_.low;
    return interval_.scale - bit_length(point_);
  }

  void step(long grid) {
    interval_.raise_scale(grid);
    const long cell_bits = interval_.scale - grid;
    cell_ = 1;
    cell_ <<= cell_bits;
    aim_secant();
    point_ += cell_ >> 1;
    point_ >>= cell_bits;
    point_ <<= cell_bits;
    if (point_ <= interval_.low) point_ += cell_;
    if (point_ >= interval_.high) point_ -= cell_;
    cut();
    if (point_ == interval_.low) {
      point_ += cell_;
    } else {
      point_ -= cell_;
    }
    if (interval_.low < point_ && point_ < interval_.high) cut();
  }

  void aim_secant() {
    PointValue& coarse = at_low_.scale < at_high_.scale ? at_low_ : at_high_;
    const long scale = std::max(at_low_.scale, at_high_.scale);
    coarse.digits <<= scale - coarse.scale;
    coarse.scale = scale;
    point_ = interval_.high - interval_.low;
    point_ *= at_low_.digits;
    at_point_.digits = at_low_.digits - at_high_.digits;
    point_ /= at_point_.digits;
    point_ += interval_.low;
  }

  void cut() {
    evaluator_.evaluate(point_, interval_.scale, accuracy_, at_point_);
    const int sign = sgn(at_point_.digits);
    if (sign == 0) {
      interval_.low = interval_.high = point_;
    } else if (sign == sgn(at_low_.digits)) {
      interval_.low = point_;
      std::swap(at_low_, at_point_);
    } else {
      interval_.high = point_;
      std::swap(at_high_, at_point_);
    }
  }

  PointEvaluator evaluator_;
  DyadicInterval& interval_;
  long accuracy_ = 0;
  PointValue at_low_;
  PointValue at_high_;
  PointValue at_point_;
  mpz_class point_;
  mpz_class cell_;
};

}  // namespace

void refine_root(const IntegerPolynomial& p, DyadicInterval& interval, long bits) {
  if (interval.is_within(bits)) return;
  narrow_in_doubles(p, interval);
  if (!interval.is_within(bits)) Refiner(p, interval).run(bits);
}

DyadicInterval grid_cell(const IntegerPolynomial& p, DyadicInterval& interval, long bits) {
  refine_root(p, interval, bits);
  interval.raise_scale(bits);
  const long excess = interval.scale - bits;
  DyadicInterval cell{interval.low >> excess, {}, bits};
  mpz_cdiv_q_2exp(cell.high.get_mpz_t(), interval.high.get_mpz_t(), excess);
  if (cell.is_within(bits)) return cell;

  // The interval straddles one point of the grid.
  const mpz_class middle = cell.low + 1;
  PointEvaluator evaluator(p);
  const int side = evaluator.sign(middle, bits) * evaluator.sign(interval.low, interval.scale);
  if (side >= 0) interval.low = (cell.low = middle) << excess;
  if (side <= 0) interval.high = (cell.high = middle) << excess;
  return cell;
}

}  // namespace exact4::detail
