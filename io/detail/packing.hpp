#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/io/detail/source_file.hpp>

// Compressed bytes and archives, through zlib and minizip. Damage gets a FileError for `file`.
namespace exact4::detail {

/// No stream of the deflate format grows by more than this factor.
inline constexpr std::size_t most_inflation = 1032;

/// Appends what a zlib or gzip stream holds, or several in a row.
void inflate_onto(std::string& bytes, std::string_view packed, const std::string& file);

/// The members of a zip archive whose names end so, by those names; none unless all do.
std::vector<SourceFile> unzip(const SourceFile& archive, std::string_view ending);

}  // namespace exact4::detail
