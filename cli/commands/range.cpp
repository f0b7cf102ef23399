#include <span>
#include <utility>

#include <cli/answers.hpp>
#include <cli/command.hpp>
#include <cli/search.hpp>
#include <exact4/structures/range_index.hpp>

namespace exact4::cli {
namespace {

class RangeCommand : public Command {
 public:
  Manual manual() const override {
    return {
        "range", "Find the points in each range of polynomial inequalities",
        R"(POINTS has the d coordinates of a point on each line. Each line of RANGES is a formula of
< <= = != >= >, and, or, not and parentheses, in the variables x y z w or x1 x2 ..., such as
  x^2 + y^2 <= 1 and not 0 < z < 1/2
One line is printed for each range, or with --enclose for each point: 1 or 0, a count, or the ids.

Examples:
  exact4 range points.txt balls.txt --mode count
  echo 'x*y = z' | exact4 range points.csv -
  exact4 range cities.txt zones.txt --enclose --variables east,north)"};
  }

  void declare(Flags& flags) override {
    flags.argument("POINTS", points_path_, "A table of points, in any dimension");
    flags.argument("RANGES", ranges_path_, "One formula a line");
    declare_mode_flag(flags, mode_, Mode::report);
    flags.toggle("--enclose", encloses_, "For each point, find the ranges that hold it");
    flags.list("--variables", "A,B,...", variables_,
               "The names of the points' coordinates; they pick the columns so named");
    flags.choice(
        "--engine", search_.options.engine,
        {{"auto", Engine::automatic}, {"scan", Engine::scan}, {"multilevel", Engine::multilevel}},
        "How to search; the answers are the same");
    declare_storage_flags(flags, search_.options.storage, search_.options.max_bytes);
  }

  void run(Session& session) override {
    session.output();
    session.name_axes(variables_);
    PointSet points = session.read_points(points_path_);
    const std::size_t dimension = points.dimension();
    if (!variables_.empty() && dimension != 0 && variables_.size() != dimension) {
      throw FileError(input_name(points_path_), 0,
                      "the points have " + std::to_string(dimension) +
                          " coordinates, but --variables names " +
                          std::to_string(variables_.size()));
    }
    std::vector<Range> ranges = session.read_ranges(ranges_path_, points, variables_);
    search_.complete_options(session);
    search_.objects_path = encloses_ ? ranges_path_ : points_path_;

    if (encloses_) {
      const auto index = build<EnclosureIndex>(session, std::move(ranges), points, search_.options);
      print_answers(session, index, mode_, points.size(),
                    [&](std::size_t first, std::size_t size) { return points.slice(first, size); });
      return search_.record(session, index.statistics());
    }
    const auto index = build<RangeIndex>(session, std::move(points), ranges, search_.options);
    print_answers(session, index, mode_, ranges.size(), [&](std::size_t first, std::size_t size) {
      return std::span<const Range>(ranges).subspan(first, size);
    });
    search_.record(session, index.statistics());
  }

 private:
  std::string points_path_;
  std::string ranges_path_;
  std::vector<std::string> variables_;
  Search search_;
  Mode mode_ = Mode::report;
  bool encloses_ = false;
};

const Registration<RangeCommand> range_command;

}  // namespace
}  // namespace exact4::cli
