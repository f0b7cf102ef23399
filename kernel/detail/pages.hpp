#pragma once

#include <cstddef>

// Hints to the system about large arrays that are not yet written.
namespace exact4::detail {

/// Small pages cost a fault for every 4 kB written, and a TLB miss at nearly every random read.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Also takes those faults now, in parallel, by writing to an array that one thread is to fill.
void map_pages(void* memory, std::size_t bytes);

/// Makes room in an empty vector, for one thread to fill.
template <class Array>
void reserve_quickly(Array& array, std::size_t size) {
  array.reserve(size);
  prefer_huge_pages(array.data(), size * sizeof(*array.data()));
}

/// Resizes an empty string or vector.
template <class Array>
void resize_quickly(Array& array, std::size_t size) {
  array.reserve(size);
  map_pages(array.data(), size * sizeof(*array.data()));
  array.resize(size);
}

}  // namespace exact4::detail
