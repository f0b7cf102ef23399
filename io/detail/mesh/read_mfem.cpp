#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>

// MFEM's conforming meshes, v1.0 to v1.3. Coordinates are either a plain list of vertices or the
// *nodes* of a finite element space: first the vertices, then at second order one for each edge, in
// the order in which the elements first have them.
namespace exact4::detail {
namespace {

constexpr std::size_t square_code = 3;

class MfemReader {
 public:
  MfemReader(const SourceFile& source, const ReadOptions& options, TextCursor& cursor)
      : source_(source), cursor_(cursor), elements_(source, options) {}

  MeshFile read() {
    read_header();
    open_section("dimension");
    dimension_ = cursor_.natural("the dimension");
    if (dimension_ < 1 || dimension_ > 4)
      cursor_.fail("an MFEM mesh must have dimension 1 to 4, not " + std::to_string(dimension_));
    open_section("elements");
    read_elements(dimension_);
    open_section("boundary");
    read_elements(dimension_ - 1);
    open_section("vertices");
    const std::size_t count = take_count(cursor_, "vertices", 1);
    indices_.check(source_, count);
    if (!cursor_.seek_token()) cursor_.fail("the file is truncated: it ends before the vertices");
    const bool has_nodes = cursor_.peek() == "nodes";
    has_nodes ? read_nodes(count) : read_vertices(count);
    // What follows the second mark is about the other parts of a parallel mesh.
    if (cursor_.seek_token() && cursor_.peek() != "mfem_mesh_end" &&
        cursor_.peek() != "mfem_serial_mesh_end") {
      cursor_.fail("unexpected " + excerpt(cursor_.peek()) + " after the last vertex");
    }
    for_each_row([&](std::span<std::uint32_t> corners, std::size_t line) {
      if (corners.size() > dimension_ + 1) return elements_.add_polygon(corners, line);
      if (edge_nodes_.empty()) return elements_.add_simplex(corners);
      std::vector<std::uint32_t> nodes(corners.begin(), corners.end());
      for_each_edge(corners, [&](Edge edge) { nodes.push_back(edge_nodes_.at(edge)); });
      elements_.add_second_order(nodes, line);
    });
    return std::move(elements_).finish("MFEM", std::max<std::size_t>(axes_, 2),
                                       std::move(vertices_));
  }

 private:
  using Edge = std::pair<std::uint32_t, std::uint32_t>;

  struct Row {
    std::size_t corner_count;
    std::size_t line;
  };

  template <class Visit>
  void for_each_row(const Visit& visit) {
    std::span<std::uint32_t> rest = corners_;
    for (const auto& [count, line] : rows_) {
      visit(rest.first(count), line);
      rest = rest.subspan(count);
    }
  }

  template <class Visit>
  static void for_each_edge(std::span<const std::uint32_t> corners, const Visit& visit) {
    const std::size_t count = corners.size();
    for (std::size_t a = 0; a < count; ++a) {
      if (count == 3) visit(Edge(std::minmax(corners[a], corners[(a + 1) % 3])));
      for (std::size_t b = a + 1; count != 3 && b < count; ++b)
        visit(Edge(std::minmax(corners[a], corners[b])));
    }
  }

  void read_header() {
    const std::string header = excerpt(cursor_.rest_of_line());
    cursor_.token("MFEM");
    const bool is_plain = cursor_.token("mesh") == "mesh";
    const std::string_view version = cursor_.peek();
    if (!is_plain || version.size() != 4 || version < "v1.0" || version > "v1.3") {
      cursor_.fail(header + " is not supported, only MFEM mesh v1.0 to v1.3");
    }
  }

  /// Takes the keyword, and moves to the token after it. It passes over the sets that name
  /// attributes, and the tables that say which vertices and elements came from refinement.
  void open_section(std::string_view keyword) {
    const std::string what = "the section '" + std::string(keyword) + "'";
    cursor_.require_line(what);
    while (cursor_.peek().ends_with("attribute_sets") || cursor_.peek() == "vertex_parents" ||
           cursor_.peek() == "coarse_elements") {
      do {
        cursor_.require_line(what);
      } while (!is_letter(cursor_.peek().front()));
    }
    if (const std::string_view found = cursor_.token(what); found != keyword) {
      cursor_.fail("expected " + what + ", not " + excerpt(found));
    }
    if (!cursor_.seek_token()) cursor_.fail("the file is truncated: " + what + " is empty");
  }

  /// The branches of MFEM for 4D differ in their codes, so there the row's length tells a box.
  std::size_t read_corner_count(std::size_t dimension) {
    constexpr std::array<std::size_t, 4> simplex_codes{0, 1, 2, 4};
    constexpr std::array names{"a cube", "a prism", "a pyramid"};
    const std::size_t code = cursor_.natural("a geometry code");
    if (dimension == 2 && code == square_code) return 4;
    if (dimension == 4 ? code >= 6 && code <= 8 : code == simplex_codes[dimension])
      return dimension + 1;
    if (dimension == 3 && code >= 5 && code <= 7) cursor_.fail(not_a_simplex(names[code - 5]));
    cursor_.fail("geometry code " + std::to_string(code) + " is not " +
                 (dimension == 4 ? "a pentatope's (6, 7 or 8)"
                                 : "that of a simplex of dimension " + std::to_string(dimension)));
  }

  /// Rows of an attribute, a geometry code and the corners. Those of the boundary are only checked.
  void read_elements(std::size_t dimension) {
    const bool is_inner = dimension == dimension_;
    const std::string_view things = is_inner ? "elements" : "boundary elements";
    const std::size_t count = take_count(cursor_, things, 3 + dimension);
    require_line_end(cursor_, "the count");
    for (std::size_t row = 0; row < count; ++row) {
      require_row(cursor_, row, count, things);
      cursor_.number("an attribute");
      const std::size_t corner_count = read_corner_count(dimension);
      for (std::size_t k = 0; k < corner_count; ++k) {
        const std::uint32_t corner = indices_.read(cursor_, cursor_.token("a vertex index"));
        if (is_inner) corners_.push_back(corner);
      }
      if (is_inner) rows_.push_back({corner_count, cursor_.line_number()});
      require_line_end(cursor_, dimension == 4 ? "five corners: only pentatopes can be read"
                                               : "the element's corners");
    }
  }

  void read_axes() {
    axes_ = cursor_.natural("the number of coordinates");
    if (axes_ < dimension_ || axes_ > 4) {
      cursor_.fail("vertices must have " +
                   (dimension_ == 4 ? "4" : std::to_string(dimension_) + " to 4") + " coordinates");
    }
    require_line_end(cursor_, "the number of coordinates");
  }

  void read_vertices(std::size_t count) {
    read_axes();
    for (std::size_t row = 0; row < count; ++row) {
      require_row(cursor_, row, count, "vertices");
      vertices_.push_back(cursor_.point(axes_));
      require_line_end(cursor_, "a vertex's coordinates");
    }
  }

  TextCursor& after(std::string_view keyword) {
    cursor_.seek_token();
    if (cursor_.peek() != keyword)
      cursor_.fail("curved MFEM meshes cannot be read, and these nodes lack " +
                   std::string(keyword));
    cursor_.token(keyword);
    return cursor_;
  }

  void number_edges(std::size_t vertex_count) {
    for_each_row([&](std::span<std::uint32_t> corners, std::size_t line) {
      if (corners.size() > dimension_ + 1 || dimension_ == 4) {
        elements_.fail(line,
                       "at second order, only segments, triangles and tetrahedra can be read");
      }
      for_each_edge(corners, [&](Edge edge) {
        edge_nodes_.emplace(edge, vertex_count + edge_nodes_.size());
      });
    });
  }

  void read_nodes(std::size_t vertex_count) {
    after("nodes");
    after("FiniteElementSpace");
    const std::string_view space = after("FiniteElementCollection:").token("a collection");
    const auto has_order = [&](std::string_view order) {
      return space.starts_with("H1") && !space.starts_with("H1_Trace") && space.ends_with(order);
    };
    if (space == "Quadratic" || has_order("_P2")) {
      number_edges(vertex_count);
    } else if (space != "Linear" && !has_order("_P1")) {
      cursor_.fail("nodes of the space " + excerpt(space) +
                   " cannot be read: only continuous ones of first or second order");
    }
    after("VDim:");
    read_axes();
    const bool is_by_axis = after("Ordering:").natural("0 or 1") == 0;
    const std::size_t count = vertex_count + edge_nodes_.size();
    std::vector<Rational> values;
    while (values.size() < count * axes_) {
      if (!cursor_.seek_token()) cursor_.fail("the file is truncated: it ends within the nodes");
      values.push_back(cursor_.number("a coordinate"));
    }
    for (std::size_t node = 0; node < count; ++node) {
      const auto on = [&](std::size_t axis) {
        return axis < axes_ ? values[is_by_axis ? axis * count + node : node * axes_ + axis]
                            : Rational();
      };
      vertices_.emplace_back(on(0), on(1), on(2), on(3));
    }
  }

  const SourceFile& source_;
  TextCursor& cursor_;
  Elements elements_;
  VertexIndices indices_{0};
  std::size_t dimension_ = 0;
  std::size_t axes_ = 0;
  std::vector<Row> rows_;
  std::vector<std::uint32_t> corners_;
  std::map<Edge, std::uint32_t> edge_nodes_;
  std::vector<Point> vertices_;
};

}  // namespace

MeshFile read_mfem(const SourceFile& source, const ReadOptions& options, TextCursor& cursor) {
  return MfemReader(source, options, cursor).read();
}

}  // namespace exact4::detail
