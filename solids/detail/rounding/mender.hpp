#pragma once

#include <optional>

#include <exact4/solids/detail/rounding/inspector.hpp>

namespace exact4::detail::rounding {

/// A mesh in which the inspector finds no harm, or nothing if the search gives up. `harm` is that
/// of the nearest doubles.
std::optional<RoundedMesh> mend(const Original& original, const Inspector& inspector,
                                const Harm& harm);

}  // namespace exact4::detail::rounding
