#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>

namespace exact4::detail {

MeshFile read_off(const SourceFile& source, const ReadOptions& options, TextCursor& cursor) {
  constexpr std::string_view counts = "the numbers of vertices, faces and edges";
  const std::string_view keyword = cursor.token("OFF");
  const bool has_attributes = !keyword.starts_with("OFF");
  // Some exporters leave no space between the keyword and the first count.
  const std::string_view glued = keyword.substr(keyword.find("OFF") + 3);
  if (glued.empty() && cursor.at_line_end()) cursor.require_line(counts);
  const std::size_t vertex_count =
      glued.empty() ? take_count(cursor, "vertices", 3) : cursor.to_natural(glued, counts);
  const std::size_t face_count = take_count(cursor, "faces", 2);
  if (!cursor.at_line_end()) cursor.natural("the number of edges");
  require_line_end(cursor, counts);

  std::vector<Point> vertices;
  for (std::size_t row = 0; row < vertex_count; ++row) {
    require_row(cursor, row, vertex_count, "vertices");
    vertices.push_back(cursor.point_at_w0());
    if (!has_attributes) require_line_end(cursor, "a vertex's three coordinates");
  }
  Elements faces(source, options);
  for (std::size_t row = 0; row < face_count; ++row) {
    require_row(cursor, row, face_count, "faces");
    const std::vector<std::uint32_t> corners = read_index_list(cursor, "vertex", vertex_count);
    faces.add_polygon(corners, cursor.line_number());
  }
  if (cursor.next_line()) cursor.fail("the file has more rows than its header counts");
  return std::move(faces).finish("OFF", 3, std::move(vertices));
}

}  // namespace exact4::detail
