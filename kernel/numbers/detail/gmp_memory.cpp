// The exception passes through GMP's C functions, which clean nothing up. They leave every number
// fit to be destroyed, except that mpz_mul frees its result's block, and notes the new size, before
// it asks for the new block. Such a number later hands back a block that it does not own: the one
// that was freed last before the failure, or the static limb of a number that never had any.
#include <exact4/kernel/numbers/detail/gmp_memory.hpp>

#include <gmp.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <new>

#include <exact4/kernel/detail/scratch.hpp>

namespace exact4::detail {
namespace {

struct StaleBlock {
  std::atomic<void*> block = nullptr;
  /// What its number believes that it has.
  std::atomic<std::size_t> bytes = 0;
};

// The number may be destroyed on any thread. A block that was noted in vain is at worst leaked.
std::array<StaleBlock, 256> stale_blocks;
std::atomic<std::size_t> failures = 0;
thread_local void* freed_last = nullptr;
std::array<const void*, 6> static_limbs;

bool is_stale(void* block, std::size_t bytes) {
  const std::size_t count = std::min(failures.load(std::memory_order_relaxed), stale_blocks.size());
  if (count == 0) [[likely]]
    return false;
  if (std::ranges::count(static_limbs, block) != 0) return true;
  return std::any_of(stale_blocks.begin(), stale_blocks.begin() + count, [&](StaleBlock& stale) {
    void* expected = block;
    return stale.block == block && stale.bytes == bytes &&
           stale.block.compare_exchange_strong(expected, nullptr);
  });
}

void* allocate(std::size_t bytes) {
  if (void* block = std::malloc(bytes)) return block;
  StaleBlock& stale = stale_blocks[failures++ % stale_blocks.size()];
  stale.bytes = bytes;
  stale.block = freed_last;
  fail_allocation();
}

void* resize(void* block, std::size_t old_bytes, std::size_t bytes) {
  // FLINT shrinks the numbers that it caches. Nothing else resizes a broken one.
  const bool is_lost =
      bytes < old_bytes && allocation_state().is_discarding && is_stale(block, old_bytes);
  void* resized = std::realloc(is_lost ? nullptr : block, bytes);
  if (resized == nullptr) fail_allocation();
  return resized;
}

void release(void* block, std::size_t bytes) {
  if (is_stale(block, bytes)) return;
  freed_last = block;
  std::free(block);
}

/// Each of these functions has a static limb of its own.
void find_static_limbs() {
  mpq_t fraction;
  mpq_init(fraction);
  static_limbs[0] = mpq_numref(fraction)->_mp_d;
  mpq_clear(fraction);
  std::array<__mpz_struct, 5> zeros;
  mpz_init(&zeros[0]);
  mpz_inits(&zeros[1], nullptr);
  mpz_init_set_d(&zeros[2], 0);
  mpz_init_set_si(&zeros[3], 0);
  mpz_init_set_ui(&zeros[4], 0);
  for (std::size_t i = 0; i < zeros.size(); ++i) {
    if (zeros[i]._mp_alloc == 0) static_limbs[i + 1] = zeros[i]._mp_d;
    mpz_clear(&zeros[i]);
  }
}

struct Allocator {
  static Allocator current() {
    Allocator found{};
    mp_get_memory_functions(&found.allocate, &found.resize, &found.release);
    return found;
  }
  void set() const { mp_set_memory_functions(allocate, resize, release); }
  friend bool operator==(const Allocator&, const Allocator&) = default;

  void* (*allocate)(std::size_t);
  void* (*resize)(void*, std::size_t, std::size_t);
  void (*release)(void*, std::size_t);
};

constexpr Allocator throwing{allocate, resize, release};
/// GMP takes null for its own functions, which use malloc as ours do.
constexpr Allocator standard{};

struct Installation {
  Installation() {
    find_static_limbs();
    const Allocator found = Allocator::current();
    standard.set();
    (found == Allocator::current() ? throwing : found).set();
  }
  ~Installation() {
    if (Allocator::current() == throwing) standard.set();
  }
};

}  // namespace

bool make_gmp_throw() {
  static const Installation installation;
  return true;
}

AllocationState& allocation_state() {
  thread_local AllocationState state;
  return state;
}

void fail_allocation() {
  allocation_state().has_failed = true;
  ScratchSlot::set_all_aside();
  throw std::bad_alloc();
}

}  // namespace exact4::detail
