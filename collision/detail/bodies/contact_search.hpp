#pragma once

#include <cstdint>
#include <vector>

#include <exact4/collision/collide.hpp>

namespace exact4::detail {

enum class CollideMode { detect, count, report, first };

struct FoundContacts {
  /// For `detect` and `first`, it only tells whether there are any.
  std::uint64_t count = 0;
  /// All of them for a report, in no order; the least for `first`; otherwise none.
  std::vector<BodyContact> contacts;
};

/// Adds its work to `statistics`.
FoundContacts find_contacts(const Bodies& bodies, const CollideOptions& options, CollideMode mode,
                            const Progress& progress, Statistics& statistics);

}  // namespace exact4::detail
