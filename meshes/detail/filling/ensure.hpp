#pragma once

#include <string>

#include <exact4/kernel/error.hpp>

namespace exact4::detail::filling {

/// For what geometry guarantees: an error is better than a wrong mesh or an endless search.
inline void ensure(bool holds, const char* claim) {
  if (!holds) throw Error(std::string("internal error in meshing: it is false that ") + claim);
}

}  // namespace exact4::detail::filling
