#pragma once

#include <new>

#include <exact4/kernel/numbers/detail/gmp_memory.hpp>

// FLINT keeps freed integers in a cache for each thread, which a failed allocation may break.
namespace exact4::detail::flint {

/// Call before FLINT is used on a thread. The cache is emptied if it is broken, and as the thread
/// ends.
void prepare_thread();

/// Empties the cache if an allocation has failed. No function of FLINT may be under way.
void mend_cache() noexcept;

/// For destructors. Clearing an object fills the cache, and so can itself run out of memory; the
/// rest of the object is then lost.
template <class Clear>
void clear_safely(const Clear& clear) noexcept {
  mend_cache();
  allocation_state().is_discarding = true;
  try {
    clear();
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch)
  }
  allocation_state().is_discarding = false;
  mend_cache();
}

}  // namespace exact4::detail::flint
