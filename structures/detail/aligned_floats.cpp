#include <exact4/structures/detail/aligned_floats.hpp>

#include <new>

#include <exact4/kernel/detail/pages.hpp>

namespace exact4::detail {
namespace {

constexpr std::align_val_t line_alignment{64};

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
