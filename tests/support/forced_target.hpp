#pragma once

#include <hwy/targets.h>

#include <cstdint>

namespace exact4::test {

/// While it lives, vector code uses this one of Highway's instruction sets.
class ForcedTarget {
 public:
  explicit ForcedTarget(std::int64_t target) { hwy::SetSupportedTargetsForTest(target); }
  ForcedTarget(const ForcedTarget&) = delete;
  ForcedTarget& operator=(const ForcedTarget&) = delete;
  ~ForcedTarget() { hwy::SetSupportedTargetsForTest(before_); }

 private:
  // A whole run may be on one target, which must then come back.
  std::int64_t before_ = hwy::SupportedTargets();
};

}  // namespace exact4::test
