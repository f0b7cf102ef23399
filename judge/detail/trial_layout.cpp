#include <exact4/judge/detail/trial_layout.hpp>

#include <numeric>
#include <set>

#include <exact4/kernel/error.hpp>
#include <exact4/predicates/detail/dependences.hpp>

namespace exact4::detail {
namespace {

bool are_independent(const double* points, std::size_t count, std::size_t dimension) {
  const ShapeView simplex{points, nullptr, static_cast<int>(count), ShapeKind::simplex,
                          static_cast<int>(dimension)};
  Dependences dependences(simplex.dimension);
  dependences.add_shape(simplex, false);
  return dependences.independent();
}

}  // namespace

TrialLayout::TrialLayout(const TrialForm& form) : task(form.task), dimension(form.dimension) {
  if (dimension < 2 || dimension > 4)
    throw ArgumentError("the dimension must be 2, 3 or 4, not " + std::to_string(dimension));
  if (task == TrialForm::Task::vertex_face || task == TrialForm::Task::edge_edge) {
    dimension = 3;
    query = task == TrialForm::Task::vertex_face ? Parts{1, 3, 1, 3} : Parts{2, 2, 2, 2};
  } else if (task == TrialForm::Task::orientation) {
    query.assign(dimension + 1, 1);
  } else if (task == TrialForm::Task::in_sphere) {
    query = {dimension + 1, 1};
  } else if (task == TrialForm::Task::query) {
    require_point_count(ShapeKind::simplex, form.object_points);
    require_point_count(ShapeKind::simplex, form.query_points);
    if (std::max(form.object_points, form.query_points) > dimension + 1) {
      throw ArgumentError("a shape in R^" + std::to_string(dimension) + " has at most " +
                          std::to_string(dimension + 1) + " independent points");
    }
    object = {form.object_points};
    query = {form.query_points};
  } else {
    if (task == TrialForm::Task::inside) object = {1};
    query = {1};
  }
}

std::vector<double> Trial::*TrialLayout::cloud() const {
  if (task == TrialForm::Task::inside) return &Trial::objects;
  return task == TrialForm::Task::hull || task == TrialForm::Task::delaunay ? &Trial::queries
                                                                            : nullptr;
}

std::size_t TrialLayout::width(const Parts& parts) const {
  return dimension * std::reduce(parts.begin(), parts.end());
}

std::size_t TrialLayout::collapsed_count(const std::vector<double>& rows,
                                         const Parts& parts) const {
  if (cloud() != nullptr) {
    std::set<std::vector<double>> places;
    for (std::size_t start = 0; start < rows.size(); start += dimension)
      places.emplace(&rows[start], &rows[start] + dimension);
    return rows.size() / dimension - places.size();
  }
  std::size_t count = 0;
  for (std::size_t start = 0, part = 0; start < rows.size(); ++part) {
    const std::size_t points = parts[part % parts.size()];
    count += are_independent(rows.data() + start, points, dimension) ? 0 : 1;
    start += points * dimension;
  }
  return count;
}

int TrialLayout::rank(const Trial& trial) const {
  std::vector<double> basis;
  std::size_t count = 0;
  for (const std::vector<double>* rows : {&trial.objects, &trial.queries}) {
    for (std::size_t start = 0; start < rows->size() && count <= dimension; start += dimension) {
      basis.resize(count * dimension);
      basis.insert(basis.end(), rows->data() + start, rows->data() + start + dimension);
      count += are_independent(basis.data(), count + 1, dimension) ? 1 : 0;
    }
  }
  return static_cast<int>(count) - 1;
}

}  // namespace exact4::detail
