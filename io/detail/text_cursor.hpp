#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/read_progress.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>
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
      : source_(&source), options_(&options) {}

  /// Drops the rest of this line and moves to the next that has a token; false at the end.
  bool next_line();
  /// Moves to the very next line, even if it is blank or a comment; false at the end.
  bool next_whole_line();
  /// As next_line(), but the end of the file is an error.
  void require_line(std::string_view what);
  /// For free-form text: moves on only if this line has no token left; false at the end.
  bool seek_token();

  /// Counts from 1. At the end of the file, it is the last line.
  std::size_t line_number() const { return line_number_; }
  /// What is left of this line, with its blanks.
  std::string_view rest_of_line() const { return rest_; }
  /// All of this line, with its comment.
  std::string_view whole_line() const { return line_; }
  bool at_line_end() const { return peek().empty(); }
  /// For checking a declared count before reserving room for it.
  std::size_t bytes_left() const { return source_->bytes.size() - next_start_ + rest_.size(); }

  /// The next token on this line, without taking it; empty if there is none.
  std::string_view peek() const;

  // These take from this line only, and fail at its end.
  std::string_view token(std::string_view what);
  /// A count or an index: a whole number, not negative.
  std::size_t natural(std::string_view what);
  Rational number(std::string_view what);
  /// Four numbers.
  Point point();
  /// Three numbers.
  Point point_at_w0();

  /// Reads text that was taken from this line, and fails on this line.
  std::size_t to_natural(std::string_view text, std::string_view what) const;
  Rational to_number(std::string_view text);

  /// Throws a FileError for this line.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  const SourceFile* source_;
  const ReadOptions* options_;
  NumberReader numbers_;
  std::string_view line_;
  std::string_view rest_;
  std::size_t next_start_ = 0;
  std::size_t line_number_ = 0;
  ReadProgress progress_;
};

}  // namespace exact4::detail
