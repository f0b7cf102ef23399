#include <exact4/io/read.hpp>

#include <utility>
#include <variant>

#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/detail/npy.hpp>
#include <exact4/io/detail/table.hpp>
#include <exact4/kernel/detail/float_mode.hpp>

namespace exact4 {
namespace {

SimplexFile from_table(detail::NumberTable table, const char* format) {
  FileInfo info;
  info.format = format;
  info.cell_count = table.rows();
  info.warnings = std::move(table.warnings);
  if (table.rows() == 0) info.warnings.emplace_back("the table has no rows");
  return {detail::to_simplices(std::move(table)), std::move(info)};
}

/// The file in the form that its format has, so that neither reader converts twice.
std::variant<SimplexFile, MeshFile> read_file(const std::string& path, const ReadOptions& options) {
  const detail::DefaultFloatMode float_mode;
  const detail::RowLayout layout = detail::simplex_rows();
  detail::Source source = detail::load_source(path);
  if (detail::is_npy(source)) return from_table(detail::read_npy(source, layout), "npy");
  std::optional<MeshFile> file = detail::read_binary_mesh_format(source, options);
  if (!file) {
    detail::decode_text(source);
    file = detail::read_mesh_format(source, options);
  }
  if (file) {
    if (file->info.cells.empty()) file->info.cell_count = file->mesh.size();
    return std::move(*file);
  }
  return from_table(detail::read_text_table(source, layout, options), "table");
}

}  // namespace

Shapes read_simplices(const std::string& path, const ReadOptions& options) {
  return read_simplex_file(path, options).simplices;
}

SimplexFile read_simplex_file(const std::string& path, const ReadOptions& options) {
  auto file = read_file(path, options);
  if (auto* mesh = std::get_if<MeshFile>(&file))
    return {to_shapes(mesh->mesh), std::move(mesh->info)};
  return std::get<SimplexFile>(std::move(file));
}

MeshFile read_mesh_file(const std::string& path, const ReadOptions& options) {
  auto file = read_file(path, options);
  if (auto* table = std::get_if<SimplexFile>(&file)) {
    return {to_mesh(table->simplices), std::move(table->info)};
  }
  return std::get<MeshFile>(std::move(file));
}

}  // namespace exact4
