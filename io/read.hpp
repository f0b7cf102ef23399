#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <exact4/collision/bodies.hpp>
#include <exact4/io/decimals.hpp>
#include <exact4/io/input_coordinates.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shapes.hpp>

// Every reader takes a table, a NumPy array or a mesh file, as docs/formats.md lists them. All but
// TetGen's are told apart by content. Points of R^3 and R^2 get 0 for their other coordinates.
// The path "-" is standard input. Bad input gets a FileError, or a LimitError past `max_digits`.
namespace exact4 {

/// Whether a table's first row of numbers only names the columns. Names above the numbers, in a row
/// or in a comment, say which column is which coordinate; other rows of words are passed over.
enum class Header {
  automatic,  ///< It is data; but a row of exactly 0, 1, 2, ... is refused as ambiguous.
  present,    ///< The table has a header, even if that looks like data.
  absent,     ///< Every row is data.
};

struct ReadOptions {
  Decimals decimals = Decimals::nearest;
  Header header = Header::automatic;
  /// The most digits in one number, counting the zeros that an exact exponent stands for.
  std::size_t max_digits = 1'000'000;
  /// Counts bytes.
  Progress progress = {};
  /// Hears each of FileInfo::warnings once the file is read.
  std::function<void(const std::string&)> on_warning = {};
  /// Accepts a face or cell that crosses itself, as a signed sum of simplices. That is right for a
  /// Solid, which goes by winding numbers; a query would meet points outside the cell.
  bool signed_cells = false;
  /// Names for the axes, in order. They pick the columns of a table, and a formula may use them.
  std::vector<std::string> variables = {};
  /// For a formula: the input whose coordinates its decimals may spell.
  InputCoordinates input = {};
  /// The most threads that a large file is read with; 0 means all. Nothing else depends on it.
  unsigned threads = 0;
  /// For simplices: 2, 3 or 4 coordinates a point; 0 leaves it to the file. It says how bare rows
  /// are cut into points. A file that states a higher dimension must have 0 on the other axes.
  std::size_t dimension = 0;
};

/// What a file says beside its simplices.
struct FileInfo {
  /// "table", "npy", "npz" (of a mesh), "4OFF", "4DO", "MFEM", "Medit", "PLY", "OBJ", "OFF", "STL",
  /// "Gmsh", "VTK", "VTU", "VTP" or "TetGen"; "cdd" for half-spaces, and "formulas" for ranges.
  /// Later releases may add others.
  std::string format;
  /// How many coordinates the file gives for a point, or ReadOptions::dimension. The others are 0.
  std::size_t space_dimension = 4;
  /// For each simplex, the file's cell that holds it. Only those of 4DO can descend. Empty if each
  /// simplex is a cell of its own.
  std::vector<std::uint32_t> cell_of_simplex;
  /// How many cells the file has; or bodies, pairs, rows of points or formulas.
  std::size_t cell_count = 0;
  /// How many of them cross themselves, and were read only because of `signed_cells`.
  std::size_t star_cell_count = 0;
  /// Anything else that the user should hear of, a sentence each, without the file's name.
  std::vector<std::string> warnings;
  /// Whether only the length of its rows gave `space_dimension`.
  bool is_dimension_assumed = false;
};

struct SimplexFile {
  Shapes simplices;
  FileInfo info;
};

struct MeshFile {
  Mesh mesh;
  FileInfo info;
};

struct BodyFile {
  Bodies bodies;
  FileInfo info;
};

/// The file's simplices, in order. Its warnings go only to `on_warning`.
Shapes read_simplices(const std::string& path, const ReadOptions& options = {});

/// The same, with the file's format, cells and warnings.
SimplexFile read_simplex_file(const std::string& path, const ReadOptions& options = {});

/// The same simplices on the file's own vertices. Equal points of a table or STL file are joined.
MeshFile read_mesh_file(const std::string& path, const ReadOptions& options = {});

/// Only a table or .npy file, of 15 numbers a row: four vertices in R^3, then the velocity, unless
/// the columns' names give another order.
BodyFile read_body_file(const std::string& path, const ReadOptions& options = {});

}  // namespace exact4
