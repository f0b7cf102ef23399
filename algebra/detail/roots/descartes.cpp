#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include <exact4/algebra/detail/isolation.hpp>
#include <exact4/algebra/detail/roots/bernstein_balls.hpp>
#include <exact4/algebra/detail/roots/fixed_point.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

/// [index, index + 1] / 2^scale, or its low end alone. The scale may be negative.
DyadicInterval cell_interval(const mpz_class& index, long scale, bool low_end_only = false) {
  const long lift = std::max(0L, -scale);
  return {index << lift, (index + (low_end_only ? 0 : 1)) << lift, scale + lift};
}

/// Bisection under Descartes' rule of signs. It runs in doubles, and goes back to the integers
/// for a cell only when rounding hides the count there.
class PositiveRootSearch {
 public:
  PositiveRootSearch(const IntegerPolynomial& p, const std::optional<MpqInterval>& range)
      : p_(p), range_(range), evaluator_(p) {}

  std::vector<DyadicInterval> run() && {
    const std::optional<long> bound = root_bound_exponent(p_, 1);
    if (!bound) return {};
    SignChanges at_most;
    for (const mpz_class& c : p_) at_most.add(sign_of(sgn(c)));
    if (at_most.least() == 1 && p_.front() != 0) return {cell_interval(0, -*bound)};
    pending_.push_back({0, -*bound, estimate_bernstein(p_, *bound), sign_of(sgn(p_.front())),
                        sign_of(sgn(p_.back()))});
    while (!pending_.empty() && std::ssize(roots_) < at_most.least()) {
      Cell cell = std::move(pending_.back());
      pending_.pop_back();
      visit(std::move(cell));
    }
    return std::move(roots_);
  }

 private:
  /// This many bisections that separate nothing suggest a cluster.
  static constexpr int patience = 16;
  /// A jump stands for this many bisections.
  static constexpr long first_jump = 16;
  static constexpr long least_jump = 8;
  /// This many sign changes in one cell make sampling worth a try.
  static constexpr int crowd = 6;

  enum class Count { lower_bound, in_doubles, in_integers };

  struct Cell {
    mpz_class index;
    long scale;
    BernsteinBalls balls;
    Sign at_low;
    Sign at_high;
    bool owns_low_end = false;  // Whether a root there is still to be reported.
    int changes = 0;            // The parent's, until this cell is counted.
    int fruitless_splits = 0;

    bool isolates() const { return changes == 1 && at_low != Sign::zero && at_high != Sign::zero; }
  };

  void visit(Cell cell) {
    InterruptAccess::poll();
    if (cell.owns_low_end && cell.at_low == Sign::zero) {
      roots_.push_back(cell_interval(cell.index, cell.scale, true));
    }
    if (range_) {
      const DyadicInterval interval = cell_interval(cell.index, cell.scale);
      if (interval.upper() < range_->low || interval.lower() > range_->high) return;
    }
    const Count counted = count(cell);
    if (cell.changes == 0) return;
    if (cell.isolates()) {
      roots_.push_back(cell_interval(cell.index, cell.scale));
      return;
    }
    if (counted == Count::in_integers && cell.changes >= crowd && settle_by_sampling(cell)) return;
    if (counted != Count::lower_bound && cell.fruitless_splits >= patience) {
      close_in_on_cluster(cell);
    }
    split(std::move(cell));
  }

  /// Sets the cell's sign changes. A count of two or more may be just a lower bound.
  Count count(Cell& cell) const {
    SignChanges changes;
    changes.add(cell.at_low);
    for (std::size_t k = 1; k + 1 < cell.balls.size(); ++k) changes.add(cell.balls[k].sign());
    changes.add(cell.at_high);
    int found = changes.least();
    // Where most signs are lost, one recount now saves one for each of several descendants.
    const bool recount = cell.balls.empty() || (!changes.is_certain() && found < 2) ||
                         2 * changes.unknown() > degree(p_);
    if (recount) {
      ExactBernstein exact = exact_bernstein(p_, cell.index, cell.scale);
      cell.balls = std::move(exact.balls);
      found = exact.sign_changes;
    }
    cell.fruitless_splits = found == cell.changes ? cell.fruitless_splits + 1 : 0;
    cell.changes = found;
    if (recount) return Count::in_integers;
    return changes.is_certain() ? Count::in_doubles : Count::lower_bound;
  }

  /// Many real roots side by side are what defeats doubles. If the signs on a grid show as many
  /// roots as the cell can have, no further count is needed.
  bool settle_by_sampling(const Cell& cell) {
    const long depth = static_cast<long>(std::bit_width(static_cast<unsigned>(cell.changes)));
    const long scale = cell.scale + depth;
    const std::size_t known = roots_.size();
    mpz_class index = cell.index << depth;
    Sign before = cell.at_low;
    for (long left = (1L << depth) - 1; left >= 0; --left, ++index) {
      const Sign after = left > 0 ? sign_at_index(index + 1, scale) : cell.at_high;
      if (before * after == Sign::negative) roots_.push_back(cell_interval(index, scale));
      if (after == Sign::zero && left > 0) roots_.push_back(cell_interval(index + 1, scale, true));
      before = after;
      if (static_cast<long>(roots_.size() - known) + left < cell.changes) break;
    }
    if (static_cast<int>(roots_.size() - known) == cell.changes) return true;
    roots_.resize(known);
    return false;
  }

  void split(Cell cell) {
    BernsteinBalls lower_balls = split_off_lower_half(cell.balls);
    const mpz_class lower_index = 2 * cell.index;
    cell.index = lower_index + 1;
    ++cell.scale;
    const std::optional<Sign> estimate = lower_balls.back().sign();
    const Sign at_middle = estimate ? *estimate : sign_at_index(cell.index, cell.scale);
    Cell lower{lower_index, cell.scale, std::move(lower_balls), cell.at_low,
               at_middle,   false,      cell.changes,           cell.fruitless_splits};
    cell.at_low = at_middle;
    cell.owns_low_end = true;
    pending_.push_back(std::move(cell));
    pending_.push_back(std::move(lower));
  }

  Sign sign_at_index(const mpz_class& index, long scale) {
    return sign_of(scale >= 0 ? evaluator_.sign(index, scale)
                              : evaluator_.sign(index << -scale, 0));
  }

  /// Sign changes are subadditive, so a part of the cell that has them all has all its roots too.
  void close_in_on_cluster(Cell& cell) {
    for (long jump = first_jump; jump >= least_jump; jump /= 2) {
      while (!cell.isolates() && try_jump(cell, jump)) jump *= 2;
    }
    cell.fruitless_splits = 0;
  }

  bool try_jump(Cell& cell, long jump) {
    const std::optional<mpz_class> index = newton_guess(cell, jump);
    if (!index) return false;
    const long scale = cell.scale + jump;
    ExactBernstein exact = exact_bernstein(p_, *index, scale);
    if (exact.sign_changes != cell.changes) return false;
    cell.index = *index;
    cell.scale = scale;
    cell.balls = std::move(exact.balls);
    cell.at_low = sign_at_index(cell.index, scale);
    cell.at_high = sign_at_index(cell.index + 1, scale);
    return true;
  }

  /// One step from the cell's middle, treating the cluster as one multiple root.
  std::optional<mpz_class> newton_guess(const Cell& cell, long jump) {
    if (slope_.empty()) slope_ = derivative(p_);
    const DyadicInterval middle = cell_interval(2 * cell.index + 1, cell.scale + 1, true);
    PointValue value;
    PointValue slope;
    evaluator_.evaluate(middle.low, middle.scale, jump + 16, value);
    PointEvaluator(slope_).evaluate(middle.low, middle.scale, jump + 16, slope);
    if (slope.digits == 0) return std::nullopt;

    const int multiplicity = cell.changes + static_cast<int>(cell.at_low == Sign::zero) +
                             static_cast<int>(cell.at_high == Sign::zero);
    const long shift = cell.scale + jump + slope.scale - value.scale;
    value.digits *= multiplicity;
    (shift > 0 ? value.digits : slope.digits) <<= std::abs(shift);
    mpz_class step;
    mpz_cdiv_q(step.get_mpz_t(), value.digits.get_mpz_t(), slope.digits.get_mpz_t());
    const mpz_class first = cell.index << jump;
    const mpz_class last = ((cell.index + 1) << jump) - 1;
    const mpz_class guess = ((2 * cell.index + 1) << (jump - 1)) - step;
    return std::clamp(guess, first, last);
  }

  const IntegerPolynomial& p_;
  const std::optional<MpqInterval>& range_;
  PointEvaluator evaluator_;
  IntegerPolynomial slope_;
  std::vector<Cell> pending_;  // The lowest is last.
  std::vector<DyadicInterval> roots_;
};

bool is_even_or_odd(const IntegerPolynomial& p) {
  for (int k = degree(p) - 1; k >= 0; k -= 2) {
    if (p[k] != 0) return false;
  }
  return true;
}

}  // namespace

std::vector<DyadicInterval> isolate_roots(const IntegerPolynomial& square_free,
                                          const std::optional<MpqInterval>& range) {
  const IntegerPolynomial& p = square_free;
  if (degree(p) < 1) return {};
  const DefaultFloatMode mode;
  std::vector<DyadicInterval> positive = PositiveRootSearch(p, range).run();
  std::vector<DyadicInterval> roots;
  if (!range && is_even_or_odd(p)) {
    roots = positive;
  } else {
    IntegerPolynomial mirrored = p;
    reflect(mirrored);
    std::optional<MpqInterval> mirrored_range;
    if (range) mirrored_range = MpqInterval{-range->high, -range->low};
    roots = PositiveRootSearch(mirrored, mirrored_range).run();
  }
  std::ranges::reverse(roots);
  for (DyadicInterval& root : roots) root.negate();
  if (p.front() == 0) roots.emplace_back();
  std::ranges::move(positive, std::back_inserter(roots));
  return roots;
}

}  // namespace exact4::detail
