#include <exact4/io/column_names.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/read_halfspaces.hpp>
#include <exact4/io/write.hpp>
#include <exact4/meshes/generate.hpp>

#include "module.hpp"

namespace exact4::python {
namespace {

using Notices = std::vector<std::string>;

using Labels = std::vector<std::tuple<std::string, bool>>;

std::vector<TableColumn> to_columns(const Labels& names) {
  std::vector<TableColumn> columns;
  columns.reserve(names.size());
  for (const auto& [name, has_text] : names) columns.push_back({name, has_text});
  return columns;
}

std::vector<std::optional<std::size_t>> column_order(const Labels& names, std::size_t dimension,
                                                     std::size_t points, bool is_velocity) {
  return coordinate_columns(to_columns(names), {points, dimension, is_velocity});
}

template <class Reader>
auto read_with(const Reader& reader, const nb::bytes& path, bool has_exact_decimals,
               bool signed_cells, std::size_t dimension, int header) {
  const std::string name = to_path(path);
  return released([&](const Progress& progress) {
    return reader(name, {.decimals = has_exact_decimals ? Decimals::exact : Decimals::nearest,
                         .header = static_cast<Header>(header),
                         .progress = progress,
                         .signed_cells = signed_cells,
                         .dimension = dimension});
  });
}

nb::tuple read_shapes(const nb::bytes& path, bool exact, bool signed_cells, std::size_t dimension,
                      int header) {
  const auto [simplices, info] =
      read_with(read_simplex_file, path, exact, signed_cells, dimension, header);
  return nb::make_tuple(from_shapes(simplices), info.space_dimension, info.warnings);
}

nb::tuple read_with_ids(const nb::bytes& path, bool exact, bool signed_cells, std::size_t dimension,
                        int header) {
  const auto [mesh, info] = read_with(read_mesh_file, path, exact, signed_cells, dimension, header);
  Shapes vertices;
  for (const Point& vertex : mesh.vertices) vertices.push_back(Simplex{vertex});
  return nb::make_tuple(
      from_shapes(vertices),
      to_array(std::vector<std::int64_t>(mesh.corners.begin(), mesh.corners.end())),
      mesh.corners_per_simplex, info.space_dimension, info.warnings);
}

nb::tuple read_rows(const nb::bytes& path, bool exact, bool are_halfspaces, std::size_t dimension,
                    int header) {
  const PointFile file = read_with(are_halfspaces ? read_halfspace_file : read_cloud_file, path,
                                   exact, false, dimension, header);
  return nb::make_tuple(from_point_set(file.points), file.points.dimension(), file.info.warnings);
}

/// Without `corners`, each `width` points are a simplex.
Notices write_file(const nb::bytes& path, nb::handle coordinates,
                   const std::optional<InputArray<std::uint32_t>>& corners, std::size_t width,
                   std::size_t dimension, bool round, bool allow_crossings) {
  const std::string name = to_path(path);
  const Numbers numbers(coordinates);
  Notices notices;
  released([&](const Progress& progress) {
    WriteOptions options{.round = round,
                         .progress = progress,
                         .allow_crossings = allow_crossings,
                         .dimension = dimension};
    if (round) options.on_warning = [&](const std::string& text) { notices.push_back(text); };
    if (!corners) return write_simplices(name, numbers.shapes(width), options);
    write_mesh(name,
               {numbers.points(4), width, {corners->data(), corners->data() + corners->size()}},
               options);
  });
  return notices;
}

}  // namespace

void bind_files(nb::module_& module) {
  module.def("column_order", column_order);
  module.def("cloud_columns", [](const Labels& names, std::size_t dimension) {
    return cloud_columns(to_columns(names), dimension);
  });
  module.def("halfspace_columns",
             [](const Labels& names) { return halfspace_columns(to_columns(names)); });
  module.def("read_rows", read_rows);
  module.def("write_points",
             [](const nb::bytes& path, nb::handle coordinates, std::size_t dimension, bool round) {
               const Numbers numbers(coordinates);
               released([&, name = to_path(path)](const auto&) {
                 write_points(name, numbers.point_set(dimension), 1, {.round = round});
               });
             });
  module.def("read", read_shapes);
  module.def("read_mesh", read_with_ids);
  module.def("write", write_file, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg());
  module.def("generate", [](const std::string& name, std::optional<std::size_t> count,
                            std::uint64_t seed) {
    return from_shapes(released([&](const auto&) { return generate(name, count, seed); }));
  });
}

}  // namespace exact4::python
