#include <algorithm>
#include <cmath>
#include <set>

#include <exact4/judge/detail/witness.hpp>
#include <exact4/judge/mistakes.hpp>
#include <exact4/judge/trials.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/predicates/orientation.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

bool says(const Mistake& mistake, const std::string& words) {
  return mistake.explanation.find(words) != std::string::npos;
}

/// Whether sign * (normal . x - offset) is negative on all of the shape, by the oracle.
bool is_on_side(const Shape& shape, const Separation& separation, int sign) {
  const oracle::Convex set(shape);
  const oracle::Vector normal = oracle::to_vector(sign * separation.normal);
  const auto height = [&](const oracle::Vector& x) {
    mpq_class sum = 0;
    for (std::size_t axis = 0; axis < 4; ++axis) sum += normal[axis] * x[axis];
    return sum;
  };
  const mpq_class offset = oracle::to_number(sign * separation.offset);
  return std::ranges::all_of(set.points, [&](const auto& x) { return height(x) < offset; }) &&
         std::ranges::all_of(set.rays, [&](const auto& x) { return height(x) <= 0; });
}

bool has_true_witness(const Mistake& mistake, const Shape& query, const Shape& object) {
  if (mistake.common_point) {
    const Shape point(*mistake.common_point);
    return oracle::meet(point, query) && oracle::meet(point, object);
  }
  return mistake.separation && is_on_side(query, *mistake.separation, 1) &&
         is_on_side(object, *mistake.separation, -1);
}

/// Unit tetrahedra in the hyperplanes w = 1, 2 and 2.
Index three_walls() {
  const auto wall = [](int w) {
    return Simplex{Point{0, 0, 0, w}, Point{1, 0, 0, w}, Point{0, 1, 0, w}, Point{0, 0, 1, w}};
  };
  return Index(Shapes{wall(1), wall(2), wall(2)});
}

TEST_CASE("a hyperplane separates any two shapes that do not meet", "[check]") {
  int separated = 0;
  for (const Family family : {Family::grid, Family::rounded, Family::rational}) {
    for (int round = 0; round < rounds(150); ++round) {
      Scene scene(family, round);
      Random random(round);
      const Shape first = scene.shape(random.pick(all_forms()));
      const Shape second = scene.shape(random.pick(all_forms()));
      INFO(describe(first) << " and " << describe(second));
      const std::optional<Separation> separation = detail::separate(first, second);
      REQUIRE(separation.has_value() != oracle::meet(first, second));
      if (!separation) continue;
      ++separated;
      CHECK(is_on_side(first, *separation, 1));
      CHECK(is_on_side(second, *separation, -1));
    }
  }
  CHECK_VARIETY(separated > 50);
}

TEST_CASE("each spoilt answer is found, with a true witness", "[check]") {
  for (int round = 0; round < rounds(12); ++round) {
    Scene scene(round % 2 == 0 ? Family::grid : Family::nudged, round);
    const Index index(scene.shapes(tetrahedron_form, 6));
    const Shapes queries = scene.shapes(round % 3 == 0 ? ray_form : segment_form, 8);
    const auto expect_only = [&](std::size_t query, const std::vector<Mistake>& mistakes) {
      REQUIRE(mistakes.size() == 1);
      REQUIRE(mistakes[0].query == query);
      REQUIRE(mistakes[0].object);
      CHECK(has_true_witness(mistakes[0], queries[query], index.objects()[*mistakes[0].object]));
      return *mistakes[0].object;
    };
    CHECK(find_mistakes(index, queries, index.first_hit(queries)).empty());
    CHECK(find_mistakes(index, queries, index.all_hits(queries)).empty());
    for (std::size_t query = 0; query < queries.size(); ++query) {
      std::vector<bool> detected = index.detect(queries);
      detected[query].flip();
      expect_only(query, find_mistakes(index, queries, detected));

      std::vector<std::size_t> counts = index.count(queries);
      counts[query] += counts[query] < 3 ? 1 : -1;
      expect_only(query, find_mistakes(index, queries, counts));

      std::vector<std::vector<Id>> reports = index.report(queries);
      const Id flipped = query % 6;
      if (std::erase(reports[query], flipped) == 0) reports[query].push_back(flipped);
      CHECK(expect_only(query, find_mistakes(index, queries, reports)) == flipped);
    }
  }
}

TEST_CASE("a wrong count is blamed on the closest call", "[check]") {
  const auto wall = [](double x, int w) {
    return Simplex{Point{x, -9, -9, w}, Point{40, -9, -9, w}, Point{x, 40, -9, w},
                   Point{x, -9, 40, w}};
  };
  const Index index(Shapes{wall(-5, 1), wall(3, 2), wall(0, 3), wall(0x1p-60, 4), wall(-5, 5)});
  const Shapes query{Simplex{Point(), Point{0, 0, 0, 9}}};
  CHECK(find_mistakes(index, query, std::vector<std::size_t>{2}).at(0).object == 2);
  CHECK(find_mistakes(index, query, std::vector<std::size_t>{4}).at(0).object == 3);
  CHECK_THROWS_AS(find_mistakes(index, query, std::vector<std::size_t>{3, 3}), ArgumentError);
}

TEST_CASE("each way to get a first hit or the pieces wrong has its own complaint", "[check]") {
  const Index index = three_walls();
  const Shapes path{Simplex{Point(), Point{0, 0, 0, 3}}};
  const Shapes back{Simplex{Point{0, 0, 0, 3}, Point()}};
  const Rational third(1, 3);
  const auto first = [&](const Shapes& paths, std::optional<Hit> hit, const Rational& slack = 0) {
    return find_mistakes(index, paths, std::vector{std::move(hit)}, slack);
  };
  CHECK(first(path, Hit{0, 1.0 / 3}).empty());
  CHECK(first(path, Hit{0, 0.33}, 0.01).empty());
  CHECK(says(first(path, Hit{0, 0.33}).at(0), "wrong t"));
  CHECK(says(first(path, {}).at(0), "(0, 0, 0, 1), at t = 1/3"));
  CHECK(says(first(path, Hit{1, 2 * third}).at(0), "object 0 comes before it"));
  CHECK(says(first(back, Hit{2, third}).at(0), "a lesser id"));
  CHECK(says(first(path, Hit{3, third}).at(0), "there are only 3"));

  const auto hits = [&](const std::vector<Rational>& times) {
    std::vector<Contact> pieces(times.size());
    std::ranges::transform(times, pieces.begin(), [](const auto& t) { return Contact{t, t}; });
    return find_mistakes(index, path, std::vector(1, pieces));
  };
  CHECK(hits({1.0 / 3, 2.0 / 3}).empty());
  CHECK(hits({1.0 / 3}).at(0).common_point == Point{0, 0, 0, 2});
  CHECK(says(hits({third, 2 * third, 2 * third}).at(0), "3 pieces for 2"));
  CHECK(hits({third, 0.5, 2 * third}).at(0).separation);
  CHECK(says(hits({third, 2 * third, 2}).at(0), "not on the query"));
}

TEST_CASE("orientations and collision tests are judged", "[check]") {
  const Shapes corner{
      Simplex{Point(), Point{2, 0, 0, 0}, Point{0, 3, 0, 0}, Point{0, 0, 0, 1}, Point{0, 0, 5, 0}}};
  CHECK(find_mistakes(corner, {Sign::negative}).empty());
  CHECK(says(find_mistakes(corner, {Sign::zero}).at(0), "determinant is -30"));

  const auto falling_at = [](double x) {
    return MovingPair(PairKind::vertex_face,
                      std::array<double, 24>{x, 0, 1,  0, 0, 0, 1, 0, 0, 0, 1, 0,
                                             x, 0, -2, 0, 0, 0, 1, 0, 0, 0, 1, 0});
  };
  const std::vector pairs{falling_at(0.25), falling_at(-0.25)};
  const std::vector<Mistake> mistakes = find_mistakes(pairs, std::vector{false, true});
  CHECK(says(mistakes.at(0), "t = 1/3, where v = (3/4) f0 + (1/4) f1 + (0) f2"));
  CHECK(says(mistakes.at(1), "t from 0 to 1: x"));
  using Times = std::vector<std::optional<double>>;
  CHECK(find_mistakes(pairs, Times{1.0 / 3, {}}).empty());
  CHECK(says(find_mistakes(pairs, Times{std::nextafter(1.0 / 3, 1), {}}).at(0), "too late"));
  CHECK(find_mistakes(pairs, Times{0.33, {}}, 0.01).empty());
}

TEST_CASE("trials are degenerate where they claim to be", "[check]") {
  const auto flat_share = [](TrialFamily family) {
    double flat = 0;
    const auto count_flat = [&](const Trial& trial) {
      flat += std::ranges::count(orientation(Shapes(5, trial.queries)), Sign::zero);
      return TrialOutcome::passed;
    };
    CHECK(!find_failure({TrialForm::Task::orientation}, count_flat, {.families = {family}}));
    return flat / (32 * 64);
  };
  CHECK(flat_share(TrialFamily::generic) == 0);
  CHECK(flat_share(TrialFamily::grid) > 0.6);
  CHECK(flat_share(TrialFamily::long_mantissa) > 0.6);
  CHECK(flat_share(TrialFamily::extreme) > 0.6);
  CHECK(flat_share(TrialFamily::last_bit) < 0.6);
}

TEST_CASE("a failure shrinks to one pair of small numbers, and keeps its outcome", "[check]") {
  // The program miscounts whatever meets, and would crash on a collapsed tetrahedron.
  const auto run = [](const Trial& trial) {
    const Index index(Shapes(4, trial.objects));
    const std::vector<bool> met = index.detect(Shapes(2, trial.queries));
    if (std::set(trial.objects.begin(), trial.objects.end()).size() == 1) {
      return TrialOutcome::crashed;
    }
    return std::ranges::count(met, true) > 0 ? TrialOutcome::wrong_answer : TrialOutcome::passed;
  };
  const TrialOptions options{.families = {TrialFamily::generic}};
  const FailedTrial failure = find_failure({}, run, options).value();
  CHECK(failure.is_minimal);
  CHECK(run(failure.trial) == TrialOutcome::wrong_answer);
  REQUIRE(failure.trial.objects.size() == 16);
  REQUIRE(failure.trial.queries.size() == 8);
  for (const double x : failure.trial.objects) CHECK((x == std::round(x) && std::abs(x) < 10));
  CHECK(find_failure({}, run, options)->trial.queries == failure.trial.queries);
  CHECK(!find_failure({}, run, {.shrink_seconds = 0})->is_minimal);
  CHECK_THROWS_AS(find_failure({.object_points = 6}, run), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
