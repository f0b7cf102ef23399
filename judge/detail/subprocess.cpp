#include <exact4/judge/detail/subprocess.hpp>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>

extern char** environ;

namespace exact4::detail {
namespace {

constexpr std::size_t most_output = std::size_t{1} << 24;
constexpr std::size_t most_errors = 2000;

// The most that one look at the clock adds to a run's time, so that a pause by Ctrl-Z is no hang.
constexpr double longest_step_seconds = 0.1;

[[noreturn]] void fail_to(const std::string& action, int code = errno) {
  throw Error("cannot " + action + ": " + std::strerror(code));
}

class Pipe {
 public:
  Pipe() {
    if (pipe(ends_.data()) != 0) fail_to("make a pipe");
    for (const int end : ends_) fcntl(end, F_SETFD, FD_CLOEXEC);
    fcntl(ends_[0], F_SETFL, O_NONBLOCK);
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    close_end(0);
    close_end(1);
  }

  /// Negative once the writers have gone.
  int reading_end() const { return ends_[0]; }
  int writing_end() const { return ends_[1]; }
  void close_writing_end() { close_end(1); }

  /// Returns whether there was anything to read.
  bool read_some(std::string& text) {
    std::array<char, 1 << 16> buffer;
    const ssize_t count = ends_[0] < 0 ? 0 : read(ends_[0], buffer.data(), buffer.size());
    if (count == 0) close_end(0);
    if (count > 0) text.append(buffer.data(), count);
    return count > 0;
  }

 private:
  void close_end(int end) {
    if (ends_[end] >= 0) close(std::exchange(ends_[end], -1));
  }

  std::array<int, 2> ends_{-1, -1};
};

/// The shell leads a process group of its own, with the signals that callers often ignore restored.
pid_t start(std::string command, Pipe& output, Pipe& errors) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, output.writing_end(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.writing_end(), STDERR_FILENO);
  sigset_t restored;
  sigemptyset(&restored);
  sigaddset(&restored, SIGPIPE);
  sigaddset(&restored, SIGXFSZ);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &restored);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

  std::string shell = "sh";
  std::string flag = "-c";
  const std::array<char*, 4> words{shell.data(), flag.data(), command.data(), nullptr};
  pid_t child = 0;
  const int code = posix_spawn(&child, "/bin/sh", &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (code != 0) fail_to("start /bin/sh", code);
  output.close_writing_end();
  errors.close_writing_end();
  return child;
}

/// The system would then reap a child at once: its status would be lost, and its group's number
/// free for a stranger.
void refuse_ignored_children() {
  struct sigaction action {};
  sigaction(SIGCHLD, nullptr, &action);
  if (action.sa_handler == SIG_IGN || (action.sa_flags & SA_NOCLDWAIT) != 0) {
    throw Error("cannot run a program while SIGCHLD is ignored");
  }
}

/// A child and all in its group, which end when this does.
class ProcessGroup {
 public:
  explicit ProcessGroup(pid_t leader) : leader_(leader) {}
  ProcessGroup(const ProcessGroup&) = delete;
  ProcessGroup& operator=(const ProcessGroup&) = delete;
  ~ProcessGroup() {
    if (leader_ != 0) end();
  }

  /// Leaves the leader unreaped, so that its group's number stays taken.
  bool has_leader_ended() const {
    siginfo_t state{};
    return waitid(P_PID, leader_, &state, WEXITED | WNOHANG | WNOWAIT) != 0 || state.si_pid != 0;
  }

  /// The leader's status; nothing if other code has reaped it.
  std::optional<int> end() {
    const pid_t leader = std::exchange(leader_, 0);
    kill(-leader, SIGKILL);
    int status = 0;
    while (waitpid(leader, &status, 0) < 0) {
      if (errno != EINTR) return std::nullopt;
    }
    return status;
  }

 private:
  pid_t leader_;
};

}  // namespace

std::string shell_quoted(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-';
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return text + "'";
}

ProgramRun run_program(const std::string& command, double timeout_seconds) {
  using Clock = std::chrono::steady_clock;
  refuse_ignored_children();
  Pipe output;
  Pipe errors;
  ProcessGroup group(start(command, output, errors));

  ProgramRun run;
  double seconds = 0;
  Clock::time_point looked = Clock::now();
  while (run.end == ProgramRun::End::exited) {
    InterruptAccess::poll();
    const bool has_exited = group.has_leader_ended();
    const bool had_output = output.read_some(run.output);
    const bool had_errors = errors.read_some(run.errors);
    if (run.errors.size() > most_errors) run.errors.erase(0, run.errors.size() - most_errors);
    if (has_exited && !had_output && !had_errors) break;
    const Clock::time_point before = std::exchange(looked, Clock::now());
    seconds +=
        std::min(std::chrono::duration<double>(looked - before).count(), longest_step_seconds);
    if (seconds > timeout_seconds) run.end = ProgramRun::End::timed_out;
    if (run.output.size() > most_output) run.end = ProgramRun::End::flooded;
    std::array<pollfd, 2> waits{
        {{output.reading_end(), POLLIN, 0}, {errors.reading_end(), POLLIN, 0}}};
    if (!had_output && !had_errors) poll(waits.data(), waits.size(), 1);
  }
  const std::optional<int> ending = group.end();
  InterruptAccess::poll();
  if (run.end != ProgramRun::End::exited) return run;
  if (!ending) fail_to("learn how the program ended", ECHILD);
  const int status = *ending;

  // A shell reports its command's signal as a status above 128.
  constexpr int signal_base = 128;
  run.code = WIFSIGNALED(status) ? signal_base + WTERMSIG(status) : WEXITSTATUS(status);
  if (run.code > signal_base && run.code < signal_base + NSIG) {
    run.end = ProgramRun::End::killed;
    run.code -= signal_base;
  }
  return run;
}

InputFolder::InputFolder() {
  const char* const parent = std::getenv("TMPDIR");
  // Absolute, as the command may change its folder.
  path_ = std::filesystem::absolute(parent == nullptr || *parent == 0 ? "/tmp" : parent);
  const std::string action = "make a folder in " + path_;
  path_ += "/exact4-XXXXXX";
  if (mkdtemp(path_.data()) == nullptr) fail_to(action);
}

InputFolder::~InputFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace exact4::detail
