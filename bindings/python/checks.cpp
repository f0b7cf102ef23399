#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>

#include <algorithm>

#include <exact4/judge/program.hpp>

#include "conversions.hpp"

namespace exact4::python {
namespace {

JudgeProblem make_problem(const std::string& kind, const std::optional<std::string>& mode,
                          std::size_t dimension, bool is_conservative, const Rational& tolerance) {
  JudgeProblem problem{.form = {.dimension = dimension},
                       .tolerance = tolerance,
                       .timing = is_conservative ? Timing::conservative : Timing::exact};
  problem.set_kind(kind);
  if (mode) problem.mode = mode_from_name(*mode);
  problem.validate();
  return problem;
}

/// The points in a row of objects, and of queries.
std::pair<std::size_t, std::size_t> row_points(const JudgeProblem& problem) {
  using Task = TrialForm::Task;
  const TrialForm& form = problem.form;
  if (form.task == Task::query) return {form.object_points, form.query_points};
  if (form.task == Task::inside) return {form.dimension, 1};
  if (problem.is_mesh()) return {0, 1};
  return {0, problem.pair_kind() ? 8 : form.dimension + (form.task == Task::in_sphere ? 2 : 1)};
}

/// It keeps the GIL, as most of the time is the function's.
nb::tuple hunt_with(const JudgeProblem& problem, const nb::callable& function,
                    const std::vector<std::string>& families, std::uint64_t seed,
                    std::size_t rounds, double shrink_seconds) {
  TrialOptions options{.seed = seed,
                       .families = std::vector<TrialFamily>(families.size()),
                       .rounds = rounds,
                       .shrink_seconds = shrink_seconds};
  std::ranges::transform(families, options.families.begin(), family_from_name);
  const auto run = [&](const Trial& trial) {
    auto [answers, error] = nb::cast<std::pair<std::string, std::optional<std::string>>>(
        function(to_array(trial.objects), to_array(trial.queries)));
    return FunctionRun{std::move(answers), std::move(error)};
  };
  const ProgramVerdict verdict = judge_function(problem, run, options);
  const Trial shrunk = verdict.failure ? verdict.failure->failed.trial : Trial();
  return nb::make_tuple(verdict.runs, verdict.failure ? verdict.failure->report : "",
                        to_array(shrunk.objects), to_array(shrunk.queries));
}

std::vector<std::pair<std::size_t, std::string>> mistakes_in(const JudgeProblem& problem,
                                                             nb::handle objects, nb::handle queries,
                                                             const std::string& answers) {
  const Numbers object_numbers(objects), query_numbers(queries);
  const std::size_t dimension = problem.pair_kind() ? 3 : problem.form.dimension;
  const std::vector<Mistake> mistakes = released([&](const auto&) {
    return find_mistakes(problem,
                         JudgeInput::from_points(problem, object_numbers.point_set(dimension),
                                                 query_numbers.point_set(dimension)),
                         answers);
  });
  std::vector<std::pair<std::size_t, std::string>> rows;
  rows.reserve(mistakes.size());
  for (const Mistake& mistake : mistakes) rows.emplace_back(mistake.query, mistake.explanation);
  return rows;
}

}  // namespace

void bind_checks(nb::module_& module) {
  nb::class_<JudgeProblem>(module, "Problem")
      .def("row_points", row_points)
      .def("hunt", hunt_with)
      .def("mistakes", mistakes_in);
  module.def("make_problem", make_problem);
}

}  // namespace exact4::python
