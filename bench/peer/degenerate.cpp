#include <bench/peer/degenerate.hpp>

#include <CGAL/QP_functions.h>
#include <CGAL/QP_models.h>

namespace exact4::peer {

std::optional<Parameter> least_parameter(std::span<const double> query, bool is_ray,
                                         std::span<const double> object) {
  CGAL::Quadratic_program<double> program(CGAL::EQUAL);
  int column = 0;
  const auto add_weights = [&](std::span<const double> points, double sign, int sum_row) {
    for (std::size_t start = 0; start < points.size(); start += 4, ++column) {
      for (int axis = 0; axis < 4; ++axis) program.set_a(column, axis, sign * points[start + axis]);
      program.set_a(column, sum_row, 1);
    }
    program.set_b(sum_row, 1);
  };
  add_weights(query, 1, 4);
  add_weights(object, -1, 5);
  if (is_ray) program.set_l(0, false);
  program.set_c(1, 1);

  CGAL::Quadratic_program_options options;
  options.set_pricing_strategy(CGAL::QP_BLAND);
  const auto solution = CGAL::solve_linear_program(program, CGAL::Mpzf(), options);
  if (solution.is_infeasible()) return std::nullopt;
  return solution.objective_value();
}

}  // namespace exact4::peer
