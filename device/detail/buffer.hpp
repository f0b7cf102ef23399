#pragma once

#include <span>
#include <vector>

#include <exact4/device/detail/driver.hpp>
#include <exact4/device/detail/kernels/all.hpp>
#include <exact4/device/device.hpp>

namespace exact4::detail::gpu {

template <class Item>
std::vector<Item> download(const Item* from, std::size_t count) {
  std::vector<Item> items(count);
  Driver::get().download(from, items.data(), count * sizeof(Item));
  return items;
}

/// An array on the GPU, which only grows.
template <class Item>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t count) { with_room(count); }
  explicit Buffer(std::span<const Item> items) { assign(items); }

  Item* data() const { return static_cast<Item*>(memory_.data()); }
  std::size_t bytes() const { return room_ * sizeof(Item); }
  GpuMemory release() && { return std::move(memory_); }

  /// The contents are lost if it grows.
  Item* with_room(std::size_t count) {
    if (count > room_) {
      *this = {};
      memory_ = GpuMemory(count * sizeof(Item));
      room_ = count;
    }
    return data();
  }

  Item* assign(std::span<const Item> items, unsigned threads = 1) {
    Driver::get().upload(items.data(), with_room(items.size()), items.size_bytes(), threads);
    return data();
  }

 private:
  GpuMemory memory_;
  std::size_t room_ = 0;
};

template <class Kernel>
void launch(const Kernel& kernel, std::size_t count) {
  Driver::get().launch(kernel_name<Kernel>, &kernel, count);
}

}  // namespace exact4::detail::gpu
