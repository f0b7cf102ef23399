#include <tests/support/catch.hpp>

#include <map>

#include <exact4/io/certificate.hpp>
#include <exact4/io/detail/certificate_text.hpp>
#include <exact4/io/output_file.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/read_frames.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>
#include <tests/support/scratch.hpp>

// Files that several threads read or write in pieces.
namespace exact4::test {
namespace {

constexpr int rows = 12'000;

/// Row k is on line k + 1, and is the point (k, k + 1/2, 0, 7) unless it is replaced. Its comment
/// makes the file a few pieces long.
std::string table_with(const std::map<int, std::string>& replaced,
                       const std::string& separator = " ", const std::string& half = ".5",
                       const std::string& line_end = "\n") {
  std::string text;
  for (int row = 0; row < rows; ++row) {
    const std::string k = std::to_string(row);
    if (replaced.contains(row)) {
      text += replaced.at(row);
    } else {
      for (const std::string& field : {k, k + half, std::string("0")}) text += field + separator;
      text += '7';
    }
    text.append(" # ").append(200, '-') += line_end;
  }
  return text;
}

TEST_CASE("a large table is read in order") {
  const unsigned threads = GENERATE(1, 0);
  Shapes expected;
  for (int row = 0; row < rows; ++row) {
    expected.push_back(Point{row, row + 0.5, row % 5000 == 4999 ? Rational(1, 3) : 0, 7});
  }
  const auto check = [&](const std::string& text) {
    CHECK((read_simplices(Scratch().write("t", text), {.threads = threads}) == expected));
  };
  const std::map<int, std::string> thirds{{4999, "4999 4999.5 1/3 7"}, {9999, "9999 9999.5 1/3 7"}};
  for (const char* line_end : {"\n", "\r\n", "\r", "\n\n"})
    check(table_with(thirds, " ", ".5", line_end));
  check(table_with({{4999, "4999;4999,5;1/3;7"}, {9999, "9999;9999,5;1/3;7"}}, ";", ",5"));
  // The first comma comes late; a line is longer than a piece; a space is a word processor's.
  check(table_with({{4999, "4999,4999.5,1/3,7"}, {9999, thirds.at(9999)}}));
  check(table_with(
      {{4999, thirds.at(4999) + std::string(1'200'000, ' ')}, {9999, "9999\u00a09999.5 1/3 7"}}));
}

TEST_CASE("a large table's first fault is named, whatever the threads") {
  const unsigned threads = GENERATE(1, 0);
  const auto read = [&](const std::string& text) {
    return read_simplices(Scratch().write("t", text), {.max_digits = 2000, .threads = threads});
  };
  for (const int row : {1, 2450, 5000, rows - 2}) {
    const std::string line = "t:" + std::to_string(row + 1) + ':';
    for (const char* fault : {"1 2 x 4", "1 2 3", "1 2 3 1/0"}) {
      CHECK_THROWS_WITH(read(table_with({{row, fault}, {rows - 1, "?"}})), EXACT4_CONTAINS(line));
    }
    CHECK_THROWS_WITH(read(table_with({{row, "1;2.500;3;4"}}, ";", ",5")), EXACT4_CONTAINS(line));
  }
  // The file may have 200,000 digits in long exponents. No piece has so many.
  std::map<int, std::string> huge;
  for (int row = 99; row < rows; row += 100) huge[row] = "1 2 3 0x1p7000";
  CHECK_THROWS_AS(read(table_with(huge)), LimitError);
}

TEST_CASE("large frames name the first file's fault") {
  const Scratch scratch;
  std::string points;
  for (int k = 0; k < 20'000; ++k) points += "v 1 2 " + std::to_string(k) + '\n';
  const std::vector paths{scratch.write("a.obj", points + "v x\n"),
                          scratch.write("b.obj", "v x\n" + points)};
  CHECK_THROWS_WITH(read_frame_files(paths), EXACT4_CONTAINS("a.obj:20001:"));
}

TEST_CASE("a large certificate reads back, and its first fault is named") {
  const unsigned threads = GENERATE(1, 0);
  const Scratch scratch;
  write_certificate(scratch.path("c"), Arrangement(generate("small", 3000), {.threads = threads}));
  std::string text = scratch.read("c");
  OutputFile copy(scratch.path("copy"));
  detail::write_claims(detail::parse_claims({"c", text}, threads), copy, 1);
  copy.commit();
  CHECK((scratch.read("copy") == text));

  const std::size_t start = text.find("\nv5000 ");
  text.erase(start, text.find('\n', start + 1) - start);
  CHECK_THROWS_WITH(detail::parse_claims({"c", text}, threads),
                    EXACT4_CONTAINS("v5000 is missing"));
}

TEST_CASE("items are written in order, and the first exception ends that") {
  const unsigned threads = GENERATE(1, 0);
  const Scratch scratch;
  OutputFile output(scratch.path("out"));
  std::string expected;
  const auto append = [](std::size_t item, std::string& text) {
    if (item >= 70'000) throw ArgumentError(std::to_string(item));
    text += std::to_string(item) + '\n';
  };
  for (std::size_t item = 0; item < 70'000; ++item) append(item, expected);
  CHECK(output.write_each(70'000, append, threads) == expected.size());
  output.commit();
  CHECK((scratch.read("out") == expected));
  CHECK_THROWS_WITH(OutputFile(scratch.path("out")).write_each(90'000, append, threads), "70000");
}

}  // namespace
}  // namespace exact4::test
