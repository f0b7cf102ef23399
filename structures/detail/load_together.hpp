#pragma once

#include <span>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// Brings a few dozen scattered shapes into the cache, so that their misses overlap. These are real
/// loads: a processor drops prefetches that come in such numbers.
inline void load_together(const Shapes& shapes, std::span<const Id> ids) {
  constexpr int doubles_per_line = 8;
  for (const Id id : ids) {
    const ShapeView shape = view(shapes, id);
    const volatile double* numbers = shape.nearest;
    for (int i = 0; i < 4 * shape.size; i += doubles_per_line) static_cast<void>(numbers[i]);
    static_cast<void>(numbers[4 * shape.size - 1]);
  }
}

}  // namespace exact4::detail
