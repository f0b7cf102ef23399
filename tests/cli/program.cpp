#include <tests/cli/program.hpp>

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>

#include <tests/support/catch.hpp>

namespace exact4::test {

Outcome Shell::run(const std::string& script) const {
  const Scratch streams;
  const std::string folder = std::filesystem::path(EXACT4_PROGRAM).parent_path();
  const std::string command = "cd '" + path("") + "' && PATH='" + folder + "':\"$PATH\" && (" +
                              script + ") </dev/null >'" + streams.path("out") + "' 2>'" +
                              streams.path("err") + "'";
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, streams.read("out"), streams.read("err")};
}

std::string Shell::output(const std::string& script) const {
  const Outcome outcome = run(script);
  CAPTURE(script, outcome.err);
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  return outcome.out;
}

std::string Shell::refusal(const std::string& script, int status) const {
  const Outcome outcome = run(script);
  CAPTURE(script, outcome.err, outcome.out);
  CHECK(outcome.status == status);
  CHECK(outcome.out.empty());
  return outcome.err;
}

}  // namespace exact4::test
