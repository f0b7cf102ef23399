#include <exact4/judge/problem.hpp>

#include <algorithm>
#include <array>
#include <string_view>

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

const NamedShape& shape_named(const std::string& name, const std::string& kind) {
  std::string names;
  for (const NamedShape& shape : named_shapes) {
    if (shape.name == name) return shape;
    names += ", " + std::string(shape.name);
  }
  throw ArgumentError("'" + kind +
                      "' is not orientation, vertex-face, edge-edge, or QUERY-OBJECT " +
                      "with each one of" + names.substr(1));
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

}  // namespace

void JudgeProblem::set_kind(const std::string& name) {
  if (name == "orientation") {
    form.task = TrialForm::Task::orientation;
  } else if (name == "vertex-face") {
    form.task = TrialForm::Task::vertex_face;
  } else if (name == "edge-edge") {
    form.task = TrialForm::Task::edge_edge;
  } else {
    const std::size_t dash = name.find('-');
    const NamedShape& query = shape_named(name.substr(0, dash), name);
    const NamedShape& object = shape_named(dash == name.npos ? "" : name.substr(dash + 1), name);
    form = {TrialForm::Task::query, query.points, object.points};
    if (query.kind != ShapeKind::simplex) queries_kind = query.kind;
    if (object.kind != ShapeKind::simplex) objects_kind = object.kind;
  }
}

std::optional<PairKind> JudgeProblem::pair_kind() const {
  if (form.task == TrialForm::Task::vertex_face) return PairKind::vertex_face;
  if (form.task == TrialForm::Task::edge_edge) return PairKind::edge_edge;
  return std::nullopt;
}

void JudgeProblem::validate() const {
  if (has_objects() || !mode) return;
  if (!pair_kind()) throw ArgumentError("--kind orientation has no --mode");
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
  if (input.index.has_value() != problem.has_objects() ||
      !(problem.pair_kind() ? input.queries.empty() : input.pairs.empty())) {
    throw ArgumentError("the input is not of the kind that the problem asks about");
  }
  const Shapes& queries = input.queries;
  if (problem.pair_kind()) {
    const std::vector<MovingPair>& pairs = input.pairs;
    if (problem.mode == AnswerMode::detect) {
      return judge_text<bool>(problem, pairs.size(), answers,
                              [&](const auto& given) { return find_mistakes(pairs, given); });
    }
    return judge_text<std::optional<Rational>>(
        problem, pairs.size(), answers,
        [&](const auto& given) { return find_mistakes(pairs, given, problem.tolerance); });
  }
  if (!problem.has_objects()) {
    return judge_text<Sign>(problem, queries.size(), answers,
                            [&](const auto& given) { return find_mistakes(queries, given); });
  }
  if (!queries.empty()) {
    detail::require_paths_for_mode(problem, queries.points_per_shape(), queries.kind());
  }
  const auto plainly = [&](const auto& given) {
    return find_mistakes(*input.index, queries, given);
  };
  const auto with_tolerance = [&](const auto& given) {
    return find_mistakes(*input.index, queries, given, problem.tolerance);
  };
  switch (problem.mode.value_or(AnswerMode::report)) {
    case AnswerMode::detect:
      return judge_text<bool>(problem, queries.size(), answers, plainly);
    case AnswerMode::count:
      return judge_text<std::size_t>(problem, queries.size(), answers, plainly);
    case AnswerMode::report:
      return judge_text<std::vector<Id>>(problem, queries.size(), answers, plainly);
    case AnswerMode::first:
      return judge_text<std::optional<Hit>>(problem, queries.size(), answers, with_tolerance);
    default:
      return judge_text<std::vector<Contact>>(problem, queries.size(), answers, with_tolerance);
  }
}

std::string mistake_text(const std::string& file, const Mistake& mistake) {
  std::string text = file + ':' + std::to_string(mistake.query + 1) + ": ";
  for (const char c : mistake.explanation) text += c == '\n' ? "\n  " : std::string(1, c);
  return text + '\n';
}

}  // namespace exact4
