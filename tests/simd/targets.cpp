// simd_targets: lists the instruction sets that vector code can use on this machine.
// simd_targets --running: names the one that a dispatched call runs on.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/simd/targets.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <cstdint>
#include <cstdio>
#include <string_view>

#include <tests/support/forced_target.hpp>

namespace exact4::test::HWY_NAMESPACE {

std::int64_t own_target() { return HWY_TARGET; }

}  // namespace exact4::test::HWY_NAMESPACE

#if HWY_ONCE
namespace exact4::test {

HWY_EXPORT(own_target);

std::int64_t running_target() { return HWY_DYNAMIC_DISPATCH(own_target)(); }

}  // namespace exact4::test

int main(int argc, char** argv) {
  using namespace exact4::test;
  const bool only_running = argc > 1 && std::string_view(argv[1]) == "--running";
  // Each is forced in turn first, as some tests do, to show that this leaves no trace.
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    if (running_target() != target) {
      std::fprintf(stderr, "%s cannot be forced\n", hwy::TargetName(target));
      return 1;
    }
    if (!only_running) std::puts(hwy::TargetName(target));
  }
  if (only_running) std::puts(hwy::TargetName(running_target()));
}
#endif
