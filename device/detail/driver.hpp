#pragma once

#include <cstddef>
#include <mutex>

#include <exact4/device/detail/driver_api.hpp>

// The GPU runs filters, and the processor decides exactly what they leave. So both give one answer.
//
// A *kernel* (kernels/) is a plain struct of numbers and GPU addresses, whose call operator is one
// thread's work. Threads share nothing but atomic sums and maxima, so any order of them is a valid
// run. nvcc makes an *image* of all kernels, which is built into the library. The tests compile the
// same structs for the processor, and run them behind a stand-in for the driver.
//
//   driver, driver_api   CUDA's driver, which is loaded when it is first needed
//   buffer               typed memory, and launches
//   stream               runs kernels on a batch in parts, so that its findings always fit
//   rows                 a batch of shapes, in either memory
//   gpu_tree             a tree of boxes, which is ordered and fitted on the GPU
//
// Its users are structures/detail/gpu_index, collision/detail/meshes/gpu_forest and
// predicates/gpu_orientation.
namespace exact4::detail::gpu {

/// Everything goes in order through CUDA's default stream, and throws DeviceError. A kernel's
/// failure shows in a later call. Thread-safe.
class Driver {
 public:
  /// Starts it on the first call that succeeds.
  static const Driver& get();
  /// False if the library was built without nvcc.
  static bool has_kernels();

  std::size_t free_bytes() const;
  void* allocate(std::size_t bytes) const;
  void release(void* address) const noexcept;
  void upload(const void* from, void* to, std::size_t bytes, unsigned threads = 1) const;
  void download(const void* from, void* to, std::size_t bytes) const;
  void zero(void* address, std::size_t bytes) const;
  /// Runs the kernel of this name on the threads 0 to `count` - 1.
  void launch(const char* name, const void* kernel, std::size_t count) const;
  /// Until all that came before is done.
  void wait() const;

 private:
  Driver();
  void check(int status, const char* task) const;
  /// The context is current only for the call, which leaves the caller's own as it was.
  template <class Call>
  int in_context(const Call& call) const;

  // CUDA names these.
  // NOLINTBEGIN(bugprone-macro-parentheses, readability-identifier-naming)
#define EXACT4_DECLARE(symbol, parameters) int(*symbol) parameters = nullptr;
  EXACT4_DRIVER_CALLS(EXACT4_DECLARE)
#undef EXACT4_DECLARE
  // NOLINTEND(bugprone-macro-parentheses, readability-identifier-naming)
  int (*describe_)(int, const char**) = nullptr;
  CUctx_st* context_ = nullptr;
  CUmod_st* module_ = nullptr;
  /// The processor's memory that the GPU can read by itself. It is slow to get, and so is kept.
  mutable std::byte* pinned_ = nullptr;
  mutable std::mutex pinned_mutex_;
};

}  // namespace exact4::detail::gpu
