#include <exact4/io/detail/mesh/readers.hpp>

namespace exact4::detail {
namespace {

/// Takes the keyword, and moves to the token after it.
void open_section(TextCursor& cursor, std::string_view keyword) {
  const std::string what = "the section '" + std::string(keyword) + "'";
  cursor.require_line(what);
  if (const std::string_view found = cursor.token(what); found != keyword) {
    cursor.fail("expected " + what + ", not " + excerpt(found));
  }
  if (!cursor.seek_token()) cursor.fail("the file is truncated: " + what + " is empty");
}

/// Rows of an attribute, a geometry code and the corners. Branches of MFEM differ in their codes,
/// so it is the row's length that tells a simplex from a box.
std::vector<std::uint32_t> read_elements(TextCursor& cursor, std::size_t corner_count,
                                         VertexIndices& indices) {
  const bool inner = corner_count == 5;
  const std::string_view things = inner ? "elements" : "boundary elements";
  const std::size_t count = take_count(cursor, things, 2 + corner_count);
  require_line_end(cursor, "the count");
  std::vector<std::uint32_t> corners;
  corners.reserve(count * corner_count);
  for (std::size_t row = 0; row < count; ++row) {
    require_row(cursor, row, count, things);
    cursor.number("an attribute");
    const std::size_t code = cursor.natural("a geometry code");
    if (inner && (code < 6 || code > 8)) {
      cursor.fail("geometry code " + std::to_string(code) + " is not a pentatope's (6, 7 or 8)");
    }
    for (std::size_t k = 0; k < corner_count; ++k) {
      corners.push_back(indices.read(cursor, cursor.token("a vertex index")));
    }
    require_line_end(cursor, inner ? "five corners: only pentatopes can be read" : "four corners");
  }
  return corners;
}

std::vector<Point> read_vertices(TextCursor& cursor) {
  const std::size_t count = take_count(cursor, "vertices", 4);
  if (!cursor.seek_token()) cursor.fail("the file is truncated: it ends before the vertices");
  if (cursor.peek() == "nodes") cursor.fail("curved MFEM meshes, with nodes, cannot be read");
  if (cursor.natural("the number of coordinates") != 4)
    cursor.fail("vertices must have 4 coordinates");
  require_line_end(cursor, "the number of coordinates");
  std::vector<Point> vertices;
  vertices.reserve(count);
  for (std::size_t row = 0; row < count; ++row) {
    require_row(cursor, row, count, "vertices");
    vertices.push_back(cursor.point());
    require_line_end(cursor, "a vertex's four coordinates");
  }
  return vertices;
}

}  // namespace

MeshFile read_mfem(const SourceFile& source, TextCursor& cursor) {
  const std::string header = excerpt(cursor.rest_of_line());
  for (const std::string_view word : {"MFEM", "mesh", "v1.0"}) {
    if (cursor.peek() != word) cursor.fail(header + " is not supported, only MFEM mesh v1.0");
    cursor.token(word);
  }
  open_section(cursor, "dimension");
  if (const std::size_t dimension = cursor.natural("the dimension"); dimension != 4) {
    cursor.fail("an MFEM mesh must have dimension 4, not " + std::to_string(dimension));
  }
  MeshFile file;
  file.info.format = "MFEM";
  file.mesh.corners_per_simplex = 5;
  VertexIndices indices(0);
  open_section(cursor, "elements");
  file.mesh.corners = read_elements(cursor, 5, indices);
  open_section(cursor, "boundary");
  read_elements(cursor, 4, indices);
  open_section(cursor, "vertices");
  file.mesh.vertices = read_vertices(cursor);
  indices.check(source, file.mesh.vertices.size());
  if (cursor.next_line() && cursor.peek() != "mfem_mesh_end") {
    cursor.fail("unexpected " + excerpt(cursor.peek()) + " after the last vertex");
  }
  return file;
}

}  // namespace exact4::detail
