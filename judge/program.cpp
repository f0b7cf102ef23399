#include <exact4/judge/program.hpp>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/number_text.hpp>
#include <exact4/io/output_file.hpp>
#include <exact4/judge/detail/judging.hpp>
#include <exact4/judge/detail/subprocess.hpp>
#include <exact4/judge/detail/trial_layout.hpp>
#include <exact4/meshes/hull.hpp>

namespace exact4 {
namespace {

using detail::ProgramRun;

constexpr int not_executable = 126;
constexpr int not_found = 127;

/// One pass, so that a path is never searched for placeholders.
std::string with_paths(const std::string& command, const detail::InputFolder& folder) {
  std::string filled;
  std::string open_quote;
  for (std::size_t at = 0; at < command.size();) {
    const auto fill = [&](const std::string& name, const std::string& path) {
      if (command.compare(at, name.size(), name) != 0) return false;
      const std::string word = detail::shell_quoted(path);
      // The user's own quotes are closed round a quoted word.
      const std::string gap = word == path ? "" : open_quote;
      filled.append(gap).append(word).append(gap);
      at += name.size();
      return true;
    };
    if (fill("{objects}", folder.objects_path()) || fill("{queries}", folder.queries_path()) ||
        fill("{answers}", folder.answers_path())) {
      continue;
    }
    const std::string next = command.substr(at, command[at] == '\\' && open_quote != "'" ? 2 : 1);
    if (next == open_quote) {
      open_quote.clear();
    } else if (open_quote.empty() && (next == "'" || next == "\"")) {
      open_quote = next;
    }
    filled += next;
    at += next.size();
  }
  return filled;
}

std::string table_text(const std::vector<double>& numbers, std::size_t width) {
  std::string text;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    detail::append_double(text, numbers[i]);
    text += (i + 1) % width == 0 ? '\n' : ' ';
  }
  return text;
}

// Not an OutputFile: thousands are written, and none is worth waiting for the disk.
void write_input(const std::string& path, const std::string& text) {
  std::ofstream file(path);
  if (!(file << text << std::flush)) throw FileError(path, 0, "cannot be written");
}

/// A solid is drawn as a cloud of points, and shown as the boundary of their hull.
Trial as_shown(Trial trial, const detail::TrialLayout& layout) {
  if (layout.task != TrialForm::Task::inside) return trial;
  const Hull solid = hull({layout.dimension, std::exchange(trial.objects, {})}, {.threads = 1});
  for (const std::uint32_t corner : solid.corners()) {
    for (const Rational& number : solid.vertices()[corner])
      trial.objects.push_back(number.to_double());
  }
  return trial;
}

std::string describe_end(const ProgramRun& run, double timeout_seconds) {
  std::string text = "The program ";
  if (run.end == ProgramRun::End::timed_out) {
    text += "was still running after " + to_decimal(timeout_seconds) + " s (--timeout).\n";
  } else if (run.end == ProgramRun::End::flooded) {
    text += "was still printing after 16 MiB.\n";
  } else if (run.end == ProgramRun::End::killed) {
    text += "died of signal " + std::to_string(run.code) + " (" + strsignal(run.code) + ").\n";
  } else {
    text += "ended with status " + std::to_string(run.code) + ".\n";
  }
  if (run.errors.empty()) return text;
  return text + "Its last messages:\n" + run.errors + (run.errors.ends_with('\n') ? "" : "\n");
}

/// One run of the program on a trial.
struct TrialRecord {
  TrialOutcome outcome = TrialOutcome::passed;
  std::string objects;
  std::string queries;
  std::string output;
  /// What went wrong, in whole lines.
  std::string complaint;
};

/// Sets the record's output, or else its outcome and complaint.
using TrialRun = std::function<void(const Trial& shown, TrialRecord& record)>;

/// Runs the program on one trial after another, in one folder.
class CommandRunner {
 public:
  CommandRunner(const std::string& command, bool has_objects, double timeout_seconds)
      : command_(with_paths(command, folder_)),
        has_objects_(has_objects),
        has_answer_file_(command.find("{answers}") != std::string::npos),
        timeout_seconds_(timeout_seconds) {}

  void run(TrialRecord& record) {
    if (has_objects_) write_input(folder_.objects_path(), record.objects);
    write_input(folder_.queries_path(), record.queries);
    std::filesystem::remove_all(folder_.answers_path());
    const ProgramRun run = detail::run_program(command_, timeout_seconds_);
    if (!has_answer_file_) record.output = run.output;

    const bool has_exited = run.end == ProgramRun::End::exited;
    if (!std::exchange(has_run_, true) && has_exited &&
        (run.code == not_found || run.code == not_executable)) {
      throw ArgumentError("--run: the command cannot be started: " +
                          run.errors.substr(0, run.errors.find_last_not_of('\n') + 1));
    }
    if (!has_exited || run.code != 0) {
      const bool has_crashed = has_exited || run.end == ProgramRun::End::killed;
      record.outcome = has_crashed ? TrialOutcome::crashed : TrialOutcome::hung;
      record.complaint = describe_end(run, timeout_seconds_);
    } else if (has_answer_file_) {
      take_answer_file(record);
    }
  }

 private:
  void take_answer_file(TrialRecord& record) const {
    std::error_code error;
    const std::uintmax_t bytes = std::filesystem::file_size(folder_.answers_path(), error);
    if (error || bytes > 16 << 20) {
      record.outcome = TrialOutcome::wrong_answer;
      record.complaint = error ? "The program wrote no file {answers}.\n"
                               : "The program wrote over 16 MiB to {answers}.\n";
    } else {
      record.output = detail::load_source(folder_.answers_path()).bytes;
    }
  }

  detail::InputFolder folder_;
  std::string command_;
  bool has_objects_;
  bool has_answer_file_;
  double timeout_seconds_;
  bool has_run_ = false;
};

TrialRecord record_of(const JudgeProblem& problem, const Trial& trial, const TrialRun& run) {
  const detail::TrialLayout layout(problem.form);
  const Trial shown = as_shown(trial, layout);
  TrialRecord record;
  record.objects = table_text(shown.objects,
                              layout.width(layout.object) *
                                  (layout.task == TrialForm::Task::inside ? layout.dimension : 1));
  record.queries = table_text(shown.queries, layout.width(layout.query));
  run(shown, record);
  if (record.outcome != TrialOutcome::passed) return record;
  detail::SourceFile answers{"answers.txt", record.output};
  try {
    detail::decode_text(answers);
    const JudgeInput input = JudgeInput::from_points(problem, {layout.dimension, shown.objects},
                                                     {layout.dimension, shown.queries});
    for (const Mistake& mistake : find_mistakes(problem, input, answers.bytes))
      record.complaint += mistake_text(answers.name, mistake);
  } catch (const FileError& error) {
    record.complaint = std::string(error.what()) + '\n';
  }
  if (!record.complaint.empty()) record.outcome = TrialOutcome::wrong_answer;
  return record;
}

/// The first lines of a file, under its name.
std::string listing(const std::string& name, const std::string& text) {
  constexpr int most_lines = 8;
  constexpr std::size_t longest_line = 1000;
  std::string shown = text.empty() ? "" : name + ":\n";
  std::size_t start = 0;
  for (int line = 0; line < most_lines && start < text.size(); ++line) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    shown += "  " + text.substr(start, std::min(end - start, longest_line)) + '\n';
    start = end + 1;
  }
  return start < text.size() ? shown + "  ...\n" : shown;
}

std::string report_on(const FailedTrial& failure, const TrialRecord& record) {
  return std::string(failure.outcome == TrialOutcome::wrong_answer ? "A wrong answer"
                     : failure.outcome == TrialOutcome::crashed    ? "A crash"
                                                                   : "A hang") +
         " on " + std::string(family_name(failure.family)) + " input, " +
         (failure.is_minimal ? "shrunk to this" : "shrunk until --shrink-seconds ran out") +
         ". Each decimal means its nearest double.\n" + listing("objects.txt", record.objects) +
         listing("queries.txt", record.queries) + listing("answers.txt", record.output) +
         record.complaint;
}

ProgramVerdict hunt(const JudgeProblem& problem, const TrialOptions& options, const TrialRun& run) {
  const detail::DefaultFloatMode float_mode;
  // The failure is reported from the run that showed it, in case the program is not repeatable.
  std::optional<TrialRecord> last;
  std::size_t runs = 0;
  const auto outcome_of = [&](const Trial& trial) {
    TrialRecord record = record_of(problem, trial, run);
    const TrialOutcome outcome = record.outcome;
    ++runs;
    if (last ? outcome == last->outcome : outcome != TrialOutcome::passed) last = std::move(record);
    return outcome;
  };
  std::optional<FailedTrial> failed = find_failure(problem.form, outcome_of, options);
  if (!failed) return {runs};
  failed->trial = as_shown(failed->trial, detail::TrialLayout(problem.form));
  return {runs, ProgramFailure{*failed,
                               problem.has_objects() ? std::optional(last->objects) : std::nullopt,
                               last->queries, last->output, report_on(*failed, *last)}};
}

void require_drawable(const JudgeProblem& problem) {
  problem.validate();
  const detail::TrialLayout layout(problem.form);
  detail::require_paths_for_mode(problem, problem.form.query_points, problem.queries_kind);
}

}  // namespace

ProgramVerdict judge_function(const JudgeProblem& problem,
                              const std::function<FunctionRun(const Trial&)>& function,
                              const TrialOptions& options) {
  require_drawable(problem);
  return hunt(problem, options, [&](const Trial& shown, TrialRecord& record) {
    FunctionRun run = function(shown);
    record.output = std::move(run.answers);
    if (!run.error) return;
    record.outcome = TrialOutcome::crashed;
    record.complaint = "The function failed: " + *run.error + '\n';
  });
}

void ProgramFailure::save(const std::string& folder) const {
  const auto save_as = [&](const char* name, const std::string& text) {
    OutputFile file(std::filesystem::path(folder) / name);
    file.write(text);
    file.commit();
  };
  if (objects) save_as("objects.txt", *objects);
  save_as("queries.txt", queries);
  save_as("answers.txt", answers);
  save_as("report.txt", report);
}

ProgramUnderTest::ProgramUnderTest(JudgeProblem problem, std::string command,
                                   double timeout_seconds)
    : problem_(std::move(problem)),
      command_(std::move(command)),
      timeout_seconds_(timeout_seconds) {
  require_drawable(problem_);
  const auto has = [&](const char* name) { return command_.find(name) != std::string::npos; };
  if (!has("{queries}") || has("{objects}") != problem_.has_objects()) {
    throw ArgumentError(std::string("--run: for this kind, the command must have ") +
                        (problem_.has_objects() ? "{objects} and {queries}" : "{queries} alone") +
                        " where its input files go");
  }
  if (!(timeout_seconds > 0)) throw ArgumentError("a timeout must be positive");
}

ProgramVerdict ProgramUnderTest::judge(const TrialOptions& options) const {
  CommandRunner runner(command_, problem_.has_objects(), timeout_seconds_);
  return hunt(problem_, options,
              [&](const Trial& /*shown*/, TrialRecord& record) { runner.run(record); });
}

}  // namespace exact4
