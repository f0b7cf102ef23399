#pragma once

#include <cstdint>

#include <exact4/solids/detail/rounding/original.hpp>
#include <exact4/solids/rounding.hpp>

namespace exact4::detail::rounding {

/// Where the original is an oriented boundary, reverses the thin parts of `rounded` that have
/// turned inside out or passed through another. `rounded` must not cross itself.
/// Returns how many such parts are left: an original whose own shells face different ways gives no
/// rule for them.
std::uint64_t turn_shells_right(const Original& original, RoundedMesh& rounded);

}  // namespace exact4::detail::rounding
