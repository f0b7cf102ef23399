#pragma once

#include <cstddef>

#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4::detail {

/// For the step of this number in a loop whose steps are too short to poll in each.
inline void poll_now_and_then(std::size_t step) {
  if (step % 256 == 255) InterruptAccess::poll();
}

}  // namespace exact4::detail
