#include <tests/support/catch.hpp>

#include <exact4/io/read_halfspaces.hpp>
#include <exact4/io/write.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/scratch.hpp>

namespace exact4 {
namespace {

SimplexFile read_in(std::size_t dimension, const std::string& text) {
  return read_simplex_file(test::Scratch().write("file", text), {.dimension = dimension});
}

void check_reading(std::size_t asked, const std::string& text, std::size_t dimension,
                   const Shapes& expected) {
  CAPTURE(asked, text);
  const SimplexFile file = read_in(asked, text);
  CHECK(file.simplices == expected);
  CHECK(file.info.space_dimension == dimension);
  CHECK(file.info.warnings.empty());
}

const std::string twelve = "1 2 3 4 5 6 7 8 9 10 11 12\n";

TEST_CASE("a bare row's length gives its dimension, unless that is said") {
  check_reading(0, "1 2\n", 2, Shapes(1, {1, 2, 0, 0}));
  check_reading(0, "1 2 3\n", 3, Shapes(1, {1, 2, 3, 0}));
  check_reading(0, "1 2 3 4\n", 4, Shapes(1, {1, 2, 3, 4}));
  check_reading(2, "1 2 3 4\n", 2, Shapes(2, {1, 2, 0, 0, 3, 4, 0, 0}));
  check_reading(0, "1 2 3 4 5 1/3\n", 3, {Simplex{{1, 2, 3, 0}, {4, 5, Rational(1) / 3, 0}}});
  check_reading(2, "1 2 3 4 5 6\n", 2, Shapes(3, {1, 2, 0, 0, 3, 4, 0, 0, 5, 6, 0, 0}));
  check_reading(0, twelve, 4, Shapes(3, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}));
  check_reading(3, twelve, 3, Shapes(4, {1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0, 10, 11, 12, 0}));
  CHECK_THROWS_WITH(read_in(3, "1 2 3 0\n"), EXACT4_CONTAINS("3, 6, 9 or 12"));
  CHECK_THROWS_AS(read_in(5, "1 2 3 4 5\n"), ArgumentError);
}

TEST_CASE("names give the dimension") {
  const Shapes tetrahedron = read_in(3, twelve).simplices;
  check_reading(0, "# x y z\n" + twelve, 3, tetrahedron);
  check_reading(0, "ax ay az bx by bz cx cy cz dx dy dz\n" + twelve, 3, tetrahedron);
  const Shapes segment(2, {1, 2, 0, 0, 3, 4, 0, 0});
  check_reading(0, "x1,y1,x2,y2\n1,2,3,4\n", 2, segment);
  check_reading(0, "id,y1,x1,y2,x2\n7,2,1,4,3\n", 2, segment);
  check_reading(0, "# x y\n1 2 3 4\n", 2, segment);
  check_reading(4, "x1,y1,x2,y2\n1,2,3,4\n", 4, segment);
  check_reading(3, "x,y,z,mass\n1,2,3,4\n", 3, Shapes(1, {1, 2, 3, 0}));
  check_reading(3, "x,y,z,w\n1,2,3,0\n", 3, Shapes(1, {1, 2, 3, 0}));
  check_reading(3, "x1 x2 x3 y1 y2 y3\n1 2 3 4 5 6\n", 3, Shapes(2, {1, 2, 3, 0, 4, 5, 6, 0}));
  CHECK_THROWS_WITH(read_in(3, "x,y,z,w\n1,2,3,0\n1,2,3,4\n"), EXACT4_CONTAINS("row 1 "));
}

TEST_CASE("names that fit two dimensions are refused") {
  for (const std::string& text : {std::string("x,y,h\n1,2,3\n"), std::string("x,y,p,q\n1,2,3,4\n"),
                                  std::string("x1 x2 x3 y1 y2 y3\n1 2 3 4 5 6\n"),
                                  "a1 a2 a3 b1 b2 b3 c1 c2 c3 d1 d2 d3\n" + twelve}) {
    CHECK_THROWS_WITH(read_in(0, text), EXACT4_CONTAINS("--dimension"));
  }
}

TEST_CASE("a mesh is read in a lower dimension only if it lies there") {
  const std::string flat = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  check_reading(2, flat, 2, Shapes(3, {0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0}));
  CHECK_THROWS_WITH(read_in(2, flat + "v 0 0 1\n"), EXACT4_CONTAINS("vertex 3 "));
  const PointSet points = read_point_file(test::Scratch().write("mesh", flat + "v 5 6 7\n")).points;
  CHECK((points.size() == 4 && points[3] == std::vector<Rational>{5, 6, 7}));
}

TEST_CASE("a table reads back in the dimension that it was written in") {
  const test::Scratch scratch;
  for (std::size_t dimension = 2; dimension <= 4; ++dimension) {
    for (std::size_t corners = 1; corners <= dimension + 1; ++corners) {
      std::vector<double> numbers(8 * corners);
      for (std::size_t k = 0; k < 2 * corners * dimension; ++k) {
        numbers[k / dimension * 4 + k % dimension] = static_cast<double>(k);
      }
      const Shapes simplices(corners, numbers);
      for (const char* name : {"t.txt", "t.csv", "t.tsv"}) {
        // Asking for too few axes loses nothing.
        for (const std::size_t asked : {dimension, std::size_t{2}}) {
          write_simplices(scratch.path(name), simplices, {.dimension = asked});
          check_reading(0, scratch.read(name), dimension, simplices);
          write_mesh(scratch.path(name), to_mesh(simplices), {.dimension = asked});
          check_reading(0, scratch.read(name), dimension, simplices);
        }
      }
    }
  }
}

TEST_CASE("a mesh's vertices are read whatever its cells are like") {
  const auto count = [](const std::string& text) {
    return read_point_file(test::Scratch().write("mesh", text)).points.size();
  };
  CHECK(count("v 0 0 0\nv 2 1 0\nv 2 0 0\nv 0 2 0\nf 1 2 3 4\n") == 4);
  CHECK(count("4OFF\n4 1 0 1\n0 0 0 0\n2 1 0 0\n2 0 0 0\n0 2 0 0\n4 0 1 2 3\n1 0\n") == 4);
}

TEST_CASE("a weight is found by its name, or else comes last") {
  const auto read = [](const std::string& text) {
    return read_weighted_point_file(test::Scratch().write("table", text));
  };
  for (const char* text : {"1 2 3 1/7\n", "x,y,z,weight\n1,2,3,1/7\n", "Wt,z,y,x,id\n1/7,3,2,1,9\n",
                           "w,x,y,z\n1/7,1,2,3\n", "id,a,b,c,d\n0,1,2,3,1/7\n",
                           "weight,a,b,c\n1/7,1,2,3\n", "# x y z weight\n1 2 3 1/7\n"}) {
    CAPTURE(text);
    const WeightedPointFile file = read(text);
    CHECK(file.points[0] == std::vector<Rational>{1, 2, 3});
    CHECK(file.weights == std::vector{Rational(1, 7)});
  }
  CHECK(read("x,y,z,w,weight\n1,2,3,4,5\n").points.dimension() == 4);
  CHECK(read("x,y,w\n1,2,3\n").points.dimension() == 2);
  CHECK_THROWS_WITH(read("x,y,z,radius\n1,2,3,4\n"), EXACT4_CONTAINS("no weight"));
  CHECK_THROWS_WITH(read("x,y,z\n1,2,3\n"), EXACT4_CONTAINS("no weight"));
  CHECK_THROWS_WITH(read("v 1 2 3\nv 4 5 6\n"), EXACT4_CONTAINS("a mesh"));
  CHECK_THROWS_WITH(read("1\n"), EXACT4_CONTAINS("one number"));
}

std::string halfspaces_in(const std::string& text) {
  const PointSet rows = read_halfspaces(test::Scratch().write("file", text));
  std::string listed;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const Rational& number : rows[row]) listed.append(number.to_string()).append(" ");
    listed.back() = ';';
  }
  return listed;
}

TEST_CASE("half-spaces come from a table or from cdd's format") {
  const std::string matrix = "begin\n 2 3 rational\n1 -1/2 0\n0 1\n 2\nend\n";
  CHECK(halfspaces_in("b,x,y\n1,2,3\n") == "1 2 3;");
  CHECK(halfspaces_in("a name\n* remark\nH-representation\n" + matrix + "incidence\n") ==
        "1 -1/2 0;0 1 2;");
  CHECK(halfspaces_in("linearity 1 2\n" + matrix) == "1 -1/2 0;0 1 2;0 -1 -2;");
  CHECK(halfspaces_in("nonnegative\n" + matrix) == "1 -1/2 0;0 1 2;0 1 0;0 0 1;");
  CHECK(halfspaces_in("begin\n***** 2 rational\n1 2\n*note\n3 4\nend\n") == "1 2;3 4;");
  CHECK_THROWS_WITH(halfspaces_in("V-representation\n" + matrix), EXACT4_CONTAINS("V-repr"));
  CHECK_THROWS_WITH(halfspaces_in("linearity 1 3\n" + matrix), EXACT4_CONTAINS("row 3 "));
  CHECK_THROWS_WITH(halfspaces_in("begin\n2 2 integer\n1 2\nend\n"), EXACT4_CONTAINS("not 2 rows"));
  CHECK_THROWS_WITH(halfspaces_in("begin\n2 2 integer\n1 2\n"), EXACT4_CONTAINS("truncated"));
  CHECK_THROWS_WITH(halfspaces_in("nx,ny,d\n1,2,3\n"), EXACT4_CONTAINS("constant first"));
}

}  // namespace
}  // namespace exact4
