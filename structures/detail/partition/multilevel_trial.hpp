#pragma once

#include <exact4/structures/detail/partition/kd_builder.hpp>

namespace exact4::detail::partition {

inline constexpr std::size_t never_multilevel = ~std::size_t{0};

/// The size from which leaves are better off under `multilevel` than scanned. Both are tried on a
/// sample of the fullest leaf, with the typical queries, and their counted work is compared.
std::size_t choose_multilevel_size(const Shapes& objects, const PreparedObjects& prepared,
                                   const Domain& domain, const KdBuilder& builder,
                                   const IndexOptions& options, double query_cost);

}  // namespace exact4::detail::partition
