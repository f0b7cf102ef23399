#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

struct Nodes {
  std::vector<Point> points;
  std::size_t base = 0;
  /// 2 in the files of Triangle, which TetGen took its format from.
  std::size_t dimension = 3;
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
  const std::size_t count = take_count(cursor, "points", 3);
  Nodes nodes;
  nodes.dimension = count_or(cursor, 3);
  if (nodes.dimension != 2 && nodes.dimension != 3)
    cursor.fail("a TetGen mesh must have dimension 3 or 2");
  std::size_t attributes = count_or(cursor, 0);
  attributes += count_or(cursor, 0);
  for (std::size_t row = 0; row < count; ++row) {
    require_row(cursor, row, count, "points");
    const std::size_t id = cursor.natural("a point's id");
    if (row == 0 && id == 1) nodes.base = 1;
    if (id != nodes.base + row) cursor.fail("the points' ids must count up from 0 or 1");
    nodes.points.push_back(cursor.point(nodes.dimension));
    finish_row(cursor, attributes);
  }
  if (cursor.next_line()) cursor.fail("the file has more rows than its header counts");
  return nodes;
}

Elements read_tetrahedra(const SourceFile& source, const ReadOptions& options, const Nodes& nodes) {
  TextCursor cursor(source, options);
  cursor.require_line("the number of tetrahedra");
  const std::size_t corner_count = nodes.dimension + 1;
  const std::size_t count = take_count(cursor, "tetrahedra", corner_count + 1);
  const std::size_t node_count = count_or(cursor, corner_count);
  if (node_count != corner_count && node_count != corner_count * (corner_count + 1) / 2) {
    cursor.fail(not_a_simplex("elements of " + std::to_string(node_count) + " nodes"));
  }
  std::vector<std::uint32_t> corners(node_count);
  const std::size_t attributes = count_or(cursor, 0);
  VertexIndices indices(nodes.base);
  Elements elements(source, options);
  for (std::size_t row = 0; row < count; ++row) {
    require_row(cursor, row, count, "tetrahedra");
    cursor.natural("a tetrahedron's id");
    for (std::uint32_t& corner : corners) corner = indices.read(cursor, cursor.token("a corner"));
    finish_row(cursor, attributes);
    if (node_count == corner_count) {
      elements.add_simplex(corners);
    } else {
      elements.add_second_order(corners, cursor.line_number());
    }
  }
  if (cursor.next_line()) cursor.fail("the file has more rows than its header counts");
  indices.check(source, nodes.points.size());
  return elements;
}

SourceFile load_partner(const SourceFile& source, const char* extension) {
  try {
    const std::string_view packing = source.name.ends_with(".gz") ? ".gz" : "";
    std::string path =
        source.name.substr(0, source.name.rfind('.', source.name.size() - packing.size() - 1));
    SourceFile partner = load_source(path.append(extension).append(packing));
    decode_text(partner);
    return partner;
  } catch (const FileError& error) {
    throw FileError(error.file(), error.line(),
                    error.cause() + " (a TetGen mesh is a .node and an .ele file)");
  }
}

}  // namespace

MeshFile read_tetgen(const SourceFile& source, const ReadOptions& options) {
  const bool has_nodes = source.has_extension(".node");
  const SourceFile partner = load_partner(source, has_nodes ? ".ele" : ".node");
  const SourceFile& node_file = has_nodes ? source : partner;
  const SourceFile& element_file = has_nodes ? partner : source;
  Nodes nodes = read_nodes({node_file, options});
  MeshFile file = read_tetrahedra(element_file, options, nodes)
                      .finish("TetGen", nodes.dimension, std::move(nodes.points));
  return warned_of_open_end(partner, std::move(file));
}

}  // namespace exact4::detail
