#include <exact4/judge/detail/simplex_evidence.hpp>

#include <exact4/judge/detail/witness.hpp>
#include <exact4/kernel/numbers/determinant.hpp>

namespace exact4::detail {
namespace {

/// Unit vectors stand for the axes that the simplex's space lacks.
Matrix<Rational, 4> edge_matrix(std::span<const Point> corners) {
  Matrix<Rational, 4> rows;
  for (std::size_t row = 0; row < 4; ++row) {
    rows[row][row] = 1;
    if (row + 1 >= corners.size()) continue;
    const Point edge = corners[row + 1] - corners[0];
    rows[row] = {edge[0], edge[1], edge[2], edge[3]};
  }
  return rows;
}

Rational squared_length(const Point& vector) {
  return vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2] +
         vector[3] * vector[3];
}

}  // namespace

Rational edge_determinant(std::span<const Point> corners) {
  return determinant(edge_matrix(corners));
}

std::string orientation_evidence(std::span<const Point> corners) {
  std::string text;
  for (std::size_t corner = 1; corner < corners.size(); ++corner) {
    text.append("\n")
        .append(1, "abcde"[corner])
        .append(" - a = ")
        .append(point_text(corners[corner] - corners[0], corners.size() - 1));
  }
  return text + "\ntheir determinant is " + edge_determinant(corners).to_string();
}

std::string sphere_evidence(std::span<const Point> corners, const Point& point) {
  const Rational whole = edge_determinant(corners);
  if (whole == 0) return "\nthe simplex is flat, so its sphere is a limit of spheres";
  // The radius r to the first corner has 2 e.r = e.e for each edge e.
  const auto share = [&](std::size_t axis) {
    Matrix<Rational, 4> rows = edge_matrix(corners);
    for (std::size_t row = 0; row < 4; ++row) {
      rows[row][axis] =
          row + 1 < corners.size() ? squared_length(corners[row + 1] - corners[0]) / 2 : 0;
    }
    return determinant(rows) / whole;
  };
  const Point radius{share(0), share(1), share(2), share(3)};
  const Point centre = corners[0] + radius;
  return "\nthe sphere has the centre " + point_text(centre, corners.size() - 1) +
         " and the squared radius " + squared_length(radius).to_string() +
         "\nthe point's squared distance from there is " +
         squared_length(point - centre).to_string();
}

}  // namespace exact4::detail
