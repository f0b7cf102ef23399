#include <tests/support/catch.hpp>

#include <algorithm>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include <exact4/io/detail/any_file.hpp>
#include <exact4/io/read_points.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/scratch.hpp>

namespace exact4 {
namespace {

using detail::RowLayout;
using Numbers = std::vector<double>;

const RowLayout any_points{};
const RowLayout bodies{{15}, 3, "15 numbers", false, RowLayout::Content::body};
const RowLayout moving_pairs{{24, 7}, 3, "24 numbers", false, RowLayout::Content::moving_pair};

Numbers read(const std::string& text, const RowLayout& layout = detail::simplex_rows(),
             const ReadOptions& options = {}) {
  return detail::read_table(test::Scratch().write("table", text), layout, options).table.nearest;
}

/// Under the names comes the row 1 2 3 ..., so the result lists the columns that are taken.
Numbers order(const std::string& names, const RowLayout& layout = detail::simplex_rows(),
              const ReadOptions& options = {}) {
  std::string text = names + "\n1";
  for (int k = 0; k < std::ranges::count(names, ','); ++k) text += ',' + std::to_string(k + 2);
  return read(text, layout, options);
}

/// Each * becomes x, y and z in turn.
std::string in_space(const std::vector<std::string>& points) {
  std::string names;
  for (const std::string& point : points) {
    for (const char axis : {'x', 'y', 'z'}) {
      names += (names.empty() ? "" : ",") + point;
      names[names.rfind('*')] = axis;
    }
  }
  return names;
}

/// The columns of these points of in_space(), from 0.
Numbers columns_of(const std::vector<int>& points) {
  Numbers columns;
  for (const int point : points) {
    for (int axis = 1; axis <= 3; ++axis) columns.push_back(3 * point + axis);
  }
  return columns;
}

TEST_CASE("names put the coordinates of a point in order") {
  for (const char* names :
       {"w,x,y,z", "t,x,y,z", "T,X,Y,Z", "Time [s],x (m),y (m),z (m)", "t/s,x/m,y/m,z/m",
        "pw,px,py,pz", "time,pos_x,pos_y,pos_z", "t_s,x_mm,y_mm,z_mm", "p[w],p[x],p[y],p[z]",
        "x4,x1,x2,x3", "t,x1,x2,x3"}) {
    CAPTURE(names);
    CHECK(order(names) == Numbers{2, 3, 4, 1});
  }
  for (const char* names :
       {"x1,x2,x3,x4", "x0,x1,x2,x3", "a,b,c,d", "x,y,z,w,t", "x,y,z,t,mass", "x,y,z,w,vx,vy,vz,vw",
        "x,y,z,w,fx,fy,fz", "a,b,c,d,id", "x1,x2,x3,x4,y", "x,y,z,w,max,row,density,weight"}) {
    CAPTURE(names);
    CHECK(order(names) == Numbers{1, 2, 3, 4});
  }
  for (const char* names : {"id,x,y,z,w", ",x,y,z,w", "#,x,y,z,w", "Unnamed: 0,a,b,c,d", ",0,1,2,3",
                            "mass,x1,x2,x3,x4"}) {
    CAPTURE(names);
    CHECK(order(names) == Numbers{2, 3, 4, 5});
  }
}

TEST_CASE("names put the vertices of a simplex in order") {
  CHECK(order("x1,x2,y1,y2,z1,z2,w1,w2") == Numbers{1, 3, 5, 7, 2, 4, 6, 8});
  CHECK(order("w,x,y,z,w,x,y,z") == Numbers{2, 3, 4, 1, 6, 7, 8, 5});
  CHECK(read("# w x y z\n1 2 3 4 5 6 7 8") == Numbers{2, 3, 4, 1, 6, 7, 8, 5});
  for (const char* names :
       {"x10,y10,z10,w10,x9,y9,z9,w9", "bx,by,bz,bw,ax,ay,az,aw",
        "p1.x,p1.y,p1.z,p1.t,p0.x,p0.y,p0.z,p0.t", "x_1,y_1,z_1,w_1,x_0,y_0,z_0,w_0",
        "endX,endY,endZ,endW,startX,startY,startZ,startW"}) {
    CAPTURE(names);
    CHECK(order(names) == Numbers{5, 6, 7, 8, 1, 2, 3, 4});
  }
  for (const char* names : {"sx,sy,sz,sw,ex,ey,ez,ew", "x,y,z,w,x.1,y.1,z.1,w.1",
                            "x1,x2,x3,x4,u1,u2,u3,u4", "x1,x2,x3,x4,x5,x6,x7,x8",
                            "ux,uy,uz,uw,vx,vy,vz,vw", "x1_1,x1_2,x1_3,x1_4,x2_1,x2_2,x2_3,x2_4"}) {
    CAPTURE(names);
    CHECK(order(names) == Numbers{1, 2, 3, 4, 5, 6, 7, 8});
  }
}

TEST_CASE("points that are named in R^3 lie at w = 0") {
  for (const char* names : {"x,y,z", "x1,x2,x3", "x,y,z,id", "x,y,z,nx,ny,nz", "x,y,z,r,g,b"}) {
    CAPTURE(names);
    CHECK(order(names) == Numbers{1, 2, 3});
  }
  const SimplexFile file = read_simplex_file(test::Scratch().write(
      "t", in_space({"*1", "*2", "*3", "*4"}) + "\n0,0,0,1,0,0,0,1,0,0,0,1/3\n"));
  CHECK(file.info.space_dimension == 3);
  CHECK(file.simplices ==
        Shapes{Simplex{{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, Rational(1, 3), 0}}});
}

TEST_CASE("any order of named columns gives the same simplices") {
  std::mt19937 random(1);
  for (int round = 0; round < test::rounds(200); ++round) {
    const std::size_t width = 4 * (1 + random() % 5);
    std::vector<std::size_t> places(width + 2);
    std::iota(places.begin(), places.end(), 0);
    std::ranges::shuffle(places, random);
    const char separator = ",;\t "[random() % 4];
    std::string names = random() % 2 == 0 ? "# " : "";
    std::string row;
    for (const std::size_t place : places) {
      names += place < width ? "xyzw"[place % 4] + std::to_string(place / 4)
                             : std::string(place == width ? "id" : "note");
      row += place <= width ? std::to_string(place + 1) : "\"a, b\"";
      names += separator;
      row += separator;
    }
    Numbers expected(width);
    std::iota(expected.begin(), expected.end(), 1);
    CAPTURE(names, row);
    CHECK(read(names.append("\n").append(row)) == expected);
  }
}

TEST_CASE("columns that are passed over may hold anything") {
  const std::string text = GENERATE(
      as<std::string>{}, "note,w,x,y,z\nNew York,4,1.5,2,3\n,8,5,6,7\n",
      "w,x,y,z,note\n4,1.5,2,3,\"a, \"\"b\"\"; c\"\n8,5,6,7,\n",
      "w,x,note,y,z\n4,1.5,run #2,2,3\n8,5,#N/A,6,7\n",
      "id,w,x,y,z\n0,4,1.5,2,3 # one, two\n1,8,5,6,7\n",
      "note,w,x,y,z\n\"two\nlines\",4,1.5,2,3\n\"#1\",8,5,6,7\n",
      "note;w;x;y;z\n's-Hertogenbosch, NL;4;1,5;2;3\n;;;;\n5\" pipe;8;5;6;7\n",
      "a\tb\tc\td\te\tw\tx\ty\tz\nsome\twords\tin\teach\tcell\t4\t1."
      "5\t2\t3\n\t\t\t\t\t8\t5\t6\t7\n",
      "name,a,b,c,d\nold north gate of the town,1.5,2,3,4\n2024-01-31,5,6,7,8\n",
      "\"x\" \"y\" \"z\" \"w\"\n\"1\" 1.5 2 3 4\n\"2\" 5 6 7 8\n",
      "     x  y  z  w\n0  1.5  2  3  4\n1  5.0  6  7  8\n",
      "Probe data\n\nid,w,x,y,z\n#0,0,0,0,0\n0,4,1.5,2,3\n1,8,5,6,7\n",
      "# made by hand\n## columns: w, x, y, z\n# in metres\n4 1.5 2 3\n8 5 6 7\n",
      "# w (s) x (m) y (m) z (m)\n4,1.5,2,3\n8,5,6,7\n", "#\tw\tx\ty\tz\n4 1.5 2 3\n8 5 6 7\n",
      "\"w,x,y,z\"\n\"4,1.5,2,3\"\n\"8,5,6,7\"\n", "w x y z\n4 1,5 2 3\n8 5 6 7\n");
  CAPTURE(text);
  CHECK(read(text) == Numbers{1.5, 2, 3, 4, 5, 6, 7, 8});
}

TEST_CASE("an ordinary comment names no columns") {
  for (const char* comment : {"# y and x swapped", "# w is the time", "# no data here yet",
                              "# x y plane cut", "# 4 3 2 1"}) {
    CAPTURE(comment);
    CHECK(read(comment + std::string("\n1 2 3 4\n")) == Numbers{1, 2, 3, 4});
  }
  CHECK(read("# y vs x\n1 2 3\n", any_points) == Numbers{1, 2, 3});
  CHECK(read("1 2 3 4\n# w x y z\n5 6 7 8\n") == Numbers{1, 2, 3, 4, 5, 6, 7, 8});
  CHECK(read("# w x y z\nx y z w\n1 2 3 4\n") == Numbers{1, 2, 3, 4});
  CHECK_THROWS_WITH(read("# swap x y\n1 2 3\n", any_points), EXACT4_CONTAINS("may name"));
  for (const std::string remark : {"# w x y z coordinates", "# z y x", "# points as (t, x, y, z)",
                                   "# points as (time, x, y, z)", "# t, x, y, z in metres"}) {
    CAPTURE(remark);
    CHECK_THROWS_WITH(read(remark + "\n1 2 3 4\n"), EXACT4_CONTAINS("another order"));
  }
  for (const std::string remark : {"# points as (x, y, z, t)", "# points are x, y, z, w.",
                                   "# f(x, y, z, t) = 0", "# x, y, z, t in metres"}) {
    CAPTURE(remark);
    CHECK(read(remark + "\n1 2 3 4\n") == Numbers{1, 2, 3, 4});
  }
  CHECK(read("# (t, x, y, z)\n4 1 2 3\n") == Numbers{1, 2, 3, 4});
}

TEST_CASE("MATLAB's comments may stand above a table") {
  for (const char* text : {"% x y z w\n0 1 2 3\n", "% made by hand\n0.0 1 2 3\n",
                           "%% points\r\n\r\n%w,x,y,z\r\n% in metres\r\n3,0,1,2\r\n",
                           "% note x y z w\nid,x,y,z,w\n%a,0,1,2,3\n"}) {
    CAPTURE(text);
    CHECK(read(text) == Numbers{0, 1, 2, 3});
  }
  CHECK(read("% a b c d\n1 2 3 4\n", detail::simplex_rows(), {.header = Header::present}) ==
        Numbers{1, 2, 3, 4});
}

TEST_CASE("position never chooses between two columns for one axis") {
  CHECK(order(R"("X","x","y","z","w")") == Numbers{2, 3, 4, 5});
  CHECK(order("x,y,z,w,X") == Numbers{1, 2, 3, 4});
  CHECK(order("X,x,y,z") == Numbers{2, 3, 4});
  CHECK(order("x,y,z,T,time") == Numbers{1, 2, 3, 5});
  CHECK(order("x,y,z,w,t,time") == Numbers{1, 2, 3, 4});
  CHECK(order("time,x,y,z,u,v,w") == Numbers{2, 3, 4, 1});
  CHECK(order("t_s,x_m,y_m,z_m,u,v,w") == Numbers{2, 3, 4, 1});
  for (const char* names : {"x,y,z,t,time", "X,Y,Z,T,time", "x (m),x (ft),y,z,w", "x,y,z,t,ct",
                            "pos_x,x_pos,pos_y,pos_z,t", "x1,x2,x3,t,time"}) {
    CAPTURE(names);
    CHECK_THROWS_WITH(order(names), EXACT4_CONTAINS("name the same coordinate"));
  }
  CHECK_THROWS_WITH(order("x,y,z,u,v,w"), EXACT4_CONTAINS("with u and v a velocity"));
  CHECK_THROWS_WITH(order("x,y,z,t_s,t_ms"), EXACT4_CONTAINS("'t_s' or 't_ms'"));
}

TEST_CASE("only the labels of one series are vertices") {
  for (const char* names : {"x,y,z,t,sx,sy,sz,st", "x,y,z,t,ex,ey,ez,et"}) {
    CAPTURE(names);
    CHECK_THROWS_WITH(order(names), EXACT4_CONTAINS("one series"));
  }
  for (const char* third : {"*_mid", "c*", "*", "s*1"}) {
    CAPTURE(third);
    CHECK_THROWS_WITH(order(in_space({"*1", "*2", third})), EXACT4_CONTAINS("one series"));
  }
  CHECK_THROWS_WITH(order(in_space({"*_min", "*_max"})), EXACT4_CONTAINS("one series"));
  CHECK(order("x,y,z,t,sx,sy,sz") == Numbers{1, 2, 3, 4});
  const RowLayout triangles = detail::point_rows(3, 3);
  CHECK(order(in_space({"*", "*.1", "*.2"}), triangles) == columns_of({0, 1, 2}));
  CHECK(order(in_space({"*3", "*", "*2"}), triangles) == columns_of({1, 2, 0}));
  CHECK(order(in_space({"pc_*", "pa_*", "pb_*"}), triangles) == columns_of({1, 2, 0}));
  CHECK(order(in_space({"*_end", "*"}), detail::point_rows(3, 2)) == columns_of({1, 0}));
}

TEST_CASE("x and y may be the ends of a segment, and ct the time") {
  CHECK(order("x1,x2,x3,x4,y1,y2,y3,y4") == Numbers{1, 2, 3, 4, 5, 6, 7, 8});
  CHECK(order("y1,y2,y3,x1,x2,x3", detail::point_rows(3, 2)) == columns_of({1, 0}));
  CHECK_THROWS_WITH(order("x1,y1,x2,y2,x3,y3,x4,y4"), EXACT4_CONTAINS("R^2"));
  CHECK(order("x,y,z,ct") == Numbers{1, 2, 3, 4});
  CHECK(order("ct,x,y,z") == Numbers{2, 3, 4, 1});
  CHECK(order("ct,cx,cy,cz,bt,bx,by,bz") == Numbers{6, 7, 8, 5, 2, 3, 4, 1});
}

TEST_CASE("a column that a formula could name is not passed over") {
  const PointFile file = read_point_file(test::Scratch().write("table", "x1,x2,y\n1,2,3\n"));
  CHECK(file.names == std::vector<std::string>{"x1", "x2", "y"});
  CHECK(order("y,x1,x2", any_points) == Numbers{2, 3, 1});
  CHECK(order("time,x,y,z,u,v,w", any_points) == Numbers{2, 3, 4, 1, 7});
  CHECK(order("x1,x2,y", any_points, {.variables = {"x1", "x2"}}) == Numbers{1, 2});
  CHECK_THROWS_WITH(order("X1,X2,Y", any_points), EXACT4_CONTAINS("a formula's y"));
}

TEST_CASE("names in a comment are the table's header") {
  for (const Header header : {Header::automatic, Header::present, Header::absent}) {
    CHECK(read("# x y z w\n0 1 2 3\n", detail::simplex_rows(), {.header = header}) ==
          Numbers{0, 1, 2, 3});
  }
  CHECK(read("id,w,x,y,z\n").empty());
}

TEST_CASE("names that contradict the reading are refused with the cause") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"x,y,z,mass", "'mass' may be their fourth"},
      {"x1,y1,z1,x2,y2,z2,t", "'t' may be their fourth"},
      {"x1,y1,x2,y2,x3,y3,x4,y4", "4 points of R^2"},
      {"x,y,w,mass", "has no z"},
      {"x1,y1,z1,w1,x2,y2,z2,id", "different axes"},
      {"x1,y1,z1,w1,x2,a,b,c", "'x2' names an axis"},
      {"x,y,z,w,dx,dy,dz,dw", "direction"},
      {"x,y,z,w,qx,qy,qz,qw", "further vertex"},
      {"a,x,b,c", "'x' would be coordinate 2"},
      {"t,a,b,c", "'t' would be coordinate 1"},
      {in_space({"*1", "*2", "*3", "*4", "*5", "*6"}), "6 points of R^3"}};
  for (const auto& [names, cause] : cases) {
    CAPTURE(names);
    CHECK_THROWS_WITH(order(names), EXACT4_CONTAINS(cause));
  }
}

TEST_CASE("a row that does not fit the names is refused") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"x,y,z\n1,2,3,4\n", ":1: this row names 3 columns"},
      {"id,x,y,z,w,mass\n7,1,2,3,4,5\n1,2,3,4,5\n", ":3: this row has 5 cells"},
      {"id,x,y,z,w\n7,1,,3,4\n", ":2: this row has an empty field"},
      {"id,x,y,z,w\n7,1,2,3,4\n#N/A,1,2,3,4\n", ":3: '#N/A'"},
      {"id,x,y,z,w\n7,1,2,3,4\n8,1,#NV,3,4\n", ":3: '#NV'"},
      {"id,x,y,z,w\na,?,?,?,?\n8,1,2,3,4\n", ":2: '?' is not a number"},
      {"note,x,y,z,w\na,1,2,3,4\n#b,1,2,3,4\n", ":3: this line may be a comment"},
      {"note,x,y,z,w\na,1,2,3,4\n\"b,1,2,3,4\n\"c,1,2,3,4\n", ":3: a cell opens a quote"},
      {"x,y,z,u\n1,2,3,oops\n1,2,3,4\n", ":3: the column 'u' has text"},
      {"id,x,y,z,w\n7,1,2,3,4\nTotal,1,2,3,4\n", ":3: 'Total' seems to mark a summary"},
      {"New York City,USA,1,2,3,4,a b c\nRome,Italy,5,6,7,8,d\n", ":2: "},
      {"Rome,?,?,?,?\nParis,5,6,7,8\n", ":2: "},
      {"w;x;y;z\n1.234;2;3;4\n", ":2: '1.234' is ambiguous"}};
  for (const auto& [text, cause] : cases) {
    CAPTURE(text);
    CHECK_THROWS_WITH(read(text), EXACT4_CONTAINS(cause));
  }
}

TEST_CASE("points of any dimension follow their names, or the variables") {
  CHECK(order("y,x", any_points) == Numbers{2, 1});
  CHECK(order("id,t,y,x,mass", any_points) == Numbers{4, 3, 2});
  CHECK(order("vx,vy,x,y", any_points) == Numbers{3, 4});
  CHECK(order("x5,x4,x3,x2,x1", any_points) == Numbers{5, 4, 3, 2, 1});
  CHECK(order("id,time,lon,lat", any_points) == Numbers{2, 3, 4});
  CHECK_THROWS_WITH(order("x1,y1,x2,y2", any_points), EXACT4_CONTAINS("--variables"));

  const ReadOptions options{.variables = {"east", "north"}};
  CHECK(order("North (km),height,East (km)", any_points, options) == Numbers{3, 1});
  CHECK(order("# north,east", any_points, options) == Numbers{2, 1});
  CHECK(order("lon,lat", any_points, options) == Numbers{1, 2});
  CHECK(order("R,r", any_points, {.variables = {"r", "R"}}) == Numbers{2, 1});
  CHECK(order("id,x,y", any_points, {.variables = {"y", "id"}}) == Numbers{3, 1});
  CHECK_THROWS_WITH(order("north,height", any_points, options), EXACT4_CONTAINS("'east' names"));

  const RowLayout simplices = detail::simplex_rows();
  CHECK(order("d1,a1,b1,c1,d2,a2,b2,c2", simplices, {.variables = {"a", "b", "c", "d"}}) ==
        Numbers{2, 3, 4, 1, 6, 7, 8, 5});
  CHECK(order("t,x,y,z", simplices, {.variables = {"t", "x", "y", "z"}}) == Numbers{1, 2, 3, 4});
}

TEST_CASE("rows of a given dimension follow their names") {
  CHECK(order("x1,x2,y1,y2", detail::point_rows(2, 2)) == Numbers{1, 3, 2, 4});
  CHECK(order("t1,x1,y1,t2,x2,y2", detail::point_rows(3, 2)) == Numbers{2, 3, 1, 5, 6, 4});
  CHECK(order("id,x,y,z,u,v", detail::point_rows(5, 1)) == Numbers{2, 3, 4, 5, 6});
  CHECK_THROWS_WITH(order("x1,y1,x2,y2,x3,y3", detail::point_rows(3, 2)), EXACT4_CONTAINS("R^2"));
  CHECK_THROWS_WITH(order("x,y,z,w", detail::point_rows(2, 2)), EXACT4_CONTAINS("R^4"));
}

TEST_CASE("a body's velocity may come anywhere") {
  CHECK(order(in_space({"v*", "*0", "*1", "*2", "*3"}), bodies) == columns_of({1, 2, 3, 4, 0}));
  CHECK(order(in_space({"v*", "v0*", "v1*", "v2*", "v3*"}), bodies) == columns_of({1, 2, 3, 4, 0}));
  CHECK(order(in_space({"d*", "vel_*", "a*", "b*", "c*"}), bodies) == columns_of({2, 3, 4, 0, 1}));
  CHECK(order("u,v,w," + in_space({"*0", "*1", "*2", "*3"}), bodies) ==
        columns_of({1, 2, 3, 4, 0}));
  CHECK(order("x0,x1,x2,x3,y0,y1,y2,y3,z0,z1,z2,z3,vx,vy,vz", bodies) ==
        Numbers{1, 5, 9, 2, 6, 10, 3, 7, 11, 4, 8, 12, 13, 14, 15});
  CHECK_THROWS_WITH(order(in_space({"*0", "*1", "*2", "*3", "*4"}), bodies),
                    EXACT4_CONTAINS("no single velocity"));
  CHECK_THROWS_WITH(order("v1,v2,v3,a1,a2,a3,b1,b2,b3,c1,c2,c3,d1,d2,d3", bodies),
                    EXACT4_CONTAINS("comes last"));
}

TEST_CASE("a moving pair's points are sorted by time") {
  const auto points = [](const std::vector<std::string>& names) {
    return order(in_space(names), moving_pairs);
  };
  const Numbers in_turn = columns_of({0, 1, 2, 3, 4, 5, 6, 7});
  const Numbers by_vertex = columns_of({0, 2, 4, 6, 1, 3, 5, 7});
  CHECK(points({"*1", "*2", "*3", "*4", "*5", "*6", "*7", "*8"}) == in_turn);
  CHECK(points({"a0*0", "a1*0", "b0*0", "b1*0", "a0*1", "a1*1", "b0*1", "b1*1"}) == in_turn);
  CHECK(points({"v*", "f0*", "f1*", "f2*", "v*", "f0*", "f1*", "f2*"}) == in_turn);
  CHECK(points({"*0_t0", "*0_t1", "*1_t0", "*1_t1", "*2_t0", "*2_t1", "*3_t0", "*3_t1"}) ==
        by_vertex);
  CHECK(points({"a*", "a*_end", "b*", "b*_end", "c*", "c*_end", "d*", "d*_end"}) == by_vertex);
  CHECK(points({"f0*0", "f1*0", "f2*0", "v*0", "f0*1", "f1*1", "f2*1", "v*1"}) ==
        columns_of({3, 0, 1, 2, 7, 4, 5, 6}));
  for (const std::vector<std::string>& labels : {std::vector<std::string>{"v", "f0", "f1", "f2"},
                                                 {"v", "v0", "v1", "v2"},
                                                 {"p", "a", "b", "c"},
                                                 {"node", "fa", "fb", "fc"}}) {
    std::vector<int> places{0, 1, 2, 3};
    do {
      std::vector<std::string> timed(8);
      std::vector<std::string> repeated(8);
      std::vector<int> expected = places;
      for (std::size_t k = 0; k < 4; ++k) {
        const auto place = static_cast<std::size_t>(places[k]);
        timed[place] = labels[k] + "_*_t0";
        timed[place + 4] = labels[k] + "_*_t1";
        repeated[place] = repeated[place + 4] = labels[k] + "_*";
        expected.push_back(places[k] + 4);
      }
      CAPTURE(timed);
      CHECK(points(timed) == columns_of(expected));
      CHECK(points(repeated) == columns_of(expected));
    } while (std::ranges::next_permutation(places).found);
  }
  CHECK(points({"a*0", "b*0", "p*0", "q*0", "a*1", "b*1", "p*1", "q*1"}) == in_turn);
  CHECK_THROWS_WITH(points({"a0*", "b0*", "b1*", "a1*", "a0*", "b0*", "b1*", "a1*"}),
                    EXACT4_CONTAINS("make an edge"));
  CHECK_THROWS_WITH(points({"a0*0", "a0*1", "a1*0", "a1*1", "b0*0", "b0*1", "b1*0", "b1*1"}),
                    EXACT4_CONTAINS("which number is the time"));
  CHECK_THROWS_WITH(points({"*0", "*1", "*2", "*3", "v*0", "v*1", "v*2", "v*3"}),
                    EXACT4_CONTAINS("12 coordinates"));
  CHECK(order("truth,xden,xnum,yden,ynum,zden,znum", moving_pairs) == Numbers{3, 2, 5, 4, 7, 6, 1});
}

}  // namespace
}  // namespace exact4
