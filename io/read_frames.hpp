#pragma once

#include <span>
#include <string>
#include <vector>

#include <exact4/io/read.hpp>

namespace exact4 {

/// One mesh of R^3 at several times, for MovingMesh and sweep(). Every frame gets the first one's
/// cut of each polygon, whatever shape that has there. Files without vertex ids, such as STL, go
/// through unify_vertices(). A file that does not match the first gets a FileError.
/// `options.progress` starts again for each file.
std::vector<MeshFile> read_frame_files(std::span<const std::string> paths,
                                       const ReadOptions& options = {});

}  // namespace exact4
