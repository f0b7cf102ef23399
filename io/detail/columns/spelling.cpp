#include <exact4/io/detail/columns/spelling.hpp>

#include <utility>

#include <exact4/io/detail/text.hpp>

namespace exact4::detail::columns {
namespace {

/// Reading a name takes time quadratic in its words, and one with more is a sentence.
constexpr std::size_t most_words = 16;

/// What follows a slash or a bracket is a unit, unless it is as in p[0], pos[x] or "x (start)".
std::string_view without_unit(std::string_view name) {
  const std::size_t opening = name.find_last_of("([/");
  if (opening == 0 || opening == std::string_view::npos) return name;
  const std::string_view inside =
      name.substr(opening + 1, name.find_first_of(")]", opening) - opening - 1);
  const bool is_time = inside.starts_with('t') && is_number(inside.substr(1));
  const bool is_label = is_number(inside) || is_time || is_among(inside, {"x", "y", "z", "w"}) ||
                        (inside.size() > 1 && (marks_start(inside) || marks_end(inside)));
  return is_label ? name : without_unit(name.substr(0, opening));
}

Words replaced(const Words& name, std::size_t at, std::size_t count, const std::string& word) {
  Words label(name.begin(), name.begin() + static_cast<std::ptrdiff_t>(at));
  if (!word.empty()) label.push_back(word);
  label.insert(label.end(), name.begin() + static_cast<std::ptrdiff_t>(at + count), name.end());
  return label;
}

}  // namespace

Words words_of(std::string_view name) {
  constexpr std::size_t longest_name = 200;
  if (name.size() > longest_name) return {};
  const std::string lowered = in_lower_case(name);
  Words words;
  bool is_in_word = false;
  for (const char c : without_unit(lowered)) {
    const bool counts = is_letter(c) || is_digit(c) || !is_ascii(c);
    if (counts && (!is_in_word || is_digit(c) != is_digit(words.back().back()))) {
      words.emplace_back();
    }
    if (counts) words.back() += c;
    is_in_word = counts;
  }
  std::ranges::replace(words, std::string("time"), std::string("t"));
  return words.size() <= most_words ? words : Words{};
}

std::vector<AxisReading> readings_of(const Words& name, std::span<const Words> axes) {
  std::vector<AxisReading> readings;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    const Words& wanted = axes[axis];
    for (std::size_t at = 0; !wanted.empty() && at + wanted.size() <= name.size(); ++at) {
      const std::string& word = name[at];
      const std::size_t length = wanted[0].size();
      if (std::ranges::equal(wanted, std::span(name).subspan(at, wanted.size()))) {
        readings.push_back({axis, replaced(name, at, wanted.size(), ""), true});
      } else if (wanted.size() == 1 && word.ends_with(wanted[0])) {
        readings.push_back(
            {axis, replaced(name, at, 1, word.substr(0, word.size() - length)), false});
      } else if (wanted.size() == 1 && word.starts_with(wanted[0])) {
        readings.push_back({axis, replaced(name, at, 1, word.substr(length)), false});
      }
    }
  }
  return readings;
}

bool names_index(std::string_view name) {
  const Words words = words_of(name);
  if (words.empty()) return name == "#";
  if (words.size() == 1 &&
      is_among(words[0], {"ids", "idx", "index", "no", "nr", "row", "label", "tag"})) {
    return true;
  }
  return words.back() == "id" || name.ends_with("Id") || words[0] == "unnamed";
}

bool is_number(std::string_view word) {
  return !word.empty() && std::ranges::all_of(word, is_digit);
}

bool is_smaller_number(std::string_view left, std::string_view right) {
  const auto key = [](std::string_view digits) {
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    return std::pair(digits.size(), digits);
  };
  return key(left) < key(right);
}

bool marks_start(std::string_view word) {
  return is_among(word, {"s", "start", "begin", "from", "source", "src", "origin", "old", "initial",
                         "first", "before"});
}

bool marks_end(std::string_view word) {
  return is_among(word, {"e", "end", "stop", "to", "target", "dst", "dest", "new", "final", "next",
                         "second", "after"});
}

}  // namespace exact4::detail::columns
