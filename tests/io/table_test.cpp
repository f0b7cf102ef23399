#include <tests/support/catch.hpp>

#include <cfenv>
#include <random>

#include <exact4/io/detail/any_file.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/scratch.hpp>

namespace exact4 {
namespace {

using namespace std::string_literals;

SimplexFile read_text(const std::string& text, const ReadOptions& options = {}) {
  return read_simplex_file(test::Scratch().write("table.txt", text), options);
}

const Shapes two_points(1, {1.5, -2, 0.25, 4, 5, 6, 7, 1000});

TEST_CASE("tables are read in every dialect") {
  const std::string text = GENERATE(
      as<std::string>{}, "1.5 -2 0.25 4\n5 6 7 1000\n", "  3/2\t-2 .25  +4 # one\n\n#\n5. 6 7 1E3",
      "1.5,-2,0.25,4\r\n5,6,7,1000\r\n", "1.5, -2, 0.25, 4,\r5, 6, 7, 1000,,\r",
      "1.5;-2;0.25;4;\n;;;\n5;6;7;1000;\n", "1,5;-2;0,25;4\n5;6;7;1000\n",
      "1,5\t-2\t0,25\t4\n5\t6\t7\t1,0E+03\n", "1,5 -2 0,25 4\n5 6 7 1000\n",
      "1,5 -2,0 0,25 4,0\n5 6 7 1000\n", "1.5,-2,0.25,4;\n5,6,7,1000;\n",
      "\"1.5\",\"-2\",\" 0.25\",'4'\n\"\",\"\"\n5,6,7,1000\n",
      "\"1,5\",-2,\"0,25\",4\n5,6,7,1000\n", "\"1.5 -2 0.25 4\"\n\"5 6 7 1000\"\n",
      "\xef\xbb\xbfx,y,z,w\n1.5,-2,0.25,4\n\xef\xbb\xbf"
      "5,6,7,1000\n",
      "sep=;\nBob's 4D points, run 12\n2024-01-31 12:30\n\nx 1;y 1;z 1;w "
      "1\n1,5;-2;0,25;4\n5;6;7;1000",
      "my four word title\nx (mm),p[1],v0.z,w/m\n1.5,-2,0.25,4\n5,6,7,1000\n",
      "1.5 -2\t\t0.25 4\n\t5 6\t7 1000\n", ",x,y,z,w\n,1.5,-2,0.25,4\n,5,6,7,1000\n",
      "1.5 \xe2\x88\x92"
      "2\xc2\xa0"
      "0.25 4\n5 6 7 1000\n\x1a");
  CAPTURE(text);
  const SimplexFile file = read_text(text);
  CHECK(file.simplices == two_points);
  CHECK(file.info.format == "table");
  CHECK(file.info.cell_count == 2);
  CHECK(file.info.warnings.empty());
}

TEST_CASE("comments that resemble a spreadsheet's cells are still comments") {
  const std::string comment =
      GENERATE(as<std::string>{}, "########", "### 2 points", "#X,Y,Z,W", "#\tx\ty\tz\tw",
               "# x y z", "#1,2,3,4", "#-1;2;3;4", "# NV;0;0;0", "#TODO 3 more", "#\t1\t2\t3");
  CAPTURE(comment);
  CHECK(read_text(comment + "\n1.5,-2,0.25,4\n5,6,7,1000\n").simplices == two_points);
  CHECK(read_text("0 0 0 1.#Initial\n0\t1/2\t0\t1.#\n").simplices.size() == 2);
}

TEST_CASE("UTF-16 and UTF-32 are read in both byte orders") {
  const std::size_t unit = GENERATE(2, 4);
  const bool big_endian = GENERATE(false, true);
  const std::u16string text = u"\ufeffH\u00f6he\r\n1.5\t\u22122\t0.25\t4\r\n5\t6\t7\t1000\r\n";
  std::string bytes;
  for (const std::uint32_t code : text) {
    for (std::size_t at = 0; at < unit; ++at) {
      bytes += static_cast<char>(code >> (8 * (big_endian ? unit - 1 - at : at)));
    }
  }
  CHECK(read_text(bytes).simplices == two_points);
  CHECK_THROWS_WITH(read_text(bytes + "1"), EXACT4_CONTAINS("inside a character"));
  CHECK_THROWS_WITH(read_text(bytes + "\xdc\xdc\xdc\xdc"), EXACT4_CONTAINS("invalid character"));
  CHECK_THROWS_WITH(read_text(bytes.substr(unit)), EXACT4_CONTAINS("without a byte-order mark"));
}

TEST_CASE("vertices may be set off by a second kind of separator") {
  const std::string text =
      GENERATE(as<std::string>{}, "1,2,3,4;5,6,7,800", "1 2 3 4; 5 6 7 800", "1,2,3,4 5,6,7,800");
  CHECK(read_text(text).simplices == Shapes(2, {1, 2, 3, 4, 5, 6, 7, 800}));
}

TEST_CASE("a bad or ambiguous row is an error that names its line") {
  struct Case {
    std::string text;
    std::size_t line;
    std::string cause;
  };
  const std::vector<Case> cases = {
      {"1 2 3 4\n\n1 2 3\n", 3, "3 numbers, but line 1 has 4"},
      {"1 2 3 4\r\n1 2 3 4 5 6 7 8\r\n", 2, "8 numbers"},
      {"1 2 3 4 5\n1 2 3 4\n", 1, "4, 8, 12, 16 or 20"},
      {"2\n1 2 3 4\n1 2 3 4\n", 1, "--header"},
      {"0,1,2,3,4\n1,1,2,3,4\n", 1, "--header"},
      {"7,1,2,3,4\n", 1, "index"},
      {"1,2,3,4,checked\n", 1, "label"},
      {"0,1,2,3\n1,2,3,4\n", 1, "--no-header"},
      {"title\n0,1,2,3\n1,2,3,4\n", 2, "--no-header"},
      {"four words of title\n0,1,2,3\n1,2,3,4\n", 2, "--no-header"},
      {"-1.5-2.5-3.5-4.5\n1 2 3 4\n", 1, "not a number"},
      {"=1,=2,=3,=4\n1,2,3,4\n", 1, "not a number"},
      {"1 2 O 4\n1 2 3 4\n", 1, "'O' is not a number"},
      {"a b 3 4\n1 2 3 4\n", 1, "has words"},
      {"pi/2 pi/3 sqrt(2) pi\n1 2 3 4\n", 1, "formulas"},
      {"pi / 2, pi / 3, a, b\n1,2,3,4\n", 1, "formulas"},
      {"?,?,?,?\n1,2,3,4\n", 1, "formulas"},
      {"x x x x\n1 2 3 4\n", 1, "formulas"},
      {"np.float64(1.0) np.float64(2.0) np.float64(3.0) np.float64(4.0)\n1 2 3 4\n", 1, "formulas"},
      {"x,y,z,w\none,two,three,four\n1,2,3,4\n", 2, "names the columns already"},
      {",a,b,c,d,e,f,g\n0,1,2,5,1,1,1,1\n", 1, "index"},
      {"\ta\tb\tc\td\te\n7\t1\t2\t5\t1\t1\n", 1, "index"},
      {"a b c\n\"1\" 1 2 5\n", 1, "index"},
      {"title\nid,a,b,c,d,e\n7,1,2,5,1,1\n", 2, "index"},
      {"a b c d e node_id\n7 1 2 5 1 1\n", 1, "index"},
      {"1\t\t3\t4\t5\n", 1, "empty field"},
      {"1,5\t \t3\t4\t5\n", 1, "empty field"},
      {"1\t2\t3\t4\n\t2\t3\t4\t5\n", 2, "another column"},
      {"1m 2m 3m 4m\n1 2 3 4\n", 1, "'1m'"},
      {"NaN NaN NaN NaN\n1 2 3 4\n", 1, "not a finite"},
      {"NA,NA,NA,NA\n1,2,3,4\n", 1, "'NA'"},
      {"1 2 3 4\nx y z w\n1 2 3 4\n", 2, "'x'"},
      {"1,2,3,4\n#N/A,2,3,4\n", 2, "#N/A"},
      {"1 2 3 4\n#DIV/0! 2 3 4\n", 2, "#DIV/0!"},
      {"1;1;1;1\n#NV;0;0;0\n", 2, "#NV"},
      {"1\t1\t1\t1\n#NV\t#NV\t#NV\t#NV\n", 2, "#NV"},
      {"1;1;1;1\n\"#\u041d/\u0414\";\"-2\";0;0\n", 2, "spreadsheet"},
      {"1,2,3,4\n########,2,3,4\n", 2, "spreadsheet"},
      {"1,2,3,4,########,6,7,8\n", 1, "spreadsheet"},
      {"1,2,3,4,#GETTING_DATA\n", 1, "spreadsheet"},
      {"1 2 3 1.#INF\n", 1, "1.#INF"},
      {"1 2 3 4\n1 2 3 -1.#IND00e+000 # lost\n", 2, "1.#IND"},
      {"v 0 0 0\nv 1 0 0\nv 0 1 1.#QNAN\nf 1 2 3\n", 3, "1.#QNAN"},
      {"x,y,z,w\n1 1/2,2 1/2,3 1/4,4 1/3\n", 2, "mixed number"},
      {"-1 1/2\t2\t3\n", 1, "mixed number"},
      {"A =\n\n  1.0e+03 *\n\n 1.0000 2.0000 3.0000 0.0040\n", 3, "common factor"},
      {"title\n#,a,b,c,d,e\n1,0.5,2,3,1,1\n", 2, "index"},
      {"2-Jan,3-Jan,Mar-32,5-Apr\n1,2,3,4\n", 1, "formulas"},
      {"Err:502,Err:502,Err:503,Err:504\n1,2,3,4\n", 1, "formulas"},
      {"1,2,,3,4\n", 1, "empty field"},
      {"1,2,3,4\n,2,3,4,5\n", 2, "another column"},
      {"1 2 3 1/0\n", 1, "divides by zero"},
      {"1 2 3 1e999\n", 1, "--decimals exact"},
      {"1 2 3 4\n1 2 3 -1e-400\n", 2, "would round to 0"},
      {"v 0 0 0\nv 1 0 0\nv 0 1 2e-324\nf 1 2 3\n", 3, "would round to 0"},
      {"5;6;7.000;8\n", 1, "ambiguous"},
      {"\x96"
       "1,\x96"
       "2,\x96"
       "3,\x96"
       "4\n1,2,3,4\n",
       1, "another encoding"},
      {"1,5 2,5 3,5 4,5\n", 1, "ambiguous"},
      {"1\t2\t3\t4\n1,234\t2\t3\t4\n", 2, "ambiguous"},
      {"1,234;0.5;3;4\n", 1, "ambiguous"},
      {"1;2;3;1.234\n0,5;2;3;4\n", 1, "ambiguous"},
      {"\"1,234.5\",2,3,4\n", 1, "thousands"},
      {"1 234;2 345;3 456;4 567\n", 1, "thousands"},
      {"1 2 3 4\n1 2 3\0 4\n"s, 2, "zero byte"},
      {"Dear reader,\nthis is no table.\n", 2, "no row of numbers"},
      {"PK\3\4", 0, ".xlsx"},
  };
  for (const Case& bad : cases) {
    CAPTURE(bad.text);
    try {
      read_text(bad.text);
      FAIL_CHECK("it was read");
    } catch (const FileError& error) {
      CHECK(error.line() == bad.line);
      CHECK_THAT(error.cause(), EXACT4_CONTAINS(bad.cause));
    }
  }
}

TEST_CASE("the header option settles the first row") {
  const auto rows = [](const std::string& text, Header header) {
    return read_text(text, {.header = header}).simplices.size();
  };
  CHECK(rows("0,1,2,3\n5,6,7,8\n", Header::present) == 1);
  CHECK(rows("0,1,2,3\n5,6,7,8\n", Header::absent) == 2);
  CHECK(rows("title\n0,1,2,3\n5,6,7,8\n", Header::present) == 1);
  CHECK(rows("x,y,z,w\n5,6,7,8\n", Header::present) == 1);
  CHECK(rows("x,y,z,w\n0,1,2,3\n", Header::automatic) == 1);
  CHECK(rows("0,1,2,3\n0,1,2,3\n", Header::present) == 1);
  CHECK(rows("x(1),x(2),x(3),x(4)\n5,6,7,8\n", Header::present) == 1);
  CHECK_THROWS_WITH(rows(",0,1,2,3,4\n0,6,7,8,1,1\n", Header::present), EXACT4_CONTAINS("index"));
  CHECK_THROWS_AS(rows("x,y,z,w\n5,6,7,8\n", Header::absent), FileError);

  const SimplexFile file = read_text("9 9 9 9\n5 6 7 8\n", {.header = Header::present});
  CHECK(file.simplices == Shapes(1, {5, 6, 7, 8}));
  CHECK(file.info.warnings.size() == 1);
}

TEST_CASE("one plain decimal settles the points between semicolons") {
  CHECK(read_text("x1;x2;x3;x4\n0.125;6;7.000;8\n").simplices == Shapes(1, {0.125, 6, 7, 8}));
}

TEST_CASE("read_simplices hands on its warnings") {
  std::vector<std::string> heard;
  read_simplices(test::Scratch().write("table.txt", ""),
                 {.on_warning = [&](const std::string& warning) { heard.push_back(warning); }});
  REQUIRE(heard.size() == 1);
  CHECK_THAT(heard[0], EXACT4_CONTAINS("no rows"));
}

TEST_CASE("a separator is found at any distance") {
  const char separator = GENERATE(' ', '\t', ',', ';');
  for (std::size_t zeros = 0; zeros < 20; ++zeros) {
    std::string row;
    for (const char* number : {"1", "2", "3e+0", "4"}) {
      row.append(zeros, '0').append(number) += separator;
    }
    CHECK(read_text(row).simplices == Shapes(1, {1, 2, 3, 4}));
  }
}

TEST_CASE("a table may have no rows") {
  CHECK(read_text("").simplices.empty());
  CHECK(read_text("# nothing\n\n").simplices.empty());
  CHECK(read_text("x,y,z,w\n").info.warnings.size() == 1);
}

TEST_CASE("rows of doubles and of rationals mix") {
  const Shapes expected{Point{1, 2, 3, 4}, Point{Rational(1, 3), 0.1, 0, Rational(2, 7)},
                        Point{5, 6, 7, 8}, Point{0, Rational(1, 9), 0, 0}};
  CHECK(read_text("1 2 3 4\n1/3 0.1 0 2/7\n5 6 7 8\n0 1/9 0 0\n").simplices == expected);
}

TEST_CASE("a long number is a limit, not a fault of the file") {
  CHECK_THROWS_AS(read_text("1 2 3 123456\n", {.max_digits = 5}), LimitError);
}

TEST_CASE("reading ignores the caller's rounding mode") {
  std::fesetround(FE_DOWNWARD);
  const SimplexFile file = read_text("0.1 0.2 0.3 0.7\n");
  std::fesetround(FE_TONEAREST);
  CHECK(file.simplices == Shapes(1, {0.1, 0.2, 0.3, 0.7}));
}

TEST_CASE("tables of other widths can be read") {
  const std::string text = "1 2 3\n4 1/3 6\n";
  const test::Scratch scratch;
  const std::string path = scratch.write("three.txt", text);
  const detail::NumberTable table = detail::read_table(path, {{}, 3, "numbers"}, {}).table;
  CHECK(table.rows() == 2);
  CHECK(table.at(1, 1) == Rational(1, 3));
  CHECK(table.at(1, 2) == 6);
  CHECK_THROWS_WITH(detail::read_table(path, {{15}, 3, "15 numbers"}, {}),
                    EXACT4_CONTAINS("15 numbers"));
}

TEST_CASE("one wrong character never loses a row silently") {
  const std::string table = "1.5,2,3,4\n5,6.5,7,8\n9,10,11.5,12\n";
  const std::string noise = "x,;. \t\"'-/e0\xff";
  std::mt19937 random(1);
  for (int round = 0; round < test::rounds(500); ++round) {
    std::string text = table;
    const std::size_t at = random() % text.size();
    if (text[at] == '\n') continue;
    text[at] = noise[random() % noise.size()];
    CAPTURE(text);
    try {
      const std::size_t rows = read_text(text).simplices.size();
      CHECK(rows == 3);
    } catch (const FileError& error) {
      CHECK(error.line() > 0);
    }
  }
}

TEST_CASE("rows of any length are read in quotes and from point clouds") {
  const auto read = [](const std::string& text) {
    return detail::read_table(test::Scratch().write("points", text), {}, {});
  };
  for (const std::string text :
       {"\"1.5 2 3\"\n\"4 5 6\"\n", "\"1.5,2,3\"\n\"4,5,6\"\n", "\"1,5;2;3\"\n\"4;5;6\"\n",
        "OFF\n2 0 0\n1.5 2 3\n4 5 6\n", "v 1.5 2 3\nv 4 5 6\n"}) {
    CAPTURE(text);
    CHECK(read(text).table.width == 3);
    CHECK(read(text).table.nearest == std::vector<double>{1.5, 2, 3, 4, 5, 6});
  }
  CHECK(read("\"1,5\"\n\"2\"\n").table.nearest == std::vector<double>{1.5, 2});
  CHECK(read("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n").table.rows() == 3);
}

TEST_CASE("only exponents beyond those of doubles count towards a file's limit") {
  const ReadOptions options{.decimals = Decimals::exact, .max_digits = 2000};
  const auto rows = [](const std::string& number, int count) {
    std::string text;
    for (int row = 0; row < count; ++row) text.append(number).append(" 0 0 0\n");
    return text;
  };
  CHECK(read_text(rows("1e-1000", 300), options).simplices.size() == 300);
  CHECK(read_text(rows("1e-1600", 125), options).simplices.size() == 125);
  CHECK_THROWS_AS(read_text(rows("1e-1600", 126), options), LimitError);
}

}  // namespace
}  // namespace exact4
