#include <array>

#include <exact4/judge/detail/judging.hpp>

namespace exact4 {
namespace {

/// `accepts(i, real)` says whether answer i may stand for that location, and `claim(i)` names it.
template <class Accepts, class Claim>
std::vector<Mistake> judge_locations(const Solid& solid, const Shapes& points, std::size_t answers,
                                     const Accepts& accepts, const Claim& claim) {
  const std::vector<Location> real = Locator(solid).locate(points);
  const Index boundary(to_shapes(solid.tetrahedra()));
  return detail::judge_each(points.size(), answers, [&](std::size_t i) -> std::optional<Mistake> {
    if (accepts(i, real[i])) return {};
    const Point point = points[i].point(0);
    const std::string says = "says " + std::string(claim(i)) + ", but the point is ";
    if (real[i] == Location::boundary) {
      const Id holder = boundary.report(Shape(point))[0];
      return Mistake{
          .explanation = says + "on the boundary\nit lies in simplex " + std::to_string(holder),
          .object = holder,
          .common_point = point};
    }
    std::string met;
    for (const Id id : boundary.report(Ray{point, point + Point{1, 0, 0, 0}}))
      (met += ' ') += std::to_string(id);
    return Mistake{.explanation = says + (real[i] == Location::inside ? "inside" : "outside") +
                                  "\nthe ray from it along +x meets " +
                                  (met.empty() ? "no simplex" : "the simplices" + met)};
  });
}

}  // namespace

std::vector<Mistake> find_mistakes(const Solid& solid, const Shapes& points,
                                   const std::vector<Location>& answers) {
  return judge_locations(
      solid, points, answers.size(),
      [&](std::size_t i, Location real) { return answers[i] == real; },
      [&](std::size_t i) {
        return std::array{"outside", "boundary", "inside"}.at(static_cast<int>(answers[i]) + 1);
      });
}

std::vector<Mistake> find_mistakes(const Solid& solid, const Shapes& points,
                                   const std::vector<bool>& answers, bool is_boundary_free) {
  const auto accepts = [&](std::size_t i, Location real) {
    return answers[i] == (real != Location::outside) ||
           (is_boundary_free && real == Location::boundary);
  };
  return judge_locations(solid, points, answers.size(), accepts,
                         [&](std::size_t i) { return answers[i] ? "1" : "0"; });
}

}  // namespace exact4
