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
//   mistakes   answers as values; detail/query_mistakes, predicate_mistakes, blame and witness
//   trials     the hunt, through a callback; detail/trial_layout, draw_trial and shrink
//   program    the hunt, through a shell command; detail/subprocess
namespace exact4 {

/// What an answer says, as for Index::detect, count, report, first_hit and all_hits. A collision
/// has only `detect` and `first`.
enum class AnswerMode { detect, count, report, first, hits };

/// What the program under test is asked, and how its answers are read.
struct JudgeProblem {
  TrialForm form = {};
  ShapeKind queries_kind = ShapeKind::simplex;
  ShapeKind objects_kind = ShapeKind::simplex;
  /// If absent: `report` for queries, and `first` for collisions. An orientation has none.
  std::optional<AnswerMode> mode = {};
  /// As for find_mistakes().
  Rational tolerance = 0;
  /// For the numbers in the answers.
  ReadOptions reading = {};

  /// Takes a name such as "orientation", "edge-edge" or "ray-tetrahedron", as `check --kind` does.
  /// The name of a simplex leaves its side's kind as it is. Throws ArgumentError for other text.
  void set_kind(const std::string& name);
  /// Throws ArgumentError if the mode does not suit the task.
  void validate() const;

  bool has_objects() const { return form.task == TrialForm::Task::query; }
  /// Nothing unless it is about collisions.
  std::optional<PairKind> pair_kind() const;
};

/// `pairs` for collisions, and else `queries`, with `index` if the problem has objects.
struct JudgeInput {
  std::optional<Index> index = {};
  Shapes queries = {};
  std::vector<MovingPair> pairs = {};
};

/// A file's text in UTF-8, with lines that end in '\n'. Paths and errors are as for
/// read_simplices().
std::string read_answer_file(const std::string& path);

/// For such text, with a line for each query as `query`, `orient` and `ccd` print them: the lines
/// that are wrong, unreadable, missing or too many, in order. Throws ArgumentError if the mode or
/// the input does not suit the problem, and LimitError past `max_digits`.
std::vector<Mistake> find_mistakes(const JudgeProblem& problem, const JudgeInput& input,
                                   const std::string& answers);

/// "FILE:LINE: " and the explanation, in whole lines, the further ones indented.
std::string mistake_text(const std::string& file, const Mistake& mistake);

}  // namespace exact4
