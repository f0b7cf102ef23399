#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/shape.hpp>

namespace exact4 {

/// Where the filters run. What they leave is decided on the processor, and the answers are the
/// same.
enum class Device {
  automatic,  ///< The GPU for an index's batches that pay for its start, while it wins.
  cpu,
  gpu,  ///< The first CUDA device. Without one that works, a call throws DeviceError.
};

/// "auto", "cpu" or "gpu".
std::string_view device_name(Device device);
/// The inverse of device_name. Throws ArgumentError, listing the names, for any other text.
Device device_from_name(std::string_view name);

/// The GPU is missing or full, or has failed. The call that throws gives no answer.
class DeviceError : public Error {
 public:
  using Error::Error;
};

/// Starts the device now, and not at its first use. Throws DeviceError with the cause if it cannot.
void require_device(Device device);

/// Memory on the GPU. It belongs to CUDA's primary context, so other libraries can use it.
class GpuMemory {
 public:
  GpuMemory() = default;
  /// With unspecified contents.
  explicit GpuMemory(std::size_t bytes);
  /// A copy of the processor's bytes.
  explicit GpuMemory(std::span<const std::byte> bytes);

  /// An address on the GPU; null without bytes.
  void* data() const noexcept { return memory_.get(); }

 private:
  struct Release {
    void operator()(void* address) const noexcept;
  };

  std::unique_ptr<void, Release> memory_;
};

/// Fills `to` from an address on the GPU, once the work on CUDA's default stream is done.
void copy_from_gpu(const void* from, std::span<std::byte> to);

/// Borrowed shapes on the GPU: x, y, z, w of each point of each. Like all memory there, they are
/// read on CUDA's legacy default stream, so work on a non-blocking stream must have ended.
struct GpuShapes {
  const double* coordinates;
  std::size_t size;
  std::size_t points_per_shape;
  ShapeKind kind = ShapeKind::simplex;
};

}  // namespace exact4
