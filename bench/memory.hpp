#pragma once

#include <functional>

namespace exact4::bench {

/// What the allocator has handed out. Throws Skipped, except with glibc.
double heap_bytes();

/// The most memory that the process holds during the work. Throws Skipped, except on Linux.
double peak_resident_bytes(const std::function<void()>& work);

}  // namespace exact4::bench
