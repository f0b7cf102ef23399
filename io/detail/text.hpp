#pragma once

#include <string>
#include <string_view>

#include <exact4/io/detail/source_file.hpp>

namespace exact4::detail {

inline constexpr std::size_t npos = std::string_view::npos;

/// Makes the bytes UTF-8 without a byte-order mark, with every line ending in '\n' alone (the last
/// perhaps in nothing). Only a mark makes them UTF-16 or UTF-32. Throws FileError for binary files,
/// naming the common kinds.
void decode_text(SourceFile& source);

// For ASCII letters.
std::string in_lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);

/// A piece of a file, fit for a message: in quotes, shortened, and with odd bytes escaped.
std::string excerpt(std::string_view text);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }

inline bool is_space(char c) { return is_blank(c) || c == '\n' || c == '\r'; }

/// The first run of bytes that are no separators; at the text's end and empty if there is none.
template <bool (*IsSeparator)(char)>
std::string_view first_token(std::string_view text) {
  // One comparison clears most bytes.
  const auto separates = [&](std::size_t at) { return text[at] <= ' ' && IsSeparator(text[at]); };
  std::size_t start = 0;
  while (start < text.size() && separates(start)) ++start;
  std::size_t end = start;
  while (end < text.size() && !separates(end)) ++end;
  return text.substr(start, end - start);
}

}  // namespace exact4::detail
