#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include <exact4/io/write.hpp>
#include <exact4/solids/slice.hpp>

namespace exact4 {

/// A ball in the coordinates of to_3d().
struct Framing {
  std::array<double, 3> centre{};
  double radius = 1;
};

/// A ball round every slice of the mesh that is parallel to the hyperplane.
/// Throws ArgumentError if a coordinate lies beyond the range of doubles.
Framing framing_of(const Mesh& mesh, const Hyperplane& hyperplane);

struct PictureOptions {
  static constexpr std::size_t max_size = 4096;

  /// The width and the height in pixels.
  std::size_t size = 640;
  /// Where the camera stands, in degrees: round the z axis from x, and above the xy plane.
  double azimuth = 32;
  double elevation = 24;
  /// What the picture shows; the slice itself if absent. The frames of a film share one.
  std::optional<Framing> framing = {};
  /// 0 means all. The picture does not depend on it.
  unsigned threads = 0;
  Progress progress = {};
  /// Draws only the sharp edges, as suits a mesh that stands for a curved surface.
  bool smooth = false;
};

/// The bytes of a PNG file that shows the slice.
std::string to_png(const Slice& slice, const PictureOptions& picture = {});

/// An SVG file of the segments that a mesh of R^3 leaves, after to_3d() and in their true units.
/// They are rounded as `options` say. Throws ArgumentError for any other slice.
std::string to_svg(const Slice& slice, const WriteOptions& options = {},
                   const PictureOptions& picture = {});

/// The extension chooses the format:
/// - .obj, .off, .ply, .stl, and "-" for OBJ on standard output: the surface after to_3d(), in
/// doubles
///   as round_and_mend gives them.
/// - .vtk, .vtu, .msh, .mesh, .mfem: the same, but the interior if there is one. .vtk adds the
/// sources.
/// - .png: a shaded picture. .svg: the loops of a slice of R^3.
/// - .txt, .tsv, .csv, .dat, .npy: an exact table, in place, of what .vtk holds. Only these heed
/// `options.round`.
///
/// Throws FileError and RoundingError as write_mesh does, and ArgumentError for picture options out
/// of range, sources that do not match their simplices in number, or coordinates beyond the range
/// of doubles.
void write_slice(const std::string& path, const Slice& slice, const WriteOptions& options = {},
                 const PictureOptions& picture = {});

}  // namespace exact4
