#pragma once

#include <string>

// Runs the program under test, with POSIX calls.
namespace exact4::detail {

/// Text that the shell reads as this one word. One that needs no quotes gets none.
std::string shell_quoted(const std::string& word);

struct ProgramRun {
  enum class End { exited, killed, timed_out, flooded };

  End end = End::exited;
  /// The exit status, or the signal.
  int code = 0;
  std::string output;
  /// The end of what it wrote to standard error.
  std::string errors;
};

/// Runs a shell command with no standard input. Its process group is killed when it ends, and
/// also if the call is cancelled.
ProgramRun run_program(const std::string& command, double timeout_seconds);

/// A private folder for a program's input, which goes when this does.
class InputFolder {
 public:
  InputFolder();
  InputFolder(const InputFolder&) = delete;
  InputFolder& operator=(const InputFolder&) = delete;
  ~InputFolder();

  std::string objects_path() const { return path_ + "/objects.txt"; }
  std::string queries_path() const { return path_ + "/queries.txt"; }
  std::string answers_path() const { return path_ + "/answers.txt"; }

 private:
  std::string path_;
};

}  // namespace exact4::detail
