#include <array>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

struct Nodes {
  std::vector<Point> points;
  std::size_t base = 0;
};

/// Counts at the end of a header may be left out.
std::size_t count_or(TextCursor& cursor, std::size_t usual) {
  return cursor.at_line_end() ? usual : cursor.natural("a count");
}

void finish_row(TextCursor& cursor, std::size_t attributes) {
  for (std::size_t k = 0; k < attributes; ++k) cursor.token("an attribute");
  require_line_end(cursor, "the columns that the header counts");
}

Nodes read_nodes(TextCursor cursor) {
  cursor.require_line("the number of points");
  const std::size_t count = take_count(cursor, "points", 4);
  if (count_or(cursor, 3) != 3) cursor.fail("a TetGen mesh must have dimension 3");
  std::size_t attributes = count_or(cursor, 0);
  attributes += count_or(cursor, 0);
  Nodes nodes;
  for (std::size_t row = 0; row < count; ++row) {
    require_row(cursor, row, count, "points");
    const std::size_t id = cursor.natural("a point's id");
    if (row == 0 && id == 1) nodes.base = 1;
    if (id != nodes.base + row) cursor.fail("the points' ids must count up from 0 or 1");
    nodes.points.push_back(cursor.point_at_w0());
    finish_row(cursor, attributes);
  }
  if (cursor.next_line()) cursor.fail("the file has more rows than its header counts");
  return nodes;
}

Elements read_tetrahedra(const SourceFile& source, const ReadOptions& options, const Nodes& nodes) {
  TextCursor cursor(source, options);
  cursor.require_line("the number of tetrahedra");
  const std::size_t count = take_count(cursor, "tetrahedra", 5);
  if (const std::size_t corners = count_or(cursor, 4); corners != 4) {
    cursor.fail("elements of " + std::to_string(corners) +
                " nodes cannot be read: only straight tetrahedra, of 4");
  }
  const std::size_t attributes = count_or(cursor, 0);
  VertexIndices indices(nodes.base);
  Elements elements(source, options);
  for (std::size_t row = 0; row < count; ++row) {
    require_row(cursor, row, count, "tetrahedra");
    cursor.natural("a tetrahedron's id");
    std::array<std::uint32_t, 4> corners{};
    for (std::uint32_t& corner : corners) corner = indices.read(cursor, cursor.token("a corner"));
    finish_row(cursor, attributes);
    elements.add_simplex(corners);
  }
  if (cursor.next_line()) cursor.fail("the file has more rows than its header counts");
  indices.check(source, nodes.points.size());
  return elements;
}

SourceFile load_partner(const SourceFile& source, const char* extension) {
  try {
    SourceFile partner = load_source(source.name.substr(0, source.name.rfind('.')) + extension);
    decode_text(partner);
    return partner;
  } catch (const FileError& error) {
    throw FileError(error.file(), error.line(),
                    error.cause() + " (a TetGen mesh is a .node and an .ele file)");
  }
}

}  // namespace

MeshFile read_tetgen(const SourceFile& source, const ReadOptions& options) {
  const bool has_nodes = source.name.ends_with(".node");
  const SourceFile partner = load_partner(source, has_nodes ? ".ele" : ".node");
  const SourceFile& node_file = has_nodes ? source : partner;
  const SourceFile& element_file = has_nodes ? partner : source;
  Nodes nodes = read_nodes({node_file, options});
  MeshFile file =
      read_tetrahedra(element_file, options, nodes).finish("TetGen", 3, std::move(nodes.points));
  return warned_of_open_end(partner, std::move(file));
}

}  // namespace exact4::detail
