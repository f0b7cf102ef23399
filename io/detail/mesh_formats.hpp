#pragma once

#include <optional>

#include <exact4/io/output_file.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/write.hpp>

// The callers hold a DefaultFloatMode.
namespace exact4::detail {

/// Reads bytes that are not yet decoded, if they are a binary mesh; returns nothing otherwise.
std::optional<MeshFile> read_binary_mesh_format(const Source& source, const ReadOptions& options);

/// Reads decoded text if it starts as a mesh format does; returns nothing for a table.
/// The caller sets info.cell_count if info.cell_of_simplex is empty.
std::optional<MeshFile> read_mesh_format(const Source& source, const ReadOptions& options);

/// Whether this name gets 4OFF written to it.
bool names_4off(const std::string& path);

/// The caller commits `output`. A mesh that the format cannot hold gets a FileError.
void write_4off(const Mesh& mesh, const WriteOptions& options, OutputFile& output);
void write_4do(const Mesh& mesh, const WriteOptions& options, OutputFile& output);

}  // namespace exact4::detail
