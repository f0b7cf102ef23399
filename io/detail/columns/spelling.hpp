#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// How people spell the name of one column. x1, X_1, ax, p0.x and "start x (mm)" each have an axis,
// and a *label*: what is left without the axis, and tells the points of a row apart.
namespace exact4::detail::columns {

/// Runs of letters, in lower case, and runs of digits.
using Words = std::vector<std::string>;

/// Without a unit such as (mm) or /s. "time" becomes "t".
Words words_of(std::string_view name);

/// One way to read a name. "tx" has two, and only the other columns can tell which is meant.
struct AxisReading {
  std::size_t axis;
  Words label;
  /// Whether the axis is a word of its own, as in x_1, and not the end of one, as in max.
  bool is_plain;
};

std::vector<AxisReading> readings_of(const Words& name, std::span<const Words> axes);

/// Whether the name is one such as id, node_id or label, which no coordinate has.
bool names_index(std::string_view name);

bool is_number(std::string_view word);
/// Whether the first run of digits is the smaller number.
bool is_smaller_number(std::string_view left, std::string_view right);

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool marks_start(std::string_view word);
bool marks_end(std::string_view word);

}  // namespace exact4::detail::columns
