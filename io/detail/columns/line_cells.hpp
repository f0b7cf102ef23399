#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace exact4::detail::columns {

/// A way to cut a line into cells. At one separator, cells may be empty or have spaces in them, and
/// quotes are as in RFC 4180. The last two ways are those of a table without names.
enum class LineCut { tabs, semicolons, commas, blanks, blanks_and_commas };

inline constexpr std::array all_cuts{LineCut::tabs, LineCut::semicolons, LineCut::commas,
                                     LineCut::blanks, LineCut::blanks_and_commas};

inline bool is_at_one_separator(LineCut cut) { return cut < LineCut::blanks; }

/// The cells of one line, which they borrow from.
struct LineCells {
  /// Without their quotes and padding.
  std::vector<std::string_view> texts;
  /// Whether the line ends inside double quotes, so that its last cell goes on in the next.
  bool is_open = false;

  void split(std::string_view line, LineCut cut);

  /// Whether there are this many, apart from empty ones after them.
  bool number(std::size_t count) const { return texts.size() >= count && filled() <= count; }
  /// How many there are up to the last that is not empty.
  std::size_t filled() const;
};

}  // namespace exact4::detail::columns
