#include <exact4/algebra/detail/flint/memory.hpp>

#include <exact4/algebra/detail/flint/types.hpp>
#include <exact4/kernel/numbers/detail/gmp_memory.hpp>

namespace exact4::detail::flint {
namespace {

struct Allocator {
  static Allocator current() {
    Allocator found{};
    __flint_get_memory_functions(&found.allocate, &found.allocate_zeros, &found.resize,
                                 &found.release);
    return found;
  }
  void set() const { __flint_set_memory_functions(allocate, allocate_zeros, resize, release); }

  void* (*allocate)(std::size_t);
  void* (*allocate_zeros)(std::size_t, std::size_t);
  void* (*resize)(void*, std::size_t);
  void (*release)(void*);
};

/// FLINT's own, or the program's. It returns null on failure, for FLINT to abort.
Allocator wrapped;

void* granted(void* block, std::size_t bytes) {
  if (block == nullptr && bytes != 0) fail_allocation();
  return block;
}

void* allocate(std::size_t bytes) { return granted(wrapped.allocate(bytes), bytes); }

void* allocate_zeros(std::size_t count, std::size_t bytes) {
  return granted(wrapped.allocate_zeros(count, bytes), count * bytes);
}

void* resize(void* block, std::size_t bytes) {
  return granted(wrapped.resize(block, bytes), bytes);
}

const struct Installation {
  Installation() {
    wrapped = Allocator::current();
    Allocator{allocate, allocate_zeros, resize, wrapped.release}.set();
  }
  ~Installation() {
    if (Allocator::current().allocate == allocate) wrapped.set();
  }
} installation;

}  // namespace

void mend_cache() noexcept {
  if (allocation_state().has_failed) flint_cleanup();
}

void prepare_thread() {
  struct Releaser {
    ~Releaser() { flint_cleanup(); }
  };
  thread_local const Releaser releaser;
  mend_cache();
  allocation_state().has_failed = false;
}

}  // namespace exact4::detail::flint
