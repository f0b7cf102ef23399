#include <exact4/predicates/detail/minors.hpp>

#include <bit>
#include <type_traits>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/detail/short_word.hpp>
#include <exact4/predicates/detail/scale_to_words.hpp>

namespace exact4::detail {
namespace {

constexpr int two_word_bits = one_word_bits + 64;

// With this many bits in a product of differences, 6! of them still sum within one word.
constexpr int plain_product_bits = 53;

bool fits_plain_words(const Minor& minor, int bits) {
  return minor.order * (bits + 1) <= plain_product_bits;
}

template <class Call>
auto with_order(int order, const Call& call) {
  switch (order) {
    case 1:
      return call(std::integral_constant<std::size_t, 1>());
    case 2:
      return call(std::integral_constant<std::size_t, 2>());
    case 3:
      return call(std::integral_constant<std::size_t, 3>());
    case 4:
      return call(std::integral_constant<std::size_t, 4>());
    case 5:
      return call(std::integral_constant<std::size_t, 5>());
    default:
      return call(std::integral_constant<std::size_t, 6>());
  }
}

template <std::size_t Order, class Subtract>
auto gather(const Minor& minor, const Subtract& subtract) {
  Matrix<decltype(subtract(0, 0, 0)), Order> matrix;
  for (std::size_t row = 0; row < Order; ++row) {
    for (std::size_t column = 0; column < Order; ++column) {
      matrix[row][column] =
          subtract(minor.rows[row].plus, minor.rows[row].minus, minor.axes[column]);
    }
  }
  return matrix;
}

template <std::size_t Words>
void assign(mpz_class& target, const WideInteger<Words>& value) {
  WideInteger<Words> magnitude = value;
  if (value.sign_fill() != 0) {
    magnitude = {};
    magnitude -= value;
  }
  constexpr auto size = static_cast<mp_size_t>(Words);
  std::copy_n(magnitude.words.begin(), Words, mpz_limbs_write(target.get_mpz_t(), size));
  mpz_limbs_finish(target.get_mpz_t(), value.sign_fill() != 0 ? -size : size);
}

void assign(mpz_class& target, const mpz_class& value) { target = value; }

Int128 to_int128(const mpz_class& value) {
  const auto magnitude = static_cast<Int128>(Uint128{mpz_getlimbn(value.get_mpz_t(), 1)} << 64 |
                                             mpz_getlimbn(value.get_mpz_t(), 0));
  return value < 0 ? -magnitude : magnitude;
}

/// The determinant, in memory that is kept until the next call. The minors of the first k rows on
/// each set of k columns are expanded along their last row.
const mpz_class& big_determinant(const Minor& minor, const mpz_class* coordinates, int dimension) {
  struct Numbers {
    std::array<mpz_class, max_dimension> row;
    std::array<mpz_class, 1U << max_dimension> minors{1};
  };
  thread_local Scratch<Numbers> scratch;
  auto& [row, minors] = *scratch;
  const unsigned all = (1U << minor.order) - 1;
  for (int k = 1; k <= minor.order; ++k) {
    const auto [plus, minus] = minor.rows[k - 1];
    for (int column = 0; column < minor.order; ++column) {
      const int axis = minor.axes[column];
      row[column] = coordinates[plus * dimension + axis] - coordinates[minus * dimension + axis];
    }
    for (unsigned columns = 1; columns <= all; ++columns) {
      if (std::popcount(columns) != k) continue;
      minors[columns] = 0;
      for (unsigned rest = columns; rest != 0; rest &= rest - 1) {
        const int column = std::countr_zero(rest);
        const auto accumulate = std::popcount(rest) % 2 != 0 ? mpz_addmul : mpz_submul;
        accumulate(minors[columns].get_mpz_t(), row[column].get_mpz_t(),
                   minors[columns ^ (1U << column)].get_mpz_t());
      }
    }
  }
  return minors[all];
}

IntegerWidth width_for(int bits) {
  if (bits <= one_word_bits) return IntegerWidth::one_word;
  return bits <= two_word_bits ? IntegerWidth::two_words : IntegerWidth::unbounded;
}

}  // namespace

bool Minors::is_constant(int axis) const {
  for (int point = 1; point < point_count_; ++point) {
    if (order_key(points_[point].nearest[axis]) != order_key(points_[0].nearest[axis]))
      return false;
  }
  for (int point = 1; point < point_count_ && has_rationals_; ++point) {
    if (coordinate(points_[point], axis) != coordinate(points_[0], axis)) return false;
  }
  return true;
}

void Minors::widen_slack(const PointView& point) {
  has_rationals_ = true;
  for (int axis = 0; axis < dimension_; ++axis) {
    slack_[axis] = std::max(slack_[axis], rational_slack(std::abs(point.nearest[axis])));
  }
}

Estimate Minors::estimate(const Minor& minor) const {
  if (minor.order == 0) return {1, 0};
  if (minor.order == 4 && !has_rationals_ && minor.axes[0] == 0 && minor.axes[1] == 1 &&
      minor.axes[2] == 2 && minor.axes[3] == 3) {
    const auto edge = [&](int row) {
      return Edge(points_[minor.rows[row].plus].nearest, points_[minor.rows[row].minus].nearest);
    };
    return estimate_determinant(edge(0), edge(1), edge(2), edge(3));
  }
  return with_order(minor.order, [&](auto order) {
    const auto matrix = gather<order()>(minor, [&](int plus, int minus, int axis) {
      return points_[plus].nearest[axis] - points_[minus].nearest[axis];
    });
    if (!has_rationals_) return estimate_determinant(matrix, static_cast<int>(order()));
    std::array<double, order()> slack;
    for (std::size_t column = 0; column < order(); ++column) {
      slack[column] = slack_[minor.axes[column]];
    }
    return estimate_determinant(matrix, slack);
  });
}

void Minors::convert_doubles() {
  if (dimension_ == 4) {
    const auto bits =
        scale_to_words({points_.data(), static_cast<std::size_t>(point_count_)}, one_word_.data());
    if (bits) {
      bits_ = *bits;
      width_ = IntegerWidth::one_word;
      return;
    }
  }

  // Each coordinate becomes odd * 2^shift, where an axis's least shift is 0.
  constexpr int far = 1 << 20;
  Coordinates<int> shifts;
  for (int axis = 0; axis < dimension_; ++axis) {
    int lowest = far;
    int highest = -far;
    for (int point = 0; point < point_count_; ++point) {
      const auto [mantissa, exponent] = decode(points_[point].nearest[axis]);
      const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa) | hidden_bit);
      one_word_[point][axis] = mantissa >> zeros;
      shifts[point][axis] = mantissa != 0 ? exponent + zeros : far;
      lowest = std::min(lowest, shifts[point][axis]);
      highest = std::max(highest, exponent + 53);
    }
    for (int point = 0; point < point_count_; ++point) {
      shifts[point][axis] = shifts[point][axis] != far ? shifts[point][axis] - lowest : 0;
    }
    bits_ = std::max(bits_, highest - lowest);
  }

  width_ = width_for(bits_);
  if (width_ == IntegerWidth::unbounded) unbounded_.resize(point_count_ * dimension_);
  for (int point = 0; point < point_count_; ++point) {
    for (int axis = 0; axis < dimension_; ++axis) {
      const int shift = shifts[point][axis];
      if (width_ == IntegerWidth::one_word) {
        one_word_[point][axis] <<= shift;
      } else if (width_ == IntegerWidth::two_words) {
        two_words_[point][axis] = Int128{one_word_[point][axis]} << shift;
      } else {
        unbounded_[point * dimension_ + axis] = mpz_class(static_cast<long>(one_word_[point][axis]))
                                                << shift;
      }
    }
  }
}

void Minors::convert_rationals() {
  struct Numbers {
    std::array<mpq_class, max_points> converted;
    Coordinates<mpz_class> scaled;
    mpz_class multiple;
  };
  // Kept between calls, so that small rationals cost no allocation.
  thread_local Scratch<Numbers> scratch;
  auto& [converted, scaled, multiple] = *scratch;
  for (int axis = 0; axis < dimension_; ++axis) {
    std::array<mpq_srcptr, max_points> values{};
    multiple = 1;
    for (int point = 0; point < point_count_; ++point) {
      const Rational* exact = points_[point].exact;
      if (exact != nullptr && !exact[axis].is_double()) {
        values[point] = &Access::big(exact[axis])->value;
      } else {
        assign_double(converted[point], points_[point].nearest[axis]);
        values[point] = converted[point].get_mpq_t();
      }
      const mpz_srcptr denominator = mpq_denref(values[point]);
      if (mpz_cmp(denominator, multiple.get_mpz_t()) != 0)
        mpz_lcm(multiple.get_mpz_t(), multiple.get_mpz_t(), denominator);
    }
    for (int point = 0; point < point_count_; ++point) {
      mpz_class& integer = scaled[point][axis];
      mpz_divexact(integer.get_mpz_t(), multiple.get_mpz_t(), mpq_denref(values[point]));
      mpz_mul(integer.get_mpz_t(), integer.get_mpz_t(), mpq_numref(values[point]));
      bits_ = std::max(bits_, static_cast<int>(mpz_sizeinbase(integer.get_mpz_t(), 2)));
    }
  }

  width_ = width_for(bits_);
  if (width_ == IntegerWidth::unbounded) unbounded_.reserve(point_count_ * dimension_);
  for (int point = 0; point < point_count_; ++point) {
    for (int axis = 0; axis < dimension_; ++axis) {
      if (width_ == IntegerWidth::one_word) {
        one_word_[point][axis] = scaled[point][axis].get_si();
      } else if (width_ == IntegerWidth::two_words) {
        two_words_[point][axis] = to_int128(scaled[point][axis]);
      } else {
        unbounded_.push_back(scaled[point][axis]);
      }
    }
  }
}

template <class Use>
void Minors::evaluate(const Minor& minor, const Use& use) {
  if (minor.order == 0) return use(to_wide(std::int64_t{1}));
  if (width_ == IntegerWidth::not_needed_yet)
    has_rationals_ ? convert_rationals() : convert_doubles();
  if (width_ == IntegerWidth::unbounded)
    return use(big_determinant(minor, unbounded_.data(), dimension_));

  const auto in_plain_words = [&](int plus, int minus, int axis) {
    return one_word_[plus][axis] - one_word_[minus][axis];
  };
  const auto in_one_word = [&](int plus, int minus, int axis) {
    return to_wide(in_plain_words(plus, minus, axis));
  };
  const auto in_two_words = [&](int plus, int minus, int axis) {
    return to_wide(two_words_[plus][axis] - two_words_[minus][axis]);
  };
  const auto in_short_words = [&](int plus, int minus, int axis) {
    return ShortWord{in_plain_words(plus, minus, axis)};
  };
  with_order(minor.order, [&](auto order) {
    if (fits_plain_words(minor, bits_)) {
      use(to_wide(determinant(gather<order()>(minor, in_plain_words))));
    } else if (width_ == IntegerWidth::one_word) {
      if constexpr (order() == 4) {
        use(determinant(gather<order()>(minor, in_short_words)).carried());
      } else {
        use(determinant(gather<order()>(minor, in_one_word)));
      }
    } else {
      use(determinant(gather<order()>(minor, in_two_words)));
    }
  });
}

Sign Minors::exact_sign(const Minor& minor) {
  Sign result = Sign::zero;
  evaluate(minor, [&](const auto& value) { result = sign_of(value); });
  return result;
}

void Minors::scaled_value(const Minor& minor, mpz_class& value) {
  evaluate(minor, [&](const auto& result) { assign(value, result); });
}

Sign Minors::sign(const Minor& minor) {
  // Once they are at hand, small integers are cheaper than the estimate.
  if (width_ == IntegerWidth::one_word && fits_plain_words(minor, bits_)) return exact_sign(minor);
  const std::optional<Sign> filtered = estimate(minor).sign();
  if (!filtered) return exact_sign(minor);
#ifndef NDEBUG
  if (Minors(*this).exact_sign(minor) != *filtered) throw Error("a determinant filter is unsound");
#endif
  return *filtered;
}

}  // namespace exact4::detail
