#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include <exact4/io/decimals.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/meshes/polytope.hpp>
#include <exact4/solids/rounding.hpp>
#include <exact4/structures/point_set.hpp>

// The extension chooses the format, as docs/formats.md lists them; none, or the path "-" for
// standard output, gives a table. A file is replaced only once the new one is complete. A FileError
// tells of failure, of an unknown extension, and of simplices or numbers that the format cannot
// hold.
namespace exact4 {

struct WriteOptions {
  /// Write doubles, as round_and_mend gives them. If it throws RoundingError, nothing is written.
  bool round = false;
  /// How the file will be read. With `exact`, a double that differs from its shortest decimal is
  /// written as p/q, so that it comes back unchanged.
  Decimals decimals = Decimals::nearest;
  /// Counts simplices.
  Progress progress = {};
  /// Hears of what other programs will not be able to read, and of crossings that were allowed.
  std::function<void(const std::string&)> on_warning = {};
  /// Writes the nearest doubles where the harm that they do cannot be mended.
  bool allow_crossings = false;
  /// For checking a rounded mesh; 0 means all.
  unsigned threads = 0;
  /// The coordinates of a point: 2, 3 or 4. More are written if a point or a simplex needs them.
  std::size_t dimension = 4;
};

/// Throws ArgumentError unless the shapes are simplices.
void write_simplices(const std::string& path, const Shapes& simplices,
                     const WriteOptions& options = {});

/// Keeps the mesh's vertices, in the formats that have them, unless rounding must be mended.
void write_mesh(const std::string& path, const Mesh& mesh, const WriteOptions& options = {});

/// Its faces as polygons, and in 4OFF also its cells. The vertices are written as they are: with
/// `round`, they must be doubles already.
void write_polytope(const std::string& path, const Polytope& polytope,
                    const WriteOptions& options = {});

/// Whether write_polytope() takes this name for points with so many coordinates.
bool holds_polytopes(const std::string& path, std::size_t dimension);

/// A table or an array, in the points' own dimension. `round` gives the nearest doubles, unchecked.
void write_points(const std::string& path, const PointSet& points, std::size_t points_per_row = 1,
                  const WriteOptions& options = {});

/// The format that this name gets, as FileInfo::format calls it. The dimension matters for .off.
std::string_view output_format(const std::string& path, std::size_t dimension = 4);

/// The rounding that `round` asks for, without the writing: for a caller that needs the sources of
/// the simplices. `path` is only for messages.
RoundedMesh round_for_output(const std::string& path, const Mesh& mesh,
                             const WriteOptions& options = {});

}  // namespace exact4
