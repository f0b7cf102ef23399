#include <tests/support/catch.hpp>

#include <tests/cli/program.hpp>

namespace exact4::test {
namespace {

/// With the cube [0, 2]^3 as a.obj, and [1, 3]^3 as b.txt.
struct CubeShell : Shell {
  CubeShell() {
    write("a.obj",
          "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nv 0 0 2\nv 2 0 2\nv 2 2 2\nv 0 2 2\n"
          "f 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n");
    output(
        "exact4 convert a.obj --translate 1,1,1 -o b.txt; exact4 convert a.obj | cat - b.txt > "
        "both.txt");
  }

  std::string volume(const std::string& script) const {
    return output(script + " | exact4 info - | sed -n 's/^volume: //p'");
  }
};

TEST_CASE("solids of R^3 are measured, combined and queried as they are", "[3d]") {
  const CubeShell shell;
  CHECK(shell.volume("cat both.txt") == "15\n");
  CHECK(shell.volume("exact4 boolean difference a.obj b.txt") == "7\n");
  CHECK(shell.volume("exact4 boolean xor a.obj a.obj | exact4 boolean union - b.txt 2> notice") ==
        "8\n");
  CHECK(shell.output("exact4 boolean union both.txt | awk '{ print NF }' | uniq") == "9\n");
  CHECK(shell.volume("exact4 convert a.obj --dimension 4") == "8\n");
  CHECK(
      shell.output("echo 0 0 0 1 0 0 0 1 0 0 0 -1 | exact4 info - --dimension 3 | grep ^volume:") ==
      "volume: 1/6\n");
  CHECK(
      shell.output("printf '1 1 1\\n2 2 2\\n1.5 1.5 1.5\\n3 0 0\\n' | exact4 inside both.txt -") ==
      "inside\ninside\ninside\noutside\n");
  CHECK(shell.output("echo 2 1 1 | exact4 inside both.txt -") == "boundary\n");
  CHECK_THAT(shell.refusal("echo 1 1 1 1 | exact4 inside a.obj -"), EXACT4_CONTAINS("not in R^3"));
  CHECK_THAT(shell.refusal("echo 1 1 | exact4 inside a.obj -"), EXACT4_CONTAINS("3 coordinates"));
  CHECK_THAT(shell.refusal("exact4 generate tesseract | exact4 boolean union a.obj -"),
             EXACT4_CONTAINS("a solid of R^4, but a.obj is one of R^3"));
  CHECK_THAT(shell.refusal("tail -n +2 b.txt | exact4 boolean union -"),
             EXACT4_CONTAINS("is open"));
}

TEST_CASE("arrange gives a certificate, the cells and the cut triangles in R^3", "[3d]") {
  const CubeShell shell;
  CHECK_THAT(shell.output("exact4 arrange both.txt --dimension 3 -o proof"),
             EXACT4_CONTAINS(" 4\ncell_volumes: 1 7 7\n"));
  CHECK(shell.output("exact4 verify both.txt proof") == "verified\n");
  for (const std::string cell : {"1", "2", "3"}) {
    CHECK(shell.volume("exact4 arrange both.txt --cell " + cell) ==
          shell.output("awk '$1 == \"c" + cell + "\" { print $3 }' proof"));
  }
  CHECK(shell.output("exact4 arrange both.txt --cut | exact4 pairs - --improper --mode count") ==
        "0\n");
  CHECK(shell.output("exact4 arrange a.obj") ==
        "triangles: 12\nf_vector: 8 18 12 2\ncell_volumes: 8\n");
  CHECK(shell.output(
            "exact4 arrange a.obj --dimension 4 -o flat | grep f_v; exact4 verify a.obj flat") ==
        "f_vector: 8 18 12 0 1\nverified\n");
  CHECK(shell.run("exact4 verify a.obj flat --dimension 3").out ==
        "fault: flat: it is of R^4, not R^3\n");
  CHECK_THAT(shell.refusal("exact4 arrange both.txt --cell 4"), EXACT4_CONTAINS("no cell 4"));
  CHECK_THAT(shell.refusal("exact4 arrange both.txt --cell 0"), EXACT4_CONTAINS("unbounded"));

  for (const std::string forgery :
       {"s/volume 1 /volume 2 /", "s/between c1 c0/between c0 c1/", "/^c1/s/ w[0-9]*$//",
        "s/^dimension 3/dimension 4/", "s/^dimension 3/dimension 9/"}) {
    const Outcome outcome = shell.run("sed '" + forgery + "' proof | exact4 verify both.txt -");
    CHECK((outcome.status == 1 && outcome.out.starts_with("fault: ")));
  }
  CHECK(shell.run("exact4 convert both.txt --translate 0,0,0,1 | exact4 verify - proof").status ==
        1);
}

TEST_CASE("a solid of R^3 is sliced into loops, and drawn", "[3d]") {
  const CubeShell shell;
  CHECK(shell.output("exact4 slice a.obj --at z=2 | grep ^l") == "l 1 2 3 4 1\n");
  CHECK(shell.volume("exact4 slice both.txt --at z=1.5 --in-plane -o cut.txt; cat cut.txt") ==
        "7\n");
  CHECK(shell.volume("exact4 generate tesseract | exact4 slice - --at w=1/3 --in-plane -o cut.txt; "
                     "cat cut.txt") == "1\n");
  shell.output(
      "exact4 slice both.txt --at z=1.5 -o cut.svg; exact4 slice both.txt --at z=1 --size 16 -o "
      "cut.png; exact4 slice both.txt --size 16 -o all.png");
  CHECK_THAT(shell.read("cut.svg"), EXACT4_CONTAINS("<svg ") && EXACT4_CONTAINS(" Z\n"));
  CHECK((shell.read("cut.png").substr(1, 3) == "PNG" &&
         shell.read("all.png") != shell.read("cut.png")));
  CHECK(shell.output("exact4 slice b.txt --at z=0 --frames 2 -o layer.svg") ==
        "layer-000.svg 3/2\nlayer-001.svg 5/2\n");
  CHECK_THAT(shell.refusal("exact4 slice a.obj --at x+w=1"), EXACT4_CONTAINS("x, y and z"));
  CHECK_THAT(shell.refusal("exact4 generate tesseract | exact4 slice - --at w=0 -o no.svg"),
             EXACT4_CONTAINS("use .png"));
  CHECK_THAT(shell.refusal("exact4 generate tesseract | exact4 slice - -o no.png"),
             EXACT4_CONTAINS("needs a hyperplane"));
}

TEST_CASE("sweep, extrude and project lead between R^3 and R^4", "[3d]") {
  const CubeShell shell;
  shell.write("path.csv", "x,y,z\n0,0,0\n3,0,0\n3,1/2,0\n");
  shell.output("exact4 sweep a.obj --path path.csv --closed -o swept.txt");
  CHECK(shell.volume("cat swept.txt") == "16\n");
  CHECK(shell.volume("exact4 project swept.txt") == "22\n");
  CHECK(shell.volume("exact4 project swept.txt --until 0.1") == "46/5\n");
  CHECK(shell.volume("exact4 project b.txt --along x") == "4\n");
  CHECK(shell.volume("exact4 extrude both.txt --w -1,0.5") == "45/2\n");
  CHECK(shell.volume("exact4 convert a.obj -o a.txt; exact4 sweep a.txt b.txt --closed") == "8\n");
  CHECK(shell.output("exact4 sweep a.obj --path path.csv | grep -c .") == "72\n");
  CHECK(shell.output("exact4 project swept.txt --threads 1") ==
        shell.output("exact4 project swept.txt --threads 3"));
  CHECK_THAT(shell.refusal("exact4 extrude a.obj"), EXACT4_CONTAINS("--w 0,1"));
  CHECK_THAT(shell.refusal("exact4 extrude swept.txt --w 0,1"), EXACT4_CONTAINS("R^3"));
  CHECK_THAT(shell.refusal("exact4 sweep a.obj --path path.csv | exact4 project -"),
             EXACT4_CONTAINS("is open"));
  CHECK_THAT(shell.refusal("echo 0 0 0 | exact4 sweep a.obj --path -"),
             EXACT4_CONTAINS("two rows"));
}

TEST_CASE("collide takes closed surfaces", "[3d]") {
  const CubeShell shell;
  shell.output(
      "exact4 convert a.obj --translate 5,0,0 -o far.txt; exact4 convert a.obj --scale 1/4 "
      "--translate 1,1,1 -o core.txt");
  CHECK(shell.output("exact4 collide a.obj --velocity 7,0,0 far.txt --velocity 0,0,0 --mode first "
                     "| cut -d' ' -f3") == "3/7\n");
  CHECK(shell.output("exact4 collide a.obj --velocity 0,0,0 core.txt --velocity 0,0,0") ==
        "0 12 0\n");
  shell.write("left.csv", "x0,y0,x1,y1,x2,y2\n0,0,1,0,0,1\n");
  shell.write("right.csv", "x0,y0,x1,y1,x2,y2\n2,0,3,0,2,1\n");
  CHECK(shell.output("exact4 collide left.csv --velocity 3,0 right.csv --velocity 0,0") ==
        "0 1 1/3\n");
}

TEST_CASE("a solid of R^2 is sliced, swept and collided as one of R^3 is", "[3d]") {
  const CubeShell shell;
  // A U of area 5, whose arms are 1 wide.
  shell.write(
      "u.csv",
      "x0,y0,x1,y1\n0,0,3,0\n3,0,3,2\n3,2,2,2\n2,2,2,1\n2,1,1,1\n1,1,1,2\n1,2,0,2\n0,2,0,0\n");
  const auto chords = [&](const std::string& line) {
    return shell.output("exact4 slice u.csv --at " + line + " | grep -v '[a-z]' | tr '\\n' ';'");
  };
  CHECK(chords("y=3/2") == "0 1.5 1 1.5;2 1.5 3 1.5;");
  CHECK(chords("y=1") == "0 1 3 1;");
  CHECK(chords("y=2") == "0 2 1 2;2 2 3 2;");
  CHECK(chords("x+y=0").empty());
  CHECK_THAT(shell.refusal("exact4 slice u.csv --at z=0"), EXACT4_CONTAINS("in x and y"));
  CHECK(shell.output("exact4 slice u.csv -o u.png 2>&1; head -c 4 u.png | tail -c 3") == "PNG");

  CHECK(shell.volume("exact4 extrude u.csv --w 1,3") == "10\n");
  shell.write("path.txt", "0 0\n1 0\n1 1\n");
  shell.output("exact4 sweep u.csv --path path.txt --closed -o swept.txt");
  CHECK(shell.volume("cat swept.txt") == "10\n");
  CHECK(shell.volume("exact4 project swept.txt") == "10\n");
  CHECK(shell.output("exact4 sweep u.csv --path path.txt | exact4 slice - --at z=1 --in-plane -o "
                     "at.txt 2>/dev/null; exact4 info at.txt | grep ^volume:") == "volume: 5\n");

  shell.write("speck.csv", "x0,y0,x1,y1\n0.25,0.25,0.5,0.5\n");
  shell.write("drop.csv", "x0,y0,x1,y1\n1.25,3,1.5,4\n");
  CHECK(shell.output("exact4 collide u.csv --velocity 0,0 speck.csv --velocity 0,0") == "0 8 0\n");
  CHECK(shell.output("exact4 collide u.csv --velocity 0,0 drop.csv --velocity 0,-4 --mode first") ==
        "4 8 1/2\n");
}

TEST_CASE("rows that may be padded, and a certificate named as a mesh, are refused", "[3d]") {
  const CubeShell shell;
  shell.output("exact4 convert a.obj --dimension 4 | grep -v '[a-z]' > padded.txt");
  CHECK(shell.volume("cat padded.txt") == "8\n");
  CHECK_THAT(shell.refusal("exact4 info padded.txt --dimension 3"), EXACT4_CONTAINS("padded"));
  CHECK_THAT(shell.refusal("exact4 arrange a.obj -o cells.stl"), EXACT4_CONTAINS("--cut"));
}

}  // namespace
}  // namespace exact4::test
