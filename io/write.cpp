#include <exact4/io/write.hpp>

#include <algorithm>
#include <array>
#include <filesystem>
#include <numeric>

#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/number_table.hpp>
#include <exact4/io/detail/table_row.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/transform.hpp>

namespace exact4 {
namespace {

struct OutputFormat {
  std::string_view extension;
  /// Null for a table.
  void (*write_mesh)(const Mesh&, const WriteOptions&, OutputFile&);
  char separator = ' ';
};

constexpr std::array<OutputFormat, 8> formats{{
    {"", nullptr},
    {".txt", nullptr},
    {".dat", nullptr},
    {".tsv", nullptr, '\t'},
    {".csv", nullptr, ','},
    {".off", detail::write_4off},
    {".4off", detail::write_4off},
    {".4do", detail::write_4do},
}};

const OutputFormat& format_of(const std::string& path) {
  const std::string extension = std::filesystem::path(path).extension();
  for (const OutputFormat& format : formats) {
    if (detail::equal_ignoring_case(extension, format.extension)) return format;
  }
  throw FileError(path, 0,
                  "cannot write " + detail::excerpt(extension) +
                      " files; use .txt, .tsv or .csv for a table, .off for 4OFF, or .4do");
}

/// A first row of 0, 1, 2, ... would be refused as a possible header; one with 0.0 is not.
void avoid_header_look(std::string& first_line) {
  detail::TableRow row;
  row.split(first_line, detail::Comma::separates);
  if (row.counts_columns()) first_line.insert(1, ".0");
}

/// The least that is at least `dimension` and holds simplices of so many corners, on the points
/// point_at(0) up to point_at(count - 1).
template <class PointAt>
std::size_t dimension_to_write(std::size_t dimension, std::size_t corners, std::size_t count,
                               const PointAt& point_at) {
  if (dimension < 2 || dimension > 4) {
    throw ArgumentError("simplices are written in dimension 2, 3 or 4, not " +
                        std::to_string(dimension));
  }
  if (count > 0) dimension = std::max(dimension + 1, corners) - 1;
  for (std::size_t id = 0; id < count && dimension < 4; ++id) {
    const detail::PointView point = point_at(id);
    for (std::size_t axis = dimension; axis < 4; ++axis) {
      if (coordinate(point, static_cast<int>(axis)) != 0) dimension = axis + 1;
    }
  }
  return dimension;
}

std::size_t dimension_to_write(std::size_t dimension, const Mesh& mesh) {
  return dimension_to_write(dimension, mesh.corners_per_simplex, mesh.vertices.size(),
                            [&](std::size_t id) { return detail::view(mesh.vertices[id]); });
}

/// A comment that names the columns, if the length of a row would suggest another dimension.
std::string heading_for(std::size_t corners, std::size_t dimension, char separator) {
  if (detail::simplex_rows().dimension_for(corners * dimension) == dimension) return "";
  std::string heading = "# ";
  for (std::size_t k = 0; k < corners * dimension; ++k) {
    heading += {"xyz"[k % dimension], static_cast<char>('0' + k / dimension), separator};
  }
  heading.back() = '\n';
  return heading;
}

/// append_point(text, row, corner) gives the coordinates of one.
template <class AppendPoint>
void write_table(const std::string& path, std::size_t rows, std::size_t corners, char separator,
                 const WriteOptions& options, const AppendPoint& append_point) {
  const auto append_row = [&](std::size_t row, std::string& text) {
    for (std::size_t corner = 0; corner < corners; ++corner) {
      if (corner > 0) text += separator;
      append_point(text, row, corner);
    }
    if (row == 0) avoid_header_look(text);
    text += '\n';
  };
  OutputFile output(path);
  if (rows > 0) output.write(heading_for(corners, options.dimension, separator));
  output.write_each(rows, append_row, options.threads, options.progress);
  output.commit();
}

/// A vertex is in many rows, and spelling a long fraction is slow. So each is spelled once.
void write_mesh_table(const std::string& path, const Mesh& mesh, char separator,
                      const WriteOptions& options) {
  detail::require_valid(mesh);
  std::vector<std::string> spelled(mesh.vertices.size());
  detail::run_batch({spelled.size(), 128, options.threads}, {},
                    [&](std::size_t first, std::size_t last) {
                      for (std::size_t id = first; id < last; ++id) {
                        detail::append_point(spelled[id], detail::view(mesh.vertices[id]),
                                             separator, options, options.dimension);
                      }
                    });
  const std::size_t width = mesh.corners_per_simplex;
  write_table(path, mesh.size(), width, separator, options,
              [&](std::string& text, std::size_t row, std::size_t corner) {
                text += spelled[mesh.corners[width * row + corner]];
              });
}

void write_as_it_is(const std::string& path, const Mesh& mesh, const OutputFormat& format,
                    WriteOptions options) {
  options.dimension = dimension_to_write(options.dimension, mesh);
  if (format.write_mesh == nullptr) return write_mesh_table(path, mesh, format.separator, options);
  const detail::DefaultFloatMode float_mode;
  OutputFile output(path);
  format.write_mesh(mesh, options, output);
  output.commit();
}

}  // namespace

std::string_view output_format(const std::string& path) {
  const auto writer = format_of(path).write_mesh;
  return writer == nullptr ? "table" : writer == detail::write_4off ? "4OFF" : "4DO";
}

RoundedMesh round_for_output(const std::string& path, const Mesh& mesh,
                             const WriteOptions& options) {
  try {
    return round_and_mend(mesh, options.threads);
  } catch (const RoundingError& error) {
    if (!options.allow_crossings) {
      throw RoundingError((path == "-" ? "" : path + ": ") + error.what() +
                          "; write an exact table, or accept that with --allow-crossings");
    }
    if (options.on_warning) options.on_warning(error.what());
  }
  RoundedMesh nearest{round_to_doubles(mesh), std::vector<std::uint32_t>(mesh.size())};
  std::iota(nearest.sources.begin(), nearest.sources.end(), 0);
  return nearest;
}

void write_simplices(const std::string& path, const Shapes& simplices,
                     const WriteOptions& options) {
  if (simplices.kind() != ShapeKind::simplex) {
    throw ArgumentError("only simplices can be written, not rays, flats or swept shapes");
  }
  const OutputFormat& format = format_of(path);
  if (format.write_mesh != nullptr || (options.round && !simplices.is_double())) {
    return write_mesh(path, to_mesh(simplices), options);
  }
  const std::size_t corners = simplices.points_per_shape();
  WriteOptions settled = options;
  settled.dimension = dimension_to_write(
      options.dimension, corners, corners * simplices.size(),
      [&](std::size_t id) { return detail::view(simplices, id / corners)[id % corners]; });
  write_table(path, simplices.size(), corners, format.separator, settled,
              [&](std::string& text, std::size_t row, std::size_t corner) {
                detail::append_point(text, detail::view(simplices, row)[corner], format.separator,
                                     options, settled.dimension);
              });
}

void write_mesh(const std::string& path, const Mesh& mesh, const WriteOptions& options) {
  const OutputFormat& format = format_of(path);
  if (!options.round || std::ranges::all_of(mesh.vertices, &Point::is_double)) {
    return write_as_it_is(path, mesh, format, options);
  }
  write_as_it_is(path, round_for_output(path, mesh, options).mesh, format, options);
}

}  // namespace exact4
