#include <algorithm>
#include <array>
#include <initializer_list>
#include <set>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

struct ElementSection {
  std::string_view name;
  std::size_t corners;
};

constexpr std::string_view quadrilaterals = "Quadrilaterals";
constexpr std::array<ElementSection, 5> element_sections{
    {{"Edges", 2}, {"Triangles", 3}, {quadrilaterals, 4}, {"Tetrahedra", 4}, {"Pentatopes", 5}}};

bool has_prefix_among(std::string_view keyword, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes, [&](std::string_view prefix) {
    return equal_ignoring_case(keyword.substr(0, prefix.size()), prefix);
  });
}

/// Whether the section only says more about vertices or elements that other sections list.
bool is_annotation(std::string_view keyword) {
  return keyword.ends_with("GlobalID") || keyword.ends_with("Ordering") ||
         has_prefix_among(keyword, {"MeshVersion",
                                    "Corners",
                                    "Ridges",
                                    "Required",
                                    "Parallel",
                                    "Normal",
                                    "Tangent",
                                    "Sol",
                                    "HOSol",
                                    "ISol",
                                    "DSol",
                                    "Time",
                                    "Iterations",
                                    "Identifier",
                                    "Geometry",
                                    "SubDomain",
                                    "Domains",
                                    "VertexOn",
                                    "VerticesOn",
                                    "EdgeOn",
                                    "EdgesOn",
                                    "TrianglesOn",
                                    "QuadrilateralsOn",
                                    "BoundingBox",
                                    "AngleOfCorner",
                                    "Periodic",
                                    "Fault_",
                                    "hVertices"});
}

/// Whether it has elements that are curved, or solids other than simplices.
bool has_other_elements(std::string_view keyword) {
  return has_prefix_among(keyword, {"EdgesP", "TrianglesP", "QuadrilateralsQ", "TetrahedraP",
                                    "Hexahedra", "Prisms", "Pyramids", "PentatopesP"});
}

bool is_keyword(std::string_view token) { return is_letter(token[0]); }

class MeditReader {
 public:
  MeditReader(const SourceFile& source, const ReadOptions& options, TextCursor& cursor)
      : source_(source), cursor_(cursor), elements_(source, options) {}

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
    if (!seen_.contains("Vertices")) cursor_.fail("the file has no Vertices section");
    indices_.check(source_, vertices_.size());
    MeshFile file = std::move(elements_).finish("Medit", space_, std::move(vertices_));
    if (ended) return file;
    const std::string open_end = "the file has no End, so it may be truncated";
    if (file.mesh.corners_per_simplex <= space_) cursor_.fail(open_end + " before its elements");
    file.info.warnings.push_back(open_end);
    return file;
  }

 private:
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
    if (equal_ignoring_case(keyword, "Vertices")) return read_vertices();
    for (const ElementSection& section : element_sections) {
      if (equal_ignoring_case(keyword, section.name)) return read_elements(section);
    }
    const std::size_t line = cursor_.line_number();
    std::size_t numbers = 0;
    for (; cursor_.seek_token() && !is_keyword(cursor_.peek()); ++numbers)
      cursor_.token("a number");
    if (numbers <= 1 || is_annotation(keyword)) return;
    throw FileError(source_.name, line,
                    has_other_elements(keyword)
                        ? excerpt(keyword) + " cannot be read: they are not straight simplices"
                        : "the section " + excerpt(keyword) +
                              " is unknown, and may hold elements; those that can be read are "
                              "Edges, Triangles, Quadrilaterals, Tetrahedra and Pentatopes");
  }

  void open(std::string_view name) {
    if (space_ == 0) cursor_.fail("Dimension must come before " + std::string(name));
    if (!seen_.insert(name).second) cursor_.fail("a second section of " + std::string(name));
  }

  void read_vertices() {
    open("Vertices");
    const std::size_t count = take_count(within("Vertices"), "vertices", space_ + 1);
    vertices_.reserve(count);
    for (std::size_t row = 0; row < count; ++row) {
      std::array<Rational, 4> at;
      for (std::size_t k = 0; k < space_; ++k) at[k] = within("Vertices").number("a coordinate");
      within("Vertices").number("a tag");
      vertices_.emplace_back(at[0], at[1], at[2], at[3]);
    }
  }

  void read_elements(const ElementSection& section) {
    const std::string_view name = section.name;
    open(name);
    const std::size_t count = take_count(within(name), name, section.corners + 1);
    const bool are_polygons = name == quadrilaterals;
    std::vector<std::uint32_t> corners(section.corners);
    for (std::size_t row = 0; row < count; ++row) {
      for (std::uint32_t& corner : corners) {
        corner = indices_.read(cursor_, within(name).token("a vertex index"));
      }
      if (are_polygons) {
        elements_.add_polygon(corners, cursor_.line_number());
      } else {
        elements_.add_simplex(corners);
      }
      within(name).number("a tag");
    }
  }

  const SourceFile& source_;
  TextCursor& cursor_;
  Elements elements_;
  std::vector<Point> vertices_;
  VertexIndices indices_{1};
  std::size_t space_ = 0;
  std::set<std::string_view> seen_;
};

}  // namespace

MeshFile read_medit(const SourceFile& source, const ReadOptions& options, TextCursor& cursor) {
  return MeditReader(source, options, cursor).read();
}

}  // namespace exact4::detail
