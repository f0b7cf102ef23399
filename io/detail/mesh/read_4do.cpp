#include <algorithm>
#include <array>
#include <utility>

#include <exact4/io/detail/mesh/readers.hpp>

namespace exact4::detail {
namespace {

constexpr std::array<std::string_view, 8> skipped_commands{"vn", "vt",      "co",     "p",
                                                           "c",  "pformat", "mtllib", "usemtl"};

/// Takes the text up to the next slash off the front.
std::string_view take_field(std::string_view& text) {
  const std::string_view field = text.substr(0, text.find('/'));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

std::size_t field_count(std::string_view text) { return 1 + std::ranges::count(text, '/'); }

class Reader {
 public:
  explicit Reader(TextCursor& cursor) : cursor_(cursor) {}

  Mesh read(const Source& source) {
    cursor_.token("4DO");
    if (const std::string_view version = cursor_.token("a version"); version != "1") {
      cursor_.fail("4DO version " + excerpt(version) + " is not supported, only version 1");
    }
    require_line_end(cursor_, "the version");
    while (cursor_.next_line()) {
      const std::string_view command = cursor_.token("a command");
      const auto is = [&](std::string_view name) { return equal_ignoring_case(command, name); };
      if (is("v")) {
        read_vertex();
      } else if (is("t")) {
        read_tetrahedron();
      } else if (is("tformat")) {
        read_format();
      } else if (is("orient")) {
        read_axes();
      } else if (std::ranges::none_of(skipped_commands, is)) {
        cursor_.fail(excerpt(command) + " is no command of 4DO");
      }
    }
    indices_.check(source, mesh_.vertices.size());
    return std::move(mesh_);
  }

 private:
  void read_vertex() {
    const Point given = cursor_.point();
    require_line_end(cursor_, "a vertex's four coordinates");
    const auto on = [&](int k) { return mirrored_[k] ? -given[axes_[k]] : given[axes_[k]]; };
    mesh_.vertices.emplace_back(on(0), on(1), on(2), on(3));
  }

  void read_tetrahedron() {
    for (std::size_t k = 0; k < leading_tokens_; ++k) cursor_.token("the data that tformat lists");
    for (int k = 0; k < 4; ++k) {
      std::string_view corner = cursor_.token("a corner");
      if (field_count(corner) != fields_) {
        cursor_.fail("the corner " + excerpt(corner) + " does not match tformat, which gives it " +
                     std::to_string(fields_) + (fields_ == 1 ? " index" : " indices"));
      }
      for (std::size_t field = 0; field < vertex_field_; ++field) take_field(corner);
      mesh_.corners.push_back(indices_.read(cursor_, take_field(corner)));
    }
    require_line_end(cursor_, "a tetrahedron's four corners");
  }

  /// The last token lays out a corner; those before it belong to the whole tetrahedron.
  void read_format() {
    std::string_view layout = cursor_.token("a layout such as v/vn");
    for (leading_tokens_ = 0; !cursor_.at_line_end(); ++leading_tokens_) {
      layout = cursor_.token("a layout");
    }
    fields_ = field_count(layout);
    for (vertex_field_ = 0; !equal_ignoring_case(take_field(layout), "v"); ++vertex_field_) {
      if (layout.empty()) cursor_.fail("the last part of tformat must hold v");
    }
  }

  void read_axes() {
    if (!mesh_.vertices.empty()) cursor_.fail("orient must come before the first vertex");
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

  TextCursor& cursor_;
  Mesh mesh_{{}, 4, {}};
  VertexIndices indices_{0};
  std::array<std::size_t, 4> axes_{0, 1, 2, 3};
  std::array<bool, 4> mirrored_{};
  std::size_t leading_tokens_ = 0;
  std::size_t fields_ = 1;
  std::size_t vertex_field_ = 0;
};

}  // namespace

MeshFile read_4do(const Source& source, TextCursor& cursor) {
  MeshFile file{Reader(cursor).read(source), {}};
  file.info.format = "4DO";
  if (file.mesh.size() == 0 && !file.mesh.vertices.empty()) {
    file.info.warnings.emplace_back("the file has vertices but no tetrahedra");
  }
  return file;
}

}  // namespace exact4::detail
