#pragma once

#include <string>
#include <variant>

#include <exact4/io/detail/number_table.hpp>
#include <exact4/io/read.hpp>

// Reading a file whose format nobody has named. Users bring what other programs wrote, so a reader
// takes every dialect that has one meaning, and refuses, with the line, whatever could have two.
//
// The whole file is loaded as a SourceFile. Its bytes are tried as .npy and as a binary mesh; then
// they are decoded as text and tried as each mesh format; what is left is a table. A table gives a
// NumberTable, whose rows must fit the caller's RowLayout, and a mesh format gives a MeshFile.
//
//   text, text_cursor, read_progress   bytes to UTF-8, and a walk by lines and tokens
//   number, scalar                     exact numbers from text and from binary, and text for them
//   packing                            gzip, zlib and zip
//   table (start there), npy, npz      tables; columns/ reads them by their names
//   mesh_formats (start there)         meshes; mesh/ has the readers and writers
//   cdd                                half-spaces in the format of cdd and lrs
//   polynomial_parser                  formulas
//   certificate_text, sign_text        the text of certificates, and of sign vectors
//
// The functions below leave a file's warnings for announced().
namespace exact4::detail {

struct TableFile {
  NumberTable table;
  FileInfo info;
};

TableFile with_info(NumberTable table, const char* format);

/// A file in the form that its format has, so that no reader converts twice.
using AnyFile = std::variant<TableFile, MeshFile>;

/// `layout` is for a table.
AnyFile read_any_file(const std::string& path, const RowLayout& layout, const ReadOptions& options);

/// The same for simplices, with their dimension settled.
AnyFile read_any_simplices(const std::string& path, const ReadOptions& options);

/// Reads a file that must be a table, as text or as .npy. Where rows may have any length, a mesh
/// gives its vertices.
TableFile read_table(const std::string& path, const RowLayout& layout, const ReadOptions& options);

/// Passes the file's warnings to `on_warning`.
template <class File>
File announced(File file, const ReadOptions& options) {
  if (!options.on_warning) return file;
  for (const std::string& warning : file.info.warnings) options.on_warning(warning);
  return file;
}

}  // namespace exact4::detail
