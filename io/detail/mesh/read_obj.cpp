#include <algorithm>
#include <array>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>

namespace exact4::detail {
namespace {

constexpr std::array<std::string_view, 17> commands_without_geometry{
    "vt",     "vn",     "vp",  "o",     "g",        "s",        "mg",         "usemtl",   "mtllib",
    "usemap", "maplib", "lod", "bevel", "c_interp", "d_interp", "shadow_obj", "trace_obj"};

constexpr const char* hint_at_4do = "; a 4DO file needs the first line '4DO 1'";

class ObjReader {
 public:
  ObjReader(const SourceFile& source, const ReadOptions& options, TextCursor& cursor)
      : source_(source), cursor_(cursor), elements_(source, options) {}

  MeshFile read() {
    do {
      read_command(cursor_.token("a command"));
    } while (cursor_.next_line());
    indices_.check(source_, vertices_.size());
    return std::move(elements_).finish("OBJ", dimension_, std::move(vertices_));
  }

 private:
  /// Whether the command has another token; a backslash continues it on the next line.
  bool goes_on() {
    while (cursor_.next_byte() == '\\' && cursor_.peek() == "\\")
      cursor_.require_line("the rest of a continued line");
    return !cursor_.at_line_end();
  }

  void read_command(std::string_view command) {
    if (command == "v") return read_vertex();
    if (const std::size_t line = cursor_.line_number(); command == "f") {
      return elements_.add_polygon(read_corners(3), line);
    }
    if (command == "l") return elements_.add_path(read_corners(2));
    if (command == "p") {
      for (const std::uint32_t corner : read_corners(1)) elements_.add_simplex({&corner, 1});
      return;
    }
    if (std::ranges::count(commands_without_geometry, command) == 0) {
      cursor_.fail(excerpt(command) + " is no command of a polygonal OBJ file" +
                   (command == "t" ? hint_at_4do : ""));
    }
    while (goes_on()) cursor_.token("a word");
  }

  // Three coordinates may be followed by a weight, or by a colour. All vertices may have only two.
  void read_vertex() {
    std::array<Rational, 3> at;
    std::size_t count = 0;
    for (; count < 3 && goes_on(); ++count) at[count] = cursor_.number("a coordinate");
    if (vertices_.empty() && count == 2) dimension_ = 2;
    std::string_view last;
    for (; goes_on(); ++count) {
      last = cursor_.token("a number");
      if (!is_numeric(last)) cursor_.fail("expected a number, but found " + excerpt(last));
    }
    if (count == 4 && cursor_.to_number(last) != Rational(1)) {
      cursor_.fail(std::string("the fourth number of an OBJ vertex must be 1") + hint_at_4do);
    }
    if (std::min<std::size_t>(count, 3) != dimension_ || count == 5 || count > 7) {
      cursor_.fail(std::string("a vertex needs ") +
                   (dimension_ == 2 ? "two coordinates, as the first has" : "three coordinates") +
                   ", not " + std::to_string(count) + " numbers");
    }
    vertices_.emplace_back(at[0], at[1], at[2], 0);
  }

  const std::vector<std::uint32_t>& read_corners(std::size_t least) {
    corners_.clear();
    while (goes_on()) {
      const std::string_view corner = cursor_.token("a corner");
      corners_.push_back(position_of(corner.substr(0, corner.find('/'))));
    }
    if (corners_.size() < least) {
      cursor_.fail("this element needs at least " + std::to_string(least) + " corners");
    }
    return corners_;
  }

  std::uint32_t position_of(std::string_view index) {
    if (!index.starts_with('-')) return indices_.read(cursor_, index);
    const std::size_t back = cursor_.to_natural(index.substr(1), "a vertex index");
    if (back == 0 || back > vertices_.size()) {
      cursor_.fail("vertex " + std::string(index) + " does not exist: " +
                   std::to_string(vertices_.size()) + " vertices come before this line");
    }
    return static_cast<std::uint32_t>(vertices_.size() - back);
  }

  const SourceFile& source_;
  TextCursor& cursor_;
  VertexIndices indices_{1};
  std::vector<Point> vertices_;
  Elements elements_;
  std::size_t dimension_ = 3;
  std::vector<std::uint32_t> corners_;
};

}  // namespace

MeshFile read_obj(const SourceFile& source, const ReadOptions& options, TextCursor& cursor) {
  return ObjReader(source, options, cursor).read();
}

}  // namespace exact4::detail
