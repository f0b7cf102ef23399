#pragma once

#include <exact4/io/detail/columns/heading.hpp>

namespace exact4::detail::columns {

/// Reads the rows below a heading by its plan. The cells that it passes over may hold anything.
NumberTable read_named_rows(const SourceFile& source, const Heading& heading,
                            const RowLayout& layout, const ReadOptions& options);

}  // namespace exact4::detail::columns
