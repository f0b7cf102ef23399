// The bound. Let a simplex's corners go from p_i to q_i, take any factor s > 0, and write
// q_i = s p_i + r_i. At time t, a point of its sweep is (1 - t) sum l_i p_i + t sum m_i q_i for
// some weights l and m. Match it with the true point that has the weights ((1 - t) l + t s m) / g,
// where g = 1 - t + t s; this reaches every true point. The first less the second is
//
//   t (1 - t) / g * sum (m_i - l_i) r_i.
//
// The factor is at most 1 / (1 + sqrt s)^2, and the sum is no longer than the longest r_i - r_j,
// which is an edge's *residual*: its vector at the end, less s times that at the start. Doing the
// same for one of n equal parts of the step gives
//
//   distance <= longest residual / (4 n min(1, s)).
//
// The *stray* of a simplex is that bound for n = 1, with the better of two factors: 1, and one that
// fits the simplex's growth, so that a mesh that is scaled but for rounding needs no frames.
#include <exact4/collision/detail/turning.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/numbers/vector.hpp>

namespace exact4::detail {
namespace {

using Ends = std::array<std::uint32_t, 2>;
using Exact3 = Vector<mpq_class, 3>;

/// left - right as a rounded difference and its error, by Knuth's two-sum. NaN after an overflow.
std::array<double, 2> split_difference(double left, double right) {
  const double rounded = left - right;
  const double part = rounded - left;
  return {rounded, (left - (rounded - part)) - (right + part)};
}

/// One simplex during one step.
class MovingSimplex {
 public:
  MovingSimplex(const Mesh& start, const Mesh& end, std::size_t id) : frames_{&start, &end} {
    const std::size_t width = start.corners_per_simplex;
    const std::uint32_t* const corners = &start.corners[width * id];
    for (std::size_t to = 1; to < width; ++to) {
      for (std::size_t from = 0; from < to; ++from) edges_[count_++] = {corners[from], corners[to]};
    }
  }

  std::optional<Ends> turning_edge() const {
    for (const Ends& edge : edges()) {
      if (turns(edge)) return edge;
    }
    return std::nullopt;
  }

  mpq_class squared_stray() const {
    return std::min(squared_stray(1), squared_stray(fitted_factor()));
  }

  /// At least squared_stray(), and quick. It may be infinite.
  double squared_stray_above() const {
    return std::min(squared_stray_above(1), squared_stray_above(fitted_factor()));
  }

 private:
  std::span<const Ends> edges() const { return {edges_.data(), count_}; }
  PointView point(std::size_t time, std::uint32_t id) const {
    return view(frames_[time]->vertices[id]);
  }

  Exact3 vector_of(const Ends& edge, std::size_t time) const {
    const auto along = [&](int axis) -> mpq_class {
      return to_mpq(point(time, edge[1]), axis) - to_mpq(point(time, edge[0]), axis);
    };
    return {along(0), along(1), along(2)};
  }

  /// The common case, without rationals. It may miss others.
  bool is_translated(const Ends& edge) const {
    const std::array at{point(0, edge[0]), point(0, edge[1]), point(1, edge[0]), point(1, edge[1])};
    if (std::ranges::any_of(at, &PointView::exact)) return false;
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
      return split_difference(at[1].nearest[axis], at[0].nearest[axis]) ==
             split_difference(at[3].nearest[axis], at[2].nearest[axis]);
    });
  }

  bool turns(const Ends& edge) const {
    if (is_translated(edge)) return false;
    const Exact3 before = vector_of(edge, 0);
    const Exact3 after = vector_of(edge, 1);
    return std::ranges::any_of(std::array{0, 1, 2}, [&](int axis) {
      const int next = (axis + 1) % 3;
      return sgn(before[axis]) * sgn(after[axis]) < 0 ||
             before[axis] * after[next] != before[next] * after[axis];
    });
  }

  /// By least squares. Any positive number would be right.
  double fitted_factor() const {
    double mixed = 0;
    double own = 0;
    for (const auto& [from, to] : edges()) {
      for (int axis = 0; axis < 3; ++axis) {
        const double before = point(0, to).nearest[axis] - point(0, from).nearest[axis];
        mixed += before * (point(1, to).nearest[axis] - point(1, from).nearest[axis]);
        own += before * before;
      }
    }
    const double factor = mixed / own;
    return factor > 0x1p-100 && factor < 0x1p100 ? factor : 1;
  }

  mpq_class squared_stray(double factor) const {
    mpq_class longest;
    for (const Ends& edge : edges()) {
      const Exact3 before = vector_of(edge, 0);
      const Exact3 after = vector_of(edge, 1);
      mpq_class sum;
      for (int axis = 0; axis < 3; ++axis) {
        const mpq_class residual = after[axis] - to_mpq(factor) * before[axis];
        sum += residual * residual;
      }
      longest = std::max(longest, sum);
    }
    const mpq_class divisor = to_mpq(4 * std::min(factor, 1.0));
    return longest / (divisor * divisor);
  }

  double squared_stray_above(double factor) const {
    double longest = 0;
    for (const auto& [from, to] : edges()) {
      Ball sum;
      for (int axis = 0; axis < 3; ++axis) {
        Ball residual;
        const auto add = [&](double weight, const PointView& at) {
          add_product(residual, {weight, 0}, ball_around(at.nearest[axis], at.exact == nullptr));
        };
        add(1, point(1, to));
        add(-1, point(1, from));
        add(-factor, point(0, to));
        add(factor, point(0, from));
        add_product(sum, residual, residual);
      }
      if (!(sum.centre + sum.radius < HUGE_VAL)) return HUGE_VAL;
      longest = std::max(longest, sum.centre + sum.radius);
    }
    // The last factor covers the four roundings from the sum above to the result. Nothing
    // underflows, as a radius is at least 2^-960.
    const double divisor = 4 * std::min(factor, 1.0);
    return longest / (divisor * divisor) * (1 + 0x1p-50);
  }

  std::array<const Mesh*, 2> frames_;
  std::array<Ends, 3> edges_{};
  std::size_t count_ = 0;
};

/// Names a tolerance, a power of ten, at which no frames are added.
std::string advice(std::span<const Mesh> frames) {
  double most = 0;
  for (std::size_t k = 0; k + 1 < frames.size(); ++k) {
    for (std::size_t id = 0; id < frames[k].size(); ++id) {
      poll_now_and_then(id);
      most = std::max(most, MovingSimplex(frames[k], frames[k + 1], id).squared_stray_above());
    }
  }
  if (most == HUGE_VAL) return "";
  // The addend outweighs the rounding of the logarithm, and of the decimal.
  const auto exponent = static_cast<int>(std::ceil(std::log10(most) / 2 + 1e-9));
  const std::string enough = exponent == 0 ? "1" : "1e" + std::to_string(exponent);
  return ". The given frames alone are within " + enough +
         ": if that will do, as where only rounding turns the edges, pass --tolerance " + enough;
}

}  // namespace

void require_no_turning(std::span<const Mesh> frames) {
  const DefaultFloatMode mode;
  for (std::size_t k = 0; k + 1 < frames.size(); ++k) {
    for (std::size_t id = 0; id < frames[k].size(); ++id) {
      poll_now_and_then(id);
      const std::optional<Ends> edge = MovingSimplex(frames[k], frames[k + 1], id).turning_edge();
      if (!edge) continue;
      throw ArgumentError("the edge " + std::to_string(std::ranges::min(*edge)) + ' ' +
                          std::to_string(std::ranges::max(*edge)) + " turns from frame " +
                          std::to_string(k) + " to frame " + std::to_string(k + 1) +
                          ", so no simplices are exactly what it sweeps; --tolerance E adds frames "
                          "until the mesh is within E of the true motion" +
                          advice(frames));
    }
  }
}

std::optional<std::size_t> parts_within(const Mesh& start, const Mesh& end,
                                        const Rational& tolerance, std::size_t most) {
  const DefaultFloatMode mode;
  const mpq_class squared_tolerance = to_mpq(tolerance) * to_mpq(tolerance);
  mpz_class parts = 1;
  const auto squared_reach_below = [&] {
    return std::nextafter(to_rational(mpq_class(parts * parts * squared_tolerance)).to_double(),
                          0.0);
  };
  double allowed = squared_reach_below();
  for (std::size_t id = 0; id < start.size(); ++id) {
    poll_now_and_then(id);
    const MovingSimplex simplex(start, end, id);
    if (simplex.squared_stray_above() <= allowed || !simplex.turning_edge()) continue;
    const mpq_class ratio = simplex.squared_stray() / squared_tolerance;
    mpz_class needed = sqrt(mpz_class(ratio));
    if (needed * needed < ratio) ++needed;
    if (needed > most) return std::nullopt;
    parts = std::max(parts, needed);
    allowed = squared_reach_below();
  }
  return parts.get_ui();
}

}  // namespace exact4::detail
