#include <exact4/io/detail/text_cursor.hpp>

#include <algorithm>
#include <array>

#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

/// Older Windows programs print infinity and NaN as 1.#INF, -1.#IND00 or 1.#J. That '#' must stay
/// in its token, or 1 would be read.
std::size_t start_of_comment(std::string_view line) {
  const std::size_t at = line.find('#');
  if (at == npos || !line.substr(0, at).ends_with("1.")) return at;
  const std::string_view word = line.substr(at + 1, line.find_first_of(" \t\r,;\"'", at) - at - 1);
  const bool is_number =
      word.find_first_of("IJQRS$") == 0 && word.find_first_not_of("ADEFIJNOQRS$e+0") == npos;
  return is_number ? npos : at;
}

}  // namespace

std::string_view without_comment(std::string_view line) {
  return line.substr(0, start_of_comment(line));
}

bool TextCursor::next_whole_line() {
  const std::string_view text = std::string_view(source_->bytes).substr(0, end_);
  if (progress_) progress_->reach(next_start_, text.size(), options_->progress);
  if (next_start_ >= text.size()) {
    line_ = rest_ = {};
    return false;
  }
  const std::size_t end = std::min(text.find('\n', next_start_), text.size());
  line_ = text.substr(next_start_, end - next_start_);
  rest_ = without_comment(line_);
  next_start_ = std::min(end + 1, text.size());
  ++line_number_;
  return true;
}

std::optional<TextCursor> TextCursor::piece(std::size_t number) const {
  const auto start_of = [&](std::size_t which) {
    const std::size_t near = next_start_ + which * piece_bytes;
    if (which == 0) return near;
    const std::size_t offset =
        std::string_view(source_->bytes).substr(near, piece_bytes).find('\n');
    return offset == npos ? npos : near + offset + 1;
  };
  TextCursor cursor(*source_, *options_);
  cursor.numbers_ = NumberReader::without_long_exponents();
  cursor.progress_.reset();
  cursor.next_start_ = start_of(number);
  cursor.end_ = start_of(number + 1);
  return cursor.next_start_ == npos || cursor.end_ == npos ? std::nullopt : std::optional(cursor);
}

void TextCursor::pass(const TextCursor& piece) {
  line_ = rest_ = {};
  next_start_ = piece.end_;
  line_number_ += piece.line_number_;
  progress_->reach(next_start_, end_, options_->progress);
}

bool TextCursor::next_line() {
  while (next_whole_line()) {
    if (!at_line_end()) return true;
  }
  return false;
}

void TextCursor::require_line(std::string_view what) {
  if (!next_line()) fail("expected " + std::string(what) + ", but the file ends");
}

bool TextCursor::seek_token() { return !at_line_end() || next_line(); }

std::string_view TextCursor::token(std::string_view what) {
  const std::string_view found = peek();
  if (found.empty()) {
    const bool is_last = next_start_ == end_;
    fail("expected " + std::string(what) + ", but the " + (is_last ? "file" : "line") + " ends");
  }
  rest_.remove_prefix(static_cast<std::size_t>(found.data() - rest_.data()) + found.size());
  return found;
}

std::size_t TextCursor::natural(std::string_view what) { return to_natural(token(what), what); }

Rational TextCursor::number(std::string_view what) { return to_number(token(what)); }

Point TextCursor::point(std::size_t axes) {
  constexpr std::array<std::string_view, 4> what{"a coordinate", "two coordinates",
                                                 "three coordinates", "four coordinates"};
  const auto on = [&](std::size_t axis) {
    return axis < axes ? number(what[axes - 1]) : Rational();
  };
  return {on(0), on(1), on(2), on(3)};
}

std::size_t TextCursor::to_natural(std::string_view text, std::string_view what) const {
  if (const auto value = parse_natural(text)) return *value;
  fail("expected " + std::string(what) + ", but found " + excerpt(text));
}

Rational TextCursor::to_number(std::string_view text) {
  Rational value;
  const NumberFault fault = numbers_.read(text, *options_, value);
  if (fault == NumberFault::none) return value;
  const std::string cause = describe(fault, text, *options_);
  if (!is_limit(fault)) fail(cause);
  throw LimitError(FileError(source_->name, line_number_, cause).what());
}

void TextCursor::fail(const std::string& cause) const {
  throw FileError(source_->name, line_number_, cause);
}

}  // namespace exact4::detail
