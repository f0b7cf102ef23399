#pragma once

#include <exact4/structures/detail/partition/kd_builder.hpp>

// Decides how large leaves are searched. The paper ends its recursion early with the multi-level
// structure; here a scan is usually faster.
namespace exact4::detail::partition {

inline constexpr std::size_t never_multilevel = ~std::size_t{0};

/// The number of narrow objects from which a leaf should go to `multilevel`, or never_multilevel.
/// Both ways are tried on a sample of the fullest leaf, and the work that they count is compared.
std::size_t choose_multilevel_size(const Shapes& objects, const PreparedObjects& prepared,
                                   const Domain& domain, const KdBuilder& builder,
                                   const IndexOptions& options, double query_cost);

}  // namespace exact4::detail::partition
