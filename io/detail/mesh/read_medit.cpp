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
  enum class Form { simplex, polygon, second_order };

  std::string_view name;
  /// Its keyword in a binary file, or 0.
  std::size_t code;
  std::size_t nodes;
  Form form = Form::simplex;

  void add(Elements& elements, Elements::Ids ids, std::size_t place) const {
    if (form == Form::polygon) return elements.add_polygon(ids, place);
    if (form == Form::second_order) return elements.add_second_order(ids, place);
    elements.add_simplex(ids);
  }
};

constexpr std::array<ElementSection, 8> element_sections{{
    {"Edges", 5, 2},
    {"Triangles", 6, 3},
    {"Quadrilaterals", 7, 4, ElementSection::Form::polygon},
    {"Tetrahedra", 8, 4},
    {"Pentatopes", 0, 5},
    {"EdgesP2", 25, 3, ElementSection::Form::second_order},
    {"TrianglesP2", 24, 6, ElementSection::Form::second_order},
    {"TetrahedraP2", 30, 10, ElementSection::Form::second_order},
}};

constexpr const char* bad_medit_dimension = "a Medit mesh must have dimension 2, 3 or 4";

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
      if (space_ < 2 || space_ > 4) cursor_.fail(bad_medit_dimension);
      return;
    }
    if (equal_ignoring_case(keyword, "Vertices")) return read_vertices();
    for (const ElementSection& section : element_sections) {
      if (equal_ignoring_case(keyword, section.name)) return read_elements(section);
    }
    const std::size_t line = cursor_.line_number();
    std::size_t numbers = 0;
    const std::string_view first = cursor_.seek_token() ? cursor_.peek() : "";
    for (; cursor_.seek_token() && !is_keyword(cursor_.peek()); ++numbers)
      cursor_.token("a number");
    if (equal_ignoring_case(keyword, "MeshVersionFormatted") && first == "1")
      elements_.note_single_precision();
    if (numbers <= 1 || is_annotation(keyword)) return;
    throw FileError(source_.name, line,
                    has_other_elements(keyword)
                        ? not_a_simplex(excerpt(keyword))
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
    const std::size_t count = take_count(within(name), name, section.nodes + 1);
    std::vector<std::uint32_t> corners(section.nodes);
    for (std::size_t row = 0; row < count; ++row) {
      for (std::uint32_t& corner : corners) {
        corner = indices_.read(cursor_, within(name).token("a vertex index"));
      }
      section.add(elements_, corners, cursor_.line_number());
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

/// libMeshb's binary form. Each section starts with its keyword's code and the place of the next.
/// The version, 1 to 4, gives the sizes of reals, integers and places.
class BinaryMeditReader {
 public:
  explicit BinaryMeditReader(ValueStream& stream) : stream_(stream), elements_(stream) {}

  MeshFile read() {
    read_header();
    for (std::size_t code = 0;
         (code = stream_.natural(int32_scalar, "a keyword or End")) != end_code;) {
      read_section(code, stream_.natural(place_, "the place of the next section"));
    }
    if (!seen_.contains(vertices_code)) stream_.fail("the file has no Vertices section");
    if (highest_ > vertices_.size()) {
      stream_.fail_at(place_of_highest_, no_such("vertex", highest_, 1, vertices_.size()));
    }
    return std::move(elements_).finish("Medit", space_, std::move(vertices_));
  }

 private:
  static constexpr std::size_t dimension_code = 3;
  static constexpr std::size_t vertices_code = 4;
  static constexpr std::size_t end_code = 54;
  static constexpr std::size_t last_known_code = 199;

  /// Of elements that cannot be read; null for any other section.
  static const char* other_elements(std::size_t code) {
    const auto is_among_codes = [code](std::initializer_list<std::size_t> codes) {
      return std::ranges::count(codes, code) > 0;
    };
    if (is_among_codes({9, 86, 102, 103})) return "'Prisms'";
    if (is_among_codes({10, 33, 98, 99})) return "'Hexahedra'";
    if (is_among_codes({49, 87, 100, 101})) return "'Pyramids'";
    if (is_among_codes({46, 47})) return "'Polyhedra' and 'Polygons'";
    return is_among_codes({27, 88, 89, 90, 91, 92, 93, 96, 97}) ? "elements of higher order"
                                                                : nullptr;
  }

  void read_header() {
    stream_.set_binary(std::endian::little);
    if (stream_.natural(int32_scalar, "1") != 1) stream_.set_binary(std::endian::big);
    const std::size_t version = stream_.natural(int32_scalar, "a version");
    if (version == 1) elements_.note_single_precision();
    real_.bytes = version == 1 ? 4 : 8;
    place_.bytes = version <= 2 ? 4 : 8;
    integer_.bytes = version <= 3 ? 4 : 8;
  }

  std::size_t open(std::size_t code, std::string_view name) {
    if (space_ == 0) stream_.fail("Dimension must come before " + std::string(name));
    if (!seen_.insert(code).second) stream_.fail("a second section of " + std::string(name));
    const std::size_t count = stream_.natural(integer_, "a count");
    stream_.require_room(count, name);
    return count;
  }

  void read_section(std::size_t code, std::size_t next) {
    const auto section = std::ranges::find(element_sections, code, &ElementSection::code);
    if (code == dimension_code && space_ == 0) {
      space_ = stream_.natural(int32_scalar, "the dimension");
      if (space_ < 2 || space_ > 4) stream_.fail(bad_medit_dimension);
    } else if (code == vertices_code) {
      for (std::size_t left = open(code, "Vertices"); left > 0; --left) {
        vertices_.push_back(stream_.point(real_, space_));
        stream_.skip(integer_);
      }
    } else if (code == 0 || code > last_known_code) {
      stream_.fail("the keyword " + std::to_string(code) + " is unknown, and may hold elements");
    } else if (section != element_sections.end()) {
      read_elements(*section);
    } else {
      const char* name = other_elements(code);
      if (name != nullptr && stream_.natural(integer_, "a count") > 0)
        stream_.fail(not_a_simplex(name));
      if (next < stream_.offset()) stream_.fail("the place of the next section is damaged");
      stream_.skip(byte_scalar, next - stream_.offset());
    }
  }

  void read_elements(const ElementSection& section) {
    std::vector<std::uint32_t> ids(section.nodes);
    for (std::size_t left = open(section.code, section.name); left > 0; --left) {
      for (std::uint32_t& id : ids) {
        const std::size_t index = stream_.natural(integer_, "a vertex index");
        if (index == 0) stream_.fail("vertex 0 does not exist: this format counts from 1");
        if (index > highest_) place_of_highest_ = stream_.position();
        highest_ = std::max(highest_, index);
        id = static_cast<std::uint32_t>(index - 1);
      }
      section.add(elements_, ids, stream_.position());
      stream_.skip(integer_);
    }
  }

  ValueStream& stream_;
  Elements elements_;
  Scalar real_ = double_scalar;
  Scalar place_ = int32_scalar;
  Scalar integer_ = int32_scalar;
  std::size_t space_ = 0;
  std::set<std::size_t> seen_;
  std::vector<Point> vertices_;
  std::size_t highest_ = 0;
  std::size_t place_of_highest_ = 0;
};

}  // namespace

MeshFile read_binary_medit(ValueStream stream) { return BinaryMeditReader(stream).read(); }

MeshFile read_medit(const SourceFile& source, const ReadOptions& options, TextCursor& cursor) {
  return MeditReader(source, options, cursor).read();
}

}  // namespace exact4::detail
