#include <exact4/structures/detail/aligned_floats.hpp>

#include <cstdint>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace exact4::detail {
namespace {

constexpr std::align_val_t line_alignment{64};

// Queries touch these arrays at random, so small pages would cost a TLB miss at nearly every node.
void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr) {
    madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace

AlignedFloats::AlignedFloats(std::size_t count)
    : floats_(static_cast<float*>(::operator new(count * sizeof(float), line_alignment))),
      count_(count) {
  prefer_huge_pages(data(), bytes());
}

void AlignedFloats::Release::operator()(float* floats) const {
  ::operator delete(floats, line_alignment);
}

}  // namespace exact4::detail
