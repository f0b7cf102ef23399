#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

/// By dimension.
constexpr std::array<std::string_view, 5> simplex_sections{"Vertices", "Edges", "Triangles",
                                                           "Tetrahedra", "Pentatopes"};

/// The dimension of elements that are not straight simplices, or 0 for any other section.
std::size_t dimension_of_other_elements(std::string_view keyword) {
  static constexpr std::array<std::pair<std::string_view, std::size_t>, 8> prefixes{
      {{"EdgesP", 1},
       {"TrianglesP", 2},
       {"Quadrilaterals", 2},
       {"TetrahedraP", 3},
       {"Hexahedra", 3},
       {"Prisms", 3},
       {"Pyramids", 3},
       {"PentatopesP", 4}}};
  for (const auto& [prefix, dimension] : prefixes) {
    if (equal_ignoring_case(keyword.substr(0, prefix.size()), prefix)) return dimension;
  }
  return 0;
}

/// Whether the section only says more about vertices or elements that other sections list.
bool is_annotation(std::string_view keyword) {
  static constexpr std::array<std::string_view, 22> prefixes{
      "MeshVersion", "Corners",     "Ridges",        "Required",   "Parallel",   "Normal",
      "Tangent",     "Sol",         "HOSol",         "Time",       "Iterations", "Identifier",
      "Geometry",    "SubDomain",   "VertexOn",      "VerticesOn", "EdgeOn",     "EdgesOn",
      "TrianglesOn", "BoundingBox", "AngleOfCorner", "Periodic"};
  return std::ranges::any_of(prefixes, [&](std::string_view prefix) {
    return equal_ignoring_case(keyword.substr(0, prefix.size()), prefix);
  });
}

bool is_keyword(std::string_view token) { return is_letter(token[0]); }

class Reader {
 public:
  Reader(const Source& source, TextCursor& cursor) : source_(source), cursor_(cursor) {}

  MeshFile read() {
    bool ended = false;
    while (!ended && cursor_.seek_token()) {
      const std::string_view keyword = cursor_.token("a keyword");
      if (!is_keyword(keyword)) {
        cursor_.fail("expected a keyword, not " + excerpt(keyword) +
                     ": the section before has more rows than its count");
      }
      ended = equal_ignoring_case(keyword, "End");
      if (!ended) read_section(keyword);
    }
    if (!seen_[0]) cursor_.fail("the file has no Vertices section");
    indices_.check(source_, file_.mesh.vertices.size());
    keep_highest();
    if (!ended) warn("the file has no End, so it may be truncated");
    file_.info.space_dimension = space_;
    file_.info.format = "Medit";
    return std::move(file_);
  }

 private:
  void warn(std::string warning) { file_.info.warnings.push_back(std::move(warning)); }

  /// The cursor, on the next token of a section.
  TextCursor& within(std::string_view section) {
    if (!cursor_.seek_token()) {
      cursor_.fail("the file is truncated: it ends within " + std::string(section));
    }
    return cursor_;
  }

  void read_section(std::string_view keyword) {
    if (equal_ignoring_case(keyword, "Dimension")) {
      space_ = within(keyword).natural("the dimension");
      if (space_ < 2 || space_ > 4) cursor_.fail("a Medit mesh must have dimension 2, 3 or 4");
      return;
    }
    for (std::size_t dimension = 0; dimension < simplex_sections.size(); ++dimension) {
      if (!equal_ignoring_case(keyword, simplex_sections[dimension])) continue;
      if (space_ == 0) cursor_.fail("Dimension must come before " + std::string(keyword));
      if (std::exchange(seen_[dimension], true)) {
        cursor_.fail("a second section of " + std::string(keyword));
      }
      return dimension == 0 ? read_vertices() : read_simplices(dimension);
    }
    const std::size_t line = cursor_.line_number();
    const std::size_t dimension = dimension_of_other_elements(keyword);
    if (dimension > other_.dimension && within(keyword).natural("a count") > 0) {
      other_ = {dimension, line, keyword};
    }
    std::size_t numbers = 0;
    for (; cursor_.seek_token() && !is_keyword(cursor_.peek()); ++numbers)
      cursor_.token("a number");
    if (dimension == 0 && numbers > 1 && !is_annotation(keyword)) {
      unknown_.push_back({0, line, keyword});
    }
  }

  void read_vertices() {
    const std::size_t count = take_count(within("Vertices"), "vertices", space_ + 1);
    file_.mesh.vertices.reserve(count);
    for (std::size_t row = 0; row < count; ++row) {
      std::array<Rational, 4> at;
      for (std::size_t k = 0; k < space_; ++k) at[k] = within("Vertices").number("a coordinate");
      within("Vertices").number("a tag");
      file_.mesh.vertices.emplace_back(at[0], at[1], at[2], at[3]);
    }
  }

  void read_simplices(std::size_t dimension) {
    const std::string_view name = simplex_sections[dimension];
    const std::size_t count = take_count(within(name), name, dimension + 2);
    for (std::size_t row = 0; row < count; ++row) {
      for (std::size_t k = 0; k <= dimension; ++k) {
        corners_[dimension].push_back(indices_.read(cursor_, within(name).token("a vertex index")));
      }
      within(name).number("a tag");
    }
  }

  void keep_highest() {
    corners_[0].resize(file_.mesh.vertices.size());
    std::iota(corners_[0].begin(), corners_[0].end(), 0);
    std::size_t highest = 4;
    while (highest > 0 && corners_[highest].empty()) --highest;
    if (other_.dimension > 0 && other_.dimension >= highest) {
      throw FileError(source_.name, other_.line,
                      excerpt(other_.keyword) + " cannot be read: they are not straight simplices");
    }
    for (const OtherElements& section : unknown_) {
      const std::string unknown = "the section " + excerpt(section.keyword) + " is unknown";
      if (highest < space_) {
        throw FileError(source_.name, section.line,
                        unknown +
                            ", and may hold the mesh's elements; those that can be read are "
                            "Edges, Triangles, Tetrahedra and Pentatopes");
      }
      warn(unknown + ", and is left out");
    }
    for (std::size_t lower = 1; lower < highest; ++lower) {
      if (corners_[lower].empty()) continue;
      warn("the " + std::string(simplex_sections[highest]) + " are read, and the " +
           std::string(simplex_sections[lower]) + " left out");
    }
    file_.mesh.corners_per_simplex = highest + 1;
    file_.mesh.corners = std::move(corners_[highest]);
  }

  struct OtherElements {
    std::size_t dimension = 0;
    std::size_t line = 0;
    std::string_view keyword;
  };

  const Source& source_;
  TextCursor& cursor_;
  MeshFile file_;
  VertexIndices indices_{1};
  std::size_t space_ = 0;
  std::array<bool, 5> seen_{};
  std::array<std::vector<std::uint32_t>, 5> corners_;
  OtherElements other_;  // Those of the highest dimension.
  std::vector<OtherElements> unknown_;
};

}  // namespace

MeshFile read_medit(const Source& source, TextCursor& cursor) {
  return Reader(source, cursor).read();
}

}  // namespace exact4::detail
