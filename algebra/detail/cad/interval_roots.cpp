#include <exact4/algebra/detail/cad/interval_roots.hpp>

#include <algorithm>
#include <optional>
#include <utility>

namespace exact4::detail::cad {
namespace {

template <class Interval>
Interval scaled(Interval x, long exponent) {
  x.scale(exponent);
  return x;
}

template <class Interval>
Interval quadratic_discriminant(const std::vector<Interval>& p) {
  const Interval product = p[0] * p[2];
  const Interval twice = product + product;
  return p[1] * p[1] - (twice + twice);
}

/// The derivative at a quadratic's root is plus or minus the radical.
template <class Interval>
Interval quadratic_root(const std::vector<Interval>& p, const Interval& radical, Sign slope) {
  return ((slope == Sign::positive ? radical : -radical) - p[1]) / (p[2] + p[2]);
}

template <class Interval>
bool isolate_quadratic(const std::vector<Interval>& p, std::vector<Bracket<Interval>>& roots) {
  const Interval discriminant = quadratic_discriminant(p);
  if (!has_sign(discriminant)) return false;
  if (discriminant.high < 0) return true;
  const Interval radical = discriminant.square_root();
  const Sign opening = certain_sign(p[2]);
  for (const Sign slope : {-opening, opening}) {
    roots.push_back({quadratic_root(p, radical, slope), slope});
  }
  return is_below(roots[0].range, roots[1].range);
}

/// Every root is less than 2^this in size, by Fujiwara's bound. It is not negative, so that the
/// ends of brackets in doubles are multiples of 2^-50, and stay exact in a FineInterval.
template <class Interval>
long root_bound_exponent(const std::vector<Interval>& p) {
  const long degree = static_cast<long>(p.size()) - 1;
  const long leading = p.back().lower_exponent();
  long exponent = 0;
  for (long i = 1; i <= degree; ++i) {
    const long ratio = p[degree - i].upper_exponent() - leading;
    exponent = std::max(exponent, (ratio + i - 1) / i + 1);
  }
  return exponent;
}

/// Descartes' rule of signs on Bernstein coefficients, with bisection.
template <class Precision>
class Bisection {
 public:
  using Interval = typename Precision::Interval;
  using End = typename Precision::End;

  Bisection(const std::vector<Interval>& p, Precision precision)
      : p_(p), precision_(precision), nudge_(4 + precision.rung()) {}

  bool run(std::vector<Bracket<Interval>>& roots) {
    if (!start()) return false;
    while (!pending_.empty()) {
      Piece piece = std::move(pending_.back());
      pending_.pop_back();
      const std::optional<int> count = root_count(piece.bernstein);
      if (!count) {
        if (!split(piece, false) && !split(piece, true)) return false;
      } else if (*count == 1) {
        roots.push_back(
            {precision_.between(piece.low, piece.high), certain_sign(piece.bernstein.back())});
      }
    }
    return true;
  }

 private:
  /// The first and last coefficients, which are the values at the ends, have signs.
  struct Piece {
    End low;
    End high;
    long depth_left;
    std::vector<Interval> bernstein;
  };

  /// 0 or 1, if the coefficients allow nothing else.
  static std::optional<int> root_count(const std::vector<Interval>& b) {
    const auto run_length = [](const auto& first, const auto& last) {
      const Sign sign = certain_sign(*first);
      const auto differs = [sign](const Interval& x) {
        return !has_sign(x) || certain_sign(x) != sign;
      };
      return static_cast<std::size_t>(std::find_if(first, last, differs) - first);
    };
    const std::size_t head = run_length(b.begin(), b.end());
    if (head == b.size()) return 0;
    if (certain_sign(b.front()) == certain_sign(b.back())) return std::nullopt;
    if (head + run_length(b.rbegin(), b.rend()) + 1 >= b.size()) return 1;
    return std::nullopt;
  }

  /// Of q(t) for t from 0 to 2^exponent.
  std::vector<Interval> to_bernstein(std::vector<Interval> q, long exponent) const {
    const std::size_t degree = q.size() - 1;
    mpz_class binomial = 1;
    for (std::size_t i = 1; i <= degree; ++i) {
      binomial = binomial * (degree + 1 - i) / i;
      const Interval divisor = precision_.integer(binomial);
      q[i] = scaled(std::move(q[i]), exponent * static_cast<long>(i)) / divisor;
    }
    for (std::size_t round = 1; round <= degree; ++round) {
      for (std::size_t i = degree; i >= round; --i) q[i] += q[i - 1];
    }
    return q;
  }

  /// Makes a piece on each side of 0, or of a point near it if 0 may be a root.
  bool start() {
    long exponent = root_bound_exponent(p_);
    const bool is_centred = has_sign(p_.front());
    if (!is_centred) ++exponent;
    const long depth = precision_.exact_depth(exponent) - (is_centred ? 0 : nudge_);
    if (depth < 0) return false;
    whole_bits_ = p_.back().upper_exponent() + exponent * static_cast<long>(p_.size());
    precision_.spend(static_cast<double>(p_.size()) * p_.size(), whole_bits_);
    const End reach = precision_.power_of_two(exponent);
    const End centre = is_centred ? End(0) : Precision::shifted_down(reach, nudge_);
    std::vector<Interval> q = p_;
    if (!is_centred) {
      const Interval shift = precision_.between(centre, centre);
      for (std::size_t round = 0; round + 1 < q.size(); ++round) {
        for (std::size_t i = q.size() - 1; i > round; --i) q[i - 1] += q[i] * shift;
      }
    }
    pending_.push_back({centre, centre + reach, depth, to_bernstein(q, exponent)});
    for (std::size_t i = 1; i < q.size(); i += 2) q[i] = -q[i];
    pending_.push_back({centre - reach, centre, depth, to_bernstein(std::move(q), exponent)});
    std::ranges::reverse(pending_.back().bernstein);
    return std::ranges::all_of(pending_, [](const Piece& piece) {
      return has_sign(piece.bernstein.front()) && has_sign(piece.bernstein.back());
    });
  }

  /// De Casteljau's algorithm. The middle may be a root; the nudged point differs from one
  /// precision to the next, so it cannot always be one.
  bool split(const Piece& piece, bool nudged) {
    const long depth = piece.depth_left - (nudged ? nudge_ : 1);
    if (depth < 0) return false;
    precision_.spend(static_cast<double>(p_.size()) * p_.size() / 4, whole_bits_);
    std::vector<Interval> right = piece.bernstein;
    std::vector<Interval> left;
    left.reserve(right.size());
    for (std::size_t size = right.size(); size > 0; --size) {
      left.push_back(right.front());
      for (std::size_t i = 0; i + 1 < size; ++i) {
        if (nudged) {
          const Interval step = scaled(right[i + 1] - right[i], -nudge_);
          right[i].average_with(right[i + 1]);
          right[i] += step;
        } else {
          right[i].average_with(right[i + 1]);
        }
      }
    }
    if (!has_sign(left.back())) return false;
    const End width = piece.high - piece.low;
    End cut = piece.low + Precision::shifted_down(width, 1);
    if (nudged) cut += Precision::shifted_down(width, nudge_);
    pending_.push_back({cut, piece.high, depth, std::move(right)});
    pending_.push_back({piece.low, cut, depth, std::move(left)});
    return true;
  }

  const std::vector<Interval>& p_;
  Precision precision_;
  int nudge_;
  long whole_bits_ = 0;
  std::vector<Piece> pending_;
};

/// Steps of interval Newton where the derivative has a sign, and bisection elsewhere.
template <class Precision>
void refine_by_newton(const Coefficients<Precision>& p, Precision precision,
                      Bracket<typename Precision::Interval>& root) {
  using End = typename Precision::End;
  const Coefficients<Precision> derivative = derivative_of(p, precision);
  auto& x = root.range;
  for (int shift = 1; shift <= 2;) {
    precision.spend(2.0 * p.size(), p.front().upper_exponent());
    const End width = x.high - x.low;
    const End probe = x.low + Precision::shifted_down(width, shift);
    const auto point = precision.between(probe, probe);
    const auto value = horner(p, point);
    const auto slope = horner(derivative, x);
    if (has_sign(value)) (certain_sign(value) == root.slope ? x.high : x.low) = probe;
    if (has_sign(slope)) narrow(x, point - value / slope);
    const bool has_shrunk = x.high - x.low < width - Precision::shifted_down(width, 3);
    if (!has_shrunk && has_sign(slope)) return;
    // The probe may have met the root by chance, so another is tried before giving up.
    shift = has_shrunk ? 1 : shift + 1;
  }
}

}  // namespace

template <class Precision>
bool isolate(const Coefficients<Precision>& p, Precision precision,
             std::vector<Bracket<typename Precision::Interval>>& roots) {
  roots.clear();
  if (p.size() == 1) return true;
  precision.spend(8, p.front().upper_exponent());
  if (p.size() == 2) {
    roots.push_back({-p[0] / p[1], certain_sign(p[1])});
    return roots[0].range.low <= roots[0].range.high;
  }
  if (p.size() == 3) return isolate_quadratic(p, roots);
  if (!Bisection<Precision>(p, precision).run(roots)) return false;
  for (auto& root : roots) refine_by_newton(p, precision, root);
  return true;
}

template <class Precision>
void refine(const Coefficients<Precision>& p, Precision precision,
            Bracket<typename Precision::Interval>& root) {
  precision.spend(8, p.front().upper_exponent());
  if (p.size() == 2) {
    narrow(root.range, -p[0] / p[1]);
  } else if (p.size() == 3) {
    const auto discriminant = quadratic_discriminant(p);
    if (discriminant.low > 0) {
      narrow(root.range, quadratic_root(p, discriminant.square_root(), root.slope));
    }
  } else {
    refine_by_newton(p, precision, root);
  }
}

template bool isolate(const Coefficients<Coarse>&, Coarse, std::vector<Bracket<CoarseInterval>>&);
template bool isolate(const Coefficients<Fine>&, Fine, std::vector<Bracket<FineInterval>>&);
template void refine(const Coefficients<Fine>&, Fine, Bracket<FineInterval>&);

}  // namespace exact4::detail::cad
