#pragma once

#include <limits>

#include <exact4/kernel/progress.hpp>
#include <exact4/solids/solid.hpp>
#include <exact4/solids/volume.hpp>

namespace exact4::detail {

/// The solid's outward boundary as a Boolean gives it: with no crossings, inner walls or flat
/// simplices, on vertices that all differ and are in use. Throws as volume() does.
Mesh clean_boundary(const Solid& solid, const VolumeOptions& options, const Progress& progress);

/// No limit on crossings, as for a Boolean.
inline VolumeOptions as_for_boolean(const ArrangementOptions& options) {
  return {.max_crossings = std::numeric_limits<std::size_t>::max(),
          .threads = options.threads,
          .max_bytes = options.max_bytes};
}

}  // namespace exact4::detail
