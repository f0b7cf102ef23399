#include <exact4/judge/problem.hpp>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include <exact4/io/detail/text.hpp>
#include <exact4/judge/detail/answers.hpp>
#include <exact4/judge/detail/judging.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

struct NamedShape {
  std::string_view name;
  ShapeKind kind;
  std::size_t points;
};

constexpr std::array<NamedShape, 9> named_shapes{{
    {"point", ShapeKind::simplex, 1},
    {"segment", ShapeKind::simplex, 2},
    {"triangle", ShapeKind::simplex, 3},
    {"tetrahedron", ShapeKind::simplex, 4},
    {"pentatope", ShapeKind::simplex, 5},
    {"ray", ShapeKind::ray, 2},
    {"line", ShapeKind::flat, 2},
    {"plane", ShapeKind::flat, 3},
    {"hyperplane", ShapeKind::flat, 4},
}};

constexpr std::array<std::pair<std::string_view, TrialForm::Task>, 7> named_tasks{{
    {"orientation", TrialForm::Task::orientation},
    {"in-sphere", TrialForm::Task::in_sphere},
    {"vertex-face", TrialForm::Task::vertex_face},
    {"edge-edge", TrialForm::Task::edge_edge},
    {"inside", TrialForm::Task::inside},
    {"hull", TrialForm::Task::hull},
    {"delaunay", TrialForm::Task::delaunay},
}};

const NamedShape& shape_named(const std::string& name, const std::string& kind) {
  std::string names;
  for (const NamedShape& shape : named_shapes) {
    if (shape.name == name) return shape;
    names += ", " + std::string(shape.name);
  }
  std::string tasks;
  for (const auto& task : named_tasks) (tasks += task.first) += ", ";
  throw ArgumentError("'" + kind + "' is not " + tasks + "or QUERY-OBJECT with each one of" +
                      names.substr(1));
}

bool has_line(const std::vector<Mistake>& mistakes, std::size_t query) {
  return std::ranges::binary_search(mistakes, query, {}, &Mistake::query);
}

template <class Answer, class Judge>
std::vector<Mistake> judge_text(const JudgeProblem& problem, std::size_t queries,
                                const std::string& text, const Judge& judge) {
  const auto mistakes_with = [&](const ReadOptions& reading) {
    const auto sheet = detail::read_answers<Answer>(text, queries, reading);
    std::vector<Mistake> mistakes = sheet.unreadable;
    for (Mistake& mistake : judge(sheet.answers)) {
      if (mistake.query < sheet.line_count && !has_line(sheet.unreadable, mistake.query)) {
        mistakes.push_back(std::move(mistake));
      }
    }
    std::ranges::sort(mistakes, {}, &Mistake::query);
    return mistakes;
  };
  ReadOptions reading = problem.reading;
  std::vector<Mistake> mistakes = mistakes_with(reading);
  if (!mistakes.empty() && reading.decimals == Decimals::exact) {
    // A rounded T is printed as a double, however the input was read.
    reading.decimals = Decimals::nearest;
    const std::vector<Mistake> as_doubles = mistakes_with(reading);
    std::erase_if(mistakes, [&](const Mistake& one) { return !has_line(as_doubles, one.query); });
  }
  return mistakes;
}

/// Qhull starts with a line that counts the others.
std::vector<Mistake> judge_mesh_text(const JudgeProblem& problem, const PointSet& points,
                                     const std::string& text) {
  const std::string rows = text.substr(0, text.find_last_not_of(" \t\n") + 1);
  const std::size_t lines = rows.empty() ? 0 : std::ranges::count(rows, '\n') + 1;
  auto sheet = detail::read_answers<std::vector<Id>>(rows, lines, problem.reading);
  if (!sheet.unreadable.empty()) return sheet.unreadable;
  const std::size_t skipped =
      lines > 0 && sheet.answers[0] == std::vector{static_cast<Id>(lines - 1)} ? 1 : 0;
  sheet.answers.erase(sheet.answers.begin(), sheet.answers.begin() + skipped);
  const auto judge =
      problem.form.task == TrialForm::Task::hull ? find_hull_mistakes : find_delaunay_mistakes;
  std::vector<Mistake> mistakes = judge(points, sheet.answers);
  for (Mistake& mistake : mistakes) mistake.query += skipped;
  return mistakes;
}

std::vector<Mistake> judge_query_text(const JudgeProblem& problem, const Index& index,
                                      const Shapes& queries, const std::string& text) {
  if (!queries.empty())
    detail::require_paths_for_mode(problem, queries.points_per_shape(), queries.kind());
  const std::size_t dimension = problem.form.dimension;
  const auto plainly = [&](const auto& given) {
    return find_mistakes(index, queries, given, dimension);
  };
  const auto with_tolerance = [&](const auto& given) {
    return find_mistakes(index, queries, given, problem.tolerance, dimension);
  };
  switch (problem.mode.value_or(AnswerMode::report)) {
    case AnswerMode::detect:
      return judge_text<bool>(problem, queries.size(), text, plainly);
    case AnswerMode::count:
      return judge_text<std::size_t>(problem, queries.size(), text, plainly);
    case AnswerMode::report:
      return judge_text<std::vector<Id>>(problem, queries.size(), text, plainly);
    case AnswerMode::any:
      return judge_text<std::optional<Id>>(problem, queries.size(), text, plainly);
    case AnswerMode::first:
      return judge_text<std::optional<Hit>>(problem, queries.size(), text, with_tolerance);
    default:
      return judge_text<std::vector<Contact>>(problem, queries.size(), text, with_tolerance);
  }
}

/// From each row of `stride` points, `count` from its point `first` on.
Shapes shapes_from(const PointSet& points, std::size_t stride, std::size_t first, std::size_t count,
                   ShapeKind kind = ShapeKind::simplex) {
  if (points.size() % stride != 0)
    throw ArgumentError("each row must have " + std::to_string(stride) + " points");
  const std::vector<Point> all = to_points(points);
  Shapes shapes;
  for (std::size_t row = 0; row < all.size(); row += stride)
    shapes.push_back(Shape(kind, std::span(all).subspan(row + first, count)));
  return shapes;
}

}  // namespace

AnswerMode mode_from_name(const std::string& name) {
  constexpr std::array<std::string_view, 6> names{"detect", "count", "report",
                                                  "first",  "hits",  "any"};
  const auto* const found = std::ranges::find(names, name);
  if (found == names.end())
    throw ArgumentError("'" + name + "' is not one of detect|count|report|first|hits|any");
  return static_cast<AnswerMode>(found - names.begin());
}

void JudgeProblem::set_kind(const std::string& name) {
  for (const auto& [task_name, task] : named_tasks) {
    if (task_name != name) continue;
    form.task = task;
    return;
  }
  const std::size_t dash = name.find('-');
  const NamedShape& query = shape_named(name.substr(0, dash), name);
  const NamedShape& object = shape_named(dash == name.npos ? "" : name.substr(dash + 1), name);
  form = {TrialForm::Task::query, query.points, object.points, form.dimension};
  if (query.kind != ShapeKind::simplex) queries_kind = query.kind;
  if (object.kind != ShapeKind::simplex) objects_kind = object.kind;
}

JudgeInput JudgeInput::from_points(const JudgeProblem& problem, const PointSet& objects,
                                   const PointSet& queries) {
  const TrialForm& form = problem.form;
  const std::size_t dimension = problem.pair_kind() ? 3 : form.dimension;
  for (const PointSet* points : {&objects, &queries}) {
    if (dimension > 4 || (!points->empty() && points->dimension() != dimension)) {
      throw ArgumentError("a point must have " +
                          (dimension > 4 ? "2 to 4" : std::to_string(dimension)) + " coordinates");
    }
  }
  JudgeInput input;
  if (const std::optional<PairKind> kind = problem.pair_kind()) {
    std::vector<Rational> numbers;
    for (std::size_t id = 0; id < queries.size(); ++id) {
      std::ranges::copy(queries[id], std::back_inserter(numbers));
      if (id % 8 == 7 || id + 1 == queries.size())
        input.pairs.emplace_back(*kind, std::exchange(numbers, {}));
    }
  } else if (form.task == TrialForm::Task::query) {
    input.index.emplace(
        shapes_from(objects, form.object_points, 0, form.object_points, problem.objects_kind));
    input.queries =
        shapes_from(queries, form.query_points, 0, form.query_points, problem.queries_kind);
  } else if (form.task == TrialForm::Task::inside) {
    input.solid.emplace(to_mesh(shapes_from(objects, dimension, 0, dimension)), Fill::nonzero,
                        static_cast<int>(dimension));
    input.queries = shapes_from(queries, 1, 0, 1);
  } else if (form.task == TrialForm::Task::orientation) {
    input.queries = shapes_from(queries, dimension + 1, 0, dimension + 1);
  } else {
    input.points = queries;
  }
  return input;
}

std::optional<PairKind> JudgeProblem::pair_kind() const {
  if (form.task == TrialForm::Task::vertex_face) return PairKind::vertex_face;
  if (form.task == TrialForm::Task::edge_edge) return PairKind::edge_edge;
  return std::nullopt;
}

void JudgeProblem::validate() const {
  if (timing == Timing::conservative && !pair_kind())
    throw ArgumentError("only a collision test can be --conservative");
  if (form.task == TrialForm::Task::query || !mode) return;
  if (form.task == TrialForm::Task::inside) {
    if (mode == AnswerMode::detect || mode == AnswerMode::any) return;
    throw ArgumentError(
        "for --kind inside, a --mode is detect (1 or 0) or any (either on the boundary)");
  }
  if (!pair_kind()) {
    const auto* const named =
        std::ranges::find(named_tasks, form.task, [](const auto& entry) { return entry.second; });
    throw ArgumentError("--kind " + std::string(named->first) + " has no --mode");
  }
  if (mode != AnswerMode::first && mode != AnswerMode::detect) {
    throw ArgumentError("a collision test's --mode is first (a time or none) or detect (1 or 0)");
  }
}

void detail::require_paths_for_mode(const JudgeProblem& problem, std::size_t points,
                                    ShapeKind kind) {
  const bool needs_paths = problem.mode == AnswerMode::first || problem.mode == AnswerMode::hits;
  if (problem.has_objects() && needs_paths && (points != 2 || kind == ShapeKind::flat)) {
    throw ArgumentError("the modes first and hits need segments or rays");
  }
}

std::string read_answer_file(const std::string& path) {
  detail::SourceFile file = detail::load_source(path);
  detail::decode_text(file);
  return std::move(file.bytes);
}

std::vector<Mistake> find_mistakes(const JudgeProblem& problem, const JudgeInput& input,
                                   const std::string& answers) {
  problem.validate();
  using Task = TrialForm::Task;
  const Task task = problem.form.task;
  const bool takes_points = problem.is_mesh() || task == Task::in_sphere;
  if (input.index.has_value() != (task == Task::query) ||
      input.solid.has_value() != (task == Task::inside) ||
      (!input.pairs.empty() && !problem.pair_kind()) || (!input.points.empty() && !takes_points) ||
      (!input.queries.empty() && (takes_points || problem.pair_kind()))) {
    throw ArgumentError("the input is not of the kind that the problem asks about");
  }
  const Shapes& queries = input.queries;
  const std::vector<MovingPair>& pairs = input.pairs;
  if (input.index) return judge_query_text(problem, *input.index, queries, answers);
  if (problem.is_mesh()) return judge_mesh_text(problem, input.points, answers);
  if (input.solid && !problem.mode) {
    return judge_text<Location>(problem, queries.size(), answers, [&](const auto& given) {
      return find_mistakes(*input.solid, queries, given);
    });
  }
  if (input.solid) {
    return judge_text<bool>(problem, queries.size(), answers, [&](const auto& given) {
      return find_mistakes(*input.solid, queries, given, problem.mode == AnswerMode::any);
    });
  }
  if (task == Task::orientation) {
    return judge_text<Sign>(problem, queries.size(), answers,
                            [&](const auto& given) { return find_mistakes(queries, given); });
  }
  if (task == Task::in_sphere) {
    const std::size_t corners = input.points.dimension() + 1;
    if (corners > 5) throw ArgumentError("a point must have 2 to 4 coordinates");
    const Shapes simplices = shapes_from(input.points, corners + 1, 0, corners),
                 points = shapes_from(input.points, corners + 1, corners, 1);
    return judge_text<Sign>(problem, points.size(), answers, [&](const auto& given) {
      return find_mistakes(simplices, points, given);
    });
  }
  if (problem.mode == AnswerMode::detect) {
    return judge_text<bool>(problem, pairs.size(), answers, [&](const auto& given) {
      return find_mistakes(pairs, given, problem.timing);
    });
  }
  return judge_text<std::optional<Rational>>(
      problem, pairs.size(), answers, [&](const auto& given) {
        return find_mistakes(pairs, given, problem.tolerance, problem.timing);
      });
}

std::string mistake_text(const std::string& file, const Mistake& mistake) {
  std::string text = file + ':' + std::to_string(mistake.query + 1) + ": ";
  for (const char c : mistake.explanation) text += c == '\n' ? "\n  " : std::string(1, c);
  return text + '\n';
}

}  // namespace exact4
