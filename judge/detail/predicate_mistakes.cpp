#include <array>
#include <cmath>

#include <exact4/judge/detail/judging.hpp>
#include <exact4/judge/detail/simplex_evidence.hpp>
#include <exact4/judge/detail/witness.hpp>
#include <exact4/judge/mistakes.hpp>
#include <exact4/kernel/numbers/determinant.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/predicates/in_sphere.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4 {
namespace {

using Verdict = std::optional<Mistake>;

template <class Evidence>
std::vector<Mistake> judge_signs(const std::vector<Sign>& answers, const std::vector<Sign>& real,
                                 const std::string& name, const Evidence& evidence) {
  const auto text = [](Sign sign) { return std::to_string(static_cast<int>(sign)); };
  return detail::judge_each(real.size(), answers.size(), [&](std::size_t i) -> Verdict {
    if (answers[i] == real[i]) return {};
    return Mistake{.explanation = "says " + text(answers[i]) + ", but the " + name + " is " +
                                  text(real[i]) + evidence(i)};
  });
}

/// The four points of a pair, as functions of time.
class Paths {
 public:
  explicit Paths(const MovingPair& pair) : motion_(detail::MotionView::of(pair)) {}

  /// How many of them make up the first primitive.
  std::size_t first_size() const { return motion_.kind == PairKind::vertex_face ? 1 : 2; }

  Univariate coordinate(std::size_t point, std::size_t axis) const {
    return {number(point, 2 * axis), number(point, 2 * axis + 1) - number(point, 2 * axis)};
  }

  Point at(std::size_t point, const Rational& t) const {
    return {coordinate(point, 0)(t), coordinate(point, 1)(t), coordinate(point, 2)(t), 0};
  }

  /// Zero wherever they are coplanar.
  Univariate volume() const {
    detail::Matrix<Univariate, 3> rows;
    for (std::size_t row = 0; row < 3; ++row) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        rows[row][axis] = coordinate(row + 1, axis) - coordinate(0, axis);
      }
    }
    return determinant(rows);
  }

 private:
  Rational number(std::size_t point, std::size_t position) const {
    return motion_.is_double() ? Rational(motion_.nearest[point][position])
                               : motion_.exact[point][position];
  }

  detail::MotionView motion_;
};

std::string contact_evidence(const MovingPair& pair) {
  const Impact impact = pair.impact().value();
  const std::size_t first_size = Paths(pair).first_size();
  std::string text = "\nthey first touch at t = " + impact.time.to_string() + ", where ";
  for (std::size_t i = 0; i < 4; ++i) {
    text += i == 0 ? "" : i == first_size ? " = " : " + ";
    if (i >= first_size || first_size == 2) text += "(" + impact.weights[i].to_string() + ") ";
    text += first_size == 1 ? std::array{"v", "f0", "f1", "f2"}[i]
                            : std::array{"a0", "a1", "b0", "b1"}[i];
  }
  return text;
}

/// A linear form that is less on each point of the first primitive than on each of the second, at
/// both times. The points move linearly, so it is less in between too.
std::optional<Point> parting_form(const Paths& paths, const Rational& from, const Rational& to) {
  std::vector<Point> gaps;
  for (std::size_t first = 0; first < paths.first_size(); ++first) {
    for (std::size_t second = paths.first_size(); second < 4; ++second) {
      for (const Rational& t : {from, to}) gaps.push_back(paths.at(second, t) - paths.at(first, t));
    }
  }
  const std::optional<Separation> separation = detail::separate(std::array{Point()}, gaps);
  return separation ? std::optional(separation->normal) : std::nullopt;
}

std::string clearance_evidence(const MovingPair& pair) {
  constexpr int most_spans = 16;
  constexpr int most_halvings = 24;
  const Paths paths(pair);
  std::string text =
      "\nat both ends of each span of time, and so within it, this is less on every point of the "
      "first primitive than on every point of the second:";
  Rational from = 0;
  for (int span = 0; span < most_spans; ++span) {
    Rational to = 1;
    std::optional<Point> form = parting_form(paths, from, to);
    for (int halving = 0; !form && halving < most_halvings; ++halving) {
      to = (from + to) / 2;
      form = parting_form(paths, from, to);
    }
    if (!form) break;
    text += "\n  t from " + from.to_string() + " to " + to.to_string() + ": " +
            detail::linear_form_text(*form);
    if (to == 1) return text;
    from = to;
  }
  const Univariate volume = paths.volume();
  const std::string narrow = "\nthe miss is too narrow for a short list of separating planes; ";
  if (volume.is_zero()) return narrow + "the four points are coplanar at all times";
  return narrow + "the four points are coplanar only where " + volume.to_string("t") +
         " = 0, and the primitives are apart at each such t in [0, 1]";
}

Verdict judge_verdict(const MovingPair& pair, bool given, Timing timing) {
  if ((given && timing == Timing::conservative) || given == pair.collides()) return {};
  return Mistake{.explanation = given ? "false positive" + clearance_evidence(pair)
                                      : "false negative" + contact_evidence(pair)};
}

Verdict judge_time(const MovingPair& pair, const std::optional<Rational>& given,
                   const Rational& tolerance, Timing timing) {
  const std::optional<double> real = pair.time_rounded_down();
  // Some programs mean "no contact" by it, which must not pass for being early.
  if (given && *given < -tolerance)
    return Mistake{.explanation = "the time is negative; for no contact, say none"};
  if (!given || !real) return judge_verdict(pair, given.has_value(), timing);
  if (*given == *real) return {};
  const Algebraic time = pair.time().value();
  const bool is_late = time < *given - tolerance;
  if (!is_late && (timing == Timing::conservative || time <= *given + tolerance)) return {};
  const std::string complaint = is_late ? "the time is too late" : "the time is too early";
  return Mistake{.explanation = complaint + contact_evidence(pair)};
}

}  // namespace

std::vector<Mistake> find_mistakes(const Shapes& simplices, const std::vector<Sign>& answers) {
  return judge_signs(answers, orientation(simplices), "orientation", [&](std::size_t i) {
    return detail::orientation_evidence(simplices[i].points());
  });
}

std::vector<Mistake> find_mistakes(const Shapes& simplices, const Shapes& points,
                                   const std::vector<Sign>& answers) {
  return judge_signs(answers, in_sphere(simplices, points), "sign", [&](std::size_t i) {
    const std::vector<Point> corners = simplices[simplices.size() == 1 ? 0 : i].points();
    return detail::sphere_evidence(corners, points[points.size() == 1 ? 0 : i].point(0)) +
           "\nthe simplex's orientation is " +
           std::to_string(static_cast<int>(detail::edge_determinant(corners).sign()));
  });
}

std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<bool>& answers, Timing timing) {
  return detail::judge_each(pairs.size(), answers.size(), [&](std::size_t i) {
    return judge_verdict(pairs[i], answers[i], timing);
  });
}

std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<std::optional<double>>& answers,
                                   const Rational& tolerance, Timing timing) {
  detail::require_tolerance(tolerance);
  return detail::judge_each(pairs.size(), answers.size(), [&](std::size_t i) -> Verdict {
    const std::optional<double>& given = answers[i];
    if (given && !std::isfinite(*given)) return Mistake{.explanation = "the time is not finite"};
    return judge_time(pairs[i], given, tolerance, timing);
  });
}

std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<std::optional<Rational>>& answers,
                                   const Rational& tolerance, Timing timing) {
  detail::require_tolerance(tolerance);
  return detail::judge_each(pairs.size(), answers.size(), [&](std::size_t i) {
    return judge_time(pairs[i], answers[i], tolerance, timing);
  });
}

}  // namespace exact4
