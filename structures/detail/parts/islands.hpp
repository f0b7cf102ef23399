#pragma once

#include <exact4/structures/detail/parts/part.hpp>

namespace exact4::detail {

/// The engines' filters work in single precision, in one FilterFrame. A cluster that is tiny beside
/// its distance from the others is a mere point there, and all its pairs would need exact tests.
/// Such a cluster is an island: a part, whose engine fits a frame to it alone.
/// Islands are only about precision, so their boxes may overlap, and most objects may be in none.
Division find_islands(const Shapes& objects);

}  // namespace exact4::detail
