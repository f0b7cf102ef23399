#pragma once

#include <optional>
#include <string>
#include <vector>

#include <exact4/io/read.hpp>
#include <exact4/judge/mistakes.hpp>
#include <exact4/judge/trials.hpp>

// The judge finds faults in another implementation, the *program under test*, by comparing its
// answers with exact4's own. A wrong answer is a *mistake*. It *blames* one object, and has a
// *witness* that can be checked by hand: a common point, or a separating hyperplane. A *trial* is a
// small seeded input, drawn on the integers with contacts planted and then mapped into a *family*
// of hard doubles. The first that fails is *shrunk*, greedily, for as long as it fails alike.
//
//   problem    what is asked, and answers as text; detail/answers reads the lines
//   mistakes   answers as values; detail/query_mistakes, predicate_mistakes, mesh_mistakes and
//              solid_mistakes; detail/blame, witness and simplex_evidence
//   trials     the hunt, through a callback; detail/trial_layout, draw_trial and shrink
//   program    the hunt, through a shell command or a function that prints; detail/subprocess
namespace exact4 {

/// What an answer says, as for Index::detect, count, report, first_hit and all_hits; `any` is one
/// id of a report. A collision has only `detect` and `first`. Whether a point is inside has
/// `detect`, for 1 or 0, and `any`, for the same with either allowed on the boundary.
enum class AnswerMode { detect, count, report, first, hits, any };

/// As it is spelled above. Throws ArgumentError, listing the names, for any other text.
AnswerMode mode_from_name(const std::string& name);

/// What the program under test is asked, and how its answers are read.
struct JudgeProblem {
  TrialForm form = {};
  ShapeKind queries_kind = ShapeKind::simplex;
  ShapeKind objects_kind = ShapeKind::simplex;
  /// If absent: `report` for queries, and `first` for collisions. The others need none.
  std::optional<AnswerMode> mode = {};
  /// As for find_mistakes().
  Rational tolerance = 0;
  /// For the numbers in the answers.
  ReadOptions reading = {};
  /// For collisions.
  Timing timing = Timing::exact;

  /// Takes a name such as "orientation", "edge-edge" or "ray-tetrahedron", as `check --kind` does.
  /// The name of a simplex leaves its side's kind as it is. Throws ArgumentError for other text.
  void set_kind(const std::string& name);
  /// Throws ArgumentError if the mode does not suit the task.
  void validate() const;

  bool has_objects() const {
    return form.task == TrialForm::Task::query || form.task == TrialForm::Task::inside;
  }
  /// Whether the answer is one list of simplices, and not a line for each query.
  bool is_mesh() const {
    return form.task == TrialForm::Task::hull || form.task == TrialForm::Task::delaunay;
  }
  /// Nothing unless it is about collisions.
  std::optional<PairKind> pair_kind() const;
};

/// What the problem's task needs, and nothing else.
struct JudgeInput {
  /// The objects of a query.
  std::optional<Index> index = {};
  /// Also the simplices of an orientation, and the points for a solid.
  Shapes queries = {};
  std::vector<MovingPair> pairs = {};
  std::optional<Solid> solid = {};
  /// Those of a hull or a mesh; or of in-sphere tests, one test after another.
  PointSet points = {};

  /// From the points of each row in turn. The objects of `inside` are the solid's boundary.
  /// Throws ArgumentError unless they make whole rows in the problem's dimension.
  static JudgeInput from_points(const JudgeProblem& problem, const PointSet& objects,
                                const PointSet& queries);
};

/// A file's text in UTF-8, with lines that end in '\n'. Paths and errors are as for
/// read_simplices().
std::string read_answer_file(const std::string& path);

/// For such text, with a line for each query or simplex as the commands print them: the lines
/// that are wrong, unreadable, missing or too many, in order. Throws ArgumentError if the mode or
/// the input does not suit the problem, and LimitError past `max_digits`.
std::vector<Mistake> find_mistakes(const JudgeProblem& problem, const JudgeInput& input,
                                   const std::string& answers);

/// "FILE:LINE: " and the explanation, in whole lines, the further ones indented.
std::string mistake_text(const std::string& file, const Mistake& mistake);

}  // namespace exact4
