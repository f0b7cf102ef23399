#pragma once

#include <span>
#include <string>

#include <exact4/judge/mistakes.hpp>

// Turns a wrong answer into one pair of a query and an object, with its witness.
namespace exact4::detail {

/// The objects, and how many coordinates a witness shows.
struct Suspects {
  const Index& index;
  std::size_t dimension;
};

/// A mistake on this pair, with its witness. `complaint` is the first line of the explanation.
Mistake blame(const Suspects& suspects, const Shape& query, Id object,
              const std::string& complaint);

/// The same, with the path's point at t for the query.
Mistake blame_at(const Suspects& suspects, const Shape& path, const Rational& t, Id object,
                 const std::string& complaint);

Point point_at(const Shape& path, const Rational& t);

// For answers that name no object. `met` is the query's report.

/// The object that the query loses first when it is moved a little. `met` must not be empty.
Id narrowest_hit(const Index& index, const Shape& query, std::span<const Id> met);
/// The object that it gains first, or else one nearby; nothing if it meets all.
std::optional<Id> narrowest_miss(const Index& index, const Shape& query, std::span<const Id> met);

}  // namespace exact4::detail
