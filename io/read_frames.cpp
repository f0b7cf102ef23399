#include <exact4/io/read_frames.hpp>

#include <utility>

#include <exact4/applications/detail/frame_check.hpp>
#include <exact4/applications/frames.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {

std::vector<MeshFile> read_frame_files(std::span<const std::string> paths,
                                       const ReadOptions& options) {
  std::vector<MeshFile> files;
  std::vector<Mesh> frames;
  bool can_unify = true;
  for (const std::string& path : paths) {
    auto& [mesh, info] = files.emplace_back(read_mesh_file(path, options));
    frames.push_back(std::move(mesh));
    const bool lacks_ids = info.format == "STL" || info.format == "table" || info.format == "npy";
    can_unify = can_unify && lacks_ids && frames.back().corners_per_simplex == 3 &&
                frames.back().size() == frames[0].size();
  }
  if (can_unify) unify_vertices(frames);
  for (std::size_t k = 0; k < frames.size(); ++k) {
    if (const auto fault =
            detail::frame_fault(frames[k], frames[0], detail::input_name(paths[0]))) {
      throw FileError(detail::input_name(paths[k]), 0, *fault);
    }
  }
  for (std::size_t k = 0; k < frames.size(); ++k) files[k].mesh = std::move(frames[k]);
  return files;
}

}  // namespace exact4
