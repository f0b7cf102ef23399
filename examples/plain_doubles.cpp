// Segments against tetrahedra as they are often written: five determinants in plain doubles.
// It prints what `exact4 query OBJECTS QUERIES` should, and is there to be caught:
//
//     exact4 check --run './plain_doubles {objects} {queries}' --kind segment-tetrahedron
#include <array>
#include <fstream>
#include <iostream>
#include <vector>

using Vector = std::array<double, 4>;

Vector operator-(const Vector& a, const Vector& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]};
}

double determinant(const std::array<Vector, 4>& m) {
  const auto top = [&](int i, int j) { return m[0][i] * m[1][j] - m[0][j] * m[1][i]; };
  const auto bottom = [&](int i, int j) { return m[2][i] * m[3][j] - m[2][j] * m[3][i]; };
  return top(0, 1) * bottom(2, 3) - top(0, 2) * bottom(1, 3) + top(0, 3) * bottom(1, 2) +
         top(1, 2) * bottom(0, 3) - top(1, 3) * bottom(0, 2) + top(2, 3) * bottom(0, 1);
}

// Solves p0 + u (p1 - p0) + v (p2 - p0) + w (p3 - p0) = a + t (b - a) by Cramer's rule.
bool meets(const Vector* p, const Vector& a, const Vector& b) {
  const std::array<Vector, 4> columns{p[1] - p[0], p[2] - p[0], p[3] - p[0], a - b};
  const double whole = determinant(columns);
  if (whole == 0) return false;
  Vector weights;
  for (int i = 0; i < 4; ++i) {
    std::array<Vector, 4> replaced = columns;
    replaced[i] = a - p[0];
    weights[i] = determinant(replaced) / whole;
    if (weights[i] < 0) return false;
  }
  return weights[0] + weights[1] + weights[2] <= 1 && weights[3] <= 1;
}

std::vector<Vector> read_points(const char* path) {
  std::ifstream file(path);
  std::vector<Vector> points;
  for (Vector p; file >> p[0] >> p[1] >> p[2] >> p[3];) points.push_back(p);
  return points;
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const std::vector<Vector> corners = read_points(argv[1]);
  const std::vector<Vector> ends = read_points(argv[2]);
  for (std::size_t query = 0; query < ends.size() / 2; ++query) {
    for (std::size_t id = 0; id < corners.size() / 4; ++id) {
      if (meets(&corners[4 * id], ends[2 * query], ends[2 * query + 1])) std::cout << id << ' ';
    }
    std::cout << '\n';
  }
}
