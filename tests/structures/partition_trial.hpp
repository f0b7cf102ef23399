#pragma once

#include <array>
#include <string>
#include <vector>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/partition/partition.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>

// A harness for the partition engine, and input that lies in zero sets.
namespace exact4::test {

using detail::Goal;
using detail::partition::PartitionEngine;
using detail::partition::PartitionPlan;
using detail::partition::Route;

inline constexpr PartitionPlan deep{.depth = 8, .leaf_size = 2};

inline std::vector<Polynomial> parsed(const std::vector<std::string>& texts) {
  std::vector<Polynomial> cuts;
  cuts.reserve(texts.size());
  for (const std::string& text : texts) cuts.push_back(parse_polynomial(text));
  return cuts;
}

inline Shapes as(ShapeKind kind, Shapes shapes) {
  shapes.set_kind(kind);
  return shapes;
}

inline std::size_t hits_in(const Answers& answers) {
  std::size_t hits = 0;
  for (const std::size_t count : answers.counts) hits += count;
  return hits;
}

/// An engine with a plan of the test's choosing, asked in every mode.
struct Trial {
  Trial(const Shapes& all_objects, const IndexOptions& options, const PartitionPlan& plan = deep)
      : objects(all_objects), engine(all_objects, detail::checked_options(options), plan) {}

  void check(const Shapes& queries, const Answers& expected) {
    Answers given = expected;  // All hits are read off a report, by no engine.
    for (const Goal goal : {Goal::detect, Goal::count, Goal::report, Goal::first_hit}) {
      if (goal == Goal::first_hit && queries.kind() == ShapeKind::flat) continue;
      std::vector<detail::Search> searches(queries.size());
      for (std::size_t i = 0; i < queries.size(); ++i)
        searches[i].reset(objects, detail::view(queries, i), i, {goal});
      engine.search(searches);
      for (std::size_t i = 0; i < queries.size(); ++i) {
        if (goal == Goal::detect) given.detected[i] = searches[i].count() > 0;
        if (goal == Goal::count) given.counts[i] = searches[i].count();
        if (goal == Goal::count) work += searches[i].work;
        if (goal == Goal::report) given.reports[i] = searches[i].take_ids();
        if (goal == Goal::first_hit) given.first_hits[i] = searches[i].first_hit();
      }
    }
    REQUIRE(fault(given, expected, objects, queries) == no_fault);
  }

  void check(const Shapes& queries) {
    const Answers expected = try_every_pair(objects, queries, Judge::predicates);
    REQUIRE(hits_in(expected) > 0);
    check(queries, expected);
  }

  bool took(Route route) const { return engine.times_taken(route) > 0; }

  detail::DefaultFloatMode mode;
  const Shapes& objects;
  PartitionEngine engine;
  /// That of counting.
  detail::Work work;
};

inline Point lattice_point(Random& random, int reach) {
  const auto draw = [&] { return random.between(-reach, reach); };
  return Point{draw(), draw(), draw(), draw()};
}

inline Point moved(const Point& point, int times, const Point& step) {
  const auto at = [&](int axis) { return point[axis] + times * step[axis]; };
  return {at(0), at(1), at(2), at(3)};
}

/// Small, thin and vast tetrahedra on a lattice, and some that lie in w = 0 or on x y = z w.
inline Shapes lattice_tetrahedra(Random& random, int count) {
  Shapes tetrahedra;
  for (int id = 0; id < count; ++id) {
    const Point centre = lattice_point(random, 3);
    std::vector<Point> corners(4);
    for (Point& corner : corners)
      corner = moved(centre, 1, lattice_point(random, id % 3 == 0 ? 20 : 3));
    if (id % 7 == 1) corners[3] = corners[2] = corners[0];
    for (int k = 0; k < 4; ++k) {
      const Point p = corners[k];
      if (id % 7 == 2 || (id % 7 == 3 && k < 3)) corners[k] = {p[0], p[1], p[2], 0};
      if (id % 7 == 4 && k < 3) corners[k] = {p[0], p[1], p[0], p[1]};
    }
    tetrahedra.push_back(Simplex(corners));
  }
  return tetrahedra;
}

template <class Place>
Shapes segments_by(Random& random, int count, const Place& place) {
  Shapes segments;
  for (int id = 0; id < count; ++id) {
    const Point first = place(lattice_point(random, 4), id);
    segments.push_back(Simplex{first, place(lattice_point(random, 4), id)});
  }
  return segments;
}

/// In the planes x = a z, w = a y that rule x y = z w; and in z = x = 0, where it is not a graph.
inline Shapes ruling_segments(Random& random, int count) {
  return segments_by(random, count, [](const Point& p, int id) {
    const Rational slope(id % 7 - 3, 1 + id % 3);
    return id % 8 == 7 ? Point{0, p[1], 0, p[3]} : Point{slope * p[2], p[1], p[2], slope * p[1]};
  });
}

/// Two polynomials of degree 1 that vanish on the path.
inline std::array<Polynomial, 2> linear_forms_on(const Shape& path) {
  const auto offset = [&](int axis) {
    return Polynomial::variable(axis % 4) - path.point(0)[axis % 4];
  };
  const auto step = [&](int axis) { return path.point(1)[axis % 4] - path.point(0)[axis % 4]; };
  for (int axis = 0; axis < 4; ++axis) {
    if (step(axis) == 0) continue;
    return {offset(axis + 1) * step(axis) - offset(axis) * step(axis + 1),
            offset(axis + 2) * step(axis) - offset(axis) * step(axis + 2)};
  }
  return {offset(0), offset(1)};
}

}  // namespace exact4::test
