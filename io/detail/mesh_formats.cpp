#include <exact4/io/detail/mesh_formats.hpp>

#include <algorithm>
#include <array>

#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/io/detail/number.hpp>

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

/// Such as 5OFF or 4nOFF.
bool is_other_off_keyword(std::string_view token) {
  return token.ends_with("OFF") && token.find_first_not_of("STCNn0123456789") == token.size() - 3;
}

/// For text that looks like OBJ. There a vertex may have four numbers too, but no line is a `t`.
bool is_4do_without_header(const SourceFile& source, TextCursor cursor) {
  if (source.has_extension(".4do")) return true;
  while (cursor.peek() != "v" && cursor.next_line()) continue;
  std::size_t tokens = 0;
  for (; !cursor.at_line_end(); ++tokens) cursor.token("a token");
  while (tokens == 5 && cursor.next_line()) {
    if (equal_ignoring_case(cursor.peek(), "t")) return true;
  }
  return false;
}

bool is_binary_off(ValueStream stream) {
  if (!is_off_keyword(stream.peek().substr(0, 16))) return false;
  stream.word("OFF");
  return !stream.at_line_end() && stream.peek() == "BINARY";
}

/// The integer 1, then a version up to 4, in either byte order.
bool is_binary_medit(std::string_view bytes) {
  const auto starts_so = [&](std::endian order) {
    const auto word = [&](std::size_t at) { return load_bits(&bytes[at], int32_scalar, order); };
    return word(0) == 1 && word(4) >= 1 && word(4) <= 4;
  };
  return bytes.size() >= 8 && (starts_so(std::endian::little) || starts_so(std::endian::big));
}

bool is_vtk_xml(std::string_view bytes) {
  const std::size_t start = bytes.find_first_not_of(" \t\r\n\xef\xbb\xbf");
  return start != npos && bytes[start] == '<' && bytes.substr(start, 4096).find("<VTKFile") != npos;
}

bool is_gmsh(std::string_view bytes) {
  return bytes.starts_with("$MeshFormat") ||
         (bytes.starts_with("$Comments") && bytes.find("\n$MeshFormat") != std::string::npos);
}

bool is_vtk(std::string_view bytes) {
  constexpr std::string_view mark = "# vtk DataFile";
  return equal_ignoring_case(bytes.substr(0, mark.size()), mark);
}

bool is_binary_gmsh(const SourceFile& source, ValueStream stream) {
  if (!is_gmsh(source.bytes)) return false;
  stream.skip_past("$MeshFormat");
  stream.word("a version");
  return stream.peek() == "1";
}

bool is_binary_vtk(const SourceFile& source, ValueStream stream) {
  if (!is_vtk(source.bytes)) return false;
  stream.rest_of_line();
  stream.rest_of_line();
  return equal_ignoring_case(stream.peek(), "BINARY");
}

bool is_binary_ply(std::string_view bytes) {
  return bytes.starts_with("ply") &&
         bytes.substr(0, bytes.find("end_header")).find("\nformat binary") != std::string::npos;
}

// A damaged file has the wrong size, and only its name then shows what it was meant to be.
bool is_binary_stl(const SourceFile& source) {
  // In UTF-32, one character would pass for the count of triangles.
  if (source.bytes.starts_with(std::string_view("\xff\xfe\0\0", 4))) return false;
  if (has_size_of_binary_stl(source)) return true;
  return source.has_extension(".stl") &&
         source.bytes.find(std::string_view("\0\0", 2)) != std::string::npos;
}

std::optional<MeshFile> read_3d_format(const SourceFile& source, const ReadOptions& options,
                                       TextCursor& cursor) {
  const auto [first, second, third, fourth] = first_tokens(cursor);
  const ValueStream stream(source, options);
  if (is_gmsh(source.bytes) || first == "$MeshFormat") return read_gmsh(stream);
  if (equal_ignoring_case(first, "solid") &&
      (has_early_line(cursor, "facet", "normal") || has_early_line(cursor, "FACET", "NORMAL") ||
       second == "endsolid" || third == "endsolid")) {
    return read_text_stl(stream);
  }
  if (first == "ply" && (second == "format" || second == "comment")) {
    return warned_of_open_end(source, read_ply(stream));
  }
  if (first == "mtllib" || has_early_line(cursor, "v") || has_early_line(cursor, "vn") ||
      has_early_line(cursor, "vt")) {
    const auto reader = is_4do_without_header(source, cursor) ? read_4do : read_obj;
    return warned_of_open_end(source, reader(source, options, cursor));
  }
  // TetGen's files are bare numbers, which would pass for a table.
  if (source.has_extension(".node") || source.has_extension(".ele")) {
    return warned_of_open_end(source, read_tetgen(source, options));
  }
  if (is_off_without_keyword(source, cursor)) return read_off(source, options, cursor);
  return std::nullopt;
}

void refuse_other_formats(const TextCursor& cursor) {
  const std::string_view first = cursor.peek();
  if (first == "$NOD") cursor.fail("Gmsh format 1 cannot be read: save it as 4.1 or 2.2");
  if (is_other_off_keyword(first)) {
    cursor.fail(std::string(first) + " files cannot be read: only OFF, 4OFF and nOFF");
  }
}

}  // namespace

std::optional<MeshFile> read_binary_mesh_format(const SourceFile& source,
                                                const ReadOptions& options) {
  const ValueStream stream(source, options);
  if (is_binary_ply(source.bytes)) return read_ply(stream);
  if (is_binary_gmsh(source, stream)) return read_gmsh(stream);
  if (is_binary_vtk(source, stream)) return read_vtk(stream);
  if (is_vtk_xml(source.bytes)) return read_vtk_xml(source, options);
  if (is_binary_off(stream)) return read_binary_off(stream);
  if (is_binary_medit(source.bytes)) return read_binary_medit(stream);
  if (is_binary_stl(source)) return read_binary_stl(source, options);
  return std::nullopt;
}

std::optional<MeshFile> read_mesh_format(const SourceFile& source, const ReadOptions& options,
                                         MeshPart wanted) {
  // VTK's title is free text, which could look like the start of any format.
  if (is_vtk(source.bytes)) return warned_of_open_end(source, read_vtk({source, options}));
  TextCursor cursor(source, options);
  if (!cursor.next_line()) return std::nullopt;
  const auto [first, second, third, fourth] = first_tokens(cursor);
  if (is_off_keyword(first)) return read_off(source, options, cursor, wanted);
  if (equal_ignoring_case(first, "4DO"))
    return warned_of_open_end(source, read_4do(source, options, cursor));
  if (first == "MFEM" && (third.starts_with("v1.") || fourth.starts_with("v1."))) {
    return warned_of_open_end(source, read_mfem(source, options, cursor));
  }
  if (equal_ignoring_case(first, "MeshVersionFormatted") ||
      (equal_ignoring_case(first, "Dimension") && equal_ignoring_case(third, "Vertices"))) {
    return read_medit(source, options, cursor);
  }
  std::optional<MeshFile> file = read_3d_format(source, options, cursor);
  if (!file) refuse_other_formats(cursor);
  return file;
}

}  // namespace exact4::detail
