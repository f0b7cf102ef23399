#include <exact4/io/detail/text.hpp>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <utility>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

using namespace std::string_view_literals;

void refuse_packed_file(const SourceFile& source) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kinds{{
      {"PK\3\4", "a zip archive (.xlsx, .ods or a damaged .npz); save it as CSV or .npy"},
      {"\xd0\xcf\x11\xe0", "an .xls workbook; save it as CSV"},
      {"\x1f\x8b", "compressed with gzip twice, or damaged; unpack it"},
      {"\xfd\x37zXZ", "compressed with xz; unpack it, or pipe it in through xzcat"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or pipe it in through zstdcat"},
      {"MATLAB 5.0 MAT-file", "a MAT-file; save it with writematrix"},
      {"MATLAB 7.3 MAT-file", "a MAT-file; save it with writematrix"},
  }};
  for (const auto& [magic, description] : kinds) {
    if (source.bytes.starts_with(magic)) {
      throw FileError(source.name, 0, "this file is " + std::string(description));
    }
  }
}

/// The encoding that the byte-order mark names; null for UTF-8, or if there is none.
const char* marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  return bytes.starts_with("\xfe\xff") ? "UTF-16BE" : nullptr;
}

std::size_t line_at_end_of(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, '\n')) + 1;
}

void convert_to_utf8(SourceFile& source, const std::string& encoding) {
  // Two bytes become at most three.
  std::string text(source.bytes.size() / 2 * 3, '\0');
  char* input = source.bytes.data();
  char* output = text.data();
  std::size_t input_left = source.bytes.size();
  std::size_t output_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw FileError(source.name, 0,
                    "iconv cannot convert " + encoding + "; save the file as UTF-8");
  }
  iconv(converter, &input, &input_left, &output, &output_left);
  const bool is_cut_short = errno == EINVAL;
  iconv_close(converter);
  text.resize(text.size() - output_left);
  if (input_left != 0) {
    throw FileError(source.name, line_at_end_of(text),
                    "the " + encoding + " text " +
                        (is_cut_short ? "ends inside a character" : "has an invalid character"));
  }
  source.bytes = std::move(text);
  source.survey = {};
}

void unify_line_ends(SourceFile& source) {
  std::string& text = source.bytes;
  std::size_t kept = text.find('\r');
  for (std::size_t at = kept, next = 0; at < text.size(); at = next) {
    if (text[at + 1] != '\n') {
      text[kept++] = '\n';
      source.survey.most_newlines.reset();
    }
    next = std::min(text.find('\r', at + 1), text.size());
    std::memmove(&text[kept], &text[at + 1], next - at - 1);
    kept += next - at - 1;
  }
  text.resize(kept);
}

// Files joined by cat have a mark at each seam.
void drop_byte_order_marks(std::string& text) {
  constexpr std::string_view mark = "\xef\xbb\xbf";
  std::size_t kept = text.find(mark);
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size();) {
    if ((kept == 0 || text[kept - 1] == '\n') && text.compare(at, mark.size(), mark) == 0) {
      at += mark.size();
    } else {
      text[kept++] = text[at++];
    }
  }
  text.resize(kept);
}

char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

void decode_text(SourceFile& source) {
  refuse_packed_file(source);
  std::string& text = source.bytes;
  if (const char* encoding = marked_encoding(text)) convert_to_utf8(source, encoding);
  if (source.holds('\r')) unify_line_ends(source);
  if (source.holds('\xef')) drop_byte_order_marks(text);
  if (text.ends_with('\x1a')) text.pop_back();  // The end-of-file mark of DOS tools.
  if (source.holds('\0')) {
    throw FileError(source.name, line_at_end_of(text.c_str()),
                    "a zero byte: if the file is UTF-16 or UTF-32 without a byte-order mark, save "
                    "it as UTF-8; otherwise it is damaged, or in a binary format that exact4 does "
                    "not read");
  }
}

std::string in_lower_case(std::string_view text) {
  std::string lowered(text);
  std::ranges::transform(lowered, lowered.begin(), to_lower);
  return lowered;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](char a, char b) { return to_lower(a) == to_lower(b); });
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  constexpr std::string_view hex_digits = "0123456789abcdef";
  std::string shown = "'";
  for (const char c : text.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= ' ' && byte <= '~') {
      shown += c;
    } else {
      shown += {'\\', 'x', hex_digits[byte / 16], hex_digits[byte % 16]};
    }
  }
  return shown + (text.size() > longest ? "...'" : "'");
}

}  // namespace exact4::detail
