#include <nlohmann/json.hpp>

#include <cli/command.hpp>
#include <cli/measure.hpp>
#include <cli/meshing.hpp>
#include <cli/solids.hpp>
#include <exact4/meshes/hull.hpp>

namespace exact4::cli {
namespace {

class HullCommand : public Command {
 public:
  Manual manual() const override {
    return {
        "hull", "The convex hull of points or half-spaces, in up to six dimensions",
        R"(Writes the outward boundary as simplices; OFF, 4OFF, OBJ and PLY get the true facets. The dimension
is the number of columns. A flat hull is told with its dimension, and gets the boundary within its
own flat. Half-spaces that are empty or unbounded are refused, with the reason.

Examples:
  exact4 hull points.csv -o hull.off
  exact4 hull points.csv --json
  exact4 hull polytope.ine --halfspaces --list vertices)"};
  }

  void declare(Flags& flags) override {
    flags.argument("POINTS", path_, "One a row, or the vertices of a mesh");
    flags.toggle("--halfspaces", has_halfspaces_,
                 "Rows b a1 ... ad mean b + a.x >= 0; or a cdd .ine file");
    flags.toggle("--json", as_json_,
                 "Print the dimension, the numbers of vertices and facets, and the volume");
    flags.choice("--list", list_,
                 {{"boundary", List::boundary},
                  {"vertices", List::vertices},
                  {"halfspaces", List::halfspaces},
                  {"ids", List::ids},
                  {"facets", List::facets},
                  {"simplices", List::simplices}},
                 "What to write (default: boundary). The last three are ids: of the rows that "
                 "matter, and of each facet's or simplex's vertices");
    declare_variables_flag(flags, variables_);
    declare_memory_flag(flags, max_bytes_);
  }

  void run(Session& session) override {
    const std::string& target = session.settings().output;
    const bool is_only_json =
        as_json_ && (target == "-" || in_lower_case(target).ends_with(".json"));
    if (is_only_json && list_ != List::boundary)
      throw UsageError("--json with --list needs -o to name a table, for the list");
    if (is_only_json) {
      session.output();
    } else {
      list_ >= List::ids ? try_id_output(session) : try_output(target);
    }
    session.name_axes(variables_);
    has_halfspaces_ = has_halfspaces_ || in_lower_case(path_).ends_with(".ine");

    const PointSet rows =
        has_halfspaces_ ? session.read_halfspaces(path_) : session.read_cloud(path_).points;
    const Hull found = meshed(session, path_, max_bytes_, [&](const MeshingOptions& options) {
      return has_halfspaces_ ? hull_of_halfspaces(rows, options) : hull(rows, options);
    });
    const std::string facts = as_json_ ? json_of(found, session) : "";
    if (is_only_json) return session.output().write(facts);
    if (found.dimension() < found.vertices().dimension()) {
      session.warn(path_, "the hull is flat: it has dimension " +
                              std::to_string(found.dimension()) + " in R^" +
                              std::to_string(found.vertices().dimension()));
    }
    write_list(found, session);
    OutputFile screen("-");
    screen.write(facts);
    screen.commit();
  }

 private:
  enum class List { boundary, vertices, halfspaces, ids, facets, simplices };

  static std::string json_of(const Hull& found, Session& session) {
    const Meter meter("measuring");
    const Stopwatch stopwatch(session.work_seconds());
    nlohmann::ordered_json facts = {{"dimension", found.dimension()},
                                    {"space_dimension", found.vertices().dimension()},
                                    {"vertices", found.vertices().size()},
                                    {"facets", found.facet_count()},
                                    {"simplices", found.facet_of_simplex().size()}};
    add_measure("volume", found.volume(session.settings().threads), session, facts);
    return facts.dump(2) + '\n';
  }

  void write_list(const Hull& found, Session& session) const {
    const std::vector<std::uint32_t> point_ids = found.point_ids();
    const auto as_input = [&](std::vector<std::uint32_t> vertices) {
      for (std::uint32_t& vertex : vertices) vertex = has_halfspaces_ ? vertex : point_ids[vertex];
      return vertices;
    };
    switch (list_) {
      case List::boundary:
        return session.write(found);
      case List::vertices:
        return session.write_points(found.vertices());
      case List::halfspaces:
        return session.write_points(found.halfspaces());
      case List::ids:
        return write_id_rows(session, has_halfspaces_ ? found.halfspace_ids() : point_ids, 1);
      case List::facets:
        return write_id_rows(session, found.facet_count(),
                             [&](std::size_t facet) { return as_input(found.facet(facet)); });
      case List::simplices:
        return write_id_rows(session, as_input(found.corners()), found.dimension());
    }
  }

  std::string path_;
  std::vector<std::string> variables_;
  bool has_halfspaces_ = false;
  bool as_json_ = false;
  List list_ = List::boundary;
  std::size_t max_bytes_ = MeshingOptions().max_bytes;
};

const Registration<HullCommand> hull_command;

}  // namespace
}  // namespace exact4::cli
