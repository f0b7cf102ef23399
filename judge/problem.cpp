#include <exact4/judge/problem.hpp>

#include <algorithm>
#include <array>
#include <string_view>

#include <exact4/judge/detail/answers.hpp>

namespace exact4::cli {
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
  throw UsageError("'" + kind + "' is not orientation, vertex-face, edge-edge, or QUERY-OBJECT " +
                   "with each one of" + names.substr(1));
}

bool has_line(const std::vector<Mistake>& mistakes, std::size_t query) {
  return std::ranges::binary_search(mistakes, query, {}, &Mistake::query);
}

template <class Answer, class Judge>
std::vector<Mistake> grade_as(const Exam& exam, std::size_t queries, const std::string& text,
                              const Judge& judge) {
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
  ReadOptions reading = exam.reading;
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

void Exam::set_kind(const std::string& name) {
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

void Exam::settle_mode() {
  if (has_objects()) {
    mode = mode.value_or(Mode::report);
  } else if (is_in_motion()) {
    mode = mode.value_or(Mode::first);
    if (mode != Mode::first && mode != Mode::detect) {
      throw UsageError("a collision test's --mode is first (a time or none) or detect (1 or 0)");
    }
  } else if (mode) {
    throw UsageError("--kind orientation has no --mode");
  }
}

std::vector<Mistake> grade(const Exam& exam, const Questions& questions, const std::string& text) {
  const Shapes& queries = questions.queries;
  if (exam.is_in_motion()) {
    const std::vector<MovingPair>& pairs = questions.pairs;
    if (exam.mode == Mode::detect) {
      return grade_as<bool>(exam, pairs.size(), text,
                            [&](const auto& answers) { return find_mistakes(pairs, answers); });
    }
    return grade_as<std::optional<Rational>>(exam, pairs.size(), text, [&](const auto& answers) {
      return find_mistakes(pairs, answers, exam.tolerance);
    });
  }
  if (!exam.has_objects()) {
    return grade_as<Sign>(exam, queries.size(), text,
                          [&](const auto& answers) { return find_mistakes(queries, answers); });
  }
  const auto plainly = [&](const auto& answers) {
    return find_mistakes(*questions.index, queries, answers);
  };
  const auto with_tolerance = [&](const auto& answers) {
    return find_mistakes(*questions.index, queries, answers, exam.tolerance);
  };
  switch (*exam.mode) {
    case Mode::detect:
      return grade_as<bool>(exam, queries.size(), text, plainly);
    case Mode::count:
      return grade_as<std::size_t>(exam, queries.size(), text, plainly);
    case Mode::report:
      return grade_as<std::vector<Id>>(exam, queries.size(), text, plainly);
    case Mode::first:
      return grade_as<std::optional<Hit>>(exam, queries.size(), text, with_tolerance);
    default:
      return grade_as<std::vector<Contact>>(exam, queries.size(), text, with_tolerance);
  }
}

std::string describe(const std::string& file, const Mistake& mistake) {
  std::string text = file + ':' + std::to_string(mistake.query + 1) + ": ";
  for (const char c : mistake.explanation) text += c == '\n' ? "\n  " : std::string(1, c);
  return text + '\n';
}

}  // namespace exact4::cli
