#include <exact4/judge/detail/answers.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <string_view>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

std::vector<std::string_view> words_of(std::string_view line) {
  // Also what spreadsheets, and Python's print of a list or a tuple, put round the numbers.
  constexpr std::string_view separators = " \t,;\"'[]()";
  std::vector<std::string_view> words;
  for (std::size_t start = 0; start < line.size();) {
    const std::size_t end = std::min(line.find_first_of(separators, start), line.size());
    if (end > start) words.push_back(line.substr(start, end - start));
    start = end + 1;
  }
  return words;
}

/// Each read() says what it expected if the line is not that, and nothing if it is.
class LineReader {
 public:
  using Complaint = std::string_view;

  LineReader(std::string_view line, const ReadOptions& options, NumberReader& numbers)
      : words_(words_of(line)), options_(options), numbers_(numbers) {}

  Complaint read(bool& answer) const {
    answer = is("true") || is(1);
    return answer || is("false") || is(0) ? "" : "1 or 0";
  }

  Complaint read(Sign& answer) const {
    answer = is(-1) ? Sign::negative : is(1) ? Sign::positive : Sign::zero;
    return answer != Sign::zero || is(0) ? "" : "-1, 0 or 1";
  }

  Complaint read(std::size_t& answer) const {
    return words_.size() == 1 && natural(words_[0], answer) ? "" : "a count";
  }

  Complaint read(std::vector<Id>& answer) const {
    const auto take = [&](std::string_view word) { return natural(word, answer.emplace_back()); };
    return std::ranges::all_of(words_, take) ? "" : "a list of ids";
  }

  Complaint read(Location& answer) const {
    answer = is("inside") || is(1)     ? Location::inside
             : is("outside") || is(-1) ? Location::outside
                                       : Location::boundary;
    return answer != Location::boundary || is("boundary")
               ? ""
               : "inside, boundary or outside (for 1 and 0, use --mode detect)";
  }

  Complaint read(std::optional<Id>& answer) const {
    if (words_.empty() || is("none") || is(-1)) return "";
    return words_.size() == 1 && natural(words_[0], answer.emplace()) ? "" : "one id, or none";
  }

  Complaint read(std::optional<Hit>& answer) const {
    if (is("none")) return "";
    Hit& hit = answer.emplace();
    return words_.size() == 2 && natural(words_[0], hit.id) && number(words_[1], hit.parameter)
               ? ""
               : "ID T, or none";
  }

  Complaint read(std::vector<Contact>& answer) const {
    const auto take = [&](std::string_view word) {
      const std::size_t dots = word.find("..");
      const std::string_view end = dots == word.npos ? word : word.substr(dots + 2);
      Contact& piece = answer.emplace_back();
      return number(word.substr(0, dots), piece.enter) &&
             (end == "inf" || number(end, piece.leave.emplace()));
    };
    return std::ranges::all_of(words_, take) ? "" : "pieces T or T0..T1";
  }

  Complaint read(std::optional<Rational>& answer) const {
    if (is("none") || is("inf")) return "";
    return words_.size() == 1 && number(words_[0], answer.emplace()) ? "" : "a time, or none";
  }

 private:
  bool is(std::string_view word) const {
    return words_.size() == 1 && equal_ignoring_case(words_[0], word);
  }

  bool is(int wanted) const {
    Rational value;
    return words_.size() == 1 && whole(words_[0], value) && value == wanted;
  }

  /// In any spelling, such as the 3.000000e+00 of NumPy's savetxt; but never by rounding.
  static bool whole(std::string_view word, Rational& value) {
    const ReadOptions exactly{.decimals = Decimals::exact, .max_digits = 100};
    return parse_number(word, exactly, value) == NumberFault::none && value.is_double() &&
           std::trunc(value.to_double()) == value.to_double();
  }

  template <class Natural>
  static bool natural(std::string_view word, Natural& result) {
    Rational value;
    if (!whole(word, value) || value < 0 || value > std::numeric_limits<Natural>::max())
      return false;
    result = static_cast<Natural>(value.to_double());
    return true;
  }

  /// A right answer can be long, so one that is too long to read is no mistake.
  bool number(std::string_view word, Rational& value) const {
    const NumberFault fault = numbers_.read(word, options_, value);
    if (is_limit(fault)) throw LimitError("in the answers, " + describe(fault, word, options_));
    return fault == NumberFault::none;
  }

  std::vector<std::string_view> words_;
  const ReadOptions& options_;
  NumberReader& numbers_;
};

}  // namespace

template <class Answer>
AnswerSheet<Answer> read_answers(const std::string& text, std::size_t queries,
                                 const ReadOptions& options) {
  const DefaultFloatMode mode;
  AnswerSheet<Answer> sheet;
  sheet.answers.resize(queries);
  NumberReader numbers;
  for (std::size_t start = 0; start < text.size(); ++sheet.line_count) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = std::string_view(text).substr(start, end - start);
    start = end + 1;
    if (sheet.line_count >= queries) {
      if (words_of(line).empty()) continue;
      sheet.unreadable.push_back({sheet.line_count, "a line too many, as there are " +
                                                        std::to_string(queries) +
                                                        " queries: " + excerpt(line)});
      break;
    }
    Answer answer{};
    const std::string_view expected = LineReader(line, options, numbers).read(answer);
    if (expected.empty()) {
      sheet.answers[sheet.line_count] = std::move(answer);
    } else {
      sheet.unreadable.push_back(
          {sheet.line_count, "expected " + std::string(expected) + ", not " + excerpt(line)});
    }
  }
  if (sheet.line_count < queries) {
    // Joining the answers with line ends leaves no trace of an empty last one.
    const bool may_be_joined = sheet.line_count + 1 == queries && text.ends_with('\n') && requires {
      sheet.answers[0].size();
    };
    sheet.unreadable.push_back(
        {sheet.line_count, "the answers end after " + std::to_string(sheet.line_count) + " of " +
                               std::to_string(queries) + " lines" +
                               (may_be_joined ? "; an empty answer needs its line end too" : "")});
  }
  return sheet;
}

#define EXACT4_READ_ANSWERS(...)                                                  \
  template AnswerSheet<__VA_ARGS__> read_answers(const std::string&, std::size_t, \
                                                 const ReadOptions&)
EXACT4_READ_ANSWERS(bool);
EXACT4_READ_ANSWERS(Sign);
EXACT4_READ_ANSWERS(Location);
EXACT4_READ_ANSWERS(std::size_t);
EXACT4_READ_ANSWERS(std::optional<Id>);
EXACT4_READ_ANSWERS(std::vector<Id>);
EXACT4_READ_ANSWERS(std::optional<Hit>);
EXACT4_READ_ANSWERS(std::vector<Contact>);
EXACT4_READ_ANSWERS(std::optional<Rational>);

}  // namespace exact4::detail
