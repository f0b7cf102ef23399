#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace exact4::detail {

/// Room for some default values: on the stack if they are few and plain, and else on the heap.
template <class Value, std::size_t capacity>
class ShortArray {
 public:
  explicit ShortArray(std::size_t size) {
    if (std::is_trivially_destructible_v<Value> && size <= capacity) {
      values_ = {reinterpret_cast<Value*>(stack_.data()), size};
      std::uninitialized_value_construct(values_.begin(), values_.end());
    } else {
      heap_.resize(size);
      values_ = heap_;
    }
  }
  ShortArray(const ShortArray&) = delete;
  ShortArray& operator=(const ShortArray&) = delete;

  std::span<Value> values() const { return values_; }

 private:
  alignas(Value) std::array<std::byte, capacity * sizeof(Value)> stack_;
  std::vector<Value> heap_;
  std::span<Value> values_;
};

}  // namespace exact4::detail
