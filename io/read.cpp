#include <exact4/io/read.hpp>

#include <utility>
#include <variant>

#include <exact4/io/detail/any_file.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {

using detail::announced;
using detail::AnyFile;
using detail::TableFile;

Shapes read_simplices(const std::string& path, const ReadOptions& options) {
  return read_simplex_file(path, options).simplices;
}

SimplexFile read_simplex_file(const std::string& path, const ReadOptions& options) {
  AnyFile file = detail::read_any_simplices(path, options);
  if (auto* mesh = std::get_if<MeshFile>(&file)) {
    return announced<SimplexFile>({to_shapes(mesh->mesh), std::move(mesh->info)}, options);
  }
  auto& [table, info] = std::get<TableFile>(file);
  return announced<SimplexFile>({detail::to_simplices(std::move(table)), std::move(info)}, options);
}

MeshFile read_mesh_file(const std::string& path, const ReadOptions& options) {
  AnyFile file = detail::read_any_simplices(path, options);
  if (auto* mesh = std::get_if<MeshFile>(&file)) return announced(std::move(*mesh), options);
  auto& [table, info] = std::get<TableFile>(file);
  return announced<MeshFile>({to_mesh(detail::to_simplices(std::move(table))), std::move(info)},
                             options);
}

BodyFile read_body_file(const std::string& path, const ReadOptions& options) {
  const detail::RowLayout layout{.widths = {15},
                                 .point_width = 3,
                                 .description = "15 numbers (four vertices, then a velocity)",
                                 .content = detail::RowLayout::Content::body};
  AnyFile file = detail::read_any_file(path, layout, options);
  if (const auto* mesh = std::get_if<MeshFile>(&file)) {
    throw FileError(detail::input_name(path), 0,
                    "a mesh in the " + mesh->info.format +
                        " format has no velocity; give it one with --velocity X,Y,Z");
  }
  auto& [table, info] = std::get<TableFile>(file);
  info.space_dimension = 3;
  Bodies bodies;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    detail::poll_now_and_then(row);
    const auto point = [row, &numbers = table](std::size_t index) -> Point {
      return {numbers.at(row, 3 * index), numbers.at(row, 3 * index + 1),
              numbers.at(row, 3 * index + 2), 0};
    };
    bodies.add(Simplex{point(0), point(1), point(2), point(3)}, point(4));
  }
  return announced<BodyFile>({std::move(bodies), std::move(info)}, options);
}

}  // namespace exact4
