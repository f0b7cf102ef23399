#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/numbers/detail/double_pair.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/predicates/detail/ccd/root_guess.hpp>
#include <exact4/predicates/detail/ccd/time_rounding.hpp>

// The stages in doubles. A DoublePair holds one quantity at both ends of a span of time.
namespace exact4::detail {

inline double least_lane(DoublePair pair) { return lesser_of(pair, swapped(pair))[0]; }
inline double greatest_lane(DoublePair pair) { return greater_of(pair, swapped(pair))[0]; }

/// Whether one primitive is beyond the other on some axis at both times, and so at all times.
/// Rounding keeps order, so this holds for rationals too.
template <PairKind Kind>
bool boxes_stay_apart(const MotionView& motion) {
  DoublePair widest{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto at = [&](std::size_t point) { return load_pair(motion.nearest[point] + 2 * axis); };
    DoublePair low = lesser_of(at(2), at(3));
    DoublePair high = greater_of(at(2), at(3));
    DoublePair above;
    DoublePair below;
    if constexpr (Kind == PairKind::vertex_face) {
      above = at(0) - greater_of(high, at(1));
      below = lesser_of(low, at(1)) - at(0);
    } else {
      above = lesser_of(at(0), at(1)) - high;
      below = low - greater_of(at(0), at(1));
    }
    const DoublePair starts{above[0], below[0]};
    const DoublePair ends{above[1], below[1]};
    // Rationals beyond the range of doubles can make a gap NaN, which this order of tests drops.
    widest = greater_of(ends > 0 ? starts : DoublePair{}, widest);
  }
  return greatest_lane(widest) > 0;
}

enum class Finding { apart, contact, undecided };

/// Searches time from its start, by the signs of the Bernstein coefficients of the volume and the
/// sides on shorter and shorter spans.
template <PairKind Kind>
class MotionFilter {
 public:
  explicit MotionFilter(const MotionView& motion) {
    constexpr auto differences = differences_of(Kind);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      // The floor keeps every underflow far below the bounds.
      DoublePair reach{0x1p-250, 0x1p-250};
      for (std::size_t row = 0; row < 3; ++row) {
        whole_[row][axis] = load_pair(motion.nearest[differences[row][0]] + 2 * axis) -
                            load_pair(motion.nearest[differences[row][1]] + 2 * axis);
        reach = greater_of(reach, magnitudes(whole_[row][axis]));
      }
      reach_[axis] = greatest_lane(reach);
    }
    if (!motion.is_double()) allow_for_rounded_input(motion);
    // In a span, an entry is off by 6 units of its axis's reach: 1 inherited, 5 from interpolating.
    // A term of a cross product is then off by 6 + 6 + 3 units, and one of the volume by
    // 15 + 6 + 7. The volume has 6 terms: 168 units. The rest covers errors of second order.
    volume_error_ = 192 * unit_ * scale();
  }

  /// Looks at the times from 0 to `limit`.
  Finding search(double limit) {
    if (!(std::max({reach_[0], reach_[1], reach_[2]}) <= 0x1p250 && unit_ <= 0x1p-20)) {
      return Finding::undecided;
    }
    const Rows rows = limit == 1 ? whole_ : during(0, limit);
    const Volume volume = volume_of(rows);
    if (keeps_sign(volume)) return Finding::apart;
    return search(0, limit, rows, volume);
  }

  /// After Finding::contact.
  TimeBracket crossing() const {
    return {low_, high_, guess_, volume_of(whole_).coefficients(), volume_error_, scale()};
  }

 private:
  using Moving = Vector<DoublePair, 3>;
  using Rows = std::array<Moving, 3>;

  /// Bernstein coefficients. Both lanes of `middle` are the same.
  struct Quadratic {
    DoublePair ends;
    DoublePair middle;

    Quadratic operator-(const Quadratic& other) const {
      return {ends - other.ends, middle - other.middle};
    }
  };

  struct Volume {
    DoublePair ends;
    DoublePair inner;

    std::array<double, 4> coefficients() const { return {ends[0], inner[0], inner[1], ends[1]}; }
  };

  double scale() const { return reach_[0] * reach_[1] * reach_[2]; }

  void allow_for_rounded_input(const MotionView& motion) {
    double worst = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      DoublePair size{};
      for (const double* path : motion.nearest) {
        size = greater_of(size, magnitudes(load_pair(path + 2 * axis)));
      }
      // A difference inherits the rounding of two coordinates. Infinite ones fail the range check.
      worst = std::max(
          worst, size[0] + size[1] <= 0x1p250 ? greatest_lane(size) / reach_[axis] : HUGE_VAL);
    }
    unit_ *= 2 + 2 * worst;
  }

  Rows during(double low, double high) const {
    const DoublePair times{low, high};
    Rows rows;
    for (std::size_t row = 0; row < 3; ++row) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const DoublePair entry = whole_[row][axis];
        rows[row][axis] = entry[0] + times * (entry[1] - entry[0]);
      }
    }
    return rows;
  }

  static Quadratic cross(const Moving& left, const Moving& right, std::size_t axis) {
    const std::size_t i = (axis + 1) % 3;
    const std::size_t j = (axis + 2) % 3;
    const DoublePair mixed = left[i] * swapped(right[j]) - left[j] * swapped(right[i]);
    return {left[i] * right[j] - left[j] * right[i], 0.5 * (mixed + swapped(mixed))};
  }

  [[gnu::always_inline]] static Volume volume_of(const Rows& rows) {
    const auto term = [&](std::size_t axis) {
      const Quadratic normal = cross(rows[1], rows[2], axis);
      const DoublePair a = rows[0][axis];
      return Volume{a * normal.ends, swapped(a) * normal.ends + 2 * a * normal.middle};
    };
    const Volume x = term(0);
    const Volume y = term(1);
    const Volume z = term(2);
    return {x.ends + y.ends + z.ends, (x.inner + y.inner + z.inner) * (1.0 / 3)};
  }

  bool keeps_sign(const Volume& volume) const {
    return std::max(least_lane(lesser_of(volume.ends, volume.inner)),
                    -greatest_lane(greater_of(volume.ends, volume.inner))) > volume_error_;
  }

  bool changes_sign(const Volume& volume) const {
    return std::min(greatest_lane(volume.ends), -least_lane(volume.ends)) > volume_error_;
  }

  /// By Descartes' rule: either inner coefficient may be anything if the other agrees with its end.
  bool has_one_root(const Volume& volume) const {
    const DoublePair agreement = volume.ends > 0 ? volume.inner : -volume.inner;
    return changes_sign(volume) && greatest_lane(agreement) > volume_error_;
  }

  /// Whether the origin stays outside the polygon's shadow on some axis, or strictly inside it.
  /// The latter is a contact wherever the volume vanishes.
  Finding shadows(const Rows& rows) const {
    bool is_inside = false;
#pragma GCC unroll 3
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Quadratic normal = cross(rows[1], rows[2], axis);
      const Quadratic u = cross(rows[2], rows[0], axis);
      const Quadratic v = cross(rows[0], rows[1], axis);
      // How far a side stays above zero, and how far below.
      const auto margins = [](const Quadratic& side) {
        const DoublePair low = lesser_of(side.ends, side.middle);
        const DoublePair high = -greater_of(side.ends, side.middle);
        return lesser_of(DoublePair{low[0], high[0]}, DoublePair{low[1], high[1]});
      };
      DoublePair some = margins(u);
      DoublePair all = some;
      const auto include = [&](const Quadratic& side) {
        some = greater_of(some, margins(side));
        all = lesser_of(all, margins(side));
      };
      include(v);
      if constexpr (Kind == PairKind::vertex_face) {
        include(normal - u - v);
      } else {
        include(normal - u);
        include(normal - v);
      }
      // At most 6 terms, each off by 15 units and by 2 more from these subtractions.
      const double error = 128 * unit_ * reach_[(axis + 1) % 3] * reach_[(axis + 2) % 3];
      if (least_lane(some) > error) return Finding::apart;
      is_inside |= greatest_lane(all) > error;
    }
    return is_inside ? Finding::contact : Finding::undecided;
  }

  Finding search(double low, double high, const Rows& rows, const Volume& volume) {
    if (shadows(rows) == Finding::apart) return Finding::apart;
    if (has_one_root(volume)) return examine_root(low, high, volume);
    if (--splits_left_ < 0) return Finding::undecided;
    // Off centre, because roots at simple fractions are common.
    const double middle = low + 0.4871 * (high - low);
    const Finding early = search(low, middle);
    return early == Finding::apart ? search(middle, high) : early;
  }

  Finding search(double low, double high) {
    const Rows rows = during(low, high);
    const Volume volume = volume_of(rows);
    return keeps_sign(volume) ? Finding::apart : search(low, high, rows, volume);
  }

  /// Guesses a tight span round the only root, and proves that it holds the root.
  Finding examine_root(double low, double high, const Volume& volume) {
    const auto [b0, b1, b2, b3] = volume.coefficients();
    const RootGuess guess = guess_root(
        {b0, 3 * (b1 - b0), 3 * (b2 - 2 * b1 + b0), b3 - b0 + 3 * (b1 - b2)}, 0, 1, b3 > 0);
    const double radius =
        1.5 * (high - low) * volume_error_ / std::abs(guess.slope) + 2 * rounding_unit * high;
    guess_ = std::min(high, low + guess.root * (high - low));
    low_ = std::max(low, guess_ - radius);
    high_ = std::min(high, guess_ + radius);
    const Rows rows = during(low_, high_);
    return changes_sign(volume_of(rows)) ? shadows(rows) : Finding::undecided;
  }

  Rows whole_;                   // A, B and C at times 0 and 1.
  std::array<double, 3> reach_;  // On each axis, no entry of theirs is larger.
  double unit_ = rounding_unit;  // An entry is off by at most this much of the reach.
  double volume_error_;
  int splits_left_ = 8;
  double low_ = 0;
  double high_ = 0;
  double guess_ = 0;
};

}  // namespace exact4::detail
