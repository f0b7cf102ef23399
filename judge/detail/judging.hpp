#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <exact4/judge/problem.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

// What the overloads of find_mistakes share.
namespace exact4::detail {

/// The mistakes that judge(0) to judge(queries - 1) find.
template <class Judge>
std::vector<Mistake> judge_each(std::size_t queries, std::size_t answers, const Judge& judge) {
  if (queries != answers) {
    throw ArgumentError("there are " + std::to_string(answers) + " answers to " +
                        std::to_string(queries) + " queries");
  }
  const DefaultFloatMode mode;
  std::vector<Mistake> mistakes;
  for (std::size_t query = 0; query < queries; ++query) {
    InterruptAccess::poll();
    std::optional<Mistake> mistake = judge(query);
    if (!mistake) continue;
    mistake->query = query;
    mistakes.push_back(std::move(*mistake));
  }
  return mistakes;
}

inline void require_tolerance(const Rational& tolerance) {
  if (tolerance < 0) throw ArgumentError("a tolerance cannot be negative");
}

/// Throws ArgumentError if the mode needs segments or rays, and the queries are other shapes.
void require_paths_for_mode(const JudgeProblem& problem, std::size_t points, ShapeKind kind);

}  // namespace exact4::detail
