#include <exact4/device/detail/driver.hpp>

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string>

#include <exact4/device/device.hpp>
#include <exact4/kernel/detail/batch.hpp>

#ifdef EXACT4_HAS_KERNEL_IMAGE
#include <kernel_image.inc>
#else
constexpr std::array<unsigned long long, 16> no_kernel_image{};
#endif

namespace exact4::detail::gpu {
namespace {

#ifdef EXACT4_HAS_KERNEL_IMAGE
const void* const image = exact4_kernel_image;
constexpr const char* note_on_build = "";
#else
const void* const image = no_kernel_image.data();
constexpr const char* note_on_build = "this exact4 was built without nvcc, and ";
#endif

Address address_of(const void* pointer) { return std::bit_cast<Address>(pointer); }

template <class Function>
void find_call(void* library, const char* symbol, Function*& call) {
  call = reinterpret_cast<Function*>(dlsym(library, symbol));
  if (call == nullptr) throw DeviceError("the CUDA driver lacks " + std::string(symbol));
}

}  // namespace

template <class Call>
int Driver::in_context(const Call& call) const {
  if (const int status = cuCtxPushCurrent_v2(context_)) return status;
  const int status = call();
  CUctx_st* popped = nullptr;
  cuCtxPopCurrent_v2(&popped);
  return status;
}

Driver::Driver() {
  try {
    void* const library = dlopen("libcuda.so.1", RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) throw DeviceError("there is no CUDA driver: " + std::string(dlerror()));
#define EXACT4_FIND(symbol, parameters) find_call(library, #symbol, symbol);
    EXACT4_DRIVER_CALLS(EXACT4_FIND)
#undef EXACT4_FIND
    find_call(library, "cuGetErrorString", describe_);
    int device = 0;
    check(cuInit(0), "start");
    check(cuDeviceGet(&device, 0), "start");
    check(cuDevicePrimaryCtxRetain(&context_, device), "start");
    check(in_context([&] { return cuModuleLoadData(&module_, image); }), "load the kernels");
  } catch (const DeviceError& error) {
    throw DeviceError(std::string("no usable GPU: ") + note_on_build + error.what());
  }
}

const Driver& Driver::get() {
  // It has no destructor, so memory can still be released while the program exits.
  static const Driver driver;
  return driver;
}

bool Driver::has_kernels() { return *note_on_build == 0; }

void Driver::check(int status, const char* task) const {
  if (status == 0) return;
  const char* cause = nullptr;
  describe_(status, &cause);
  throw DeviceError("the GPU could not " + std::string(task) + ": " +
                    (cause != nullptr ? cause : "CUDA error " + std::to_string(status)));
}

std::size_t Driver::free_bytes() const {
  std::size_t free = 0;
  std::size_t total = 0;
  check(in_context([&] { return cuMemGetInfo_v2(&free, &total); }), "tell its memory");
  return free;
}

void* Driver::allocate(std::size_t bytes) const {
  Address address = 0;
  check(in_context([&] { return cuMemAlloc_v2(&address, bytes); }), "find room");
  return std::bit_cast<void*>(address);
}

void Driver::release(void* address) const noexcept {
  in_context([&] {
    cuCtxSynchronize();  // A kernel may still use it, even another library's on its own stream.
    return cuMemFree_v2(address_of(address));
  });
}

// The driver copies into pinned memory on one thread, at a seventh of the pace of the bus. Here all
// threads fill one half of such memory while the GPU reads the other.
void Driver::upload(const void* from, void* to, std::size_t bytes, unsigned threads) const {
  constexpr std::size_t half = std::size_t{4} << 20;
  if (bytes == 0) return;
  std::unique_lock lock(pinned_mutex_, std::defer_lock);
  if (bytes <= half || threads == 1 || !lock.try_lock())
    return check(in_context([&] { return cuMemcpyHtoD_v2(address_of(to), from, bytes); }),
                 "take data");
  if (pinned_ == nullptr) {
    void* memory = nullptr;
    check(in_context([&] { return cuMemAllocHost_v2(&memory, 2 * half); }), "pin memory");
    pinned_ = static_cast<std::byte*>(memory);
  }
  for (std::size_t start = 0; start < bytes; start += half) {
    const std::size_t length = std::min(half, bytes - start);
    std::byte* const staged = pinned_ + start % (2 * half);
    run_batch({length, half / 32, threads}, {}, [&](std::size_t first, std::size_t last) {
      std::memcpy(staged + first, static_cast<const std::byte*>(from) + start + first,
                  last - first);
    });
    wait();
    const Address place = address_of(to) + start;
    check(in_context([&] { return cuMemcpyHtoDAsync_v2(place, staged, length, nullptr); }),
          "take data");
  }
  wait();
}

void Driver::download(const void* from, void* to, std::size_t bytes) const {
  if (bytes == 0) return;
  check(in_context([&] { return cuMemcpyDtoH_v2(to, address_of(from), bytes); }), "give results");
}

void Driver::zero(void* address, std::size_t bytes) const {
  if (bytes == 0) return;
  check(in_context([&] { return cuMemsetD8_v2(address_of(address), 0, bytes); }), "clear memory");
}

void Driver::launch(const char* name, const void* kernel, std::size_t count) const {
  if (count == 0) return;
  const auto run = [&] {
    CUfunc_st* function = nullptr;
    if (const int status = cuModuleGetFunction(&function, module_, name)) return status;
    std::array<void*, 2> parameters{const_cast<void*>(kernel), &count};
    const auto blocks = static_cast<unsigned>((count - 1) / block_size + 1);
    return cuLaunchKernel(function, blocks, 1, 1, block_size, 1, 1, 0, nullptr, parameters.data(),
                          nullptr);
  };
  check(in_context(run), "launch a kernel");
}

void Driver::wait() const {
  check(in_context([&] { return cuStreamSynchronize(nullptr); }), "finish");
}

}  // namespace exact4::detail::gpu
