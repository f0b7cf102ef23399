// The image: an entry point for each kernel.
#include <cuda.h>

#include <type_traits>

#include <exact4/device/detail/driver_api.hpp>
#include <exact4/device/detail/kernels/all.hpp>

namespace exact4::detail::gpu {

#define EXACT4_CHECK(symbol, parameters) \
  static_assert(std::is_same_v<decltype(symbol), CUresult parameters>);
EXACT4_DRIVER_CALLS(EXACT4_CHECK)
static_assert(sizeof(CUresult) == sizeof(int));

#define EXACT4_ENTER(Kernel)                                                       \
  extern "C" __global__ void __launch_bounds__(block_size)                         \
      exact4_##Kernel(const __grid_constant__ Kernel kernel, std::size_t count) {  \
    const std::size_t thread = std::size_t{blockIdx.x} * block_size + threadIdx.x; \
    if (thread < count) kernel(thread);                                            \
  }
EXACT4_KERNELS(EXACT4_ENTER)

}  // namespace exact4::detail::gpu
