#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <exact4/io/read.hpp>
#include <exact4/io/write.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/numbers/rational.hpp>

// Numbers as files spell them, whatever the locale. The caller holds a DefaultFloatMode.
namespace exact4::detail {

enum class NumberFault {
  none,
  malformed,
  not_finite,
  zero_denominator,
  beyond_doubles,
  below_doubles,
  too_many_digits,
  too_many_long_exponents,
};

/// Whether the fault calls for a LimitError.
inline bool is_limit(NumberFault fault) {
  return fault == NumberFault::too_many_digits || fault == NumberFault::too_many_long_exponents;
}

/// Reads all of `text` as an integer, p/q, a hexadecimal float or a decimal.
NumberFault parse_number(std::string_view text, const ReadOptions& options, Rational& value);

/// The same for a number in a formula or a flag, where a decimal has its face value, unless it
/// spells a coordinate of `options.input`.
NumberFault parse_typed_number(std::string_view text, const ReadOptions& options, Rational& value);

/// Reads all of `text` as a count or an index.
std::optional<std::size_t> parse_natural(std::string_view text);

/// Reads the numbers of one file. As 0x1p999999 is short and its value is not, the digits that long
/// exponents stand for are limited in all.
class NumberReader {
 public:
  /// For a part of a file that is read out of turn, and so cannot know what is left of that limit.
  static NumberReader without_long_exponents() {
    NumberReader reader;
    reader.implied_digits_ = SIZE_MAX / 2;
    return reader;
  }

  NumberFault read(std::string_view text, const ReadOptions& options, Rational& value) {
    if (text.size() > longest_double) return read_long(text, options, value);
    return read_anew(text, options, value);
  }

 private:
  static constexpr std::size_t longest_double = 32;
  using Recent = std::vector<std::pair<std::string, Rational>>;

  NumberFault read_anew(std::string_view text, const ReadOptions& options, Rational& value) {
    const NumberFault fault = parse_number(text, options, value);
    return fault != NumberFault::none || value.is_double() ? fault : count_exponent(text, options);
  }
  NumberFault read_long(std::string_view text, const ReadOptions& options, Rational& value);
  NumberFault count_exponent(std::string_view text, const ReadOptions& options);

  std::size_t implied_digits_ = 0;
  /// Long fractions by the hash of their text. Copies of the reader share them.
  std::shared_ptr<Recent> recent_;
};

/// The cause, for a message.
std::string describe(NumberFault fault, std::string_view text, const ReadOptions& options);

/// Whether the nearest double can stand for it: that is neither infinite nor a false zero.
bool is_in_double_range(const Rational& value);

/// The shortest decimal that reads back as this double, or "inf".
void append_double(std::string& text, double value);

/// A coordinate, spelled so that it reads back unchanged unless it is rounded.
/// Throws ArgumentError if it is to be rounded and lies beyond the range of doubles.
void append_number(std::string& text, const Rational& value, const WriteOptions& options);

/// A coordinate of a mesh, as append_number writes it. But a rounded one that will be read at face
/// value gets all its digits, since it is the double that was checked, and not its shortest
/// decimal.
void append_coordinate(std::string& text, const Rational& value, const WriteOptions& options);
void append_point(std::string& text, const PointView& point, char separator,
                  const WriteOptions& options, std::size_t dimension = 4);

}  // namespace exact4::detail
