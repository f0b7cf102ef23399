#include <exact4/kernel/detail/pages.hpp>

#include <sys/mman.h>

#include <memory>
#include <span>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

std::span<char> whole_huge_pages(void* memory, std::size_t bytes) {
  if (std::align(huge_page, huge_page, memory, bytes) == nullptr) return {};
  return {static_cast<char*>(memory), bytes / huge_page * huge_page};
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const std::span pages = whole_huge_pages(memory, bytes);
  if (!pages.empty()) madvise(pages.data(), pages.size(), MADV_HUGEPAGE);
#endif
}

void map_pages(void* memory, std::size_t bytes) {
  prefer_huge_pages(memory, bytes);
  // MADV_POPULATE_WRITE would hold a lock that keeps new threads from getting their stacks.
  const std::span pages = whole_huge_pages(memory, bytes);
  parallel_for(pages.size(), huge_page, [&](std::size_t first, std::size_t last) {
    for (std::size_t at = first; at < last; at += 4096) static_cast<volatile char&>(pages[at]) = 0;
  });
}

}  // namespace exact4::detail
