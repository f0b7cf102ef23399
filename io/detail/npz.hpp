#pragma once

#include <optional>

#include <exact4/io/detail/any_file.hpp>
#include <exact4/io/detail/source_file.hpp>

namespace exact4::detail {

/// A NumPy archive of one array, or of a mesh's vertices and elements; nothing for other bytes.
std::optional<AnyFile> read_npz(const SourceFile& source, const RowLayout& layout,
                                const ReadOptions& options);

}  // namespace exact4::detail
