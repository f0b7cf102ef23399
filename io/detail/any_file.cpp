#include <exact4/io/detail/any_file.hpp>

#include <optional>
#include <utility>

#include <exact4/io/detail/cdd.hpp>
#include <exact4/io/detail/mesh/writers.hpp>
#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/detail/npy.hpp>
#include <exact4/io/detail/npz.hpp>
#include <exact4/io/detail/table.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

bool is_marked_as_plane(const SourceFile& source, const MeshFile& file) {
  const auto is_in_plane = [](const Point& point) { return point[2] == 0 && point[3] == 0; };
  return std::string_view(source.bytes).substr(0, 100).find(plane_comment) != npos &&
         std::ranges::all_of(file.mesh.vertices, is_in_plane);
}

[[noreturn]] void refuse_axis(const std::string& name, const std::string& culprit, std::size_t axis,
                              std::size_t dimension) {
  throw FileError(name, 0,
                  culprit + " (from 0) is not in R^" + std::to_string(dimension) + ": its " +
                      "xyzw"[axis] + " is not 0");
}

void settle_dimension(MeshFile& file, const std::string& name, std::size_t dimension) {
  if (dimension == 0) return;
  for (std::size_t axis = dimension; axis < file.info.space_dimension; ++axis) {
    for (std::size_t id = 0; id < file.mesh.vertices.size(); ++id) {
      if (file.mesh.vertices[id][axis] == 0) continue;
      refuse_axis(name, "vertex " + std::to_string(id), axis, dimension);
    }
  }
  file.info.space_dimension = std::min<std::size_t>(dimension, 4);
}

/// Rows of 12 numbers are tetrahedra of R^3, or triangles of R^3 that are padded to R^4; and
/// likewise rows of 6 in R^2. A zero in each place of the padding is no chance.
void refuse_padded(const NumberTable& table, const std::string& name, std::size_t dimension) {
  const std::size_t padded = dimension + 1;
  if (table.width != dimension * padded || table.rows() < 4) return;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = dimension; column < table.width; column += padded) {
      if (table.at(row, column) != 0) return;
    }
  }
  throw FileError(name, 0,
                  "one column in " + std::to_string(padded) + " is all 0, so the rows may be " +
                      std::to_string(dimension) + " padded points or " + std::to_string(padded) +
                      " points; leave out --dimension, or name the columns in a header");
}

TableFile as_table(MeshFile file, const std::string& name, const RowLayout& layout,
                   std::size_t dimension) {
  if (!layout.widths.empty() || (layout.content != RowLayout::Content::points &&
                                 layout.content != RowLayout::Content::cloud)) {
    throw FileError(name, 0,
                    "this is a mesh in the " + file.info.format + " format, but a row needs " +
                        layout.description);
  }
  settle_dimension(file, name, dimension);
  const Mesh& mesh = file.mesh;
  const bool lists_points = mesh.corners_per_simplex == 1;
  NumberTable table;
  table.width = file.info.space_dimension;
  file.info.cell_count = lists_points ? mesh.size() : mesh.vertices.size();
  file.info.cell_of_simplex.clear();
  for (std::size_t row = 0; row < file.info.cell_count; ++row) {
    const Point& point = mesh.vertices[lists_points ? mesh.corners[row] : row];
    for (std::size_t axis = 0; axis < table.width; ++axis) table.push_back(point[axis]);
  }
  return {std::move(table), std::move(file.info)};
}

}  // namespace

TableFile with_info(NumberTable table, const char* format) {
  FileInfo info;
  info.format = format;
  info.cell_count = table.rows();
  info.warnings = std::move(table.warnings);
  if (table.rows() == 0) info.warnings.emplace_back("the table has no rows");
  return {std::move(table), std::move(info)};
}

AnyFile read_any_file(const std::string& path, const RowLayout& layout,
                      const ReadOptions& options) {
  SourceFile source = load_source(path, options.threads);
  const DefaultFloatMode float_mode;
  if (is_npy(source)) return with_info(read_npy(source, layout, options.threads), "npy");
  if (auto archive = read_npz(source, layout, options)) return std::move(*archive);
  std::optional<MeshFile> file = read_binary_mesh_format(source, options);
  if (!file) {
    decode_text(source);
    if (layout.content == RowLayout::Content::halfspace) {
      if (auto table = read_cdd(source, options)) return with_info(std::move(*table), "cdd");
    }
    file = read_mesh_format(source, options,
                            layout.widths.empty() ? MeshPart::vertices : MeshPart::simplices);
  }
  if (file) {
    if (is_marked_as_plane(source, *file)) file->info.space_dimension = 2;
    if (file->info.cell_of_simplex.empty()) file->info.cell_count = file->mesh.size();
    return std::move(*file);
  }
  return with_info(read_text_table(source, layout, options), "table");
}

AnyFile read_any_simplices(const std::string& path, const ReadOptions& options) {
  const RowLayout layout = simplex_rows(options.dimension);
  AnyFile file = read_any_file(path, layout, options);
  if (auto* mesh = std::get_if<MeshFile>(&file)) {
    settle_dimension(*mesh, input_name(path), options.dimension);
    return file;
  }
  auto& [table, info] = std::get<TableFile>(file);
  if (table.dimension == 0) {
    if (info.format == "table") refuse_padded(table, input_name(path), options.dimension);
    table.dimension = layout.dimension_for(table.width);
    info.is_dimension_assumed = layout.is_dimension_open;
  }
  info.space_dimension = options.dimension != 0 ? options.dimension : table.dimension;
  for (std::size_t row = 0; info.space_dimension < table.dimension && row < table.rows(); ++row) {
    for (std::size_t column = 0; column < table.width; ++column) {
      if (column % table.dimension < info.space_dimension || table.at(row, column) == 0) continue;
      refuse_axis(input_name(path), "row " + std::to_string(row), column % table.dimension,
                  info.space_dimension);
    }
  }
  return file;
}

TableFile read_table(const std::string& path, const RowLayout& layout, const ReadOptions& options) {
  // How a face crosses itself does not matter to its vertices.
  ReadOptions lenient = options;
  lenient.signed_cells = true;
  AnyFile file = read_any_file(path, layout, lenient);
  if (auto* mesh = std::get_if<MeshFile>(&file))
    return as_table(std::move(*mesh), input_name(path), layout, options.dimension);
  return std::get<TableFile>(std::move(file));
}

}  // namespace exact4::detail
