#include <exact4/algebra/detail/flint/memory.hpp>

#include <cstdlib>

#include <exact4/algebra/detail/flint/types.hpp>

namespace exact4::detail::flint {
namespace {

void (*end_process)() = nullptr;

void* granted(void* block, std::size_t bytes) {
  if (block == nullptr && bytes != 0) end_process();
  return block;
}

void* allocate(std::size_t bytes) { return granted(std::malloc(bytes), bytes); }

void* allocate_zeros(std::size_t count, std::size_t bytes) {
  return granted(std::calloc(count, bytes), count * bytes);
}

void* resize(void* block, std::size_t bytes) { return granted(std::realloc(block, bytes), bytes); }

void* resize_for_gmp(void* block, std::size_t /*old_bytes*/, std::size_t bytes) {
  return resize(block, bytes);
}

}  // namespace

void when_memory_runs_out(void (*end)()) {
  end_process = end;
  mp_set_memory_functions(allocate, resize_for_gmp, nullptr);
  __flint_set_memory_functions(allocate, allocate_zeros, resize, std::free);
}

}  // namespace exact4::detail::flint
