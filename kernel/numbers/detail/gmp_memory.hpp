#pragma once

// GMP and FLINT abort when they get no memory. From the moment that the library is loaded, their
// allocators throw std::bad_alloc instead. The temporaries of the function that failed are lost.
namespace exact4::detail {

/// Replaces GMP's allocator until the library is unloaded, unless the program has set its own.
/// Calling it again does nothing.
bool make_gmp_throw();

/// For an allocator. It sets this thread's Scratch objects aside, whose numbers may be broken.
[[noreturn]] void fail_allocation();

struct AllocationState {
  /// Whoever mends FLINT's cache resets it.
  bool has_failed = false;
  /// Whether the numbers that are resized are being thrown away, so that their digits are not
  /// needed.
  bool is_discarding = false;
};

/// This thread's.
AllocationState& allocation_state();

}  // namespace exact4::detail
