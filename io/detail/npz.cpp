#include <exact4/io/detail/npz.hpp>

#include <cmath>
#include <utility>

#include <exact4/io/detail/columns/spelling.hpp>
#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/npy.hpp>
#include <exact4/io/detail/packing.hpp>
#include <exact4/kernel/error.hpp>

// The arrays of a mesh are known by their names, and the others are passed over.
namespace exact4::detail {
namespace {

enum class ArrayRole { other, vertices, simplices, polygons, simplices_or_polygons };

ArrayRole array_role(const SourceFile& array) {
  using columns::is_among;
  const std::string name = in_lower_case(array.name);
  if (is_among(name, {"vertices", "verts", "v", "points", "nodes"})) return ArrayRole::vertices;
  if (is_among(name, {"simplices", "edges", "lines", "triangles", "tris", "tetrahedra", "tetra",
                      "tets", "pentatopes"}))
    return ArrayRole::simplices;
  if (is_among(name, {"faces", "f", "quads"})) return ArrayRole::polygons;
  return is_among(name, {"cells", "elements"}) ? ArrayRole::simplices_or_polygons
                                               : ArrayRole::other;
}

class NpzReader {
 public:
  NpzReader(const SourceFile& source, const ReadOptions& options)
      : source_(source), options_(options), elements_(source, options) {}

  NumberTable read_array(const SourceFile& array, const RowLayout& layout) const {
    try {
      if (!is_npy(array)) throw FileError(array.name, 0, "this is no .npy file");
      return read_npy(array, layout, options_.threads);
    } catch (const FileError& error) {
      fail(array, error.cause());
    }
  }

  MeshFile read_mesh(const std::vector<SourceFile>& arrays) {
    const auto count = std::ranges::count(arrays, ArrayRole::vertices, array_role);
    if (count != 1 ||
        std::ranges::count(arrays, ArrayRole::other, array_role) + 1 == std::ssize(arrays)) {
      throw FileError(source_.name, 0,
                      "the archive has " + std::to_string(arrays.size()) + " arrays, such as " +
                          excerpt(arrays[0].name) + " and " + excerpt(arrays[1].name) +
                          "; save one alone, or a mesh as vertices and simplices");
    }
    const NumberTable table =
        read_array(*std::ranges::find(arrays, ArrayRole::vertices, array_role),
                   {{2, 3, 4}, 0, "2, 3 or 4 coordinates"});
    std::vector<Point> vertices;
    vertices.reserve(table.rows());
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const auto on = [&](std::size_t axis) {
        return axis < table.width ? table.at(row, axis) : Rational();
      };
      vertices.emplace_back(on(0), on(1), on(2), on(3));
    }
    for (const SourceFile& array : arrays) {
      if (array_role(array) > ArrayRole::vertices) read_elements(array, vertices.size());
    }
    return std::move(elements_).finish("npz", std::max<std::size_t>(table.width, 2),
                                       std::move(vertices));
  }

 private:
  [[noreturn]] void fail(const SourceFile& array, const std::string& cause) const {
    throw FileError(source_.name, 0, "in the array " + excerpt(array.name) + ": " + cause);
  }

  void read_elements(const SourceFile& array, std::size_t vertex_count) {
    const ArrayRole role = array_role(array);
    const NumberTable table = read_array(array, {{1, 2, 3, 4, 5}, 0, "1 to 5 vertex ids"});
    if (role == ArrayRole::simplices_or_polygons && table.width > 3) {
      fail(array, "its rows may be simplices or polygons; call it simplices or faces");
    }
    std::vector<std::uint32_t> corners;
    for (const double id : table.nearest) {
      if (id < 0 || id != std::floor(id) || id >= static_cast<double>(vertex_count)) {
        fail(array, "a vertex id must be a whole number from 0, and less than " +
                        std::to_string(vertex_count));
      }
      corners.push_back(static_cast<std::uint32_t>(id));
      if (corners.size() < table.width) continue;
      role == ArrayRole::polygons ? elements_.add_polygon(corners, 0)
                                  : elements_.add_simplex(corners);
      corners.clear();
    }
  }

  const SourceFile& source_;
  const ReadOptions& options_;
  Elements elements_;
};

}  // namespace

std::optional<AnyFile> read_npz(const SourceFile& source, const RowLayout& layout,
                                const ReadOptions& options) {
  if (!source.bytes.starts_with("PK\3\4")) return std::nullopt;
  const std::vector<SourceFile> arrays = unzip(source, ".npy");
  if (arrays.empty()) return std::nullopt;
  NpzReader reader(source, options);
  if (arrays.size() > 1) return reader.read_mesh(arrays);
  return with_info(reader.read_array(arrays[0], layout), "npy");
}

}  // namespace exact4::detail
