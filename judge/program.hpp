#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include <exact4/judge/problem.hpp>

namespace exact4 {

/// A shrunk trial, with the files of the run that showed its fault.
struct ProgramFailure {
  FailedTrial failed;
  /// Absent if the problem has none.
  std::optional<std::string> objects;
  std::string queries;
  std::string answers;
  /// The case and what is wrong with it, in whole lines.
  std::string report;

  /// Writes objects.txt, queries.txt, answers.txt and report.txt in a folder that exists.
  /// Throws FileError.
  void save(const std::string& folder) const;
};

struct ProgramVerdict {
  /// With those of the shrinking.
  std::size_t runs = 0;
  std::optional<ProgramFailure> failure = {};
};

/// What a function under test did with one trial.
struct FunctionRun {
  /// As a program would print them.
  std::string answers;
  /// What it threw, if anything. That counts as a crash.
  std::optional<std::string> error = {};
};

/// find_failure(), with the function's answers judged as a program's are. It gets the numbers of
/// that program's files, so the objects of `inside` are the solid's boundary.
ProgramVerdict judge_function(const JudgeProblem& problem,
                              const std::function<FunctionRun(const Trial&)>& function,
                              const TrialOptions& options = {});

/// A command for /bin/sh that reads tables, and prints its answers or writes them to a file.
class ProgramUnderTest {
 public:
  static constexpr double default_timeout_seconds = 5;

  /// The command has {queries}, and {objects} if the problem has them, where the paths of those
  /// files go. With {answers}, it writes that file, and what it prints is ignored. A run that lasts
  /// longer than the timeout, or prints over 16 MiB, is a hang. Throws ArgumentError for a missing
  /// or needless placeholder, a mode that does not suit the problem, or a timeout that is not
  /// positive.
  ProgramUnderTest(JudgeProblem problem, std::string command,
                   double timeout_seconds = default_timeout_seconds);

  /// find_failure(), with a run of the command for each trial. Its files are in a private folder
  /// under TMPDIR. However the call ends, that is removed, and the command's process group killed.
  ///
  /// No signal handler is set, and Ctrl-C does not reach that group: to clean up on a signal, note
  /// it and cancel through an InterruptScope. Throws ArgumentError if the shell cannot start the
  /// command, and Error if the system refuses a process or a file, or if SIGCHLD is ignored.
  ProgramVerdict judge(const TrialOptions& options = {}) const;

 private:
  JudgeProblem problem_;
  std::string command_;
  double timeout_seconds_;
};

}  // namespace exact4
