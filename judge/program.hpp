#pragma once

#include <string>

#include <exact4/judge/problem.hpp>
#include <exact4/judge/detail/subprocess.hpp>

namespace exact4::cli {

/// Sets trials for another program, for `check --run`.
class Examiner {
 public:
  /// One run of the program.
  struct Record {
    TrialOutcome outcome;
    std::string objects;
    std::string queries;
    std::string output;
    /// What went wrong, in whole lines.
    std::string complaint;
  };

  /// Throws UsageError unless the command has the placeholders that the exam needs.
  Examiner(const Exam& exam, const std::string& command, double timeout_seconds);

  Record examine(const Trial& trial);
  std::size_t runs() const { return runs_; }

 private:
  Questions questions_of(const Trial& trial) const;
  std::string describe_end(const ProgramRun& run) const;

  const Exam& exam_;
  InputFolder folder_;
  std::string command_;
  double timeout_seconds_;
  std::size_t runs_ = 0;
};

}  // namespace exact4::cli
