#pragma once

#include <cstdint>
#include <optional>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/structures/detail/axis_box.hpp>

// Two bodies, each given as one of BodiesAccess::prisms(). The caller holds a DefaultFloatMode.
namespace exact4::detail {

/// The position of a body's velocity, after its four vertices.
inline constexpr int velocity_point = 4;

/// Of a body at time 0.
inline NearestBox start_box(const ShapeView& body) {
  NearestBox box;
  for (int corner = 0; corner < velocity_point; ++corner) box.add(body[corner]);
  return box;
}

/// False only if the bodies are certainly apart throughout [start, end]; `end` may be infinite.
bool may_touch(const ShapeView& first, const ShapeView& second, double start, double end);

/// The least t >= 0 at which they share a point.
std::optional<Rational> first_touch(const ShapeView& first, const ShapeView& second,
                                    std::uint64_t& exact_fallbacks);

}  // namespace exact4::detail
