#include <cli/solids.hpp>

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

Solid read_solid(Session& session, const std::string& path, Fill fill) {
  MeshFile file = session.read_solid_mesh(path);
  try {
    const Solid solid(std::move(file.mesh), fill);
    if (solid.fill() != fill)
      session.warn(path, "closed but not oriented, so it is filled even-odd");
    return solid;
  } catch (const ArgumentError& error) {
    throw FileError(input_name(path), 0, error.what());
  }
}

}  // namespace exact4::cli
