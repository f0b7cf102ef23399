#include <array>

#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t title_bytes = 80;
constexpr std::size_t header_bytes = title_bytes + 4;
constexpr std::size_t facet_bytes = 50;

MeshFile joined(const Shapes& triangles) {
  MeshFile file{to_mesh(triangles), {}};
  file.info.format = "STL";
  file.info.space_dimension = 3;
  if (triangles.empty()) file.info.warnings.emplace_back("the file has no triangles");
  return file;
}

std::size_t read_facet_count(ValueStream& stream) {
  stream.set_binary(std::endian::little);
  stream.skip(byte_scalar, title_bytes);
  return stream.natural({Scalar::Kind::unsigned_integer, 4}, "the number of triangles");
}

Simplex read_text_facet(ValueStream& stream) {
  for (const char* keyword : {"facet", "normal"}) stream.expect(keyword);
  stream.skip(float_scalar, 3);
  for (const char* keyword : {"outer", "loop"}) stream.expect(keyword);
  std::array<Point, 3> corners;
  for (Point& corner : corners) {
    stream.expect("vertex");
    corner = stream.point(float_scalar);
  }
  for (const char* keyword : {"endloop", "endfacet"}) stream.expect(keyword);
  return Simplex(corners);
}

}  // namespace

bool has_size_of_binary_stl(const SourceFile& source) {
  if (source.bytes.size() < header_bytes) return false;
  const ReadOptions options;
  ValueStream stream(source, options);
  return source.bytes.size() == header_bytes + facet_bytes * read_facet_count(stream);
}

MeshFile read_binary_stl(const SourceFile& source, const ReadOptions& options) {
  ValueStream stream(source, options);
  const std::size_t count = read_facet_count(stream);
  if (!has_size_of_binary_stl(source)) {
    stream.fail("a binary STL file of " + std::to_string(count) + " triangles has " +
                std::to_string(header_bytes + facet_bytes * count) + " bytes, not " +
                std::to_string(source.bytes.size()) + ": it is truncated, or the count is wrong");
  }
  Shapes triangles;
  for (std::size_t facet = 0; facet < count; ++facet) {
    stream.skip(float_scalar, 3);
    triangles.push_back(Simplex{stream.point(float_scalar), stream.point(float_scalar),
                                stream.point(float_scalar)});
    stream.skip(byte_scalar, 2);
  }
  return joined(triangles);
}

MeshFile read_text_stl(ValueStream stream) {
  Shapes triangles;
  while (!stream.peek().empty()) {
    stream.expect("solid");
    stream.rest_of_line();
    while (!equal_ignoring_case(stream.peek(), "endsolid")) {
      triangles.push_back(read_text_facet(stream));
    }
    stream.expect("endsolid");
    stream.rest_of_line();
  }
  return joined(triangles);
}

}  // namespace exact4::detail
