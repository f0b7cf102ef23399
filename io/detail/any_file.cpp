#include <exact4/io/detail/any_file.hpp>

#include <optional>
#include <utility>

#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/detail/npy.hpp>
#include <exact4/io/detail/table.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

TableFile with_info(NumberTable table, const char* format) {
  FileInfo info;
  info.format = format;
  info.cell_count = table.rows();
  if (table.lacks_w) info.space_dimension = 3;
  info.warnings = std::move(table.warnings);
  if (table.rows() == 0) info.warnings.emplace_back("the table has no rows");
  return {std::move(table), std::move(info)};
}

TableFile as_table(MeshFile file, const std::string& name, const RowLayout& layout) {
  const bool takes_points = layout.widths.empty();
  if (!takes_points || file.mesh.corners_per_simplex != 1) {
    throw FileError(name, 0,
                    "this is a mesh in the " + file.info.format + " format, but a row needs " +
                        layout.description +
                        (takes_points ? "; convert --skeleton 0 lists its vertices" : ""));
  }
  NumberTable table;
  table.width = file.info.space_dimension;
  for (const std::uint32_t vertex : file.mesh.corners) {
    for (std::size_t axis = 0; axis < table.width; ++axis) {
      table.push_back(file.mesh.vertices[vertex][axis]);
    }
  }
  return {std::move(table), std::move(file.info)};
}

}  // namespace

AnyFile read_any_file(const std::string& path, const RowLayout& layout,
                      const ReadOptions& options) {
  SourceFile source = load_source(path, options.threads);
  const DefaultFloatMode float_mode;
  if (is_npy(source)) return with_info(read_npy(source, layout, options.threads), "npy");
  std::optional<MeshFile> file = read_binary_mesh_format(source, options);
  if (!file) {
    decode_text(source);
    file = read_mesh_format(source, options);
  }
  if (file) {
    if (file->info.cell_of_simplex.empty()) file->info.cell_count = file->mesh.size();
    return std::move(*file);
  }
  return with_info(read_text_table(source, layout, options), "table");
}

TableFile read_table(const std::string& path, const RowLayout& layout, const ReadOptions& options) {
  AnyFile file = read_any_file(path, layout, options);
  if (auto* mesh = std::get_if<MeshFile>(&file))
    return as_table(std::move(*mesh), input_name(path), layout);
  return std::get<TableFile>(std::move(file));
}

}  // namespace exact4::detail
