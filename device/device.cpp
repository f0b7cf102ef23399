#include <exact4/device/device.hpp>

#include <string>

#include <exact4/device/detail/driver.hpp>

namespace exact4 {

using detail::gpu::Driver;

std::string_view device_name(Device device) {
  return device == Device::gpu ? "gpu" : device == Device::cpu ? "cpu" : "auto";
}

Device device_from_name(std::string_view name) {
  for (const Device device : {Device::automatic, Device::cpu, Device::gpu}) {
    if (name == device_name(device)) return device;
  }
  throw ArgumentError("the devices are auto, cpu and gpu, not '" + std::string(name) + "'");
}

void require_device(Device device) {
  if (device == Device::gpu) Driver::get();
}

GpuMemory::GpuMemory(std::size_t bytes)
    : memory_(bytes == 0 ? nullptr : Driver::get().allocate(bytes)) {}

GpuMemory::GpuMemory(std::span<const std::byte> bytes) : GpuMemory(bytes.size()) {
  Driver::get().upload(bytes.data(), data(), bytes.size());
  Driver::get().wait();
}

void GpuMemory::Release::operator()(void* address) const noexcept {
  Driver::get().release(address);
}

void copy_from_gpu(const void* from, std::span<std::byte> to) {
  Driver::get().download(from, to.data(), to.size());
}

}  // namespace exact4
