#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/io/read.hpp>
#include <exact4/structures/range.hpp>

namespace exact4 {

/// Reads a formula such as "x^2 + y^2 <= 1 and not (0 < x < 1/2 or y = 0)". `not` binds tightest,
/// then `and`, then `or`. Variables, numbers and errors are as for parse_polynomial().
Range parse_range(std::string_view text, std::span<const std::string> variables = {},
                  const ReadOptions& options = {});

/// The axes for a formula that comes without any. They are x y z w or x1 x2 ..., up to the last
/// that occurs and at least one; or if it has other names, all its names in the order of their
/// first use.
std::vector<std::string> variables_of(std::string_view formula);

struct RangeFile {
  std::vector<Range> ranges;
  FileInfo info;
};

/// One formula a line. Blank lines are passed over, and `#` starts a comment. Unless `dimension` is
/// 0, a formula with more variables than that is an error. Paths and errors are as for
/// read_simplices().
RangeFile read_range_file(const std::string& path, std::size_t dimension = 0,
                          std::span<const std::string> variables = {},
                          const ReadOptions& options = {});

}  // namespace exact4
