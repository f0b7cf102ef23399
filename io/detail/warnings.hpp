#pragma once

#include <string>

#include <exact4/io/read.hpp>

namespace exact4::detail {

/// For a file that has star cells.
std::string star_cell_warning(const FileInfo& info);

}  // namespace exact4::detail
