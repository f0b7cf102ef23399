#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include <exact4/io/read.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/scratch.hpp>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace exact4::fuzz {

/// Each target defines this. Any exception that leaves it is a finding.
void run(const std::string& input);

/// Ends the process unless the law holds.
void require(bool holds, const std::string& law);

const test::Scratch& scratch();

/// The options go by the input's length, so that every seed is a plain file of its format.
ReadOptions options_for(const std::string& input);

/// What `read` returns, or nothing if it refuses its input in a way that the API allows.
template <class Refusal = FileError, class Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const Refusal&) {
    return std::nullopt;
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

/// Reads the input as a file of this name. If it is taken, it must be a sound mesh that survives
/// being written. Plain text must also read the same with Windows' line ends and byte-order mark.
void try_simplex_file(const std::string& name, const std::string& input);

}  // namespace exact4::fuzz
