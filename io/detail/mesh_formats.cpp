#include <exact4/io/detail/mesh_formats.hpp>

#include <algorithm>
#include <array>

#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/io/detail/number.hpp>
#include <exact4/kernel/error.hpp>

// A table may start with any words as its title or header, so a format is claimed only on more
// evidence than one common word.
namespace exact4::detail {
namespace {

/// The file's first few tokens, wherever the lines break; empty ones past its end.
std::array<std::string_view, 4> first_tokens(TextCursor cursor) {
  std::array<std::string_view, 4> tokens;
  for (std::string_view& token : tokens) {
    if (cursor.seek_token()) token = cursor.token("a token");
  }
  return tokens;
}

/// Whether one of the first lines starts with `keyword`, followed by `next` or else by a number.
bool has_early_line(TextCursor cursor, std::string_view keyword, std::string_view next = {}) {
  for (int line = 0; line < 32; ++line) {
    if (cursor.token("a token") == keyword) {
      Rational value;
      if (next.empty()
              ? !cursor.at_line_end() && parse_number(cursor.peek(), {}, value) == NumberFault::none
              : cursor.peek() == next) {
        return true;
      }
    }
    if (!cursor.next_line()) break;
  }
  return false;
}

/// OFF itself, or with a dimension or Geomview's prefixes.
bool is_off_keyword(std::string_view token) {
  return token.ends_with("OFF") && token.find_first_not_of("STCNn0123456789") == token.size() - 3;
}

/// The name of a 3D format that the file is in, or nothing.
std::string_view foreign_format(const Source& source, const TextCursor& cursor) {
  const auto [first, second, third, fourth] = first_tokens(cursor);
  if (source.bytes.starts_with("# vtk DataFile") || first == "<VTKFile" ||
      (first == "<?xml" && source.bytes.find("<VTKFile") != std::string::npos)) {
    return "VTK";
  }
  if (first == "$MeshFormat" || first == "$NOD") return "Gmsh";
  if (first == "solid" && has_early_line(cursor, "facet", "normal")) return "STL";
  if (first == "OFF") return "3D OFF";
  // TetGen's files are bare numbers, which would pass for a table.
  if (source.name.ends_with(".node") || source.name.ends_with(".ele")) return "TetGen";
  return {};
}

}  // namespace

std::optional<MeshFile> read_binary_mesh_format(const Source& source, const ReadOptions& options) {
  const std::string_view bytes = source.bytes;
  if (bytes.starts_with("ply") &&
      bytes.substr(0, bytes.find("end_header")).find("\nformat binary") != std::string::npos) {
    return read_ply({source, options});
  }
  return std::nullopt;
}

std::optional<MeshFile> read_mesh_format(const Source& source, const ReadOptions& options) {
  TextCursor cursor(source, options);
  if (!cursor.next_line()) return std::nullopt;
  const auto [first, second, third, fourth] = first_tokens(cursor);
  if (first == "4OFF") return read_4off(source, cursor);
  if (equal_ignoring_case(first, "4DO")) return read_4do(source, cursor);
  if (first == "MFEM" && (third.starts_with("v1.") || fourth.starts_with("v1."))) {
    return read_mfem(source, cursor);
  }
  if (equal_ignoring_case(first, "MeshVersionFormatted") ||
      (equal_ignoring_case(first, "Dimension") && equal_ignoring_case(third, "Vertices"))) {
    return read_medit(source, cursor);
  }
  if (first == "ply" && (second == "format" || second == "comment")) {
    return read_ply({source, options});
  }

  const std::string readable = "; exact4 reads tables, .npy, 4OFF, 4DO, MFEM and Medit";
  if (const std::string_view format = foreign_format(source, cursor); !format.empty()) {
    throw FileError(source.name, 0, std::string(format) + " files cannot be read" + readable);
  }
  if (is_off_keyword(first)) {
    cursor.fail(std::string(first) + " files cannot be read: only plain 4OFF, in four dimensions");
  }
  if (has_early_line(cursor, "v")) {
    cursor.fail("this is an OBJ file, or a 4DO file without its first line '4DO 1'" + readable);
  }
  return std::nullopt;
}

}  // namespace exact4::detail
