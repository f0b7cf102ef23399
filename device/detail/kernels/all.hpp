#pragma once

#include <exact4/device/detail/kernels/motion.hpp>
#include <exact4/device/detail/kernels/orient.hpp>
#include <exact4/device/detail/kernels/scan.hpp>
#include <exact4/device/detail/kernels/walk.hpp>

// clang-format off
#define EXACT4_KERNELS(X) \
  X(GatherRows) \
  X(NumberLeaves) X(FitLeaves) X(FitNodes) X(TakeKeys) X(SortStep) X(MeasureNodes) \
  X(Orient) X(AmendSigns) \
  X(RoundBoxes) X(ListByFloats) X(ListByDoubles) X(SeekByFloats) X(SeekByDoubles) \
  X(ScanByBoxes) X(ScanSegments) X(ScanTriangles) X(ScanTetrahedra) \
  X(JudgeInDoubles) X(JudgeInIntegers) X(AmendCounts) X(MarkPositive) \
  X(DescendMotion) X(ClearMotion) X(TimeContacts) X(ClearPiercing) X(ClearPairs)
// clang-format on

namespace exact4::detail::gpu {

/// Its symbol in the image.
template <class Kernel>
inline constexpr const char* kernel_name = Kernel::is_missing_from_the_list;

#define EXACT4_NAME(Kernel) \
  template <>               \
  inline constexpr const char* kernel_name<Kernel> = "exact4_" #Kernel;
EXACT4_KERNELS(EXACT4_NAME)
#undef EXACT4_NAME

}  // namespace exact4::detail::gpu
