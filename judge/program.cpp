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
    if (fill("{objects}", folder.objects_path()) || fill("{queries}", folder.queries_path())) {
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

JudgeInput input_of(const JudgeProblem& problem, const Trial& trial) {
  JudgeInput input;
  if (const std::optional<PairKind> kind = problem.pair_kind()) {
    for (std::size_t start = 0; start < trial.queries.size(); start += 24) {
      input.pairs.emplace_back(*kind, std::span(trial.queries).subspan(start).first<24>());
    }
  } else if (problem.has_objects()) {
    input.index.emplace(Shapes(problem.form.object_points, trial.objects, problem.objects_kind),
                        IndexOptions{.engine = Engine::scan, .threads = 1});
    input.queries = Shapes(problem.form.query_points, trial.queries, problem.queries_kind);
  } else {
    input.queries = Shapes(5, trial.queries);
  }
  return input;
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

/// Runs the program on one trial after another, in one folder.
class TrialRunner {
 public:
  TrialRunner(const JudgeProblem& problem, const std::string& command, double timeout_seconds)
      : problem_(problem),
        command_(with_paths(command, folder_)),
        timeout_seconds_(timeout_seconds) {}

  std::size_t runs() const { return runs_; }

  TrialRecord run_on(const Trial& trial) {
    const detail::TrialLayout layout(problem_.form);
    TrialRecord record;
    record.objects = table_text(trial.objects, layout.width(layout.object));
    record.queries = table_text(trial.queries, layout.width(layout.query));
    if (problem_.has_objects()) write_input(folder_.objects_path(), record.objects);
    write_input(folder_.queries_path(), record.queries);
    const ProgramRun run = detail::run_program(command_, timeout_seconds_);
    record.output = run.output;

    const bool has_exited = run.end == ProgramRun::End::exited;
    if (runs_++ == 0 && has_exited && (run.code == not_found || run.code == not_executable)) {
      throw ArgumentError("--run: the command cannot be started: " +
                          run.errors.substr(0, run.errors.find_last_not_of('\n') + 1));
    }
    if (!has_exited || run.code != 0) {
      const bool has_crashed = has_exited || run.end == ProgramRun::End::killed;
      record.outcome = has_crashed ? TrialOutcome::crashed : TrialOutcome::hung;
      record.complaint = describe_end(run, timeout_seconds_);
      return record;
    }
    detail::SourceFile answers{"answers.txt", run.output};
    try {
      detail::decode_text(answers);
      for (const Mistake& mistake :
           find_mistakes(problem_, input_of(problem_, trial), answers.bytes)) {
        record.complaint += mistake_text(answers.name, mistake);
      }
    } catch (const FileError& error) {
      record.complaint = std::string(error.what()) + '\n';
    }
    if (!record.complaint.empty()) record.outcome = TrialOutcome::wrong_answer;
    return record;
  }

 private:
  const JudgeProblem& problem_;
  detail::InputFolder folder_;
  std::string command_;
  double timeout_seconds_;
  std::size_t runs_ = 0;
};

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

}  // namespace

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
  problem_.validate();
  detail::require_paths_for_mode(problem_, problem_.form.query_points, problem_.queries_kind);
  const auto has = [&](const char* name) { return command_.find(name) != std::string::npos; };
  if (!has("{queries}") || has("{objects}") != problem_.has_objects()) {
    throw ArgumentError(std::string("--run: for this kind, the command must have ") +
                        (problem_.has_objects() ? "{objects} and {queries}" : "{queries} alone") +
                        " where its input files go");
  }
  if (!(timeout_seconds > 0)) throw ArgumentError("a timeout must be positive");
}

ProgramVerdict ProgramUnderTest::judge(const TrialOptions& options) const {
  const detail::DefaultFloatMode float_mode;
  TrialRunner runner(problem_, command_, timeout_seconds_);
  // The failure is reported from the run that showed it, in case the program is not repeatable.
  std::optional<TrialRecord> last;
  const auto run = [&](const Trial& trial) {
    TrialRecord record = runner.run_on(trial);
    const TrialOutcome outcome = record.outcome;
    if (last ? outcome == last->outcome : outcome != TrialOutcome::passed) last = std::move(record);
    return outcome;
  };
  const std::optional<FailedTrial> failed = find_failure(problem_.form, run, options);
  if (!failed) return {runner.runs()};
  return {
      runner.runs(),
      ProgramFailure{*failed, problem_.has_objects() ? std::optional(last->objects) : std::nullopt,
                     last->queries, last->output, report_on(*failed, *last)}};
}

}  // namespace exact4
