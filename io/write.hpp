#pragma once

#include <functional>
#include <string>
#include <string_view>

#include <exact4/io/decimals.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/solids/rounding.hpp>

// The extension chooses the format: .off and .4off are 4OFF, .4do is 4DO; .txt, .tsv, .csv, .dat
// and no extension are tables. The path "-" is a table on standard output. A file is replaced only
// once the new one is complete. Failure, or any other extension, gets a FileError.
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

/// The format that this name gets: "table", "4OFF" or "4DO".
std::string_view output_format(const std::string& path);

/// The rounding that `round` asks for, without the writing: for a caller that needs the sources of
/// the simplices. `path` is only for messages.
RoundedMesh round_for_output(const std::string& path, const Mesh& mesh,
                             const WriteOptions& options = {});

}  // namespace exact4
