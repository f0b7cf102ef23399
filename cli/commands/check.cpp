#include <algorithm>
#include <filesystem>

#include <cli/command.hpp>
#include <exact4/judge/program.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/text.hpp>

namespace exact4::cli {
namespace {

const std::vector<std::pair<std::string, TrialFamily>> family_names = {
    {"generic", TrialFamily::generic},     {"grid", TrialFamily::grid},
    {"collapsed", TrialFamily::collapsed}, {"long-mantissa", TrialFamily::long_mantissa},
    {"last-bit", TrialFamily::last_bit},   {"extreme", TrialFamily::extreme}};

TrialFamily family_named(const std::string& name) {
  std::string names;
  for (const auto& [known, family] : family_names) {
    if (known == name) return family;
    names += ", " + known;
  }
  throw UsageError("'" + name + "' is not one of" + names.substr(1));
}

Rational non_negative(const std::string& text) {
  Rational value;
  if (detail::parse_typed_number(text, {}, value) != detail::NumberFault::none || value < 0) {
    throw UsageError("'" + text + "' is not a number of 0 or more");
  }
  return value;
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

std::string report_on(const FailedTrial& failure, const Examiner::Record& record) {
  const auto family =
      std::ranges::find(family_names, failure.family, &std::pair<std::string, TrialFamily>::second);
  return std::string(failure.outcome == TrialOutcome::wrong_answer ? "A wrong answer"
                     : failure.outcome == TrialOutcome::crashed    ? "A crash"
                                                                   : "A hang") +
         " on " + family->first + " input, " +
         (failure.is_minimal ? "shrunk to this" : "shrunk until --shrink-seconds ran out") +
         ". Each decimal means its nearest double.\n" + listing("objects.txt", record.objects) +
         listing("queries.txt", record.queries) + listing("answers.txt", record.output) +
         record.complaint;
}

void save(const std::filesystem::path& path, const std::string& text) {
  detail::OutputFile file(path);
  file.write(text);
  file.commit();
}

class Check : public Command {
 public:
  Manual manual() const override {
    return {
        "check", "Judge another program's answers, or hunt for input that it fails on",
        R"(With files, each wrong line of ANSWERS is named, with the pair to blame and an exact common point
or separating hyperplane. With --run, the program gets seeded hard input in doubles, and its first
failure is shrunk; -o names a folder for that case. The status is 1 if there is a fault.

A kind is orientation, vertex-face, edge-edge, or QUERY-OBJECT with each one of point, segment,
triangle, tetrahedron, pentatope, ray, line, plane and hyperplane. The first three have no objects.
Answers are laid out as query, orient and ccd print them.

Examples:
  exact4 check tetrahedra.txt segments.txt counts.txt --mode count
  exact4 check --kind vertex-face pairs.txt verdicts.txt --mode detect
  exact4 check --run './mine {objects} {queries}' --kind segment-tetrahedron -o failure
  exact4 check --run 'python3 orient.py {queries}' --kind orientation --inputs last-bit)"};
  }

  void declare(Flags& flags) override {
    flags.optional_argument("OBJECTS", paths_[0], "Left out if the kind has none");
    flags.optional_argument("QUERIES", paths_[1], "What the program was asked");
    flags.optional_argument("ANSWERS", paths_[2], "A line for each query");
    declare_mode_flag(flags, exam_.mode, Mode::hits,
                      "What the answers are (default: report; for collisions, first)");
    flags.option(
        "--kind", "KIND", [this](const std::string& name) { exam_.set_kind(kind_ = name); },
        "What is asked; see below");
    declare_kind_flags(flags, exam_.queries_kind, exam_.objects_kind);
    flags.option(
        "--tolerance", "E", [this](const auto& text) { exam_.tolerance = non_negative(text); },
        "Accept a T within E of the exact one");
    declare_run_flags(flags);
  }

  void run(Session& session) override {
    exam_.reading = session.settings().reading;
    exam_.settle_mode();
    const auto given =
        std::ranges::count_if(paths_, [](const auto& path) { return !path.empty(); });
    if (given != (!command_.empty() ? 0 : exam_.has_objects() ? 3 : 2)) {
      throw UsageError(
          "check takes OBJECTS QUERIES ANSWERS; or QUERIES ANSWERS with a --kind that has no "
          "objects; or --run and no files");
    }
    command_.empty() ? judge_files(session) : drive_program(session);
  }

 private:
  void declare_run_flags(Flags& flags) {
    flags.start_group("Options for driving a program");
    flags.option(
        "--run", "COMMAND", [this](const std::string& text) { command_ = text; },
        "A shell command with {objects} and {queries}");
    flags.option(
        "--inputs", "FAMILY,...",
        [this](const std::string& text) {
          for (const std::string& name : split_at_commas(text)) {
            trials_.families.push_back(family_named(name));
          }
        },
        "Of generic, grid, collapsed, long-mantissa, last-bit, extreme");
    flags.natural(
        "--seed", "S", ~std::uint64_t{0}, [this](std::uint64_t seed) { trials_.seed = seed; },
        "Chooses the input (default: 1)");
    flags.natural(
        "--rounds", "N", std::uint64_t{1} << 40,
        [this](std::uint64_t rounds) {
          if (rounds == 0) throw UsageError("no rounds would check nothing");
          trials_.rounds = rounds;
        },
        "Runs on each family (default: 32)");
    flags.option(
        "--timeout", "SECONDS",
        [this](const auto& text) {
          timeout_ = non_negative(text).to_double();
          if (timeout_ == 0) throw UsageError("with no time at all, every run would be a hang");
        },
        "A longer run is a hang (default: 5)");
    flags.option(
        "--shrink-seconds", "SECONDS",
        [this](const auto& text) { trials_.shrink_seconds = non_negative(text).to_double(); },
        "Stop shrinking after this long (default: 60)");
  }

  void require_paths(std::size_t points) const {
    if (exam_.needs_paths() && (points != 2 || exam_.queries_kind == ShapeKind::flat)) {
      throw UsageError("the modes first and hits need segments or rays");
    }
  }

  Shapes read_shapes(Session& session, const std::string& path, ShapeKind kind,
                     std::size_t points) const {
    Search search;
    search.objects_path = path;
    search.objects_kind = kind;
    Shapes shapes = search.read_objects(session).shapes;
    if (!kind_.empty() && !shapes.empty() && shapes.points_per_shape() != points) {
      throw FileError(input_name(path), 0,
                      "--kind " + kind_ + " needs " + simplices_name(points) + ", but these are " +
                          simplices_name(shapes.points_per_shape()));
    }
    return shapes;
  }

  Questions read_questions(Session& session) const {
    Questions questions;
    if (exam_.is_in_motion()) {
      questions.pairs = session.read_moving_pairs(paths_[0], exam_.pair_kind());
    } else if (exam_.has_objects()) {
      questions.index.emplace(
          read_shapes(session, paths_[0], exam_.objects_kind, exam_.form.object_points));
      questions.queries =
          read_shapes(session, paths_[1], exam_.queries_kind, exam_.form.query_points);
      if (!questions.queries.empty()) require_paths(questions.queries.points_per_shape());
    } else {
      questions.queries = read_shapes(session, paths_[0], ShapeKind::simplex, 5);
    }
    return questions;
  }

  void judge_files(Session& session) const {
    detail::OutputFile& output = session.output();
    const Questions questions = read_questions(session);
    const std::string& path = paths_[exam_.has_objects() ? 2 : 1];
    session.claim_input(path);
    detail::Source answers = detail::load_source(path);
    detail::decode_text(answers);
    std::vector<Mistake> mistakes;
    {
      const Meter meter("checking");
      const Stopwatch stopwatch(session.work_seconds());
      mistakes = grade(exam_, questions, answers.bytes);
    }
    if (questions.index) session.record(questions.index->statistics());
    for (const Mistake& mistake : mistakes) output.write(describe(answers.name, mistake));
    if (!mistakes.empty()) return session.note_fault();
    output.write("All " + std::to_string(questions.queries.size() + questions.pairs.size()) +
                 " answers are right.\n");
  }

  void drive_program(Session& session) const {
    if (kind_.empty()) throw UsageError("--run needs a --kind, such as segment-tetrahedron");
    require_paths(exam_.form.query_points);
    std::optional<Examiner> examiner(std::in_place, exam_, command_, timeout_);
    const std::filesystem::path folder = session.settings().output;
    if (std::error_code error; folder != "-") {
      std::filesystem::create_directories(folder, error);
      if (error) throw FileError(folder, 0, "cannot be made a folder: " + error.message());
    }

    // The failure is reported from the run that showed it, in case the program is not repeatable.
    std::optional<Examiner::Record> last;
    const auto examine = [&](const Trial& trial) {
      Examiner::Record record = examiner->examine(trial);
      const TrialOutcome outcome = record.outcome;
      if (last ? outcome == last->outcome : outcome != TrialOutcome::passed) {
        last = std::move(record);
      }
      return outcome;
    };
    const std::optional<FailedTrial> failure = [&] {
      Meter meter("running the program");
      const Stopwatch stopwatch(session.work_seconds());
      TrialOptions options = trials_;
      options.progress = meter.progress();
      return find_failure(exam_.form, examine, options);
    }();
    const std::size_t runs = examiner->runs();
    examiner.reset();  // It defers signals, and printing may block.
    if (!failure)
      return save("-", "No fault in " + std::to_string(runs) + " runs of 64 queries.\n");
    session.note_fault();
    const std::string report = report_on(*failure, *last);
    save("-", report);
    if (folder == "-") return;
    if (exam_.has_objects()) save(folder / "objects.txt", last->objects);
    save(folder / "queries.txt", last->queries);
    save(folder / "answers.txt", last->output);
    save(folder / "report.txt", report);
  }

  std::array<std::string, 3> paths_;
  std::string kind_;
  Exam exam_;
  std::string command_;
  TrialOptions trials_;
  double timeout_ = 5;
};

const Registration<Check> check_command;

}  // namespace
}  // namespace exact4::cli
