#pragma once

#include <cstddef>

// The part of CUDA's driver API that is used, declared here so that building needs no CUDA.
// kernels.cu checks it against cuda.h.
struct CUctx_st;  // NOLINT(readability-identifier-naming)
struct CUfunc_st;
struct CUmod_st;
struct CUstream_st;

namespace exact4::detail::gpu {

using Address = unsigned long long;

/// Calls X(symbol, parameters). Each returns a status, which is 0 for success.
#define EXACT4_DRIVER_CALLS(X)                                                               \
  X(cuInit, (unsigned))                                                                      \
  X(cuDeviceGet, (int*, int))                                                                \
  X(cuDevicePrimaryCtxRetain, (CUctx_st**, int))                                             \
  X(cuCtxPushCurrent_v2, (CUctx_st*))                                                        \
  X(cuCtxPopCurrent_v2, (CUctx_st**))                                                        \
  X(cuCtxSynchronize, ())                                                                    \
  X(cuStreamSynchronize, (CUstream_st*))                                                     \
  X(cuModuleLoadData, (CUmod_st**, const void*))                                             \
  X(cuModuleGetFunction, (CUfunc_st**, CUmod_st*, const char*))                              \
  X(cuMemGetInfo_v2, (std::size_t*, std::size_t*))                                           \
  X(cuMemAlloc_v2, (Address*, std::size_t))                                                  \
  X(cuMemFree_v2, (Address))                                                                 \
  X(cuMemcpyHtoD_v2, (Address, const void*, std::size_t))                                    \
  X(cuMemAllocHost_v2, (void**, std::size_t))                                                \
  X(cuMemcpyHtoDAsync_v2, (Address, const void*, std::size_t, CUstream_st*))                 \
  X(cuMemcpyDtoH_v2, (void*, Address, std::size_t))                                          \
  X(cuMemsetD8_v2, (Address, unsigned char, std::size_t))                                    \
  X(cuLaunchKernel, (CUfunc_st*, unsigned, unsigned, unsigned, unsigned, unsigned, unsigned, \
                     unsigned, CUstream_st*, void**, void**))

/// Threads in a block.
inline constexpr unsigned block_size = 128;

}  // namespace exact4::detail::gpu
