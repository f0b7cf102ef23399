#pragma once

#include <exact4/structures/detail/partition/kd_builder.hpp>

namespace exact4::detail::partition {

inline constexpr std::size_t never_delegated = ~std::size_t{0};

/// The size from which leaves are better off under `multilevel` than scanned. Both are tried on a
/// sample of the fullest leaf, with the typical queries, and their counted work is compared.
std::size_t choose_delegated_size(const Shapes& objects, const Profiles& profiles,
                                  const Focus& focus, const Layout& layout,
                                  const IndexOptions& options, double query_cost);

}  // namespace exact4::detail::partition
