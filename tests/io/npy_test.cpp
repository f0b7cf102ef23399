#include <tests/support/catch.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>

#include <exact4/io/read.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/scratch.hpp>

namespace exact4 {
namespace {

/// A version 1 file, whose elements have the low bytes of `words`.
std::string npy(const std::string& type, const std::string& shape,
                const std::vector<std::uint64_t>& words, bool fortran_order = false) {
  const std::string header = "{'descr': '" + type +
                             "', 'fortran_order': " + (fortran_order ? "True" : "False") +
                             ", 'shape': " + shape + ", }\n";
  std::string bytes = "\x93NUMPY";
  bytes += {1, 0, static_cast<char>(header.size()), 0};
  bytes += header;
  const int size = type.back() - '0';
  for (const std::uint64_t word : words) {
    for (int at = 0; at < size; ++at) {
      bytes += static_cast<char>(word >> (8 * (type.front() == '>' ? size - 1 - at : at)));
    }
  }
  return bytes;
}

Shapes read_array(const std::string& bytes) {
  return read_simplices(test::Scratch().write("array", bytes));
}

TEST_CASE("a large array is read in order, and its first NaN is named") {
  std::vector<double> numbers(400'000);
  std::iota(numbers.begin(), numbers.end(), 0);
  std::vector<std::uint64_t> words(numbers.size());
  std::ranges::transform(numbers, words.begin(),
                         [](double x) { return std::bit_cast<std::uint64_t>(x); });
  CHECK((read_array(npy("<f8", "(100000, 4)", words)) == Shapes(1, numbers)));
  words[4 * 50'000 + 3] = words[4 * 90'000] = ~std::uint64_t{0};
  CHECK_THROWS_WITH(read_array(npy("<f8", "(100000, 4)", words)), EXACT4_CONTAINS("row 50000 "));
}

TEST_CASE("arrays are read in both shapes and both orders") {
  const Shapes segments(2, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15});
  const std::vector<std::uint64_t> by_rows{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  CHECK(read_array(npy("<i4", "(2, 8)", by_rows)) == segments);
  CHECK(read_array(npy(">u2", "(2, 2, 4)", by_rows)) == segments);
  CHECK(read_array(npy("|u1", "(2, 8)", {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15},
                       true)) == segments);
  CHECK(read_array(npy("<i8", "(2, 2, 4)", {0, 8, 4, 12, 1, 9, 5, 13, 2, 10, 6, 14, 3, 11, 7, 15},
                       true)) == segments);
  CHECK(read_array(npy("<f8", "(0, 16)", {})).empty());
  const std::vector<std::uint64_t> six{1, 2, 3, 4, 5, 6};
  CHECK(read_array(npy("<i4", "(1, 2, 3)", six)) == Shapes(2, {1, 2, 3, 0, 4, 5, 6, 0}));
  CHECK(read_array(npy("<i4", "(1, 3, 2)", six)) ==
        Shapes(3, {1, 2, 0, 0, 3, 4, 0, 0, 5, 6, 0, 0}));
}

TEST_CASE("every element type is read exactly") {
  const std::string order = GENERATE(as<std::string>{}, "<", ">");
  const auto value = [&](const std::string& type, std::uint64_t word) {
    return read_array(npy(order + type, "(1, 4)", {0, word, 0, 0}))[0].point(0)[1];
  };
  CHECK(value("f8", std::bit_cast<std::uint64_t>(-0.1)) == -0.1);
  CHECK(value("f4", std::bit_cast<std::uint32_t>(0.1F)) == double{0.1F});
  CHECK(value("f2", 0xbe00) == -1.5);
  CHECK(value("f2", 1) == 0x1p-24);
  CHECK(value("i1", 0xfe) == -2);
  CHECK(value("i2", 0x8000) == -32768);
  CHECK(value("i8", 0x8000000000000001).to_string() == "-9223372036854775807");
  CHECK(value("u8", ~std::uint64_t{0}).to_string() == "18446744073709551615");
  CHECK_THROWS_WITH(value("f2", 0x7c00), EXACT4_CONTAINS("NaN or infinity"));
  CHECK_THROWS_WITH(value("f8", ~std::uint64_t{0}), EXACT4_CONTAINS("NaN or infinity"));
}

TEST_CASE("arrays that are no simplices are refused") {
  const std::vector<std::uint64_t> twelve(12);
  CHECK_THROWS_WITH(read_array(npy("<f8", "(1, 6, 2)", twelve)), EXACT4_CONTAINS("(1, 6, 2)"));
  CHECK_THROWS_WITH(read_array(npy("<f8", "(12,)", twelve)), EXACT4_CONTAINS("(12,)"));
  CHECK_THROWS_WITH(read_array(npy("<f8", "(12, 1)", twelve)), EXACT4_CONTAINS("a row needs"));
  CHECK_THROWS_WITH(read_array(npy("<f8", "(2, 4)", twelve)), EXACT4_CONTAINS("takes 64 bytes"));
  CHECK_THROWS_WITH(read_array(npy("<c8", "(3, 4)", twelve)), EXACT4_CONTAINS("'<c8'"));
  CHECK_THROWS_AS(read_array(npy("<f8", "(4611686018427387904, 4)", {})), FileError);
}

TEST_CASE("an array that is cut short anywhere is refused") {
  const std::string whole = npy("<f4", "(1, 4)", {0, 0, 0, 0});
  for (std::size_t size = 1; size < whole.size(); ++size) {
    CHECK_THROWS_AS(read_array(whole.substr(0, size)), FileError);
  }
}

}  // namespace
}  // namespace exact4
