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

inline void declare_variables_flag(Flags& flags, std::vector<std::string>& variables) {
  flags.list("--variables", "A,B,...", variables,
             "The names of the columns that are the coordinates");
}

/// So that a bad -o is found before the work.
inline void try_id_output(Session& session) {
  const std::string& path = session.settings().output;
  if (output_format(path) != "table")
    throw FileError(path, 0, "ids can be written only as a table: .txt, .csv or .tsv");
  session.output();
}

/// row_at(i) gives a list of ids.
template <class RowAt>
void write_id_rows(Session& session, std::size_t count, const RowAt& row_at) {
  const std::string path = in_lower_case(session.settings().output);
  const char separator = path.ends_with(".csv") ? ',' : path.ends_with(".tsv") ? '\t' : ' ';
  const auto append_row = [&](std::size_t row, std::string& text) {
    for (const std::uint32_t id : row_at(row)) (text += std::to_string(id)) += separator;
    text.back() = '\n';
  };
  session.output().write_each(count, append_row, session.settings().threads);
}

inline void write_id_rows(Session& session, std::span<const std::uint32_t> ids, std::size_t width) {
  write_id_rows(session, ids.empty() ? 0 : ids.size() / width,
                [&](std::size_t row) { return ids.subspan(row * width, width); });
}

}  // namespace exact4::cli
