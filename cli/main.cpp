#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

#include <cli/command.hpp>
#include <exact4/algebra/detail/flint/memory.hpp>
#include <exact4/kernel/detail/parallel.hpp>

namespace {

constexpr int fault_status = 1;
constexpr int bad_input_status = 2;
constexpr int limit_status = 3;

void clean_up_and_die(int signal) {
  exact4::detail::remove_temporary_files();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle_signals() {
  // A closed pipe or a file size limit then fails the write, which has a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, clean_up_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

int fail(const char* message, int status) {
  std::fprintf(stderr, "exact4: %s\n", message);
  return status;
}

void end_for_lack_of_memory() {
  exact4::detail::remove_temporary_files();
  std::_Exit(fail("out of memory", limit_status));
}

}  // namespace

int main(int argc, char** argv) {
  using namespace exact4;
  handle_signals();
  detail::flint::when_memory_runs_out(end_for_lack_of_memory);
  try {
    cli::Settings settings;
    if (cli::Command* command = cli::parse_command_line(argc, argv, settings)) {
      cli::Session session(settings);
      detail::with_threads(settings.threads, [&] { command->run(session); });
      session.finish();
      if (session.has_found_fault()) return fault_status;
    }
    return 0;
  } catch (const LimitError& error) {
    return fail(error.what(), limit_status);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", limit_status);
  } catch (const std::exception& error) {
    return fail(error.what(), bad_input_status);
  }
}
