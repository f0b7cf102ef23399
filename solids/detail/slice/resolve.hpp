#pragma once

#include <exact4/solids/detail/walls.hpp>
#include <exact4/solids/slice.hpp>

namespace exact4::detail {

/// As in a Slice, but at w = 0.
struct Resolved {
  Walls surface = to_walls({{}, 3, {}});
  Walls interior = to_walls({{}, 4, {}});
};

/// The solid that these sections() make, without crossings, overlaps or inner faces.
Resolved resolve(const Walls& sections, const SliceOptions& options, const Progress& progress);

}  // namespace exact4::detail
