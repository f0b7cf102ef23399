#include <exact4/io/read.hpp>

#include <utility>
#include <variant>

#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/detail/npy.hpp>
#include <exact4/io/detail/table.hpp>
#include <exact4/io/detail/warnings.hpp>
#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

struct TableFile {
  detail::NumberTable table;
  FileInfo info;
};

TableFile with_info(detail::NumberTable table, const char* format) {
  FileInfo info;
  info.format = format;
  info.cell_count = table.rows();
  info.warnings = std::move(table.warnings);
  if (table.rows() == 0) info.warnings.emplace_back("the table has no rows");
  return {std::move(table), std::move(info)};
}

/// A file in the form that its format has, so that no reader converts twice.
using AnyFile = std::variant<TableFile, MeshFile>;

AnyFile parse(detail::Source source, const detail::RowLayout& layout, const ReadOptions& options) {
  const detail::DefaultFloatMode float_mode;
  if (detail::is_npy(source)) return with_info(detail::read_npy(source, layout), "npy");
  std::optional<MeshFile> file = detail::read_binary_mesh_format(source, options);
  if (!file) {
    detail::decode_text(source);
    file = detail::read_mesh_format(source, options);
  }
  if (file) {
    if (file->info.cells.empty()) file->info.cell_count = file->mesh.size();
    return std::move(*file);
  }
  return with_info(detail::read_text_table(source, layout, options), "table");
}

TableFile as_table(MeshFile file, const std::string& name, const detail::RowLayout& layout) {
  const bool takes_points = layout.widths.empty();
  if (!takes_points || file.mesh.corners_per_simplex != 1) {
    throw FileError(name, 0,
                    "this is a mesh in the " + file.info.format + " format, but a row needs " +
                        layout.description +
                        (takes_points ? "; convert --skeleton 0 lists its vertices" : ""));
  }
  detail::NumberTable table;
  table.width = file.info.space_dimension;
  for (const std::uint32_t vertex : file.mesh.corners) {
    for (std::size_t axis = 0; axis < table.width; ++axis) {
      table.push_back(file.mesh.vertices[vertex][axis]);
    }
  }
  return {std::move(table), std::move(file.info)};
}

template <class File>
File announced(File file, const ReadOptions& options) {
  if (!options.on_warning) return file;
  for (const std::string& warning : file.info.warnings) options.on_warning(warning);
  if (file.info.star_cells > 0) options.on_warning(detail::star_cell_warning(file.info));
  return file;
}

}  // namespace

std::string detail::star_cell_warning(const FileInfo& info) {
  return std::to_string(info.star_cells) + " of " + std::to_string(info.cell_count) +
         " cells are star cells, whose simplices are only a signed sum: right for volume and "
         "winding number, but they cover points outside the cell";
}

detail::NumberTable detail::read_table(const std::string& path, const RowLayout& layout,
                                       const ReadOptions& options) {
  Source source = load_source(path);
  const std::string name = source.name;
  AnyFile file = parse(std::move(source), layout, options);
  if (auto* mesh = std::get_if<MeshFile>(&file)) file = as_table(std::move(*mesh), name, layout);
  auto& [table, info] = std::get<TableFile>(file);
  table.file = name;
  table.format = std::move(info.format);
  table.warnings = std::move(info.warnings);
  return std::move(table);
}

Shapes read_simplices(const std::string& path, const ReadOptions& options) {
  return read_simplex_file(path, options).simplices;
}

SimplexFile read_simplex_file(const std::string& path, const ReadOptions& options) {
  AnyFile file = parse(detail::load_source(path), detail::simplex_rows(), options);
  if (auto* mesh = std::get_if<MeshFile>(&file)) {
    return announced<SimplexFile>({to_shapes(mesh->mesh), std::move(mesh->info)}, options);
  }
  auto& [table, info] = std::get<TableFile>(file);
  return announced<SimplexFile>({detail::to_simplices(std::move(table)), std::move(info)}, options);
}

MeshFile read_mesh_file(const std::string& path, const ReadOptions& options) {
  AnyFile file = parse(detail::load_source(path), detail::simplex_rows(), options);
  if (auto* mesh = std::get_if<MeshFile>(&file)) return announced(std::move(*mesh), options);
  auto& [table, info] = std::get<TableFile>(file);
  return announced<MeshFile>({to_mesh(detail::to_simplices(std::move(table))), std::move(info)},
                             options);
}

BodyFile read_body_file(const std::string& path, const ReadOptions& options) {
  detail::Source source = detail::load_source(path);
  const std::string name = source.name;
  AnyFile file =
      parse(std::move(source), {{15}, 3, "15 numbers (four vertices, then a velocity)"}, options);
  if (const auto* mesh = std::get_if<MeshFile>(&file)) {
    throw FileError(name, 0,
                    "a mesh in the " + mesh->info.format +
                        " format has no velocity; give it one with --velocity X,Y,Z");
  }
  auto& [table, info] = std::get<TableFile>(file);
  Bodies bodies;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto point = [row, &numbers = table](std::size_t index) -> Point {
      return {numbers.at(row, 3 * index), numbers.at(row, 3 * index + 1),
              numbers.at(row, 3 * index + 2), 0};
    };
    bodies.add(Simplex{point(0), point(1), point(2), point(3)}, point(4));
  }
  return announced<BodyFile>({std::move(bodies), std::move(info)}, options);
}

}  // namespace exact4
