#pragma once

#include <cstddef>
#include <string>

#include <cli/session.hpp>
#include <exact4/solids/solid.hpp>

namespace exact4::cli {

/// --fill.
void declare_fill_flag(Flags& flags, Fill& fill);

/// --max-crossings.
void declare_crossings_flag(Flags& flags, std::size_t& max_crossings);

/// That of the solid which the file's simplices would bound or fill. Triangles are in R^3 even if
/// the file pads them.
int solid_dimension(const MeshFile& file);

/// So that a bad -o is found before the work, and not after.
void try_output(const std::string& path);

/// A file that holds no solid gets a FileError, and an unoriented one a notice.
Solid read_solid(Session& session, const std::string& path, Fill fill);
/// The same, for a file that has been read.
Solid to_solid(const Session& session, const std::string& path, MeshFile file, Fill fill);

}  // namespace exact4::cli
