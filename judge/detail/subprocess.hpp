#pragma once

#include <array>
#include <csignal>
#include <string>

namespace exact4::cli {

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

/// Runs a shell command with no standard input. Whatever it has started is ended with it.
ProgramRun run_program(const std::string& command, double timeout_seconds);

/// A private folder for a program's input, which goes when this does. Until then a fatal signal
/// only makes run_program end its program and throw. Only one may exist at a time.
class InputFolder {
 public:
  InputFolder();
  InputFolder(const InputFolder&) = delete;
  InputFolder& operator=(const InputFolder&) = delete;
  ~InputFolder();

  std::string objects_path() const { return path_ + "/objects.txt"; }
  std::string queries_path() const { return path_ + "/queries.txt"; }

 private:
  class DeferredSignals {
   public:
    DeferredSignals();
    DeferredSignals(const DeferredSignals&) = delete;
    DeferredSignals& operator=(const DeferredSignals&) = delete;
    ~DeferredSignals();

   private:
    static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    std::array<void (*)(int), signals.size()> earlier_handlers_{};
  };

  DeferredSignals deferred_;
  std::string path_;
};

}  // namespace exact4::cli
