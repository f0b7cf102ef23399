#include <algorithm>
#include <array>
#include <filesystem>

#include <cli/command.hpp>
#include <cli/deferred_signals.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <cli/solids.hpp>
#include <exact4/judge/program.hpp>

namespace exact4::cli {
namespace {

class Check : public Command {
 public:
  Manual manual() const override {
    return {
        "check", "Judge another program's answers, or hunt for input that it fails on",
        R"(With files, each wrong line of ANSWERS is named, with the pair to blame and an exact common point
or separating hyperplane. With --run, the program gets seeded hard input in doubles, and its first
failure is shrunk; -o names a folder for that case. The status is 1 if there is a fault.

A kind is inside, or QUERY-OBJECT with each one of point, segment, triangle, tetrahedron, pentatope,
ray, line, plane and hyperplane. These have no objects: orientation, in-sphere, vertex-face,
edge-edge, hull and delaunay. Answers are laid out as the commands print them; those of hull and
delaunay are rows of point ids.

Examples:
  exact4 check tetrahedra.txt segments.txt counts.txt --mode count
  exact4 check --kind vertex-face pairs.txt verdicts.txt --mode detect
  exact4 check --run './mine {objects} {queries}' --kind segment-tetrahedron -o failure
  exact4 check --kind delaunay points.txt simplices.txt
  exact4 check --run './ccd {queries} {answers}' --kind edge-edge --conservative
  exact4 check --run 'python3 orient.py {queries}' --kind orientation --inputs last-bit)"};
  }

  void declare(Flags& flags) override {
    flags.optional_argument("OBJECTS", paths_[0], "Left out if the kind has none");
    flags.optional_argument("QUERIES", paths_[1], "What the program was asked");
    flags.optional_argument("ANSWERS", paths_[2], "A line for each query");
    flags.option(
        "--mode", "detect|count|report|any|first|hits",
        [this](const std::string& name) { problem_.mode = mode_from_name(name); },
        "What the answers are (default: report; for collisions, first). any: one right id, or "
        "none");
    flags.toggle(
        "--conservative", [this] { problem_.timing = Timing::conservative; },
        "A collision time may be early, but never late or missing");
    flags.option(
        "--kind", "KIND", [this](const std::string& name) { problem_.set_kind(kind_ = name); },
        "What is asked; see below");
    declare_kind_flags(flags, problem_.queries_kind, problem_.objects_kind);
    flags.option(
        "--tolerance", "E",
        [this](const auto& text) { problem_.tolerance = number_at_least(0, text); },
        "Accept a T within E of the exact one");
    declare_run_flags(flags);
  }

  void run(Session& session) override {
    problem_.reading = session.settings().reading;
    problem_.validate();
    if (const std::size_t dimension = session.settings().dimension; dimension != 0) {
      if (dimension > 4 || (problem_.pair_kind() && dimension != 3)) {
        throw UsageError(problem_.pair_kind() ? "collisions are judged in 3 dimensions"
                                              : "answers are judged in 2 to 4 dimensions");
      }
      problem_.form.dimension = dimension;
    }
    const auto given =
        std::ranges::count_if(paths_, [](const auto& path) { return !path.empty(); });
    if (given != (!command_.empty() ? 0 : problem_.has_objects() ? 3 : 2)) {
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
        "A shell command with {objects} and {queries}; with {answers}, it writes that file");
    flags.option(
        "--inputs", "FAMILY,...",
        [this](const std::string& text) {
          for (const std::string& name : split_at_commas(text)) {
            trials_.families.push_back(family_from_name(name));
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
          timeout_ = number_at_least(0, text).to_double();
          if (timeout_ == 0) throw UsageError("with no time at all, every run would be a hang");
        },
        "A longer run is a hang (default: 5)");
    flags.option(
        "--shrink-seconds", "SECONDS",
        [this](const auto& text) { trials_.shrink_seconds = number_at_least(0, text).to_double(); },
        "Stop shrinking after this long (default: 60)");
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

  /// Also takes the dimension that the files have.
  JudgeInput read_input(Session& session) {
    using Task = TrialForm::Task;
    TrialForm& form = problem_.form;
    JudgeInput input;
    if (const std::optional<PairKind> kind = problem_.pair_kind()) {
      input.pairs = session.read_moving_pairs(paths_[0], *kind);
    } else if (form.task == Task::query) {
      input.index.emplace(
          read_shapes(session, paths_[0], problem_.objects_kind, form.object_points));
      input.queries = read_shapes(session, paths_[1], problem_.queries_kind, form.query_points);
      form.dimension = session.dimension();
    } else if (form.task == Task::inside) {
      input.solid = read_solid(session, paths_[0], Fill::nonzero);
      input.queries = read_shapes(session, paths_[1], ShapeKind::simplex, 1);
    } else if (form.task == Task::orientation) {
      input.queries = read_shapes(session, paths_[0], ShapeKind::simplex, form.dimension + 1);
    } else if (form.task == Task::in_sphere) {
      input.points = session.read_point_rows(paths_[0], form.dimension, form.dimension + 2);
    } else {
      input.points = session.read_cloud(paths_[0]).points;
    }
    return input;
  }

  void judge_files(Session& session) {
    OutputFile& output = session.output();
    const JudgeInput input = read_input(session);
    const std::string& path = paths_[problem_.has_objects() ? 2 : 1];
    session.claim_input(path);
    const std::string answers = read_answer_file(path);
    std::vector<Mistake> mistakes;
    {
      const Meter meter("checking");
      const Stopwatch stopwatch(session.work_seconds());
      mistakes = find_mistakes(problem_, input, answers);
    }
    if (input.index) session.record(input.index->statistics());
    for (const Mistake& mistake : mistakes) output.write(mistake_text(input_name(path), mistake));
    if (!mistakes.empty()) return session.note_fault();
    if (problem_.is_mesh()) return output.write("The answer is right.\n");
    const std::size_t count = input.queries.size() + input.pairs.size() +
                              input.points.size() / (problem_.form.dimension + 2);
    output.write("All " + std::to_string(count) + " answers are right.\n");
  }

  void drive_program(Session& session) const {
    if (kind_.empty()) throw UsageError("--run needs a --kind, such as segment-tetrahedron");
    const ProgramUnderTest program(problem_, command_, timeout_);
    const std::filesystem::path folder = session.settings().output;
    if (std::error_code error; folder != "-") {
      std::filesystem::create_directories(folder, error);
      if (error) throw FileError(folder, 0, "cannot be made a folder: " + error.message());
    }
    const ProgramVerdict verdict = [&] {
      const DeferredSignals deferred;
      Meter meter("running the program");
      const Stopwatch stopwatch(session.work_seconds());
      TrialOptions options = trials_;
      options.progress = meter.progress();
      return program.judge(options);
    }();
    const std::optional<ProgramFailure>& failure = verdict.failure;
    OutputFile output("-");
    output.write(failure ? failure->report
                         : "No fault in " + std::to_string(verdict.runs) +
                               (problem_.is_mesh() ? " runs.\n" : " runs of 64 queries.\n"));
    output.commit();
    if (!failure) return;
    session.note_fault();
    if (folder != "-") failure->save(folder);
  }

  std::array<std::string, 3> paths_;
  std::string kind_;
  JudgeProblem problem_;
  std::string command_;
  TrialOptions trials_;
  double timeout_ = ProgramUnderTest::default_timeout_seconds;
};

const Registration<Check> check_command;

}  // namespace
}  // namespace exact4::cli
