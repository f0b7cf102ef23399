#pragma once

#include <optional>

#include <exact4/io/detail/number_table.hpp>
#include <exact4/io/detail/source_file.hpp>
#include <exact4/io/read.hpp>

namespace exact4::detail {

/// The half-spaces of a polyhedron in cdd's format; nothing unless a line of the decoded text
/// starts with `begin`. The caller holds a DefaultFloatMode.
std::optional<NumberTable> read_cdd(const SourceFile& source, const ReadOptions& options);

}  // namespace exact4::detail
