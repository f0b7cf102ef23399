#include <exact4/io/write.hpp>

#include <algorithm>
#include <bit>
#include <numeric>

#include <exact4/io/detail/npy.hpp>
#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/output_formats.hpp>
#include <exact4/io/detail/scalar.hpp>
#include <exact4/io/detail/table_row.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/transform.hpp>

namespace exact4 {
namespace {

using detail::OutputFormat;

/// A first row of 0, 1, 2, ... would be refused as a possible header; one with 0.0 is not.
void avoid_header_look(std::string& first_line) {
  detail::TableRow row;
  row.split(first_line, detail::Comma::separates);
  if (row.counts_columns()) first_line.insert(1, ".0");
}

/// The least dimension, from this one up, that holds simplices of so many corners on the points
/// point_at(0) to point_at(count - 1).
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

/// Where a mesh goes, and how.
struct Destination {
  const OutputFormat& format;
  WriteOptions options;
};

/// `corners` is 0 if there are no simplices. Throws FileError unless the format holds them.
template <class PointAt>
Destination destination_for(const std::string& path, WriteOptions options, std::size_t corners,
                            std::size_t count, const PointAt& point_at) {
  const OutputFormat& format =
      detail::format_of(path, dimension_to_write(options.dimension, corners, count, point_at));
  // Input that was padded to four axes still fits a format of three.
  options.dimension =
      dimension_to_write(std::min(options.dimension, format.most_axes), corners, count, point_at);
  detail::require_room(format, path, corners, options.dimension);
  return {format, std::move(options)};
}

Destination destination_for(const std::string& path, const WriteOptions& options,
                            std::size_t corners, std::span<const Point> vertices) {
  return destination_for(path, options, corners, vertices.size(),
                         [&](std::size_t id) { return detail::view(vertices[id]); });
}

/// Throws FileError unless the numbers can be written. A format of doubles never gets p/q, whatever
/// the decimals.
void settle_numbers(Destination& to, const std::string& path, bool are_doubles) {
  if (!are_doubles && !to.options.round) detail::require_exactness(to.format, path);
  if (!to.format.is_exact) to.options.round = true;
}

/// A comment that names the columns, if the length of a row would suggest another dimension.
std::string heading_for(std::size_t corners, std::size_t dimension, char separator) {
  if (corners < 2 || dimension < 2 || dimension > 3 ||
      detail::simplex_rows().dimension_for(corners * dimension) == dimension)
    return "";
  std::string heading = "# ";
  for (std::size_t k = 0; k < corners * dimension; ++k) {
    heading += {"xyz"[k % dimension], static_cast<char>('0' + k / dimension), separator};
  }
  heading.back() = '\n';
  return heading;
}

void append_number_to_row(std::string& row, const Rational& number, std::size_t axis,
                          const Destination& to) {
  if (to.format.is_array()) {
    return detail::append_little_endian(row, std::bit_cast<std::uint64_t>(number.to_double()), 8);
  }
  if (axis > 0) row += to.format.separator;
  detail::append_coordinate(row, number, to.options);
}

void append_point_to_row(std::string& row, const detail::PointView& point, const Destination& to) {
  for (std::size_t axis = 0; axis < to.options.dimension; ++axis) {
    append_number_to_row(row, coordinate(point, static_cast<int>(axis)), axis, to);
  }
}

/// A table or an array. append_point(text, row, corner) gives the coordinates of one point.
template <class AppendPoint>
void write_rows(const std::string& path, const Destination& to,
                const std::vector<std::size_t>& shape, const AppendPoint& append_point) {
  const bool is_text = !to.format.is_array();
  const std::size_t corners = shape.size() == 3 ? shape[1] : 1;
  const auto append_row = [&](std::size_t row, std::string& text) {
    for (std::size_t corner = 0; corner < corners; ++corner) {
      if (is_text && corner > 0) text += to.format.separator;
      append_point(text, row, corner);
    }
    if (is_text && row == 0) avoid_header_look(text);
    if (is_text) text += '\n';
  };
  OutputFile output(path);
  if (!is_text) output.write(detail::npy_header(shape));
  if (is_text && shape[0] > 0)
    output.write(heading_for(corners, shape.back(), to.format.separator));
  output.write_each(shape[0], append_row, to.options.threads, to.options.progress);
  output.commit();
}

/// A vertex is in many rows, and spelling a long fraction is slow. So each is spelled once.
void write_mesh_rows(const std::string& path, const Mesh& mesh, const Destination& to) {
  std::vector<std::string> spelled(mesh.vertices.size());
  detail::run_batch({spelled.size(), 128, to.options.threads}, {},
                    [&](std::size_t first, std::size_t last) {
                      for (std::size_t id = first; id < last; ++id) {
                        append_point_to_row(spelled[id], detail::view(mesh.vertices[id]), to);
                      }
                    });
  const std::size_t width = std::max<std::size_t>(mesh.corners_per_simplex, 1);
  write_rows(path, to, {mesh.size(), width, to.options.dimension},
             [&](std::string& text, std::size_t row, std::size_t corner) {
               text += spelled[mesh.corners[width * row + corner]];
             });
}

void write_as_it_is(const std::string& path, const Mesh& mesh, const Destination& to) {
  if (to.format.write_mesh == nullptr) return write_mesh_rows(path, mesh, to);
  const detail::DefaultFloatMode float_mode;
  OutputFile output(path);
  to.format.write_mesh({mesh, to.options, output});
  output.commit();
}

void require_valid(const Polytope& polytope) {
  for (const auto& [lists, count] : {std::pair(&polytope.faces, polytope.vertices.size()),
                                     std::pair(&polytope.cells, polytope.faces.size())}) {
    for (const std::vector<std::uint32_t>& list : *lists) {
      if (list.empty() || std::ranges::max(list) >= count) {
        throw ArgumentError("a face or cell is empty, or has a position out of range");
      }
    }
  }
}

}  // namespace

std::string_view output_format(const std::string& path, std::size_t dimension) {
  return detail::format_of(path, dimension).name;
}

bool holds_polytopes(const std::string& path, std::size_t dimension) {
  const OutputFormat& format = detail::format_of(path, dimension);
  return format.has_polygons && dimension <= format.most_axes;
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
  const std::size_t corners = simplices.empty() ? 0 : simplices.points_per_shape();
  Destination to = destination_for(
      path, options, corners, corners * simplices.size(),
      [&](std::size_t id) { return detail::view(simplices, id / corners)[id % corners]; });
  if (to.format.write_mesh != nullptr || (options.round && !simplices.is_double())) {
    return write_mesh(path, to_mesh(simplices), options);
  }
  settle_numbers(to, path, simplices.is_double());
  write_rows(path, to,
             {simplices.size(), std::max<std::size_t>(simplices.points_per_shape(), 1),
              to.options.dimension},
             [&](std::string& text, std::size_t row, std::size_t corner) {
               append_point_to_row(text, detail::view(simplices, row)[corner], to);
             });
}

void write_mesh(const std::string& path, const Mesh& mesh, const WriteOptions& options) {
  detail::require_valid(mesh);
  Destination to =
      destination_for(path, options, mesh.size() > 0 ? mesh.corners_per_simplex : 0, mesh.vertices);
  const bool are_doubles = std::ranges::all_of(mesh.vertices, &Point::is_double);
  settle_numbers(to, path, are_doubles);
  if (are_doubles || !options.round) return write_as_it_is(path, mesh, to);
  write_as_it_is(path, round_for_output(path, mesh, options).mesh, to);
}

void write_polytope(const std::string& path, const Polytope& polytope,
                    const WriteOptions& options) {
  require_valid(polytope);
  if (!detail::format_of(path, 3).has_polygons) {
    throw FileError(path, 0, "polygons and cells can be written only as .off, .4off, .obj or .ply");
  }
  Destination to = destination_for(path, options, 0, polytope.vertices);
  if (!std::ranges::all_of(polytope.vertices, &Point::is_double)) {
    if (options.round)
      throw ArgumentError(
          "only simplices can be rounded with a check; triangulate the polytope first");
    detail::require_exactness(to.format, path);
  }
  settle_numbers(to, path, true);
  const detail::DefaultFloatMode float_mode;
  OutputFile output(path);
  if (to.format.most_axes == 4) {
    detail::write_4off(polytope, to.options, output);
  } else {
    to.format.write_mesh({polytope, to.options, output});
  }
  output.commit();
}

void write_points(const std::string& path, const PointSet& points, std::size_t points_per_row,
                  const WriteOptions& options) {
  if (points_per_row == 0 || points.size() % points_per_row != 0) {
    throw ArgumentError("the points do not make whole rows");
  }
  Destination to{detail::format_of(path, points.dimension()), options};
  if (to.format.write_mesh != nullptr) {
    throw FileError(path, 0, "these rows can be written only as a table or as .npy");
  }
  const bool needs_doubles = options.round || !to.format.is_exact;
  std::vector<std::size_t> shape{points.size() / points_per_row, points_per_row,
                                 points.dimension()};
  if (points_per_row == 1) shape.erase(shape.begin() + 1);
  write_rows(path, to, shape, [&](std::string& text, std::size_t row, std::size_t corner) {
    const std::vector<Rational> point = points[row * points_per_row + corner];
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      if (needs_doubles && !point[axis].is_double()) {
        if (!options.round) detail::require_exactness(to.format, path);
        if (!detail::is_in_double_range(point[axis])) {
          throw ArgumentError("cannot round a number beyond the range of doubles");
        }
      }
      append_number_to_row(text, point[axis], axis, to);
    }
  });
}

}  // namespace exact4
