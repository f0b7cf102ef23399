#pragma once

#include <bitset>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace exact4::detail {

/// A whole file in memory.
struct SourceFile {
  /// What one look at the bytes has shown, so that readers need not each search them all. It stays
  /// true if bytes are removed.
  struct Survey {
    std::bitset<256> absent;
    std::optional<std::size_t> most_newlines;
  };

  bool holds(char c) const {
    return !survey.absent[static_cast<unsigned char>(c)] && bytes.find(c) != std::string::npos;
  }
  std::size_t most_lines() const;
  /// In any case, and also before ".gz".
  bool has_extension(std::string_view extension) const;

  /// For messages: the path, or "standard input".
  std::string name;
  std::string bytes;
  Survey survey = {};
};

/// How messages call an input.
std::string input_name(const std::string& path);

/// The bytes of a file, or of standard input for "-", with gzip undone. A large one is loaded by up
/// to that many threads; 0 means all. Throws FileError.
SourceFile load_source(const std::string& path, unsigned threads = 1);

}  // namespace exact4::detail
