#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include <exact4/algebra/polynomial.hpp>

namespace exact4::bench::peer {

struct QepcadRun {
  /// Nothing if it ran out of time or failed.
  std::optional<std::size_t> cells;
  /// Processor time, in and out of the kernel.
  double seconds = 0;
};

bool has_qepcad();

/// Has the program qepcad build the full decomposition, with this much processor time and this many
/// words of memory. The coefficients must be integers.
QepcadRun run_qepcad(std::span<const Polynomial> polynomials,
                     std::span<const std::string> variables, int most_seconds, long words);

}  // namespace exact4::bench::peer
