#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/read_progress.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>
#include <exact4/kernel/detail/in_order.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4::detail {

/// The part of a line before its comment.
std::string_view without_comment(std::string_view line);

/// Walks decoded text by lines and by blank-separated tokens, hiding comments, which start at '#'.
/// It begins before the first line, and reports progress. Copy it to look ahead.
/// `what` completes "expected ...", as in "a vertex index".
class TextCursor {
 public:
  /// Both must outlive the cursor.
  TextCursor(const SourceFile& source, const ReadOptions& options)
      : source_(&source), options_(&options), end_(source.bytes.size()) {}

  /// Drops the rest of this line and moves to the next that has a token; false at the end.
  bool next_line();
  /// Moves to the very next line, even if it is blank or a comment; false at the end.
  bool next_whole_line();
  /// As next_line(), but the end of the file is an error.
  void require_line(std::string_view what);
  /// For free-form text: moves on only if this line has no token left; false at the end.
  bool seek_token();

  /// Goes on through a long text in parallel, as far as that gives what reading on would give.
  ///
  /// read(piece) gets a cursor of its own for some whole lines, which it counts from 1.
  /// take(result) then gets what that returned, piece after piece, while this cursor is on the line
  /// before. It ends at the first piece whose `read` throws an Error, or whose `take` returns
  /// false. The caller reads on from there, and so meets the first fault itself, whatever the
  /// threads.
  template <class Read, class Take>
  void read_ahead(const Read& read, const Take& take);

  /// Counts from 1. At the end of the file, it is the last line.
  std::size_t line_number() const { return line_number_; }
  /// What is left of this line, with its blanks.
  std::string_view rest_of_line() const { return rest_; }
  /// All of this line, with its comment.
  std::string_view whole_line() const { return line_; }
  bool at_line_end() const { return next_byte() == 0; }
  /// The first of the next token on this line; 0 if there is none.
  char next_byte() const {
    for (const char c : rest_) {
      if (!is_blank(c)) return c;
    }
    return 0;
  }
  /// For checking a declared count before reserving room for it.
  std::size_t bytes_left() const { return end_ - next_start_ + rest_.size(); }

  /// The next token on this line, without taking it; empty if there is none.
  std::string_view peek() const { return first_token<is_blank>(rest_); }

  // These take from this line only, and fail at its end.
  std::string_view token(std::string_view what);
  /// A count or an index: a whole number, not negative.
  std::size_t natural(std::string_view what);
  Rational number(std::string_view what);
  /// One to four numbers; the other coordinates are 0.
  Point point(std::size_t axes = 4);

  /// Reads text that was taken from this line, and fails on this line.
  std::size_t to_natural(std::string_view text, std::string_view what) const;
  Rational to_number(std::string_view text);

  /// Throws a FileError for this line.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  static constexpr std::size_t piece_bytes = std::size_t{1} << 17;

  /// Of the text after this line. Nothing if a line is too long to find its end quickly.
  std::optional<TextCursor> piece(std::size_t number) const;
  /// Moves to the last line of the next piece, which has been read through.
  void pass(const TextCursor& piece);

  const SourceFile* source_;
  const ReadOptions* options_;
  NumberReader numbers_;
  std::string_view line_;
  std::string_view rest_;
  std::size_t end_;
  std::size_t next_start_ = 0;
  std::size_t line_number_ = 0;
  std::optional<ReadProgress> progress_ = ReadProgress();  // A piece has none.
};

template <class Read, class Take>
void TextCursor::read_ahead(const Read& read, const Take& take) {
  const std::size_t count = (end_ - next_start_) / piece_bytes;
  if (count < 2) return;
  using Done = std::optional<std::pair<decltype(read(*this)), TextCursor>>;
  const auto read_piece = [&read, whole = *this](std::size_t number) -> Done {
    try {
      std::optional<TextCursor> cursor = whole.piece(number);
      if (!cursor) return std::nullopt;
      auto result = read(*cursor);
      return std::pair(std::move(result), std::move(*cursor));
    } catch (const Error&) {
      return std::nullopt;
    }
  };
  with_threads(options_->threads, [&] {
    if (available_threads() == 1) return;
    make_in_parallel(count, read_piece, [&](Done done) {
      if (!done || !take(std::move(done->first))) return false;
      pass(done->second);
      return true;
    });
  });
}

}  // namespace exact4::detail
