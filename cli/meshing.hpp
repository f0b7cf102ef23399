#pragma once

#include <cstdint>
#include <span>
#include <string>

#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/session.hpp>
#include <exact4/meshes/meshing_options.hpp>

// What `hull` and `delaunay` share.
namespace exact4::cli {

/// Runs make(options) with a meter. What it refuses is blamed on the input.
template <class Make>
auto meshed(Session& session, const std::string& path, std::size_t max_bytes, const Make& make) {
  Meter meter("inserting points");
  const Stopwatch stopwatch(session.work_seconds());
  try {
    return make(MeshingOptions{session.settings().threads, max_bytes, meter.progress()});
  } catch (const MemoryLimitError& error) {
    fail_naming_memory_flag(error);
  } catch (const ArgumentError& error) {
    throw FileError(input_name(path), 0, error.what());
  }
}

inline void append_id_row(std::span<const std::uint32_t> ids, std::string& text) {
  for (std::size_t at = 0; at < ids.size(); ++at)
    (text += at == 0 ? "" : " ") += std::to_string(ids[at]);
  text += '\n';
}

inline void write_id_rows(Session& session, std::span<const std::uint32_t> ids, std::size_t width) {
  session.output().write_each(
      ids.empty() ? 0 : ids.size() / width,
      [&](std::size_t row, std::string& text) {
        append_id_row(ids.subspan(row * width, width), text);
      },
      session.settings().threads);
}

}  // namespace exact4::cli
