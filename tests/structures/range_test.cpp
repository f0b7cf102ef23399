#include <exact4/structures/range_index.hpp>

#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include <exact4/io/range_text.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using Lists = std::vector<std::vector<Id>>;
using Node = std::vector<long>;

/// A range, and the same set told in integers on the lattice that the points come from.
struct Twin {
  Range range;
  std::function<bool(const Node&)> holds;
};

/// Lattice points under the map x -> scale (x + shift), and ranges that go with them.
class Grid {
 public:
  Grid(std::size_t dimension, Rational scale, Rational shift, std::uint64_t seed, int side = 0)
      : dimension_(dimension),
        side_(side != 0       ? side
              : dimension < 3 ? 40
                              : 8),
        scale_(std::move(scale)),
        shift_(std::move(shift)),
        random_(seed) {}

  Node node() {
    Node drawn(dimension_);
    for (long& coordinate : drawn) coordinate = random_.between(0, side_);
    return drawn;
  }

  std::vector<Rational> place(const Node& drawn) const {
    std::vector<Rational> point;
    point.reserve(drawn.size());
    for (const long coordinate : drawn) point.push_back(scale_ * (coordinate + shift_));
    return point;
  }

  /// Forms of one number are of one family.
  Twin formula(int form) {
    if (form < 4)
      return inequality(form + 1, static_cast<Relation>(form == 1 ? 1 : random_.between(0, 5)));
    Twin all = inequality(2, Relation::less_equal);
    for (int i = 0; i < (form == 4 ? 2 : 35); ++i) {
      const Twin next =
          inequality(1 + i % 2, i % 2 == 0 ? Relation::greater : Relation::less_equal);
      if (i % 2 == 0) {
        all = {all.range & ~next.range,
               [=](const Node& at) { return all.holds(at) && !next.holds(at); }};
      } else {
        all = {~(~all.range & ~next.range) | next.range,
               [=](const Node& at) { return all.holds(at) || next.holds(at); }};
      }
    }
    return all;
  }

  /// A sum of powers and one product about a node, against its value at another, which is so on the
  /// boundary.
  Twin inequality(int degree, Relation relation, const Node& on_boundary = {}) {
    const Node centre = node();
    Node weights(dimension_ + 1);
    for (long& weight : weights) weight = random_.one_in(3) ? random_.between(-2, 2) : 1;
    const auto form = [=]<class Number>(const std::vector<Number>& at) {
      Number sum = degree > 1
                       ? Number(weights.back()) * (at[0] - centre[0]) * (at.back() - centre.back())
                       : Number(0);
      for (std::size_t axis = 0; axis < at.size(); ++axis) {
        Number power = weights[axis];
        for (int k = 0; k < degree; ++k) power *= at[axis] - centre[axis];
        sum += power;
      }
      return sum;
    };
    std::vector<Polynomial> variables;
    variables.reserve(dimension_);
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      variables.push_back(Polynomial::variable(axis) * (1 / scale_) - shift_);
    }
    const long level = form(on_boundary.empty() ? node() : on_boundary);
    return {Range(form(variables) - level, relation), [=](const Node& at) {
              const long value = form(at) - level;
              return std::array{value<0, value <= 0, value == 0, value != 0, value >= 0,
                                      value> 0}[static_cast<int>(relation)];
            }};
  }

 private:
  std::size_t dimension_;
  int side_;
  Rational scale_;
  Rational shift_;
  Random random_;
};

struct Problem {
  Problem(Grid lattice, std::size_t point_count, std::size_t range_count,
          const std::vector<int>& forms)
      : by_range(range_count), by_point(point_count) {
    std::vector<Node> nodes;
    for (std::size_t i = 0; i < point_count; ++i)
      points.push_back(lattice.place(nodes.emplace_back(lattice.node())));
    for (Id id = 0; id < range_count; ++id) {
      const Twin twin = lattice.formula(forms[id % forms.size()]);
      ranges.push_back(twin.range);
      for (Id point = 0; point < point_count; ++point) {
        if (!twin.holds(nodes[point])) continue;
        by_range[id].push_back(point);
        by_point[point].push_back(id);
      }
    }
  }

  PointSet points;
  std::vector<Range> ranges;
  Lists by_range;
  Lists by_point;
};

template <class AnyIndex, class Queries>
Statistics check(const AnyIndex& index, const Queries& queries, const Lists& expected) {
  REQUIRE(index.report(queries) == expected);
  std::vector<std::size_t> counts;
  for (const auto& ids : expected) counts.push_back(ids.size());
  REQUIRE(index.count(queries) == counts);
  REQUIRE(index.detect(queries) == std::vector<bool>(counts.begin(), counts.end()));
  return index.statistics();
}

Rational power_of_two(int exponent) {
  const Rational half = std::ldexp(1.0, exponent / 2);
  return half * half;
}

TEST_CASE("points on and off the boundaries of ranges are told exactly", "[range]") {
  const auto [scale, shift] =
      GENERATE(table<Rational, Rational>({{1, 0},
                                          {Rational(1, 3), Rational(-22, 7)},
                                          {0.25, 1e7},
                                          {1, 4e15},
                                          {power_of_two(-240), -4},
                                          {power_of_two(-1070), 0},
                                          {power_of_two(250), -4},
                                          {power_of_two(1016), 0},
                                          {power_of_two(-1400), 1},
                                          {power_of_two(1400), -2}}));
  for (int round = 0; round < rounds(2); ++round) {
    const std::size_t dimension = 1 + (round * 3 + scale.to_string().size()) % 6;
    CAPTURE(scale.to_double(), shift, dimension);
    const bool is_filtered = std::abs(std::log2(scale.to_double())) < 9 && shift < 1e6;
    const Problem problem(
        {dimension, scale, shift, static_cast<std::uint64_t>(round)}, is_filtered ? 300 : 36,
        is_filtered ? 60 : 5,
        is_filtered ? std::vector{0, 1, 2, 1, 3, 1, 4} : std::vector{0, 1, 2, 3, 4});
    for (const Engine engine : {Engine::scan, Engine::multilevel}) {
      const IndexOptions options{.engine = engine, .storage = 8};
      check(RangeIndex(problem.points, problem.ranges, options), problem.ranges, problem.by_range);
      check(EnclosureIndex(problem.ranges, problem.points, options), problem.points,
            problem.by_point);
    }
  }
}

TEST_CASE("deep range structures are exact on every instruction set", "[range]") {
  const int form = GENERATE(1, 2, 4, 5);
  const std::size_t dimension = form == 1 ? 3 : 2;
  CAPTURE(form);
  const std::size_t many = form == 5 ? 300 : 3000;
  const Problem searching({dimension, 1, 0, 1}, 2 * many, 16, {form});
  const Problem enclosing({dimension, 1, 0, 2}, form == 5 ? 30 : 100, many / 3, {form});
  // Repeated queries have cells that pay.
  std::vector<Range> typical;
  typical.reserve(96);
  for (int i = 0; i < 96; ++i) typical.push_back(searching.ranges[i % 8]);
  const IndexOptions options{.engine = Engine::multilevel, .storage = 40};
  const RangeIndex points(searching.points, typical, options);
  const EnclosureIndex ranges(enclosing.ranges, enclosing.points, options);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    REQUIRE(points.report(searching.ranges) == searching.by_range);
    REQUIRE(ranges.report(enclosing.points) == enclosing.by_point);
  }
  CHECK(check(points, searching.ranges, searching.by_range).exact_fallbacks > 0);
  CHECK(check(ranges, enclosing.points, enclosing.by_point).exact_fallbacks > 0);
  CHECK(points.statistics().index_bytes > RangeIndex(searching.points).statistics().index_bytes);
}

// Full subtrees of 4,096 points have a kernel of their own. Points lie on the boundaries in some of
// them, and a shift brings the rest near the filter's limit.
TEST_CASE("many points are counted in one quadric, on every instruction set", "[range]") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  const Rational shift = GENERATE(Rational(0), Rational(1, 3), Rational(1e8));
  CAPTURE(dimension, shift);
  Grid lattice(dimension, 1, shift, dimension, dimension == 2 ? 2000 : 200);
  std::vector<Node> nodes(13000);
  PointSet points;
  for (Node& node : nodes) points.push_back(lattice.place(node = lattice.node()));
  std::vector<Range> ranges;
  std::vector<std::size_t> expected;
  for (int i = 0; i < 12; ++i) {
    const Twin twin = lattice.inequality(2, static_cast<Relation>(i % 6), nodes[i]);
    ranges.push_back(twin.range);
    expected.push_back(std::ranges::count_if(nodes, twin.holds));
  }
  const RangeIndex index(points);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    REQUIRE(index.count(ranges) == expected);
  }
  CHECK(index.detect(ranges) == std::vector<bool>(expected.begin(), expected.end()));
  CHECK(index.statistics().exact_fallbacks > 0);
}

std::vector<Range> balls(Random& random, std::size_t count, int reach, long squared_radius) {
  std::vector<Range> drawn;
  while (drawn.size() < count) {
    Polynomial sum = -squared_radius;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      sum += pow(Polynomial::variable(axis) - (500 + random.between(-reach, reach)), 2);
    }
    drawn.emplace_back(sum, Relation::less_equal);
  }
  return drawn;
}

PointSet cloud(Random& random, std::size_t count) {
  std::vector<double> coordinates(3 * count);
  for (double& coordinate : coordinates) coordinate = static_cast<double>(random.between(0, 1000));
  return {3, coordinates};
}

template <class AnyIndex, class Objects, class Queries>
void check_trade_off(const Objects& objects, const Queries& queries) {
  const auto expected = AnyIndex(objects, queries, {.engine = Engine::scan}).count(queries);
  std::vector<Statistics> runs;
  for (const double storage : {1, 16}) {
    const AnyIndex index(objects, queries, {.storage = storage});
    REQUIRE(index.count(queries) == expected);
    runs.push_back(index.statistics());
  }
  CHECK(4 * runs[0].pair_tests < objects.size() * queries.size());
  CHECK(2 * runs[1].pair_tests < runs[0].pair_tests);
  CHECK(runs[1].index_bytes <= 16 * runs[0].index_bytes);
}

TEST_CASE("range structures prune, and more so with more storage", "[range]") {
  Random random(1);
  const std::vector<Range> similar = balls(random, 400, 8, 90000);
  const std::vector<Range> small = balls(random, 8000, 500, 1000);
  check_trade_off<RangeIndex>(cloud(random, 50000), similar);
  check_trade_off<EnclosureIndex>(small, cloud(random, 4000));
}

TEST_CASE("large trees in cells count as the scan does, on every instruction set", "[range]") {
  Random random(2);
  const PointSet points = cloud(random, 50000);
  const std::vector<Range> ranges = balls(random, 24, 40, 90000);
  const auto expected = RangeIndex(points, {}, {.engine = Engine::scan}).count(ranges);
  const RangeIndex index(points, ranges, {.storage = 4});
  REQUIRE(index.statistics().index_bytes > RangeIndex(points).statistics().index_bytes);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    REQUIRE(index.count(ranges) == expected);
  }
}

bool holds(const char* formula, const Rational& x, const Rational& y = 0) {
  return parse_range(formula).contains(std::array{x, y});
}

TEST_CASE("formulas are read with the usual precedence", "[range]") {
  CHECK(holds("x < 1 or x > 2 and y > 0", 0));
  CHECK_FALSE(holds("(x < 1 or x > 2) and y > 0", 0));
  CHECK_FALSE(holds("not x = 0 and y = 1", 0));
  CHECK(holds("not (x = 0 and y = 1)", 0));
  CHECK(holds("NOT not((x + 1)*(x - 1) == 0)", -1));
  CHECK(holds("((x) + (y))^2 != 4 or((1 <= 1))", 1, 1));
  CHECK(holds("0 < x <= 1/3 = y", Rational(1, 3), Rational(1, 3)));
  CHECK_FALSE(holds("0 < x < 1/3", Rational(1, 3)));
  CHECK(holds("(x1 \u2265 2) and x2 \u2260 1", 2));
  CHECK(holds("x^100 > 2^100", 2.5));
  const std::vector<std::string> names{"north", "order"};
  CHECK(parse_range("north<1 or order<1", names).contains(std::array<Rational, 2>{5, 0}));

  for (const char* bad :
       {"", "x", "x <", "x < 1 and", "x < 1 y > 2", "(x < 1", "x < 1)", "x => 1", "x ! 1", "not",
        "x < 1 andy > 2", "(x < 1) + 2 > 0", "x < 1 and x2 < 1", "(x) and y < 1"}) {
    CAPTURE(bad);
    CHECK_THROWS_AS(parse_range(bad), ArgumentError);
  }
  CHECK_THROWS_AS(parse_range("x < 1", std::vector<std::string>{"x", "or"}), ArgumentError);
  CHECK_THROWS_AS(parse_range(std::string(5000, '(') + "x < 1" + std::string(5000, ')')),
                  LimitError);
}

TEST_CASE("range indexes take empty and constant input, and refuse what does not fit", "[range]") {
  const PointSet points(2, {0, 0, 1, 2, 3, -0.0});
  const RangeIndex index(points);
  CHECK(index.count(parse_range("0 = 0")) == 3);
  CHECK_FALSE(index.detect(parse_range("1 < 0")));
  CHECK(index.report(parse_range("x^70 > 1 or y = 2")) == std::vector<Id>{1, 2});
  CHECK(RangeIndex({}).count(parse_range("z < 1")) == 0);
  CHECK(EnclosureIndex({}).count(points) == std::vector<std::size_t>(3));
  CHECK(EnclosureIndex({parse_range("2 > 1"), parse_range("y > 0")}).report(points) ==
        Lists{{0}, {0, 1}, {0}});

  CHECK_THROWS_AS(index.count(parse_range("z < 1")), ArgumentError);
  CHECK_THROWS_AS(EnclosureIndex({parse_range("z < 1")}).count(points), ArgumentError);
  CHECK_THROWS_AS(parse_range("z < 1").contains(points[0]), ArgumentError);
  CHECK_THROWS_AS(RangeIndex(points, {}, {.storage = 0.5}), ArgumentError);
  CHECK_THROWS_AS(PointSet(2, {1, 2, 3}), ArgumentError);
  CHECK_THROWS_AS(PointSet(1, {NAN}), ArgumentError);
  CHECK_THROWS_AS(PointSet(points).push_back(std::array<Rational, 1>{}), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
