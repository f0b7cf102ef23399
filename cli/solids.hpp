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

/// A file that holds no solid gets a FileError, and an unoriented one a notice.
Solid read_solid(Session& session, const std::string& path, Fill fill);

}  // namespace exact4::cli
