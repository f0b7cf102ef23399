#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <exact4/io/read.hpp>
#include <exact4/judge/mistakes.hpp>

// Another program's answers, from text. Any spelling of the right value is taken.
namespace exact4::detail {

template <class Answer>
struct AnswerSheet {
  /// One for each query. Where the line is missing or unreadable, it is only a placeholder.
  std::vector<Answer> answers;
  /// Those lines, and the first that is too many. Nothing is said of lines after a missing one.
  std::vector<Mistake> unreadable;
  std::size_t line_count = 0;
};

/// Reads decoded text with a line for each query, as `query`, `orient` and `ccd` print them.
/// Answer is one of the types that find_mistakes takes. Throws LimitError past `max_digits`.
template <class Answer>
AnswerSheet<Answer> read_answers(const std::string& text, std::size_t queries,
                                 const ReadOptions& options);

}  // namespace exact4::detail
