#include <exact4/io/read_frames.hpp>

#include <algorithm>
#include <exception>
#include <filesystem>
#include <map>
#include <mutex>
#include <utility>

#include <exact4/collision/detail/frame_check.hpp>
#include <exact4/collision/frames.hpp>
#include <exact4/io/detail/any_file.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

using Indices = std::vector<std::uint32_t>;

/// What all cuts of a polygon share: its vertices, and the directed edges that do not cancel.
auto outline_of(std::span<const std::uint32_t> triangles) {
  Indices vertices(triangles.begin(), triangles.end());
  detail::sort_unique(vertices);
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> edges;
  for (std::size_t at = 0; at < triangles.size(); ++at) {
    const std::uint32_t from = triangles[at];
    const std::uint32_t to = triangles[at % 3 == 2 ? at - 2 : at + 1];
    if (from != to) edges[std::minmax(from, to)] += from < to ? 1 : -1;
  }
  std::erase_if(edges, [](const auto& edge) { return edge.second == 0; });
  return std::pair(std::move(vertices), std::move(edges));
}

/// Gives each polygon of `later` the cut that it has in `first`, if the two have the same outline.
void adopt_cuts(const Mesh& first, const FileInfo& info, MeshFile& later) {
  const Indices& cells = info.cell_of_simplex;
  if (first.corners_per_simplex != 3 || later.mesh.corners_per_simplex != 3 ||
      later.info.cell_of_simplex != cells) {
    return;
  }
  for (std::size_t start = 0, end = 0; start < cells.size(); start = end) {
    detail::poll_now_and_then(cells[start]);
    while (end < cells.size() && cells[end] == cells[start]) ++end;
    const auto wanted = std::span(first.corners).subspan(3 * start, 3 * (end - start));
    const auto own = std::span(later.mesh.corners).subspan(3 * start, wanted.size());
    if (end - start > 1 && !std::ranges::equal(own, wanted) &&
        outline_of(own) == outline_of(wanted)) {
      std::ranges::copy(wanted, own.begin());
    }
  }
  later.info.star_cell_count = info.star_cell_count;
}

/// At once, but with the warnings and the first fault of reading them in turn.
std::vector<MeshFile> read_each(std::span<const std::string> paths, const ReadOptions& options) {
  std::vector<MeshFile> files(paths.size());
  std::vector<std::exception_ptr> faults(paths.size());
  std::mutex mutex;
  const auto read_some = [&](std::size_t first, std::size_t last) {
    ReadOptions own = options;
    own.on_warning = {};
    if (options.progress) {
      own.progress = [&](std::size_t done, std::size_t total) {
        const std::lock_guard lock(mutex);
        options.progress(done, total);
      };
    }
    for (std::size_t k = first; k < last; ++k) {
      own.signed_cells = options.signed_cells || k > 0;
      try {
        files[k] = read_mesh_file(paths[k], own);
      } catch (const Error&) {
        faults[k] = std::current_exception();
        return;
      }
    }
  };
  // One writer may fill several pipes in turn, and a small file is not worth a thread.
  const bool are_large_files = std::ranges::all_of(paths, [](const std::string& path) {
    std::error_code error;
    return path != "-" && std::filesystem::file_size(path, error) > 1 << 16 && !error;
  });
  detail::run_batch({paths.size(), are_large_files ? 1 : paths.size() + 1, options.threads}, {},
                    read_some);
  for (std::size_t k = 0; k < paths.size(); ++k) {
    if (faults[k]) std::rethrow_exception(faults[k]);
    files[k] = detail::announced(std::move(files[k]), options);
  }
  return files;
}

}  // namespace

std::vector<MeshFile> read_frame_files(std::span<const std::string> paths,
                                       const ReadOptions& options) {
  std::vector<MeshFile> files = read_each(paths, options);
  std::vector<Mesh> frames;
  bool can_unify = true;
  for (MeshFile& file : files) {
    if (!frames.empty()) adopt_cuts(frames[0], files[0].info, file);
    auto& [mesh, info] = file;
    frames.push_back(std::move(mesh));
    const bool lacks_ids = info.format == "STL" || info.format == "table" || info.format == "npy";
    can_unify = can_unify && lacks_ids &&
                frames.back().corners.size() == frames[0].corners.size() &&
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
