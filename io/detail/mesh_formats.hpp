#pragma once

#include <optional>

#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>

// Mesh files. The format is told from the first bytes or tokens, and from the name only for TetGen,
// damaged STL and files without their keyword. Each reader takes exact vertices and the file's
// *elements*: its points, edges, polygons and solids. These become simplices of the highest
// dimension that occurs. An element of a lower one is *loose* unless it is a face of a higher one,
// and is kept with a repeated corner.
//
//   mesh/read_*         one format each
//   mesh/readers        their declarations, and the steps that text formats share
//   mesh/value_stream   values in text or binary, for the formats that have both
//   mesh/elements       collects elements into one mesh, and cuts polygons
//   mesh/writers        what the writers share; mesh/write_* has the formats
//
// The callers hold a DefaultFloatMode.
namespace exact4::detail {

/// For `vertices`, a reader may leave cells uncut and give the vertices as points. It adds none.
enum class MeshPart { simplices, vertices };

/// Reads bytes that are not yet decoded, if they are a binary mesh; returns nothing otherwise.
std::optional<MeshFile> read_binary_mesh_format(const SourceFile& source,
                                                const ReadOptions& options);

/// Reads decoded text if it starts as a mesh format does; returns nothing for a table.
/// The caller sets info.cell_count if info.cell_of_simplex is empty.
std::optional<MeshFile> read_mesh_format(const SourceFile& source, const ReadOptions& options,
                                         MeshPart wanted = MeshPart::simplices);

}  // namespace exact4::detail
