// A libcuda.so.1 that runs the kernels on the processor. It is as strict as a GPU where it can be:
// its memory faults when touched from outside or overrun, launches wait until something needs their
// result, their threads run out of order, and each call needs the context.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <map>
#include <mutex>
#include <numeric>
#include <string_view>
#include <vector>

#include <exact4/device/detail/driver_api.hpp>
#include <exact4/device/detail/kernels/all.hpp>
#include <tests/device/stand_in/controls.hpp>

using Launch = std::function<void()>;

// CUDA fixes these names, and those of the calls.
// NOLINTBEGIN(readability-identifier-naming)
struct CUctx_st {};
struct CUfunc_st {
  std::string_view name;
  Launch (*bind)(const void* kernel, std::size_t count);
};

namespace {

using namespace exact4::detail::gpu;

enum Status : int {
  success,
  invalid_value,
  out_of_memory,
  no_device = 100,
  no_context = 201,
  not_found = 500,
  failed = 719
};

struct Block {
  std::byte* pages;
  std::size_t page_bytes;
  std::size_t bytes;

  void open(bool is_open) const {
    mprotect(pages, page_bytes, is_open ? PROT_READ | PROT_WRITE : PROT_NONE);
  }
};

struct Gpu {
  std::mutex mutex;
  exact4::test::DriverControls controls;
  std::map<Address, Block> blocks;
  std::vector<Launch> queue;
  std::vector<std::vector<std::byte>> pinned;

  void finish() {
    if (queue.empty()) return;
    for (const auto& [address, block] : blocks) block.open(true);
    for (const Launch& launch : queue) launch();
    for (const auto& [address, block] : blocks) block.open(false);
    queue.clear();
  }
};

Gpu& gpu() {
  static auto* const only = new Gpu();
  return *only;
}

CUctx_st primary_context;
thread_local int context_depth = 0;

template <class Work>
int call(bool may_fail, const Work& work) {
  if (context_depth == 0) return no_context;
  const std::lock_guard lock(gpu().mutex);
  if (may_fail && gpu().controls.calls_to_failure-- == 0) return failed;
  return work();
}

template <class Use>
int access(Address address, std::size_t bytes, const Use& use) {
  return call(true, [&] {
    gpu().finish();
    auto found = gpu().blocks.upper_bound(address);
    if (found == gpu().blocks.begin()) return invalid_value;
    const auto& [start, block] = *--found;
    if (address + bytes > start + block.bytes) return invalid_value;
    block.open(true);
    use(std::bit_cast<void*>(address));
    block.open(false);
    return success;
  });
}

template <class Kernel>
Launch bind_kernel(const void* parameter, std::size_t count) {
  return [kernel = *static_cast<const Kernel*>(parameter), count] {
    std::size_t stride = count * 5 / 8 + 1;
    while (std::gcd(stride, count) != 1) ++stride;
    for (std::size_t turn = 0, thread = count - 1; turn < count; ++turn) {
      kernel(thread);
      thread = (thread + stride) % count;
    }
  };
}

#define EXACT4_ENTRY(Kernel) CUfunc_st{kernel_name<Kernel>, bind_kernel<Kernel>},
std::array functions{EXACT4_KERNELS(EXACT4_ENTRY)};

}  // namespace

extern "C" {

exact4::test::DriverControls* exact4_driver_controls() { return &gpu().controls; }

int cuInit(unsigned /*flags*/) {
  const char* const visible = std::getenv("CUDA_VISIBLE_DEVICES");
  return visible != nullptr && *visible == 0 ? no_device : success;
}

int cuGetErrorString(int status, const char** text) {
  *text = status == out_of_memory ? "out of memory"
          : status == no_device   ? "no CUDA-capable device is detected"
          : status == failed      ? "unspecified launch failure"
                                  : nullptr;
  return *text != nullptr ? success : invalid_value;
}

int cuDeviceGet(int* device, int ordinal) {
  *device = ordinal;
  return success;
}

int cuDevicePrimaryCtxRetain(CUctx_st** context, int /*device*/) {
  *context = &primary_context;
  return success;
}

int cuCtxPushCurrent_v2(CUctx_st* context) {
  if (context != &primary_context) return no_context;
  ++context_depth;
  return success;
}

int cuCtxPopCurrent_v2(CUctx_st** /*context*/) {
  return context_depth-- > 0 ? success : no_context;
}

int cuStreamSynchronize(CUstream_st* /*stream*/) {
  return call(false, [] {
    gpu().finish();
    return success;
  });
}

int cuCtxSynchronize() { return cuStreamSynchronize(nullptr); }

int cuModuleLoadData(CUmod_st** /*module*/, const void* image) {
  constexpr std::uint32_t fatbin_magic = 0xba55ed50;
  std::uint32_t magic = 0;
  std::memcpy(&magic, image, sizeof magic);
  return call(false, [&] { return magic == fatbin_magic || magic == 0 ? success : invalid_value; });
}

int cuModuleGetFunction(CUfunc_st** function, CUmod_st* /*module*/, const char* name) {
  const auto found = std::ranges::find(functions, name, &CUfunc_st::name);
  *function = &*found;
  return call(false, [&] { return found != functions.end() ? success : not_found; });
}

int cuMemGetInfo_v2(std::size_t* free, std::size_t* total) {
  return call(true, [&] {
    *total = gpu().controls.capacity;
    *free = *total - std::min(gpu().controls.used, *total);
    return success;
  });
}

int cuMemAlloc_v2(Address* address, std::size_t bytes) {
  return call(true, [&] {
    if (bytes == 0) return invalid_value;
    if (gpu().controls.used + bytes > gpu().controls.capacity) return out_of_memory;
    // It ends at a page that is never opened.
    const std::size_t page = getpagesize();
    const std::size_t page_bytes = (bytes + page - 1) / page * page;
    void* const pages =
        mmap(nullptr, page_bytes + page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) return out_of_memory;
    const Block block{static_cast<std::byte*>(pages), page_bytes, bytes};
    std::byte* const start = block.pages + page_bytes - bytes;
    block.open(true);
    std::memset(start, 0xcd, std::min<std::size_t>(bytes, 1 << 16));
    block.open(false);
    gpu().blocks.emplace(*address = std::bit_cast<Address>(start), block);
    gpu().controls.used += bytes;
    return success;
  });
}

int cuMemFree_v2(Address address) {
  return call(false, [&] {
    const auto node = gpu().blocks.extract(address);
    if (node.empty()) std::abort();
    munmap(node.mapped().pages, node.mapped().page_bytes + getpagesize());
    gpu().controls.used -= node.mapped().bytes;
    return success;
  });
}

int cuMemcpyHtoD_v2(Address to, const void* from, std::size_t bytes) {
  return access(to, bytes, [&](void* memory) { std::memcpy(memory, from, bytes); });
}

int cuMemAllocHost_v2(void** memory, std::size_t bytes) {
  return call(true, [&] {
    *memory = gpu().pinned.emplace_back(bytes).data();
    return success;
  });
}

int cuMemcpyHtoDAsync_v2(Address to, const void* from, std::size_t bytes, CUstream_st* /*stream*/) {
  return call(true, [&] {
    gpu().queue.emplace_back([=] { std::memcpy(std::bit_cast<void*>(to), from, bytes); });
    return success;
  });
}

int cuMemcpyDtoH_v2(void* to, Address from, std::size_t bytes) {
  return access(from, bytes, [&](const void* memory) {
    std::memcpy(to, memory, bytes);
    gpu().controls.downloaded += bytes;
  });
}

int cuMemsetD8_v2(Address address, unsigned char value, std::size_t bytes) {
  return access(address, bytes, [&](void* memory) { std::memset(memory, value, bytes); });
}

int cuLaunchKernel(CUfunc_st* function, unsigned blocks, unsigned /*y*/, unsigned /*z*/,
                   unsigned threads, unsigned /*y*/, unsigned /*z*/, unsigned /*shared*/,
                   CUstream_st* /*stream*/, void** parameters, void** /*extra*/) {
  return call(true, [&] {
    if (blocks == 0 || threads != block_size) return invalid_value;
    const std::size_t count = *static_cast<const std::size_t*>(parameters[1]);
    gpu().queue.push_back(
        function->bind(parameters[0], std::min(count, std::size_t{blocks} * threads)));
    ++gpu().controls.launches;
    return success;
  });
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming)

#define EXACT4_CHECK(symbol, parameters) \
  static_assert(                         \
      std::is_same_v<decltype(symbol), int parameters>);  // NOLINT(bugprone-macro-parentheses)
EXACT4_DRIVER_CALLS(EXACT4_CHECK)
