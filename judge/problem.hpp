#pragma once

#include <optional>
#include <string>
#include <vector>

#include <cli/mode.hpp>
#include <cli/session.hpp>
#include <exact4/judge/mistakes.hpp>
#include <exact4/judge/trials.hpp>

// What both forms of `check` share.
namespace exact4::cli {

/// What a program is asked, and how its answers are read.
struct Exam {
  /// Takes the value of --kind.
  void set_kind(const std::string& name);
  /// Chooses the usual mode if there is none. Throws UsageError for one that does not suit.
  void settle_mode();

  bool has_objects() const { return form.task == TrialForm::Task::query; }
  bool is_in_motion() const { return !has_objects() && form.task != TrialForm::Task::orientation; }
  bool needs_paths() const { return has_objects() && (mode == Mode::first || mode == Mode::hits); }
  PairKind pair_kind() const {
    return form.task == TrialForm::Task::vertex_face ? PairKind::vertex_face : PairKind::edge_edge;
  }

  TrialForm form;
  ShapeKind queries_kind = ShapeKind::simplex;
  ShapeKind objects_kind = ShapeKind::simplex;
  std::optional<Mode> mode;
  Rational tolerance;
  ReadOptions reading;
};

/// An exam's input: `pairs` if it is in motion, and else `queries`, with `index` if it has objects.
struct Questions {
  std::optional<Index> index;
  Shapes queries;
  std::vector<MovingPair> pairs;
};

/// The lines of decoded text that are wrong, unreadable, missing or too many, in order.
std::vector<Mistake> grade(const Exam& exam, const Questions& questions, const std::string& text);

/// "FILE:LINE: " and the explanation, its further lines indented.
std::string describe(const std::string& file, const Mistake& mistake);

}  // namespace exact4::cli
