#pragma once

#include <span>
#include <string>
#include <vector>

#include <exact4/io/read.hpp>

namespace exact4 {

/// One mesh of R^3 at several times, for MovingMesh and sweep(). Files without vertex ids, such as
/// STL, go through unify_vertices(). A file that does not match the first gets a FileError.
/// `options.progress` starts again for each file.
std::vector<MeshFile> read_frame_files(std::span<const std::string> paths,
                                       const ReadOptions& options = {});

}  // namespace exact4
