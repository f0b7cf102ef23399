#include <exact4/io/detail/mesh/value_stream.hpp>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

bool is_numeric(std::string_view word) {
  if (word.starts_with('+') || word.starts_with('-')) word.remove_prefix(1);
  return (!word.empty() && (is_digit(word[0]) || word[0] == '.')) ||
         equal_ignoring_case(word.substr(0, 3), "nan") ||
         equal_ignoring_case(word.substr(0, 3), "inf");
}

std::optional<Scalar> scalar_named(std::string_view name) {
  using enum Scalar::Kind;
  struct Type {
    Scalar scalar;
    std::array<std::string_view, 5> names;
  };
  static constexpr std::array<Type, 10> types{{
      {{signed_integer, 1}, {"char", "int8", "signed_char", "vtktypeint8"}},
      {{unsigned_integer, 1}, {"uchar", "uint8", "unsigned_char", "vtktypeuint8"}},
      {{signed_integer, 2}, {"short", "int16", "vtktypeint16"}},
      {{unsigned_integer, 2}, {"ushort", "uint16", "unsigned_short", "vtktypeuint16"}},
      {{signed_integer, 4}, {"int", "int32", "vtktypeint32", "vtkIdType"}},
      {{unsigned_integer, 4}, {"uint", "uint32", "unsigned_int", "vtktypeuint32"}},
      {{signed_integer, 8}, {"long", "int64", "vtktypeint64"}},
      {{unsigned_integer, 8}, {"ulong", "uint64", "unsigned_long", "vtktypeuint64"}},
      {{floating, 4}, {"float", "float32", "vtktypefloat32"}},
      {{floating, 8}, {"double", "float64", "vtktypefloat64"}},
  }};
  for (const Type& type : types) {
    for (const std::string_view known : type.names) {
      if (!known.empty() && equal_ignoring_case(name, known)) return type.scalar;
    }
  }
  return std::nullopt;
}

void ValueStream::advance(std::size_t start, std::size_t end) {
  last_start_ = start;
  at_ = end;
  progress_.reach(at_, text_.size(), options_->progress);
}

std::string_view ValueStream::peek() const { return first_token<is_space>(text_.substr(at_)); }

std::string_view ValueStream::word(std::string_view what) {
  const std::string_view found = peek();
  if (found.empty()) fail_at_end(what);
  const auto start = static_cast<std::size_t>(found.data() - text_.data());
  advance(start, start + found.size());
  return found;
}

void ValueStream::expect(std::string_view keyword) {
  const std::string_view found = word(keyword);
  if (!equal_ignoring_case(found, keyword)) {
    fail("expected " + std::string(keyword) + ", but found " + excerpt(found));
  }
}

std::size_t ValueStream::natural_word(std::string_view what) {
  const std::string_view found = word(what);
  if (const auto value = parse_natural(found)) return *value;
  fail("expected " + std::string(what) + ", but found " + excerpt(found));
}

bool ValueStream::at_line_end() const {
  const std::size_t next = text_.find_first_not_of(" \t\v\f\r", at_);
  return next == std::string_view::npos || text_[next] == '\n';
}

std::string_view ValueStream::rest_of_line() {
  const std::size_t end = std::min(text_.find('\n', at_), text_.size());
  const std::string_view line = text_.substr(at_, end - at_);
  advance(at_, std::min(end + 1, text_.size()));
  return line;
}

void ValueStream::end_line(std::string_view what) {
  if (!at_line_end()) fail("unexpected " + excerpt(peek()) + " after " + std::string(what));
  rest_of_line();
}

void ValueStream::skip_past(std::string_view marker) {
  const std::size_t start = text_.find(marker, at_);
  if (start == std::string_view::npos) fail_at_end(marker);
  advance(start, start + marker.size());
}

std::uint64_t ValueStream::take_bits(Scalar type, std::string_view what) {
  met_binary_ = true;
  if (type.bytes > text_.size() - at_) fail_at_end(what);
  const std::uint64_t bits = load_bits(&text_[at_], type, *order_);
  advance(at_, at_ + type.bytes);
  return bits;
}

std::size_t ValueStream::natural(Scalar type, std::string_view what) {
  if (!is_binary()) return natural_word(what);
  if (type.kind == Scalar::Kind::floating) fail(std::string(what) + " must have an integer type");
  const std::uint64_t bits = take_bits(type, what);
  if (const auto value = static_cast<std::int64_t>(bits); value < 0) {
    fail("expected " + std::string(what) + ", but found " + std::to_string(value));
  }
  return bits;
}

Rational ValueStream::coordinate(Scalar type) {
  constexpr std::string_view what = "a coordinate";
  if (!is_binary()) {
    const std::string_view text = word(what);
    Rational value;
    const NumberFault fault = numbers_.read(text, *options_, value);
    if (fault == NumberFault::none) return value;
    try {
      fail(describe(fault, text, *options_));
    } catch (const FileError& error) {
      if (is_limit(fault)) throw LimitError(error.what());
      throw;
    }
  }
  std::optional<Rational> value = number_of(take_bits(type, what), type);
  if (!value) fail("a coordinate is NaN or infinite");
  return std::move(*value);
}

Point ValueStream::point(Scalar type, std::size_t axes) {
  const auto on = [&](std::size_t axis) { return axis < axes ? coordinate(type) : Rational(); };
  return {on(0), on(1), on(2), on(3)};
}

void ValueStream::skip(Scalar type, std::size_t count) {
  if (is_binary()) {
    met_binary_ = true;
    if (count > (text_.size() - at_) / type.bytes) fail_at_end("more values");
    return advance(at_, at_ + count * type.bytes);
  }
  for (std::size_t done = 0; done < count; ++done) {
    const std::string_view found = word("a number");
    if (!is_numeric(found)) fail("expected a number, but found " + excerpt(found));
  }
}

void ValueStream::end_row(std::string_view what) {
  if (!is_binary()) end_line(what);
}

void ValueStream::require_room(std::size_t count, std::string_view things) const {
  if (count > text_.size() - at_ || count >= std::numeric_limits<std::uint32_t>::max()) {
    fail("the file is too short for " + std::to_string(count) + " " + std::string(things) +
         ": it is truncated, or the count is wrong");
  }
}

void ValueStream::fail_at_end(std::string_view what) const {
  fail("the file is truncated: expected " + std::string(what) + ", but it ends");
}

void ValueStream::fail_at(std::size_t position, const std::string& cause) const {
  if (met_binary_) {
    throw FileError(source_->name, 0, "at byte " + std::to_string(position) + ": " + cause);
  }
  const auto line = std::ranges::count(text_.substr(0, position), '\n') + 1;
  throw FileError(source_->name, static_cast<std::size_t>(line), cause);
}

}  // namespace exact4::detail
