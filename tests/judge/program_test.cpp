#include <sys/wait.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <string>

#include <exact4/judge/program.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/interrupt.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/scratch.hpp>

namespace exact4::test {
namespace {

const JudgeProblem orientations{.form = {.task = TrialForm::Task::orientation}};

TEST_CASE("the judge takes answers as text") {
  JudgeProblem problem{.mode = AnswerMode::count};
  problem.set_kind("segment-point");
  const JudgeInput input{.index = Index(Shapes(1, {0, 0, 0, 0})),
                         .queries = Shapes(2, {0, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2})};
  CHECK(find_mistakes(problem, input, "1\n0\n").empty());
  const std::vector<Mistake> mistakes =
      find_mistakes(problem, input, read_answer_file(Scratch().write("answers", "1\r\n1\r\n")));
  REQUIRE(mistakes.size() == 1);
  CHECK(mistakes[0].separation.has_value());
  CHECK(mistake_text("answers", mistakes[0]).starts_with("answers:2: "));
  CHECK_THROWS_AS(find_mistakes(problem, {}, ""), ArgumentError);
  CHECK_THROWS_AS(find_mistakes(orientations, input, ""), ArgumentError);
  CHECK_THROWS_AS(problem.set_kind("cube-point"), ArgumentError);
}

TEST_CASE("the judge drives a program, and leaves the signal handlers alone") {
  const auto handler = [](int signal) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    return action.sa_handler;
  };
  const auto before = handler(SIGINT);
  const InterruptScope scope([&] {
    if (handler(SIGINT) != before) throw Error("a handler was set");
  });
  const ProgramUnderTest always_flat(orientations, "sed 's/.*/0/' {queries}");
  const ProgramVerdict verdict = always_flat.judge({.shrink_seconds = 0});
  REQUIRE(verdict.failure);
  CHECK(verdict.failure->failed.outcome == TrialOutcome::wrong_answer);
  CHECK(!verdict.failure->objects);
  CHECK(verdict.failure->report.starts_with("A wrong answer on generic input"));
  CHECK(verdict.failure->answers.starts_with("0\n"));
  CHECK(verdict.runs > 0);

  const auto earlier = std::signal(SIGCHLD, SIG_IGN);
  CHECK_THROWS_WITH(always_flat.judge(), EXACT4_CONTAINS("SIGCHLD"));
  std::signal(SIGCHLD, earlier);
  CHECK_THROWS_AS(ProgramUnderTest(orientations, "true"), ArgumentError);
  CHECK_THROWS_AS(ProgramUnderTest(orientations, "cat {queries}", 0), ArgumentError);
}

TEST_CASE("a cancelled judge leaves no process and no folder") {
  const Scratch scratch;
  const std::string note = scratch.write("note", "");
  std::string queries;
  pid_t shell = 0;
  const InterruptScope scope([&] {
    if (std::ifstream(note) >> shell >> queries) throw LimitError("cancelled");
  });
  const ProgramUnderTest sleeper(orientations, "echo $$ {queries} > '" + note + "'; sleep 60", 60);
  CHECK_THROWS_AS(sleeper.judge(), LimitError);
  REQUIRE(queries.ends_with("/queries.txt"));
  CHECK(!std::filesystem::exists(std::filesystem::path(queries).parent_path()));
  CHECK(waitpid(shell, nullptr, WNOHANG) == -1);
}

}  // namespace
}  // namespace exact4::test
