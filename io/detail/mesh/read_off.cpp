#include <algorithm>
#include <array>
#include <exception>
#include <optional>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

// Geomview's OFF. Its keyword is optional, and has prefixes for a vertex's attributes and
// dimension. Line breaks may fall anywhere, except that a face's colour ends with its line. Nearly
// all files have a row a line, so that is tried first, and its faults are the ones reported.
namespace exact4::detail {
namespace {

constexpr std::string_view off_counts = "the numbers of vertices, faces and edges";

struct OffKeyword {
  /// 0 for nOFF, where it follows.
  std::size_t dimension = 3;
  /// How many further numbers a vertex has in a binary file.
  std::size_t attributes = 0;
  /// Some exporters leave no space between the keyword and the first count.
  std::string_view glued_count;
};

std::optional<OffKeyword> off_keyword(std::string_view token) {
  OffKeyword keyword;
  const auto take = [&](std::string_view prefix) {
    const bool is_there = token.starts_with(prefix);
    if (is_there) token.remove_prefix(prefix.size());
    return is_there;
  };
  // MeshLab writes them in another order than Geomview asks for.
  for (int round = 0; round < 3; ++round) {
    keyword.attributes += take("ST") ? 2 : take("C") ? 4 : take("N") ? 3 : 0;
  }
  keyword.dimension = take("4") ? 4 : take("n") ? 0 : take("2") ? 2 : 3;
  if (!take("OFF") || !std::ranges::all_of(token, is_digit)) return std::nullopt;
  keyword.glued_count = token;
  return keyword;
}

constexpr const char* bad_off_dimension = "an nOFF mesh must have dimension 2, 3 or 4";

const char* off_format(std::size_t dimension) { return dimension == 4 ? "4OFF" : "OFF"; }

class TextOffReader {
 public:
  TextOffReader(const SourceFile& source, const ReadOptions& options, TextCursor cursor,
                bool is_free_form)
      : cursor_(std::move(cursor)), is_free_form_(is_free_form), faces_(source, options) {}

  MeshFile read() {
    read_header();
    std::vector<Point> vertices;
    vertices.reserve(vertex_count_);
    for (std::size_t row = 0; row < vertex_count_; ++row) vertices.push_back(read_vertex(row));
    // Otherwise a missing coordinate would be made up from the first face.
    if (keyword_.attributes == 0) require_line_end(cursor_, "the last vertex");
    for (std::size_t row = 0; row < face_count_; ++row) {
      require_row(cursor_, row, face_count_, "faces");
      const std::vector<std::uint32_t> corners =
          read_index_list(cursor_, "vertex", vertex_count_, is_free_form_);
      faces_.add_polygon(corners, cursor_.line_number());
    }
    if (cursor_.next_line()) cursor_.fail("the file has more rows than its header counts");
    return std::move(faces_).finish(off_format(keyword_.dimension), keyword_.dimension,
                                    std::move(vertices));
  }

 private:
  TextCursor& wrapping() {
    if (is_free_form_) cursor_.seek_token();
    return cursor_;
  }

  void read_header() {
    if (const auto keyword = off_keyword(cursor_.peek())) {
      keyword_ = *keyword;
      cursor_.token("OFF");
    }
    if (keyword_.dimension == 0) {
      cursor_.seek_token();
      keyword_.dimension = cursor_.natural("the dimension");
      if (keyword_.dimension < 2 || keyword_.dimension > 4) cursor_.fail(bad_off_dimension);
    }
    const std::string_view glued = keyword_.glued_count;
    if (glued.empty() && cursor_.at_line_end()) cursor_.require_line(off_counts);
    vertex_count_ = glued.empty() ? take_count(cursor_, "vertices", keyword_.dimension)
                                  : cursor_.to_natural(glued, off_counts);
    if (vertex_count_ > cursor_.bytes_left())
      cursor_.fail("the file is too short for its vertices");
    face_count_ = take_count(wrapping(), "faces", 2);
    if (is_free_form_ || !cursor_.at_line_end()) wrapping().natural("the number of edges");
    // A fourth count in 4OFF is that of cells.
    if (!is_free_form_ || keyword_.dimension == 4) require_line_end(cursor_, off_counts);
  }

  Point read_vertex(std::size_t row) {
    if (is_free_form_ && keyword_.attributes == 0) {
      const auto on = [&](std::size_t axis) {
        return axis < keyword_.dimension ? wrapping().number("a coordinate") : Rational();
      };
      return {on(0), on(1), on(2), on(3)};
    }
    require_row(cursor_, row, vertex_count_, "vertices");
    Point vertex = cursor_.point(keyword_.dimension);
    if (keyword_.attributes == 0) require_line_end(cursor_, "a vertex's coordinates");
    return vertex;
  }

  TextCursor cursor_;
  bool is_free_form_;
  Elements faces_;
  OffKeyword keyword_;
  std::size_t vertex_count_ = 0;
  std::size_t face_count_ = 0;
};

MeshFile read_binary_off_as(ValueStream stream, std::endian order, bool has_colours) {
  OffKeyword keyword = off_keyword(stream.word("OFF")).value_or(OffKeyword{});
  stream.rest_of_line();
  stream.set_binary(order);
  if (keyword.dimension == 0) keyword.dimension = stream.natural(int32_scalar, "the dimension");
  if (keyword.dimension < 2 || keyword.dimension > 4) stream.fail(bad_off_dimension);
  const std::size_t vertex_count = stream.natural(int32_scalar, off_counts);
  const std::size_t face_count = stream.natural(int32_scalar, off_counts);
  stream.skip(int32_scalar);
  stream.require_room(vertex_count + face_count, "vertices and faces");
  std::vector<Point> vertices;
  while (vertices.size() < vertex_count) {
    vertices.push_back(stream.point(float_scalar, keyword.dimension));
    stream.skip(float_scalar, keyword.attributes);
  }
  Elements faces(stream);
  std::vector<std::uint32_t> corners;
  for (std::size_t row = 0; row < face_count; ++row) {
    corners.clear();
    const std::size_t size = stream.natural(int32_scalar, "the length of a face");
    if (size == 0) stream.fail("a face cannot be empty");
    while (corners.size() < size) {
      const std::size_t index = stream.natural(int32_scalar, "a vertex index");
      if (index >= vertex_count) stream.fail(no_such("vertex", index, 0, vertex_count));
      corners.push_back(static_cast<std::uint32_t>(index));
    }
    faces.add_polygon(corners, stream.position());
    const std::size_t colours = has_colours ? stream.natural(int32_scalar, "a colour's length") : 0;
    if (colours > 4) stream.fail("a colour has at most four numbers");
    stream.skip(float_scalar, colours);
  }
  if (!stream.peek().empty()) stream.fail("the file has more data than its header counts");
  return std::move(faces).finish(off_format(keyword.dimension), keyword.dimension,
                                 std::move(vertices));
}

/// What the first reading gives, or else the second; if both fail, the first one's fault.
template <class First, class Second>
MeshFile read_either(const First& first, const Second& second) {
  std::exception_ptr fault;
  try {
    return first();
  } catch (const FileError&) {
    fault = std::current_exception();
  }
  try {
    return second();
  } catch (const FileError&) {
    std::rethrow_exception(fault);
  }
}

std::size_t tokens_left(TextCursor& cursor) {
  std::size_t count = 0;
  for (; !cursor.at_line_end(); ++count) cursor.token("a token");
  return count;
}

}  // namespace

bool is_off_keyword(std::string_view token) { return off_keyword(token).has_value(); }

// By its content, it is no table only if a face has another length than a vertex.
bool is_off_without_keyword(const SourceFile& source, TextCursor cursor) {
  std::array<std::size_t, 3> counts{};
  for (std::size_t& count : counts) {
    const auto value = parse_natural(cursor.peek());
    if (!value || *value > source.bytes.size()) return false;
    count = *value;
    cursor.token("a count");
  }
  if (!cursor.at_line_end()) return false;
  if (source.has_extension(".off")) return true;
  for (std::size_t row = 0; row < counts[0]; ++row) {
    if (!cursor.next_line() || tokens_left(cursor) != 3) return false;
  }
  bool has_long_row = false;
  for (std::size_t row = 0; row < counts[1]; ++row) {
    if (!cursor.next_line()) return false;
    const auto size = parse_natural(cursor.peek());
    const std::size_t tokens = tokens_left(cursor);
    if (!size || *size >= tokens) return false;
    has_long_row = has_long_row || tokens > 3;
  }
  return has_long_row && !cursor.next_line();
}

MeshFile read_off(const SourceFile& source, const ReadOptions& options, TextCursor& cursor,
                  MeshPart wanted) {
  const auto read_by_lines = [&] {
    if (cursor.peek() != "4OFF") {
      return warned_of_open_end(source, TextOffReader(source, options, cursor, false).read());
    }
    TextCursor copy = cursor;
    return read_4off(source, options, copy, wanted);
  };
  return read_either(read_by_lines, [&] {
    return warned_of_open_end(source, TextOffReader(source, options, cursor, true).read());
  });
}

// Geomview's is big-endian, with a colour after each face. pmp and its forerunners write no
// colours, some of them in the machine's byte order. Only the right reading accounts for every
// byte.
MeshFile read_binary_off(const ValueStream& stream) {
  const auto read_in = [&](std::endian order) {
    return read_either([&] { return read_binary_off_as(stream, order, true); },
                       [&] { return read_binary_off_as(stream, order, false); });
  };
  return read_either([&] { return read_in(std::endian::big); },
                     [&] { return read_in(std::endian::little); });
}

}  // namespace exact4::detail
