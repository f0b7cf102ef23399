#include <exact4/io/detail/number.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>

#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {
namespace {

// Exponents saturate here, far beyond any number that fits in memory.
constexpr std::int64_t largest_exponent = std::int64_t{1} << 40;
// GMP aborts near 2^37 bits, so no option lifts the limit past this.
constexpr std::size_t most_digits_ever = 1'000'000'000;

std::size_t digit_limit(const ReadOptions& options) {
  return std::min(options.max_digits, most_digits_ever);
}

// No double needs a longer one.
constexpr std::size_t longest_free_exponent = 1000;

std::size_t file_digit_limit(const ReadOptions& options) { return 100 * digit_limit(options); }

/// whole.fraction times 10^exponent, or in base 16 times 2^exponent.
struct Positional {
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;
  int base = 10;

  std::size_t digit_count() const { return whole.size() + fraction.size(); }
  /// Whether `text`, which these were split from, has a point or an exponent in base 10.
  bool is_decimal(std::string_view text) const { return base == 10 && whole.size() != text.size(); }
  /// The zeros that the exponent stands for.
  std::size_t implied_digits() const {
    return static_cast<std::size_t>(std::abs(exponent)) / (base == 16 ? 4 : 1);
  }
  /// The exponent that goes with the digits read as one integer.
  std::int64_t scale() const {
    return exponent - static_cast<std::int64_t>(fraction.size()) * (base == 16 ? 4 : 1);
  }
};

bool take_one_of(std::string_view& text, std::string_view choices) {
  if (text.empty() || choices.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

/// Takes a sign if there is one, and tells whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::string_view take_digits(std::string_view& text, int base = 10) {
  const auto is_letter_digit = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'f'; };
  std::size_t count = 0;
  while (count < text.size() &&
         (is_digit(text[count]) || (base == 16 && is_letter_digit(text[count])))) {
    ++count;
  }
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

std::optional<Positional> split_positional(std::string_view text) {
  Positional parts;
  if (text.starts_with("0x") || text.starts_with("0X")) {
    parts.base = 16;
    text.remove_prefix(2);
  }
  parts.whole = take_digits(text, parts.base);
  if (take_one_of(text, ".")) parts.fraction = take_digits(text, parts.base);
  if (parts.digit_count() == 0) return std::nullopt;
  // Fortran writes D for the exponent of a double.
  if (take_one_of(text, parts.base == 16 ? "pP" : "eEdD")) {
    const bool negative = take_sign(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    for (const char digit : digits) {
      parts.exponent = std::min(parts.exponent * 10 + (digit - '0'), largest_exponent);
    }
    if (negative) parts.exponent = -parts.exponent;
  }
  return text.empty() ? std::optional(parts) : std::nullopt;
}

/// The value, if 64-bit arithmetic shows it to be a double.
std::optional<double> as_small_double(const Positional& parts) {
  if (parts.digit_count() > (parts.base == 16 ? 16 : 19)) return std::nullopt;
  std::uint64_t mantissa = 0;
  for (const std::string_view digits : {parts.whole, parts.fraction}) {
    for (const char c : digits) {
      mantissa = mantissa * parts.base + (is_digit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
    }
  }
  if (mantissa == 0) return 0.0;
  std::int64_t scale = parts.scale();
  if (parts.base == 10) {
    if (scale > 0) return std::nullopt;
    for (std::int64_t fives = scale; fives < 0; ++fives) {
      if (mantissa % 5 != 0) return std::nullopt;
      mantissa /= 5;
    }
  }
  scale += std::countr_zero(mantissa);
  mantissa >>= std::countr_zero(mantissa);
  const int width = static_cast<int>(std::bit_width(mantissa));
  if (width > 53 || scale < least_exponent || scale + width > 1024) return std::nullopt;
  return std::ldexp(static_cast<double>(mantissa), static_cast<int>(scale));
}

NumberFault read_exactly(const Positional& parts, bool negative, const ReadOptions& options,
                         Rational& value) {
  if (const auto small = as_small_double(parts)) {
    value = negative ? -*small : *small;
    return NumberFault::none;
  }
  if (parts.digit_count() + parts.implied_digits() > digit_limit(options))
    return NumberFault::too_many_digits;

  mpz_class digits(std::string(parts.whole).append(parts.fraction), parts.base);
  if (negative) digits = -digits;
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), parts.base == 16 ? 2 : 10,
                static_cast<unsigned long>(std::abs(parts.scale())));
  value = parts.scale() < 0 ? to_rational(digits, power) : to_rational(digits * power, 1);
  return NumberFault::none;
}

/// For the decimals that std::from_chars declines: out of its range, or with Fortran's exponent.
NumberFault read_nearest(const Positional& parts, bool negative, Rational& value) {
  const std::string digits = std::string(parts.whole).append(parts.fraction);
  const std::size_t first = digits.find_first_not_of('0');
  value = 0;
  if (first == std::string::npos) return NumberFault::none;
  // The value lies in [10^(magnitude - 1), 10^magnitude).
  const std::int64_t magnitude = static_cast<std::int64_t>(digits.size() - first) + parts.scale();
  if (magnitude < -324) return NumberFault::below_doubles;
  if (magnitude > 309) return NumberFault::beyond_doubles;
  const NumberFault fault = read_exactly(parts, negative, {.max_digits = most_digits_ever}, value);
  if (fault != NumberFault::none) return fault;
  if (!is_finite(value.to_double())) return NumberFault::beyond_doubles;
  if (!is_in_double_range(value)) return NumberFault::below_doubles;
  value = value.to_double();
  return NumberFault::none;
}

NumberFault read_fraction(std::string_view text, bool negative, const ReadOptions& options,
                          Rational& value) {
  const std::string_view top = take_digits(text);
  if (top.empty() || !take_one_of(text, "/")) return NumberFault::malformed;
  negative = negative != take_sign(text);
  const std::string_view bottom = take_digits(text);
  if (bottom.empty() || !text.empty()) return NumberFault::malformed;
  if (top.size() + bottom.size() > digit_limit(options)) return NumberFault::too_many_digits;
  const mpz_class numerator(std::string(top), 10);
  const mpz_class denominator(std::string(bottom), 10);
  if (denominator == 0) return NumberFault::zero_denominator;
  value = to_rational(negative ? mpz_class(-numerator) : numerator, denominator);
  return NumberFault::none;
}

bool names_non_finite(std::string_view text) {
  return equal_ignoring_case(text, "inf") || equal_ignoring_case(text, "infinity") ||
         equal_ignoring_case(text, "nan") || equal_ignoring_case(text.substr(0, 4), "nan(");
}

/// The quick way through for a decimal that has a point or an exponent.
std::optional<double> as_plain_decimal(std::string_view unsigned_text) {
  const char* start = unsigned_text.data();
  const char* end = start + unsigned_text.size();
  if (start == end || !(is_digit(*start) || *start == '.')) return std::nullopt;
  if (std::all_of(start, end, is_digit)) return std::nullopt;
  double value = 0;
  const auto result = std::from_chars(start, end, value);
  return result.ec == std::errc{} && result.ptr == end ? std::optional(value) : std::nullopt;
}

}  // namespace

NumberFault parse_number(std::string_view text, const ReadOptions& options, Rational& value) {
  const bool negative = take_sign(text);
  const bool to_nearest = options.decimals == Decimals::nearest;
  if (to_nearest && text.size() <= digit_limit(options)) {
    if (const auto plain = as_plain_decimal(text)) {
      value = negative ? -*plain : *plain;
      return NumberFault::none;
    }
  }
  const std::optional<Positional> parts = split_positional(text);
  if (!parts) {
    return names_non_finite(text) ? NumberFault::not_finite
                                  : read_fraction(text, negative, options, value);
  }
  if (parts->digit_count() > digit_limit(options)) return NumberFault::too_many_digits;
  return parts->is_decimal(text) && to_nearest ? read_nearest(*parts, negative, value)
                                               : read_exactly(*parts, negative, options, value);
}

NumberFault parse_typed_number(std::string_view text, const ReadOptions& options, Rational& value) {
  const NumberFault fault =
      parse_number(text, {.decimals = Decimals::exact, .max_digits = options.max_digits}, value);
  if (fault != NumberFault::none || options.decimals == Decimals::exact || value.is_double() ||
      !is_in_double_range(value)) {
    return fault;
  }
  take_sign(text);
  const std::optional<Positional> parts = split_positional(text);
  if (parts && parts->is_decimal(text) && options.input.holds(value.to_double())) {
    value = value.to_double();
  }
  return NumberFault::none;
}

std::optional<std::size_t> parse_natural(std::string_view text) {
  const char* end = text.data() + text.size();
  std::size_t value = 0;
  const auto result = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  return result.ec == std::errc{} && result.ptr == end ? std::optional(value) : std::nullopt;
}

// A table repeats each vertex of a mesh some twenty times. Its copies then share one number, which
// is parsed and reduced once.
NumberFault NumberReader::read_long(std::string_view text, const ReadOptions& options,
                                    Rational& value) {
  if (text.find('/') == std::string_view::npos) return read_anew(text, options, value);
  if (!recent_) recent_ = std::make_shared<Recent>(std::size_t{1} << 13);
  auto& [known_text, known] = (*recent_)[std::hash<std::string_view>()(text) % recent_->size()];
  if (known_text != text) {
    const NumberFault fault = read_anew(text, options, value);
    if (fault != NumberFault::none) return fault;
    known_text = text;
    known = value;
  }
  value = known;
  return NumberFault::none;
}

NumberFault NumberReader::count_exponent(std::string_view text, const ReadOptions& options) {
  take_sign(text);
  const std::optional<Positional> parts = split_positional(text);
  if (!parts || parts->implied_digits() <= longest_free_exponent) return NumberFault::none;
  implied_digits_ += parts->implied_digits();
  return implied_digits_ > file_digit_limit(options) ? NumberFault::too_many_long_exponents
                                                     : NumberFault::none;
}

std::string describe(NumberFault fault, std::string_view text, const ReadOptions& options) {
  switch (fault) {
    case NumberFault::not_finite:
      return excerpt(text) + " is not a finite number";
    case NumberFault::zero_denominator:
      return excerpt(text) + " divides by zero";
    case NumberFault::beyond_doubles:
      return excerpt(text) + " is beyond the range of doubles; --decimals exact reads it exactly";
    case NumberFault::below_doubles:
      return excerpt(text) + " is not 0, but would round to 0; --decimals exact reads it exactly";
    case NumberFault::too_many_digits:
      return excerpt(text) + " passes the limit of " + std::to_string(digit_limit(options)) +
             " digits in a number; --max-digits raises it";
    case NumberFault::too_many_long_exponents:
      return "with " + excerpt(text) + ", the file's long exponents pass the limit of " +
             std::to_string(file_digit_limit(options)) + " digits in all; --max-digits raises it";
    default:
      return excerpt(text) + " is not a number" +
             (std::ranges::all_of(text, is_ascii)
                  ? ""
                  : "; if the file is in another encoding, save it as UTF-8");
  }
}

bool is_in_double_range(const Rational& value) {
  const double nearest = value.to_double();
  return value.is_double() ||
         (is_finite(nearest) && std::bit_cast<std::uint64_t>(nearest) << 1 != 0);
}

void append_double(std::string& text, double value) {
  std::array<char, 32> buffer{};
  char* const start = buffer.data();
  char* const limit = start + buffer.size();
  char* end = std::to_chars(start, limit, value).ptr;
  // Bare digits are read as an exact integer, so a large one must not be padded with zeros.
  if (std::abs(value) > 0x1p53 && std::find(start, end, 'e') == end) {
    end = std::to_chars(start, limit, value, std::chars_format::fixed, 0).ptr;
  }
  text.append(start, end);
}

void append_number(std::string& text, const Rational& value, const WriteOptions& options) {
  if (!value.is_double() && !options.round) {
    text += value.to_string();
    return;
  }
  if (!is_finite(value.to_double())) {
    throw ArgumentError("cannot round " + excerpt(value.to_string()) +
                        ", which is beyond the range of doubles");
  }
  const std::size_t start = text.size();
  append_double(text, value.to_double());
  if (options.decimals == Decimals::exact && !options.round) {
    Rational face_value;
    parse_number(std::string_view(text).substr(start), {.decimals = Decimals::exact}, face_value);
    if (face_value != value) text.replace(start, std::string::npos, value.to_string());
  }
}

void append_coordinate(std::string& text, const Rational& value, const WriteOptions& options) {
  if (!options.round || options.decimals != Decimals::exact) {
    return append_number(text, value, options);
  }
  constexpr int most_digits = 767;
  std::array<char, most_digits + 16> digits{};
  const auto written = std::to_chars(digits.data(), digits.data() + digits.size(),
                                     value.to_double(), std::chars_format::general, most_digits);
  text.append(digits.data(), written.ptr);
}

void append_point(std::string& text, const PointView& point, char separator,
                  const WriteOptions& options, std::size_t dimension) {
  for (int axis = 0; axis < static_cast<int>(dimension); ++axis) {
    if (axis > 0) text += separator;
    append_coordinate(text, coordinate(point, axis), options);
  }
}

}  // namespace exact4::detail
