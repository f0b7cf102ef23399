#pragma once

#include <exact4/exact4.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/shapes.hpp>

// What every function of the C API does on its way in and out.
namespace exact4::detail::c_api {

inline constexpr double never = std::numeric_limits<double>::infinity();

/// Call it in a handler: keeps the exception's message for exact4_last_error().
exact4_status status_of_exception() noexcept;

template <class Work>
exact4_status guarded(const Work& work) noexcept {
  try {
    work();
    return EXACT4_OK;
  } catch (...) {
    return status_of_exception();
  }
}

/// `count` rows of `width` items. `name` is the parameter's, for the message.
template <class Item>
std::span<Item> array(Item* first, std::size_t count, std::size_t width, const char* name) {
  if (first == nullptr && count != 0) throw ArgumentError(std::string(name) + " is null");
  if (count > std::numeric_limits<std::ptrdiff_t>::max() / sizeof(Item) / width) {
    throw ArgumentError(std::string(name) + " is longer than any array can be");
  }
  return {first, count * width};
}

template <class Item>
Item& single(Item* item, const char* name) {
  return array(item, 1, 1, name)[0];
}

inline Rational finite_number(double value, const char* name) {
  if (!std::isfinite(value)) throw ArgumentError(std::string(name) + " is NaN or infinite");
  return value;
}

Shapes to_shapes(const exact4_shapes* shapes, const char* name);

/// For exact4_free(). Never null.
void* allocate(std::size_t bytes);

/// A copy for exact4_free(). It is followed by a 0, which ends a text.
template <class List>
auto* handed_over(const List& items) {
  using Item = typename List::value_type;
  auto* const copy = static_cast<Item*>(allocate((items.size() + 1) * sizeof(Item)));
  *std::ranges::copy(items, copy).out = {};
  return copy;
}

}  // namespace exact4::detail::c_api
