#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <exact4/predicates/moving_pair.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/structures/index.hpp>
#include <exact4/structures/point_set.hpp>

// Judges another implementation's answers. Each function returns the wrong ones in order, and
// throws ArgumentError unless there is one answer for each query. A t is right if it is exact, or
// rounded as exact4 rounds it, or within `tolerance` of the exact value.
namespace exact4 {

/// The hyperplane normal . x = offset. The query lies strictly below it, the object strictly above.
struct Separation {
  Point normal;
  Rational offset;
};

struct Mistake {
  /// Its position among the answers.
  std::size_t query = 0;
  /// What is wrong, and the evidence, in lines of text.
  std::string explanation;
  /// The object to blame. If the answer names none, it is the one that comes closest to the other
  /// verdict.
  std::optional<Id> object = {};
  /// With an object there is one of these. For pieces of contact, `separation` parts the object
  /// from the point of the path that is wrongly claimed.
  std::optional<Point> common_point = {};
  std::optional<Separation> separation = {};
};

// For Index::detect, count, report (in any order), any one id of a report, first_hit and all_hits.
// A witness's text has `dimension` coordinates.
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<bool>& answers, std::size_t dimension = 4);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::size_t>& answers,
                                   std::size_t dimension = 4);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::vector<Id>>& answers,
                                   std::size_t dimension = 4);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::optional<Id>>& answers,
                                   std::size_t dimension = 4);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& paths,
                                   const std::vector<std::optional<Hit>>& answers,
                                   const Rational& tolerance = 0, std::size_t dimension = 4);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& paths,
                                   const std::vector<std::vector<Contact>>& answers,
                                   const Rational& tolerance = 0, std::size_t dimension = 4);

// For orientation() and in_sphere().
std::vector<Mistake> find_mistakes(const Shapes& simplices, const std::vector<Sign>& answers);
std::vector<Mistake> find_mistakes(const Shapes& simplices, const Shapes& points,
                                   const std::vector<Sign>& answers);

/// What a collision test promises.
enum class Timing {
  exact,
  conservative,  ///< It may be early, or find a contact that never comes; it is never late.
};

// For MovingPair::collides and time_rounded_down, and for times that are not rounded.
std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<bool>& answers, Timing timing = Timing::exact);
std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<std::optional<double>>& answers,
                                   const Rational& tolerance = 0, Timing timing = Timing::exact);
std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<std::optional<Rational>>& answers,
                                   const Rational& tolerance = 0, Timing timing = Timing::exact);

/// For Locator::locate.
std::vector<Mistake> find_mistakes(const Solid& solid, const Shapes& points,
                                   const std::vector<Location>& answers);
/// For whether the solid holds each point. It holds its boundary, unless that is free to go either
/// way.
std::vector<Mistake> find_mistakes(const Solid& solid, const Shapes& points,
                                   const std::vector<bool>& answers, bool is_boundary_free = false);

// For any number of rows of point ids, in any order and orientation. What is missing is blamed on
// the row after the last. Throws ArgumentError unless the points span R^2, R^3 or R^4.

/// Each facet must have one row with all its vertices, or be cut into simplices that meet face to
/// face.
std::vector<Mistake> find_hull_mistakes(const PointSet& points,
                                        const std::vector<std::vector<Id>>& facets);
/// The faults that validate() finds, up to ten of each symptom.
std::vector<Mistake> find_delaunay_mistakes(const PointSet& points,
                                            const std::vector<std::vector<Id>>& simplices);

}  // namespace exact4
