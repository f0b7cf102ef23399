#include <exact4/judge/program.hpp>

#include <cstring>
#include <fstream>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/judge/detail/trial_layout.hpp>

namespace exact4::cli {
namespace {

constexpr int not_executable = 126;
constexpr int not_found = 127;

/// One pass, so that a path is never searched for placeholders.
std::string with_paths(const std::string& command, const InputFolder& folder) {
  std::string filled;
  std::string open_quote;
  for (std::size_t at = 0; at < command.size();) {
    const auto fill = [&](const std::string& name, const std::string& path) {
      if (command.compare(at, name.size(), name) != 0) return false;
      const std::string word = shell_quoted(path);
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

}  // namespace

Examiner::Examiner(const Exam& exam, const std::string& command, double timeout_seconds)
    : exam_(exam), command_(with_paths(command, folder_)), timeout_seconds_(timeout_seconds) {
  const auto has = [&](const char* name) { return command.find(name) != std::string::npos; };
  if (!has("{queries}") || has("{objects}") != exam.has_objects()) {
    throw UsageError(std::string("--run: for this kind, the command must have ") +
                     (exam.has_objects() ? "{objects} and {queries}" : "{queries} alone") +
                     " where its input files go");
  }
}

Questions Examiner::questions_of(const Trial& trial) const {
  Questions questions;
  if (exam_.is_in_motion()) {
    for (std::size_t start = 0; start < trial.queries.size(); start += 24) {
      questions.pairs.emplace_back(exam_.pair_kind(),
                                   std::span(trial.queries).subspan(start).first<24>());
    }
  } else if (exam_.has_objects()) {
    questions.index.emplace(Shapes(exam_.form.object_points, trial.objects, exam_.objects_kind),
                            IndexOptions{.engine = Engine::scan, .threads = 1});
    questions.queries = Shapes(exam_.form.query_points, trial.queries, exam_.queries_kind);
  } else {
    questions.queries = Shapes(5, trial.queries);
  }
  return questions;
}

std::string Examiner::describe_end(const ProgramRun& run) const {
  std::string text = "The program ";
  if (run.end == ProgramRun::End::timed_out) {
    text += "was still running after " + detail::to_decimal(timeout_seconds_) + " s (--timeout).\n";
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

Examiner::Record Examiner::examine(const Trial& trial) {
  const detail::TrialLayout layout(exam_.form);
  Record record{TrialOutcome::passed,
                table_text(trial.objects, layout.width(layout.object)),
                table_text(trial.queries, layout.width(layout.query)),
                {},
                {}};
  if (exam_.has_objects()) write_input(folder_.objects_path(), record.objects);
  write_input(folder_.queries_path(), record.queries);
  const ProgramRun run = run_program(command_, timeout_seconds_);
  record.output = run.output;

  const bool has_exited = run.end == ProgramRun::End::exited;
  if (runs_++ == 0 && has_exited && (run.code == not_found || run.code == not_executable)) {
    throw UsageError("--run: the command cannot be started: " +
                     run.errors.substr(0, run.errors.find_last_not_of('\n') + 1));
  }
  if (!has_exited || run.code != 0) {
    const bool has_crashed = has_exited || run.end == ProgramRun::End::killed;
    record.outcome = has_crashed ? TrialOutcome::crashed : TrialOutcome::hung;
    record.complaint = describe_end(run);
    return record;
  }
  detail::Source answers{"answers.txt", run.output};
  try {
    detail::decode_text(answers);
    for (const Mistake& mistake : grade(exam_, questions_of(trial), answers.bytes)) {
      record.complaint += describe(answers.name, mistake);
    }
  } catch (const FileError& error) {
    record.complaint = std::string(error.what()) + '\n';
  }
  if (!record.complaint.empty()) record.outcome = TrialOutcome::wrong_answer;
  return record;
}

}  // namespace exact4::cli
