#pragma once

#include <string>
#include <string_view>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/io/read.hpp>

// Numbers as the commands read and print them, whatever the locale.
namespace exact4 {

/// Reads all of `text` as an integer, p/q, a hexadecimal float or a decimal. A decimal has its face
/// value, unless it spells a coordinate of `options.input`. Throws ArgumentError, and LimitError
/// past `max_digits`.
Rational parse_number(std::string_view text, const ReadOptions& options = {});

/// The shortest decimal that a table reads back as this double, or "inf".
std::string to_decimal(double value);
/// That of the nearest double. Where that is infinite or a false zero, it is the nearest decimal of
/// 17 significant digits. Ties go to even.
std::string to_decimal(const Algebraic& value);

}  // namespace exact4
