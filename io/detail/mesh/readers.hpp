#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/io/detail/mesh/value_stream.hpp>
#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/detail/text_cursor.hpp>
#include <exact4/io/read.hpp>

namespace exact4::detail {

// Each starts with the cursor on the file's first token.
MeshFile read_4off(const SourceFile& source, const ReadOptions& options, TextCursor& cursor,
                   MeshPart wanted = MeshPart::simplices);
MeshFile read_4do(const SourceFile& source, const ReadOptions& options, TextCursor& cursor);
MeshFile read_mfem(const SourceFile& source, const ReadOptions& options, TextCursor& cursor);
MeshFile read_medit(const SourceFile& source, const ReadOptions& options, TextCursor& cursor);
MeshFile read_obj(const SourceFile& source, const ReadOptions& options, TextCursor& cursor);
/// Any kind of OFF in text. It hands plain 4OFF on.
MeshFile read_off(const SourceFile& source, const ReadOptions& options, TextCursor& cursor,
                  MeshPart wanted = MeshPart::simplices);

bool is_off_keyword(std::string_view token);
bool is_off_without_keyword(const SourceFile& source, TextCursor cursor);

// Each starts at the first byte, and reads text or binary values.
MeshFile read_ply(ValueStream stream);
MeshFile read_gmsh(ValueStream stream);
MeshFile read_vtk(ValueStream stream);

MeshFile read_binary_off(const ValueStream& stream);
MeshFile read_binary_medit(ValueStream stream);
/// VTK's XML files: .vtu and .vtp.
MeshFile read_vtk_xml(const SourceFile& source, const ReadOptions& options);

MeshFile read_text_stl(ValueStream stream);
MeshFile read_binary_stl(const SourceFile& source, const ReadOptions& options);
/// Binary STL has no mark, and its title may even start as a text STL file does.
bool has_size_of_binary_stl(const SourceFile& source);

/// Takes the .node or the .ele file, and loads the other.
MeshFile read_tetgen(const SourceFile& source, const ReadOptions& options);

/// 4OFF has no place for a cell's orientation. This comment says that the order of faces gives it.
inline constexpr std::string_view ordered_cells_comment =
    "# exact4: the cell a b c d lists its faces as abc abd acd bcd\n";

/// Takes a count of `things`, and fails if the rest of the file is too short for that many rows.
std::size_t take_count(TextCursor& cursor, std::string_view things, std::size_t tokens_per_row);

/// Moves to the line of row `done` (from 0) of `count`, and fails at the end of the file.
void require_row(TextCursor& cursor, std::size_t done, std::size_t count, std::string_view things);

/// Fails unless the line ends here, after `what`.
void require_line_end(const TextCursor& cursor, std::string_view what);

/// A count, then that many indices from 0, each of a `part`. What follows on the line is a colour.
std::vector<std::uint32_t> read_index_list(TextCursor& cursor, std::string_view part,
                                           std::size_t part_count, bool may_wrap = false);

/// For text formats without a closing word, where a number that was cut short is still a number.
MeshFile warned_of_open_end(const SourceFile& source, MeshFile file);

/// Vertex indices that may come before the vertices do, and so are checked last.
class VertexIndices {
 public:
  /// `base` is the file's index for its first vertex.
  explicit VertexIndices(std::size_t base) : base_(base) {}

  /// The position, from 0, that a token of the cursor's line names.
  std::uint32_t read(const TextCursor& cursor, std::string_view token);
  /// Throws a FileError for the first line that names no vertex.
  void check(const SourceFile& source, std::size_t vertex_count) const;

 private:
  struct Record {
    std::size_t index;
    std::size_t line;
  };
  std::size_t base_;
  std::vector<Record> records_;  // Each index that exceeds all before it.
};

/// "vertex 7 does not exist: the file's run from 0 to 4".
std::string no_such(std::string_view thing, std::size_t index, std::size_t base, std::size_t count);

}  // namespace exact4::detail
