// The exact4 program: flags, files and messages round the library's public API, and no geometry.
//
// Each file in commands/ is one Command (command.hpp). It declares its Flags as plain data, which
// command_line.cpp hands to the parser with the Settings that every command has. It then runs with
// a Session, which reads the input, holds the output back until success, and keeps the figures for
// --stats. An exception ends the run, and this file turns it into a message and an exit status.
//
//   meter                   the line of progress on a terminal
//   deferred_signals        lets work clean up before a signal ends the program
//   answers, mode           one line for each query, printed slice by slice
//   search, dimension       the files, flags and index that `query` and `pairs` share
//   solids, memory_limit    what the commands on solids share

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <string_view>

#include <cli/command.hpp>
#include <exact4/kernel/threads.hpp>

namespace {

constexpr int fault_status = 1;
constexpr int bad_input_status = 2;
constexpr int limit_status = 3;

void clean_up_and_die(int signal) {
  exact4::OutputFile::remove_temporary_files();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle_signals() {
  // A closed pipe or a file size limit then fails the write, which has a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // It may be inherited as ignored, and `check` needs the statuses of its children.
  std::signal(SIGCHLD, SIG_DFL);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, clean_up_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

int fail(const char* message, int status) {
  std::fprintf(stderr, "exact4: %s\n", message);
  return status;
}

/// Prints the current exception's message, and returns the status for it.
int report_exception() {
  try {
    throw;
  } catch (const exact4::LimitError& error) {
    return fail(error.what(), limit_status);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", limit_status);
  } catch (const std::exception& error) {
    // oneTBB has no type for this.
    if (!std::string_view(error.what()).starts_with("pthread_create"))
      return fail(error.what(), bad_input_status);
    return fail("out of memory or of processes for another thread; --threads 1 needs none",
                limit_status);
  }
}

/// oneTBB's threads start each other, and nothing can catch their failure to.
void end_for_uncaught_exception() {
  exact4::OutputFile::remove_temporary_files();
  if (std::current_exception() && report_exception() == limit_status) std::_Exit(limit_status);
  std::abort();
}

}  // namespace

int main(int argc, char** argv) {
  using namespace exact4;
  handle_signals();
  std::set_terminate(end_for_uncaught_exception);
  try {
    cli::Settings settings;
    if (cli::Command* command = cli::parse_command_line(argc, argv, settings)) {
      cli::Session session(settings);
      run_on_threads(settings.threads, [&] { command->run(session); });
      session.finish();
      if (session.has_found_fault()) return fault_status;
    }
    return 0;
  } catch (const std::exception&) {
    return report_exception();
  }
}
