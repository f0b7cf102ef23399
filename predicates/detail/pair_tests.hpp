#pragma once

#include <cstdint>

#include <exact4/kernel/detail/view.hpp>

// Where every engine has a pair decided. Each call that needs integer arithmetic adds one to
// `exact_fallbacks`.
namespace exact4::detail {

/// Whether one of the points that define them, and lie in them, is the same in both.
bool share_a_point(const ShapeView& first, const ShapeView& second);

/// For shapes of any one dimension up to max_dimension.
bool meet(const ShapeView& first, const ShapeView& second, std::uint64_t& exact_fallbacks);

/// For simplices of R^4.
bool meet_improperly(const ShapeView& one, const ShapeView& other, std::uint64_t& exact_fallbacks);

}  // namespace exact4::detail
