#include <tests/support/catch.hpp>

#include <algorithm>
#include <filesystem>
#include <regex>

#include <exact4/io/certificate.hpp>
#include <exact4/io/read.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/cli/program.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

/// Saves, verifies, loads, and saves the same again.
void check_round_trip(const Shapes& input) {
  const Scratch scratch;
  const Arrangement built(input);
  write_certificate(scratch.path("a"), built);
  REQUIRE(verify_certificate(input, scratch.path("a")).value_or("none") == "none");
  const Arrangement loaded = read_arrangement(scratch.path("a"));
  write_certificate(scratch.path("b"), loaded);
  CHECK((scratch.read("a") == scratch.read("b")));
  for (std::size_t id = 0; id < std::min<std::size_t>(input.size(), 3); ++id) {
    const Point between = 0.5 * (input[id].point(0) + input[input.size() - 1].points().back());
    CHECK(loaded.locate(between) == built.locate(between));
  }
}

TEST_CASE("verify stops at its memory cap, and does not call that a fault") {
  const Shell shell;
  shell.output("exact4 generate small --count 100 -o in && exact4 arrange in -o proof");
  for (const std::string mebibytes : {"0", "2"}) {
    CHECK_THAT(shell.refusal("exact4 verify in proof --max-memory " + mebibytes, 3),
               EXACT4_CONTAINS("limit of " + mebibytes + " MiB; --max-memory raises it"));
  }
  CHECK(shell.output("exact4 verify in proof --max-memory 64") == "verified\n");
}

TEST_CASE("the certificate of every shared case verifies and loads", "[certificate]") {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(cases_folder() + "/arrangements")) {
    if (file.path().extension() != ".txt") continue;
    CAPTURE(file.path());
    check_round_trip(read_simplices(file.path()));
    ++count;
  }
  CHECK(count >= 30);
  check_round_trip({});
}

TEST_CASE("the certificates of random degenerate inputs verify and load", "[certificate]") {
  for (int seed = 0; seed < rounds(120); ++seed) {
    const Family family = seed % 8 == 7   ? Family::rounded
                          : seed % 8 == 6 ? Family::rational
                                          : Family::grid;
    const Form form = seed % 10 == 9 ? triangle_form : tetrahedron_form;
    CAPTURE(seed);
    check_round_trip(Scene(family, seed, {.rank = 4 - seed % 3}).shapes(form, 2 + seed % 7));
  }
}

TEST_CASE("a stored certificate of version 1 still opens", "[certificate]") {
  const std::string path = cases_folder() + "/version1.cert";
  const Arrangement loaded = read_arrangement(path);
  CHECK(verify_certificate(loaded.tetrahedra(), path).value_or("none") == "none");
  CHECK(loaded.f_vector() == std::array<std::size_t, 5>{9, 16, 14, 6, 2});
  CHECK(loaded.volume({1}) == Rational(512, 3));
  CHECK(loaded.locate(loaded.point({8})) == Arrangement::Face(0, 8));
}

TEST_CASE("verifying reports its progress, and can be cancelled", "[certificate]") {
  const std::string path = cases_folder() + "/version1.cert";
  const Shapes input = read_arrangement(path).tetrahedra();
  std::vector<double> parts;
  verify_certificate(input, path, 0,
                     [&](double done, double total) { parts.push_back(done / total); });
  CHECK(std::ranges::is_sorted(parts));
  CHECK(parts.back() == 1);
  const auto cancel = [](std::size_t, std::size_t) { throw std::runtime_error("stop"); };
  CHECK_THROWS_WITH(verify_certificate(input, path, 0, cancel), "stop");
}

TEST_CASE("verify ends with status 1 and names the fault", "[certificate]") {
  const Shell shell;
  shell.write("in", file_bytes(cases_folder() + "/arrangements/simplices_nested.txt"));
  shell.output("exact4 arrange in -o good");
  CHECK(shell.output("exact4 verify in good") == "verified\n");
  CHECK(shell.output("exact4 verify in - <good") == "verified\n");
  const auto fault = [&](const std::string& script) {
    const Outcome outcome = shell.run(script);
    CHECK(outcome.status == 1);
    return outcome.out;
  };
  CHECK_THAT(fault("head -n 30 good >cut; exact4 verify in cut"),
             EXACT4_CONTAINS("cut:30: the file is truncated"));
  CHECK_THAT(fault("exact4 generate 5-cell | exact4 verify - good"),
             EXACT4_CONTAINS("other input"));
  CHECK_THAT(fault("exact4 convert in --scale 2 | exact4 verify - good"),
             EXACT4_CONTAINS("other input"));
  CHECK_THAT(fault("grep -v '^r3 ' good | exact4 verify in -"), EXACT4_CONTAINS("r3 is missing"));
  CHECK_THAT(fault("sed '1s/1$/3/' good | exact4 verify in -"),
             EXACT4_CONTAINS("versions 1 and 2, not '3'"));
  CHECK_THAT(fault("exact4 verify in in"), EXACT4_CONTAINS("not a certificate"));
  CHECK_THAT(shell.refusal("exact4 verify in absent"), EXACT4_CONTAINS("absent"));
  CHECK_THAT(shell.refusal("exact4 verify in good -o good"), EXACT4_CONTAINS("overwrite"));
}

TEST_CASE("a damaged certificate is refused, and loads or gets a FileError", "[certificate]") {
  const Scratch scratch;
  const std::string good = file_bytes(cases_folder() + "/version1.cert");
  const Shapes input = read_arrangement(cases_folder() + "/version1.cert").tetrahedra();
  Random random(7);
  for (int round = 0; round < rounds(600); ++round) {
    std::string bytes = good;
    const std::size_t at = random.between(0, bytes.size() - 2);
    if (round % 3 == 0) {
      bytes.resize(at);
    } else {
      // Neither blanks nor zeros, which can spell the same thing anew.
      bytes[at] = random.pick(std::string("123456789verwc:/-\n\xff"));
      if (bytes == good || good[at] == ' ') continue;
    }
    const std::string path = scratch.write("bad", bytes);
    CAPTURE(bytes);
    CHECK(verify_certificate(input, path).has_value());
    try {
      read_arrangement(path);
      CHECK(round % 3 != 0);
    } catch (const FileError& error) {
      CHECK(error.file() == path);
    }
  }
}

TEST_CASE("the arrangements of public files verify", "[certificate][data]") {
  const Shell shell;
  const std::string meshes = data_folder() + "/meshes/";
  const std::string cell600 = meshes + "miratope-rs/Hexacosichoron.off";
  shell.output("exact4 convert " + cell600 + " -o one.txt");
  shell.output(
      "exact4 convert one.txt --rotate xw,20 --rotate yz,10 --translate 1/2,1/3,0,1/5 | cat "
      "one.txt - >two.txt");
  shell.output("exact4 convert " + meshes + "mfem-psu/cube4d_6144.MFEM --skeleton 3 -o cube.txt");
  for (const std::string name : {"one.txt", "two.txt", "cube.txt"}) {
    shell.output("exact4 arrange " + name + " -o cert");
    CHECK(shell.output("exact4 verify " + name + " cert") == "verified\n");
  }
}

}  // namespace
}  // namespace exact4::test
