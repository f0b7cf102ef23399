#include <tests/support/catch.hpp>

#include <filesystem>

#include <exact4/io/read.hpp>
#include <exact4/io/write.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/render/write_slice.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/scratch.hpp>

namespace exact4 {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

const Shapes one_point(1, {1, 2, 3, 0.5});

TEST_CASE("a written table reads back unchanged") {
  const std::string name = GENERATE(as<std::string>{}, "a.txt", "a.CSV", "a.tsv", "a");
  const Decimals decimals = GENERATE(Decimals::nearest, Decimals::exact);
  const Shapes points{Point{0, 1, 2, 3}, Point{0.1, 5e-324, -1e300, 1.2345678901234567e20},
                      Point{Rational(1, 10), Rational("9007199254740993"), 1.234, 100}};
  const test::Scratch scratch;
  write_simplices(scratch.path(name), points, {.decimals = decimals});
  CHECK(read_simplices(scratch.path(name), {.decimals = decimals}) == points);
  CHECK(scratch.names() == Names{name});
}

TEST_CASE("a failed write leaves the old file, and nothing else") {
  const test::Scratch scratch;
  const std::string path = scratch.write("a.txt", "old");
  const Progress cancel = [](std::size_t, std::size_t) { throw Error("cancelled"); };
  CHECK_THROWS_WITH(write_simplices(path, one_point, {.progress = cancel}), "cancelled");
  CHECK_THROWS_AS(write_simplices(path, {Ray({}, {1, 0, 0, 0})}), ArgumentError);
  CHECK_THROWS_AS(write_simplices(scratch.path("a.xlsx"), one_point), FileError);
  CHECK_THROWS_AS(write_simplices(scratch.path("no/a.txt"), one_point), FileError);
  CHECK_THROWS_AS(write_simplices(scratch.path(""), one_point), FileError);
  CHECK(scratch.read("a.txt") == "old");
  CHECK(scratch.names() == Names{"a.txt"});
}

TEST_CASE("every writer mends what it rounds, however the file will be read") {
  const std::string name = GENERATE(as<std::string>{}, "a.txt", "a.off", "a.4do");
  const Decimals decimals = GENERATE(Decimals::nearest, Decimals::exact);
  const Point tip{0.25, 0.25, 0.25, Rational(0.1) + 0x1p-80};
  const Shapes exact{Simplex{{0, 0, 0, 0.1}, {1, 0, 0, 0.1}, {0, 1, 0, 0.1}, {0, 0, 1, 0.1}},
                     Simplex{tip, {0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}}};
  const test::Scratch scratch;
  write_simplices(scratch.path(name), exact, {.round = true, .decimals = decimals});
  const Shapes written = read_simplices(scratch.path(name), {.decimals = decimals});
  CHECK(written.is_double());
  CHECK(scratch.read(name).find('/') == std::string::npos);
  CHECK(!Pairs::improper(Index(written)).detect());
}

TEST_CASE("a mended slice keeps its sources") {
  // The first triangle collapses onto the edge that the other two then share.
  const Mesh surface{
      {{1, 0, 0, 0}, {1 + Rational(0x1p-80), 0, 0, 0}, {1, 1, 0, 0}, {}, {2, 0, 1, 0}},
      3,
      {0, 1, 2, 3, 0, 2, 1, 4, 2}};
  const test::Scratch scratch;
  write_slice(scratch.path("a.vtk"), {{{0, 0, 0, 1}, 0}, surface, {7, 8, 9}, {}, {}});
  CHECK(scratch.read("a.vtk").ends_with("LOOKUP_TABLE default\n8\n9\n"));
}

TEST_CASE("integers that other programs would round get a notice") {
  const Mesh mesh{{{Rational("9007199254740993"), 0, 0, 0}}, 1, {0}};
  const test::Scratch scratch;
  std::string notice;
  write_mesh(scratch.path("a.off"), mesh, {.on_warning = [&](const auto& text) { notice = text; }});
  CHECK_THAT(notice, EXACT4_CONTAINS("integers that no double holds"));
}

TEST_CASE("writing follows links and keeps permissions") {
  const test::Scratch scratch;
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::create_symlink("real.txt", scratch.path("link.txt"));
  write_simplices(scratch.path("link.txt"), {});
  fs::permissions(scratch.path("real.txt"), private_file);
  write_simplices(scratch.path("link.txt"), one_point);
  CHECK(fs::is_symlink(scratch.path("link.txt")));
  CHECK(scratch.read("real.txt") == "1 2 3 0.5\n");
  CHECK(fs::status(scratch.path("real.txt")).permissions() == private_file);

  fs::create_symlink("loop.txt", scratch.path("loop.txt"));
  CHECK_THROWS_AS(write_simplices(scratch.path("loop.txt"), one_point), FileError);
}

TEST_CASE("public meshes come back unchanged from a table", "[data]") {
  const std::string name = GENERATE(as<std::string>{}, "miratope-rs/Hecatonicosachoron.off",
                                    "mfem-4d_dev/cube4d_96.MFEM", "4do-lib/example.4do");
  const Shapes simplices = read_simplices(test::data_folder() + "/meshes/" + name);
  REQUIRE(!simplices.empty());
  const test::Scratch scratch;
  write_simplices(scratch.path("a.txt"), simplices);
  CHECK(read_simplices(scratch.path("a.txt")) == simplices);
}

}  // namespace
}  // namespace exact4
