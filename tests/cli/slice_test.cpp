#include <tests/support/catch.hpp>

#include <png.h>

#include <vector>

#include <exact4/io/read.hpp>
#include <exact4/meshes/topology.hpp>
#include <tests/cli/program.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

TEST_CASE("slice writes one cube in every mesh format", "[slice]") {
  const Shell shell;
  shell.output("exact4 generate tesseract -o t.txt");
  shell.write("piped.obj", shell.output("exact4 slice t.txt --at w=1/2"));
  const Shapes cube = read_simplices(shell.path("piped.obj"));
  CHECK(cube.size() == 12);
  for (const std::string name : {"s.obj", "s.off", "s.PLY", "s.vtk"}) {
    shell.output("exact4 slice t.txt --at '1 - 4*w = -(2*w)' -o " + name);
    CHECK(read_simplices(shell.path(name)) == cube);
  }
  shell.output("exact4 slice t.txt --at x+y+z+w=1/3 -o exact.txt");
  const Point corner = read_simplices(shell.path("exact.txt"))[0].point(0);
  CHECK(corner[0] + corner[1] + corner[2] + corner[3] == Rational(1, 3));
}

TEST_CASE("slice gives the tetrahedra of pentatopes in VTK, with their sources", "[slice]") {
  const Shell shell;
  shell.write("p",
              "0 0 0 5 1 0 0 5 0 1 0 5 0 0 1 5 0 0 0 6\n0 0 0 0 2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 2\n");
  shell.output("exact4 slice p --at w=1 -o s.vtk");
  CHECK(read_simplices(shell.path("s.vtk")) ==
        Shapes{Simplex{{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}});
  CHECK_THAT(shell.read("s.vtk"),
             EXACT4_CONTAINS("SCALARS source int 1\nLOOKUP_TABLE default\n1\n"));
}

/// How many pixels are more red or blue than the background ever is.
std::size_t coloured_pixels(const std::string& bytes, std::size_t size) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  REQUIRE(png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()) != 0);
  CHECK((image.width == size && image.height == size));
  image.format = PNG_FORMAT_RGB;
  std::vector<png_byte> pixels(PNG_IMAGE_SIZE(image));
  REQUIRE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr) != 0);
  std::size_t count = 0;
  for (std::size_t k = 0; k < pixels.size(); k += 3)
    count += std::abs(pixels[k] - pixels[k + 2]) > 30;
  return count;
}

TEST_CASE("slice steps through a solid in pictures of one scale", "[slice]") {
  const Shell shell;
  shell.output("exact4 generate 16-cell -o c.txt");
  CHECK(shell.output("exact4 slice c.txt --at w=9 --frames 3 --size 90 -o f.png") ==
        "f-000.png -2/3\nf-001.png 0\nf-002.png 2/3\n");
  CHECK(shell.read("f-000.png") == shell.read("f-002.png"));
  // The middle octahedron is three times as wide.
  const std::size_t small = coloured_pixels(shell.read("f-000.png"), 90);
  const std::size_t large = coloured_pixels(shell.read("f-001.png"), 90);
  CHECK((large > 7 * small && large < 13 * small));
  shell.output("exact4 slice c.txt --at w=0 --frames 1 --size 90 --threads 1 -o g.png");
  CHECK(shell.read("g-000.png") == shell.read("f-001.png"));
  CHECK_THAT(shell.run("exact4 slice c.txt --at w=2 --size 9 -o e.png").err,
             EXACT4_CONTAINS("empty"));
  CHECK(coloured_pixels(shell.read("e.png"), 9) == 0);
}

TEST_CASE("slice names what is wrong with its arguments", "[slice]") {
  const Shell shell;
  shell.output("exact4 generate 5-cell -o c.txt");
  const auto refusal = [&](const std::string& flags) {
    return shell.refusal("exact4 slice c.txt " + flags);
  };
  CHECK_THAT(refusal(""), EXACT4_CONTAINS("--at"));
  CHECK_THAT(refusal("--at w"), EXACT4_CONTAINS("expected '='"));
  for (const std::string equation : {"x*y=1", "w=w", "1=2", "x5=0"}) {
    CHECK_THAT(refusal("--at '" + equation + "'"), EXACT4_CONTAINS("not a linear equation"));
  }
  CHECK_THAT(refusal("--at w=0 -o s.gif"), EXACT4_CONTAINS(".png"));
  CHECK_THAT(refusal("--at w=0 --frames 2"), EXACT4_CONTAINS("needs -o"));
  CHECK_THAT(refusal("--at w=0 --size 0 -o s.png"), EXACT4_CONTAINS("pixels"));
  CHECK_THAT(refusal("--at w=0 --view 0,91 -o s.png"), EXACT4_CONTAINS("elevation"));
  CHECK_THAT(refusal("--at w==0"), EXACT4_CONTAINS("more than one '='"));
  CHECK_THAT(refusal("--at t=0"), EXACT4_CONTAINS("--variables"));
  CHECK(shell.output("exact4 slice c.txt --variables x,y,z,t --at t=1/9") ==
        shell.output("exact4 slice c.txt --at w=1/9"));
  CHECK(shell.names() == std::vector<std::string>{"c.txt"});
}

TEST_CASE("slice spares its input, and names its limits", "[slice]") {
  const Shell shell;
  shell.output("exact4 generate tesseract -o t-000.txt");
  const std::string input = shell.read("t-000.txt");
  for (const std::string flags : {"-o ./t-000.txt", "--frames 2 -o t.txt"}) {
    CHECK_THAT(shell.refusal("exact4 slice t-000.txt --at w=0 " + flags),
               EXACT4_CONTAINS("would overwrite the input"));
  }
  CHECK(shell.read("t-000.txt") == input);
  shell.output("exact4 convert t-000.txt --translate 1/2,1/3,1/5,0 | cat - t-000.txt > two.txt");
  CHECK_THAT(shell.refusal("exact4 slice two.txt --at w=0 --max-memory 0", 3),
             EXACT4_CONTAINS("--max-memory raises it"));
  CHECK_THAT(shell.refusal("exact4 slice two.txt --at w=0 --max-crossings 1 -o two.obj", 3),
             EXACT4_CONTAINS("--max-crossings raises the limit"));
  CHECK(shell.names() == std::vector<std::string>{"t-000.txt", "two.txt"});
  CHECK(shell.output("exact4 slice two.txt --at w=0 --max-crossings 1 --raw -o two.png --size 9")
            .empty());
  shell.output("exact4 convert t-000.txt --scale 0x1p1100 -o huge.txt");
  CHECK_THAT(shell.refusal("exact4 slice huge.txt --at w=0 -o s.obj"),
             EXACT4_CONTAINS("s.obj: vertex 0 cannot be rounded"));
}

TEST_CASE("slice counts a pentatope that is given twice once, or by --fill not at all", "[slice]") {
  const Shell shell;
  shell.write("p", "0 0 0 0 2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 2\n");
  CHECK(shell.output("cat p p | exact4 slice - --at w=1") ==
        shell.output("exact4 slice p --at w=1"));
  CHECK_THAT(shell.run("cat p p | exact4 slice - --at w=1 --fill even-odd").err,
             EXACT4_CONTAINS("the slice is empty"));
}

TEST_CASE("the grand 600-cell gets no volume and no slice, but raw sections", "[slice][data]") {
  const Shell shell;
  const std::string star = " " + data_folder() + "/meshes/miratope-rs/Grand_hexacosichoron.off";
  CHECK_THAT(
      shell.output("exact4 info" + star),
      EXACT4_CONTAINS("\nvolume: null\n") && EXACT4_CONTAINS("winding_volume_rounded: 1.475"));
  CHECK_THAT(shell.refusal("exact4 slice --at w=1/5" + star, 3), EXACT4_CONTAINS("--raw"));
  CHECK(shell.output("exact4 slice --at w=1/5 --raw -o s.txt" + star + " && wc -l < s.txt") ==
        "660\n");
}

TEST_CASE("slices of public files are closed", "[slice][data]") {
  const Shell shell;
  for (const std::string name :
       {"miratope-rs/Hecatonicosachoron.off", "miratope-rs/Quasitruncated_tesseract.off",
        "mfem-psu/cube4d_6144.MFEM"}) {
    for (const std::string equation : {"w=0", "x+y+z+w=1/2"}) {
      CAPTURE(name, equation);
      std::string script = "exact4 slice -o s.ply --at " + equation;
      script += " " + data_folder() + "/meshes/" + name;
      CHECK(shell.run(script).status == 0);
      const Mesh surface = read_mesh_file(shell.path("s.ply")).mesh;
      CHECK(surface.size() > 0);
      CHECK(is_oriented(surface));
    }
  }
}

}  // namespace
}  // namespace exact4::test
