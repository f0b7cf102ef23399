#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/read_progress.hpp>
#include <exact4/io/detail/scalar.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>

namespace exact4::detail {

inline constexpr Scalar byte_scalar{Scalar::Kind::unsigned_integer, 1};
inline constexpr Scalar int32_scalar{Scalar::Kind::signed_integer, 4};
inline constexpr Scalar float_scalar{Scalar::Kind::floating, 4};
inline constexpr Scalar double_scalar{Scalar::Kind::floating, 8};

/// Whether a value that is passed over is a number at all; "nan" and "inf" count.
bool is_numeric(std::string_view word);

/// The type of this name in PLY or VTK.
std::optional<Scalar> scalar_named(std::string_view name);

/// Walks a file whose keywords are text and whose values are either text or binary, so that one
/// reader serves both. `what` completes "expected ...", as in "a vertex index".
class ValueStream {
 public:
  /// Both must outlive the stream. Values are text until set_binary().
  ValueStream(const SourceFile& source, const ReadOptions& options)
      : source_(&source), options_(&options), text_(source.bytes) {}

  void set_binary(std::endian order) { order_ = order; }
  bool is_binary() const { return order_.has_value(); }
  const ReadOptions& options() const { return *options_; }

  // Text, in either kind of file.

  /// The next word, on whatever line, without taking it; empty at the end of the file.
  std::string_view peek() const;
  std::string_view word(std::string_view what);
  void expect(std::string_view keyword);
  std::size_t natural_word(std::string_view what);
  bool at_line_end() const;
  /// Takes the rest of the line and its end.
  std::string_view rest_of_line();
  /// Takes the end of the line, which must come next, after `what`.
  void end_line(std::string_view what);
  /// Moves past the next occurrence of `marker`; fails if there is none.
  void skip_past(std::string_view marker);

  // Values.

  /// A count or an index: a whole number, not negative.
  std::size_t natural(Scalar type, std::string_view what);
  Rational coordinate(Scalar type);
  /// So many coordinates; the others are 0.
  Point point(Scalar type, std::size_t axes = 3);
  void skip(Scalar type, std::size_t count = 1);
  /// In text, a row of values must end its line.
  void end_row(std::string_view what);
  /// Fails if the rest of the file is too short for `count` things, or if they are 2^32 or more.
  void require_room(std::size_t count, std::string_view things) const;

  /// Throws a FileError for the last thing taken: by line, or by byte once binary values began.
  [[noreturn]] void fail(const std::string& cause) const { fail_at(position(), cause); }
  std::size_t bytes_left() const { return text_.size() - at_; }
  /// Where the next thing starts.
  std::size_t offset() const { return at_; }
  /// Where the last thing taken starts, for a later fail_at().
  std::size_t position() const { return last_start_; }
  [[noreturn]] void fail_at(std::size_t position, const std::string& cause) const;

 private:
  [[noreturn]] void fail_at_end(std::string_view what) const;
  void advance(std::size_t start, std::size_t end);
  std::uint64_t take_bits(Scalar type, std::string_view what);

  const SourceFile* source_;
  const ReadOptions* options_;
  NumberReader numbers_;
  std::string_view text_;
  std::optional<std::endian> order_;
  bool met_binary_ = false;
  std::size_t last_start_ = 0;
  std::size_t at_ = 0;
  ReadProgress progress_;
};

}  // namespace exact4::detail
