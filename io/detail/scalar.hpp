#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>

#include <exact4/kernel/numbers/rational.hpp>

namespace exact4::detail {

/// How a binary file stores a value.
struct Scalar {
  enum class Kind { signed_integer, unsigned_integer, floating };
  Kind kind;
  std::size_t bytes;
};

/// The value that starts at `bytes`. A signed integer keeps its sign.
inline std::uint64_t load_bits(const char* bytes, Scalar type, std::endian order) {
  if (type.bytes == 4) {
    std::uint32_t word = 0;
    std::memcpy(&word, bytes, 4);
    if (order != std::endian::native) word = __builtin_bswap32(word);
    return type.kind == Scalar::Kind::signed_integer
               ? static_cast<std::uint64_t>(static_cast<std::int32_t>(word))
               : word;
  }
  std::uint64_t bits = 0;
  if (type.bytes == 8) {
    std::memcpy(&bits, bytes, 8);
    return order == std::endian::native ? bits : __builtin_bswap64(bits);
  }
  for (std::size_t byte = 0; byte < type.bytes; ++byte) {
    const auto value =
        static_cast<unsigned char>(bytes[order == std::endian::big ? byte : type.bytes - 1 - byte]);
    if (byte == 0 && value >= 0x80 && type.kind == Scalar::Kind::signed_integer) bits = ~bits;
    bits = (bits << 8) | value;
  }
  return bits;
}

inline void append_little_endian(std::string& bytes, std::uint64_t bits, std::size_t count) {
  for (std::size_t byte = 0; byte < count; ++byte) bytes += static_cast<char>(bits >> (8 * byte));
}

/// What those bits stand for; nothing for NaN and infinity. The caller holds a DefaultFloatMode.
std::optional<Rational> number_of(std::uint64_t bits, Scalar type);

}  // namespace exact4::detail
