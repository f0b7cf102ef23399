#include <cli/solids.hpp>

#include <utility>

namespace exact4::cli {

void declare_fill_flag(Flags& flags, Fill& fill) {
  flags.choice("--fill", fill, {{"nonzero", Fill::nonzero}, {"even-odd", Fill::even_odd}},
               "Which winding numbers are inside (default: nonzero)");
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
