#pragma once

#include <functional>

#include <bench/row.hpp>
#include <tests/support/forced_target.hpp>

namespace exact4::bench {

/// The same measurement with our vector code held to AVX2, which most processors have.
inline std::function<Figures()> on_avx2(std::function<Figures()> measure) {
  return [measure = std::move(measure)] {
    if ((hwy::SupportedTargets() & HWY_AVX2) == 0) throw Skipped("this processor has no AVX2");
    const test::ForcedTarget forced(HWY_AVX2);
    Figures figures = measure();
    for (Figure& figure : figures) figure.work += ", on AVX2";
    return figures;
  };
}

}  // namespace exact4::bench
