#pragma once

#include <string>

#include <exact4/io/detail/number_table.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>

namespace exact4::detail {

/// Reads decoded text as a table. The caller holds a DefaultFloatMode.
NumberTable read_text_table(const Source& source, const RowLayout& layout,
                            const ReadOptions& options);

}  // namespace exact4::detail
