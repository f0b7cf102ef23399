#pragma once

#include <cstddef>
#include <functional>

namespace exact4 {

/// Told how far long work has come. Calls never overlap, but may come from any thread.
/// An exception thrown here cancels the work and reaches its caller.
using Progress = std::function<void(std::size_t done, std::size_t total)>;

}  // namespace exact4
