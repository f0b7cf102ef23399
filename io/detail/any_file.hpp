#pragma once

#include <string>
#include <variant>

#include <exact4/io/detail/number_table.hpp>
#include <exact4/io/read.hpp>

// What the public readers share. These leave a file's warnings for announced().
namespace exact4::detail {

struct TableFile {
  NumberTable table;
  FileInfo info;
};

/// A file in the form that its format has, so that no reader converts twice.
using AnyFile = std::variant<TableFile, MeshFile>;

/// `layout` is for a table.
AnyFile read_any_file(const std::string& path, const RowLayout& layout, const ReadOptions& options);

/// Reads a file that must be a table, as text or as .npy. Where rows may have any length, a mesh of
/// points is one too.
TableFile read_table(const std::string& path, const RowLayout& layout, const ReadOptions& options);

/// Passes the file's warnings to `on_warning`.
template <class File>
File announced(File file, const ReadOptions& options) {
  if (!options.on_warning) return file;
  for (const std::string& warning : file.info.warnings) options.on_warning(warning);
  return file;
}

}  // namespace exact4::detail
