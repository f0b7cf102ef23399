#pragma once

#include <span>
#include <string>
#include <string_view>

#include <exact4/io/read.hpp>
#include <exact4/solids/slice.hpp>

namespace exact4 {

/// Reads a linear equation such as "x + 2*y = 1/2". The axes are x, y, z and w, unless `variables`
/// names up to four. Numbers are as for parse_polynomial(). Throws ArgumentError.
Hyperplane parse_hyperplane(std::string_view equation, std::span<const std::string> variables = {},
                            const ReadOptions& options = {});

}  // namespace exact4
