#pragma once

#include <optional>
#include <string>

#include <exact4/solids/arrangement.hpp>

// docs/certificates.md defines the format. Every later release will read versions 1 and 2.
// The path "-" is standard input or output.
namespace exact4 {

/// Saves the arrangement with its input. The file is replaced only once the new one is complete.
/// Throws FileError.
void write_certificate(const std::string& path, const Arrangement& arrangement,
                       const Progress& progress = {});

/// The arrangement that a certificate holds, with the ids that write_certificate saved. Nothing is
/// built, and nothing is proved: verify a file that you do not trust. Throws FileError if it is
/// malformed.
Arrangement read_arrangement(const std::string& path, const ArrangementOptions& options = {});

/// Nothing if the file proves the arrangement of these tetrahedra. The file tells their
/// space, which must have this `dimension` unless that is 0. Otherwise its first fault, as
/// "FILE: CAUSE" or "FILE:LINE: CAUSE", whatever the file holds. `threads` is 0 for all.
/// Throws FileError if there is no file to read, ArgumentError for shapes that have no Arrangement,
/// and MemoryLimitError rather than take more than about `max_bytes`.
std::optional<std::string> verify_certificate(
    const Shapes& tetrahedra, const std::string& path, unsigned threads = 0,
    const Progress& progress = {}, std::size_t max_bytes = ArrangementOptions().max_bytes,
    int dimension = 0);

}  // namespace exact4
