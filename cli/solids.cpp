#include <cli/solids.hpp>

#include <algorithm>
#include <filesystem>
#include <utility>

namespace exact4::cli {

void declare_fill_flag(Flags& flags, Fill& fill) {
  flags.choice("--fill", fill, {{"nonzero", Fill::nonzero}, {"even-odd", Fill::even_odd}},
               "Which winding numbers are inside (default: nonzero)");
}

void declare_crossings_flag(Flags& flags, std::size_t& max_crossings) {
  flags.natural(
      "--max-crossings", "N", std::uint64_t{1} << 62,
      [&max_crossings](std::uint64_t most) { max_crossings = most; },
      "Resolve up to N pairs of simplices that cross (default: " + std::to_string(max_crossings) +
          ")");
}

int solid_dimension(const MeshFile& file) {
  const std::size_t width = file.mesh.size() > 0 ? file.mesh.corners_per_simplex : 0;
  return static_cast<int>(width < 2 ? file.info.space_dimension
                                    : std::min(width, file.info.space_dimension));
}

void try_output(const std::string& path) {
  output_format(path);
  std::error_code ignored;
  if (path != "-" && !std::filesystem::is_other(path, ignored)) {
    const OutputFile discarded(path);
  }
}

Solid read_solid(Session& session, const std::string& path, Fill fill) {
  return to_solid(session, path, session.read_solid_mesh(path), fill);
}

Solid to_solid(const Session& session, const std::string& path, MeshFile file, Fill fill) {
  try {
    // Lower simplices that leave their own space get the message of the file's.
    const int dimension =
        file.mesh.corners_per_simplex < file.info.space_dimension && file.mesh.size() > 0
            ? 0
            : solid_dimension(file);
    const Solid solid(std::move(file.mesh), fill, dimension);
    if (solid.fill() != fill)
      session.warn(path, "closed but not oriented, so it is filled even-odd");
    return solid;
  } catch (const ArgumentError& error) {
    const char* const advice =
        file.info.is_dimension_assumed ? "; --dimension names another space" : "";
    throw FileError(input_name(path), 0, error.what() + std::string(advice));
  }
}

}  // namespace exact4::cli
