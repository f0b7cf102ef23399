#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <cli/solids.hpp>
#include <utility>

#include <exact4/solids/locator.hpp>

namespace exact4::cli {
namespace {

class Inside : public Command {
 public:
  Manual manual() const override {
    return {
        "inside", "Tell whether points lie inside a solid, on its boundary or outside",
        R"(It prints inside, boundary or outside for each point, exactly. A point on a tetrahedron that has the
solid on both sides is inside.

Examples:
  exact4 inside polytope.off points.txt
  echo 0 0 0 1/2 | exact4 inside star.off - --fill even-odd)"};
  }

  void declare(Flags& flags) override {
    flags.argument("SOLID", solid_path_, "A closed boundary, or a mesh that fills it");
    flags.argument("POINTS", points_path_, "A table of one point a line");
    declare_fill_flag(flags, fill_);
    declare_engine_flag(flags, options_.engine);
    declare_header_flags(flags, "points-", points_header_, "the points");
  }

  void run(Session& session) override {
    OutputFile& output = session.output();
    const Solid solid = read_solid(session, solid_path_, fill_);
    const SimplexFile file = session.read_simplices(points_path_, points_header_);
    const Shapes& points = file.simplices;
    if (!points.empty() && points.points_per_shape() != 1) {
      throw FileError(
          input_name(points_path_), 0,
          "expected points, but these are " + simplices_name(points.points_per_shape()));
    }
    const bool is_table = file.info.format == "table" || file.info.format == "npy";
    if (is_table && !points.empty() && solid.tetrahedra().size() > 0 &&
        std::cmp_less(file.info.space_dimension, solid.dimension())) {
      throw FileError(input_name(points_path_), 0,
                      "expected points of " + std::to_string(solid.dimension()) +
                          " coordinates, but these have " +
                          std::to_string(file.info.space_dimension));
    }
    for (const Location location : locate(solid, points, session)) {
      output.write(location == Location::inside     ? "inside\n"
                   : location == Location::boundary ? "boundary\n"
                                                    : "outside\n");
    }
  }

 private:
  std::vector<Location> locate(const Solid& solid, const Shapes& points, Session& session) {
    Meter meter("locating");
    const Stopwatch stopwatch(session.work_seconds());
    options_.threads = session.settings().threads;
    options_.expected_queries = points.size();
    const Locator locator(solid, options_);
    try {
      std::vector<Location> locations = locator.locate(points, meter.progress());
      session.record(locator.statistics());
      return locations;
    } catch (const ArgumentError& error) {
      throw FileError(input_name(points_path_), 0, error.what());
    }
  }

  std::string solid_path_;
  std::string points_path_;
  Fill fill_ = Fill::nonzero;
  IndexOptions options_;
  Header points_header_ = Header::automatic;
};

const Registration<Inside> inside_command;

}  // namespace
}  // namespace exact4::cli
