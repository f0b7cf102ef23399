#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <exact4/predicates/moving_pair.hpp>
#include <exact4/structures/index.hpp>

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

// For Index::detect, count, report (in any order), first_hit and all_hits.
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<bool>& answers);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::size_t>& answers);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& queries,
                                   const std::vector<std::vector<Id>>& answers);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& paths,
                                   const std::vector<std::optional<Hit>>& answers,
                                   const Rational& tolerance = 0);
std::vector<Mistake> find_mistakes(const Index& index, const Shapes& paths,
                                   const std::vector<std::vector<Contact>>& answers,
                                   const Rational& tolerance = 0);

/// For orientation().
std::vector<Mistake> find_mistakes(const Shapes& pentatopes, const std::vector<Sign>& answers);

// For MovingPair::collides and time_rounded_down, and for times that are not rounded.
std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<bool>& answers);
std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<std::optional<double>>& answers,
                                   const Rational& tolerance = 0);
std::vector<Mistake> find_mistakes(std::span<const MovingPair> pairs,
                                   const std::vector<std::optional<Rational>>& answers,
                                   const Rational& tolerance = 0);

}  // namespace exact4
