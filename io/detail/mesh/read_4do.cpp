#include <algorithm>
#include <array>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr std::array<std::string_view, 5> skipped_commands{"vn", "vt", "co", "mtllib", "usemtl"};

/// How the lines of tetrahedra, or of polylines, are laid out.
struct ElementLayout {
  /// The one that sets it.
  std::string command;
  /// Those that belong to the whole element.
  std::size_t leading_tokens = 0;
  /// A corner has this many indices, with slashes between.
  std::size_t fields = 1;
  std::size_t vertex_field = 0;
};

/// A tetrahedron that a `c` lists.
struct Member {
  std::size_t tetrahedron;
  std::uint32_t cell;
  std::size_t line;
};

/// Takes the text up to the next slash off the front.
std::string_view take_field(std::string_view& text) {
  const std::string_view field = text.substr(0, text.find('/'));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

std::size_t field_count(std::string_view text) { return 1 + std::ranges::count(text, '/'); }

class FourDoReader {
 public:
  FourDoReader(const SourceFile& source, const ReadOptions& options, TextCursor& cursor)
      : source_(source), cursor_(cursor), elements_(source, options) {}

  MeshFile read() {
    for (bool has_line = !take_header() || cursor_.next_line(); has_line;
         has_line = cursor_.next_line()) {
      const std::string_view command = cursor_.token("a command");
      const auto is = [&](std::string_view name) { return equal_ignoring_case(command, name); };
      if (is("v")) {
        read_vertex();
      } else if (is("t")) {
        read_tetrahedron();
      } else if (is("p")) {
        read_polyline();
      } else if (is("c")) {
        read_cell();
      } else if (is("tformat")) {
        read_layout(tetrahedron_layout_);
      } else if (is("pformat")) {
        read_layout(polyline_layout_);
      } else if (is("orient")) {
        read_axes();
      } else if (std::ranges::none_of(skipped_commands, is)) {
        cursor_.fail(excerpt(command) + " is no command of 4DO");
      }
    }
    indices_.check(source_, vertices_.size());
    // An empty file is an empty set of tetrahedra.
    MeshFile file = vertices_.empty() ? MeshFile{{{}, 4, {}}, {}}
                                      : std::move(elements_).finish("4DO", 4, std::move(vertices_));
    file.info.format = "4DO";
    if (cell_count_ > 0) group_into_cells(file);
    return file;
  }

 private:
  bool take_header() {
    if (!equal_ignoring_case(cursor_.peek(), "4DO")) return false;
    cursor_.token("4DO");
    if (const std::string_view version = cursor_.token("a version"); version != "1") {
      cursor_.fail("4DO version " + excerpt(version) + " is not supported, only version 1");
    }
    require_line_end(cursor_, "the version");
    return true;
  }

  void read_vertex() {
    const Point given = cursor_.point();
    require_line_end(cursor_, "a vertex's four coordinates");
    const auto on = [&](int k) { return mirrored_[k] ? -given[axes_[k]] : given[axes_[k]]; };
    vertices_.emplace_back(on(0), on(1), on(2), on(3));
  }

  void skip_leading_tokens(const ElementLayout& layout) {
    for (std::size_t k = 0; k < layout.leading_tokens; ++k) {
      cursor_.token("the data that " + layout.command + " lists");
    }
  }

  std::uint32_t read_corner(const ElementLayout& layout) {
    std::string_view corner = cursor_.token("a corner");
    if (field_count(corner) != layout.fields) {
      cursor_.fail("the corner " + excerpt(corner) + " does not match " + layout.command +
                   ", which gives it " + std::to_string(layout.fields) +
                   (layout.fields == 1 ? " index" : " indices"));
    }
    for (std::size_t field = 0; field < layout.vertex_field; ++field) take_field(corner);
    return indices_.read(cursor_, take_field(corner));
  }

  void read_tetrahedron() {
    skip_leading_tokens(tetrahedron_layout_);
    std::array<std::uint32_t, 4> corners{};
    for (std::uint32_t& corner : corners) corner = read_corner(tetrahedron_layout_);
    require_line_end(cursor_, "a tetrahedron's four corners");
    elements_.add_simplex(corners);
    ++tetrahedron_count_;
  }

  void read_polyline() {
    skip_leading_tokens(polyline_layout_);
    std::vector<std::uint32_t> corners;
    while (corners.size() < 2 || !cursor_.at_line_end()) {
      corners.push_back(read_corner(polyline_layout_));
    }
    elements_.add_path(corners);
  }

  void read_cell() {
    do {
      members_.push_back(
          {cursor_.natural("a tetrahedron's index"), cell_count_, cursor_.line_number()});
    } while (!cursor_.at_line_end());
    ++cell_count_;
  }

  /// The simplices that no `c` lists are cells of their own, after the others.
  void group_into_cells(MeshFile& file) const {
    constexpr std::uint32_t unlisted = ~std::uint32_t{0};
    std::vector<std::uint32_t> cell_of(file.mesh.size(), unlisted);
    for (const auto& [tetrahedron, cell, line] : members_) {
      if (tetrahedron >= tetrahedron_count_) {
        throw FileError(source_.name, line,
                        no_such("tetrahedron", tetrahedron, 0, tetrahedron_count_));
      }
      const std::uint32_t earlier = std::exchange(cell_of[tetrahedron], cell);
      if (earlier == unlisted || earlier == cell) continue;
      throw FileError(source_.name, line,
                      "tetrahedron " + std::to_string(tetrahedron) + " is already in cell " +
                          std::to_string(earlier) + ", and cells must not overlap");
    }
    std::uint32_t count = cell_count_;
    for (std::uint32_t& cell : cell_of) {
      if (cell == unlisted) cell = count++;
    }
    file.info.cell_count = count;
    file.info.cell_of_simplex = std::move(cell_of);
  }

  /// The last token lays out a corner; those before it belong to the whole element.
  void read_layout(ElementLayout& layout) {
    std::string_view corner = cursor_.token("a layout such as v/vn");
    for (layout.leading_tokens = 0; !cursor_.at_line_end(); ++layout.leading_tokens) {
      corner = cursor_.token("a layout");
    }
    layout.fields = field_count(corner);
    for (layout.vertex_field = 0; !equal_ignoring_case(take_field(corner), "v");
         ++layout.vertex_field) {
      if (corner.empty()) cursor_.fail("the last part of " + layout.command + " must hold v");
    }
  }

  void read_axes() {
    if (!vertices_.empty()) cursor_.fail("orient must come before the first vertex");
    std::array<bool, 4> seen{};
    for (std::size_t k = 0; k < 4; ++k) {
      std::string_view name = cursor_.token("an axis");
      mirrored_[k] = name.starts_with('-');
      if (mirrored_[k] || name.starts_with('+')) name.remove_prefix(1);
      const std::size_t place = std::string_view("xyzwXYZW").find(name);
      axes_[k] = place % 4;
      if (name.size() != 1 || place == std::string_view::npos ||
          std::exchange(seen[axes_[k]], true)) {
        cursor_.fail("orient must name each of X, Y, Z and W once");
      }
    }
    require_line_end(cursor_, "the four axes");
  }

  const SourceFile& source_;
  TextCursor& cursor_;
  Elements elements_;
  std::vector<Point> vertices_;
  VertexIndices indices_{0};
  std::array<std::size_t, 4> axes_{0, 1, 2, 3};
  std::array<bool, 4> mirrored_{};
  ElementLayout tetrahedron_layout_{"tformat"};
  ElementLayout polyline_layout_{"pformat"};
  std::size_t tetrahedron_count_ = 0;
  std::uint32_t cell_count_ = 0;
  std::vector<Member> members_;
};

}  // namespace

MeshFile read_4do(const SourceFile& source, const ReadOptions& options, TextCursor& cursor) {
  return FourDoReader(source, options, cursor).read();
}

}  // namespace exact4::detail
