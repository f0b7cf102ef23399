#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/predicates/detail/cone.hpp>
#include <exact4/structures/point_set.hpp>

// A row is a point x as (t, t x) with t > 0, or a half-space as what those are multiplied with.
namespace exact4::detail::convex {

/// In bits.
long longest_entry(const IntegerList& row);

/// The least positive multiple that is whole.
IntegerList cleared(std::span<const mpq_class> numbers);
IntegerList cleared(std::span<const Rational> numbers);

std::vector<IntegerList> homogeneous_rows(const PointSet& points);

/// A basis of the vectors of this length whose product with each of `rows` is 0, and with the
/// chosen ones of `more`. Each has coprime entries.
std::vector<IntegerList> null_space(std::size_t length, std::vector<IntegerList> rows,
                                    const std::vector<IntegerList>& more = {},
                                    std::span<const std::uint32_t> chosen = {});

}  // namespace exact4::detail::convex
