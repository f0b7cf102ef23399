// Preloaded into a program, this makes its vector code use the instruction set that
// EXACT4_SIMD_TARGET names. It acts on the shared Highway library, so exact4 needs no hook.
#include <hwy/targets.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

[[gnu::constructor]] void force_target() {
  const char* name = std::getenv("EXACT4_SIMD_TARGET");
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (name != nullptr && std::strcmp(name, hwy::TargetName(target)) == 0) {
      return hwy::SetSupportedTargetsForTest(target);
    }
  }
  std::fputs("EXACT4_SIMD_TARGET names no instruction set of this machine\n", stderr);
  std::_Exit(2);
}

}  // namespace
