#pragma once

#include <array>
#include <csignal>
#include <string>

namespace exact4::cli {

/// Text that the shell reads as this one word.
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

/// Runs a shell command with no standard input. Whatever it has started is ended with it.
ProgramRun run_program(const std::string& command, double timeout_seconds);

/// A private folder for a program's input. It goes when this does, or on a fatal signal, which also
/// ends the running program. Only one may exist at a time.
class InputFolder {
 public:
  InputFolder();
  InputFolder(const InputFolder&) = delete;
  InputFolder& operator=(const InputFolder&) = delete;
  ~InputFolder();

  const std::string& objects_path() const { return objects_path_; }
  const std::string& queries_path() const { return queries_path_; }

 private:
  static constexpr std::array fatal_signals{SIGINT, SIGTERM, SIGHUP};
  static void clean_up_on(int signal);

  std::string path_;
  std::string objects_path_;
  std::string queries_path_;
  std::array<void (*)(int), fatal_signals.size()> earlier_handlers_{};
};

}  // namespace exact4::cli
