#include <limits>
#include <nlohmann/json.hpp>
#include <unordered_map>
#include <utility>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/meshes/validate.hpp>

namespace exact4::cli {
namespace {

class Validate : public Command {
 public:
  Manual manual() const override {
    return {
        "validate", "Give one verdict on a mesh of simplices, or on a closed boundary",
        R"(Prints how many there are of each symptom, and the ids of some. The status is 1 for a fault:
  flat            a simplex without volume
  duplicate       two simplices on the same vertices
  folded          two on the same side of a facet that they share
  overlapping     two others whose interiors meet
  nonconforming   two that only touch, but outside the face that they share
  open            a simplex at a gap in a boundary
and with --delaunay:
  encroached      a simplex, and a vertex inside its sphere
  unfilled        two simplices beside a part of the hull that is not filled
  missing         a point that should be a vertex
Reversed simplices, nonmanifold places, unused vertices and cavities are no faults.

Examples:
  exact4 validate mesh.msh
  exact4 validate pentatopes.mesh --delaunay --json
  exact4 validate mesh.txt --delaunay --points weighted.txt --weights)"};
  }

  void declare(Flags& flags) override {
    flags.argument("MESH", path_, "A table or a mesh");
    flags.toggle("--delaunay", options_.delaunay, "It must be a Delaunay mesh of its points");
    flags.path("--points", points_path_, "The points, if MESH may not list them all");
    flags.toggle("--weights", has_weights_, "The last number in each row of --points is a weight");
    flags.toggle("--json", as_json_, "Print JSON");
    constexpr std::uint64_t most = std::numeric_limits<std::int64_t>::max();
    flags.natural(
        "--witnesses", "N", most, [this](std::uint64_t count) { options_.max_witnesses = count; },
        "The most to list of each symptom (default: 10)");
    flags.natural(
        "--max-pairs", "N", most, [this](std::uint64_t count) { options_.max_pairs = count; },
        "Stop counting faulty pairs beyond this (default: 100000)");
  }

  void run(Session& session) override {
    if (has_weights_ && (points_path_.empty() || !options_.delaunay)) {
      throw UsageError("--weights needs --delaunay, and --points to read them from");
    }
    OutputFile& output = session.output();
    MeshFile file = session.read_mesh(path_);
    options_.threads = session.settings().threads;
    options_.dimension = session.settings().dimension;
    if (!points_path_.empty()) move_onto_points(session, file.mesh);
    const Validation result = judge(session, file);
    if (!result.is_valid()) session.note_fault();
    const Report report = report_of(result, file.mesh.size());
    output.write(as_json_ ? report.dump(2) + '\n' : text_of(report));
  }

 private:
  using Report = nlohmann::ordered_json;

  /// The rows of --points become the vertices.
  void move_onto_points(Session& session, Mesh& mesh) {
    WeightedPointFile file = session.read_cloud(points_path_, has_weights_);
    if (const std::size_t axes = file.points.dimension();
        !file.points.empty() && (axes < 2 || axes > 4)) {
      throw FileError(input_name(points_path_), 0,
                      "a point must have 2, 3 or 4 coordinates, not " + std::to_string(axes));
    }
    options_.weights = std::move(file.weights);
    std::vector<Point> points = to_points(file.points);
    std::unordered_map<Point, std::uint32_t> row_of;
    for (std::uint32_t row = 0; row < points.size(); ++row) row_of.emplace(points[row], row);
    std::vector<std::optional<std::uint32_t>> moved(mesh.vertices.size());
    for (std::uint32_t& corner : mesh.corners) {
      if (!moved[corner]) {
        const auto found = row_of.find(mesh.vertices[corner]);
        if (found == row_of.end()) throw_foreign(corner);
        moved[corner] = found->second;
      }
      corner = *moved[corner];
    }
    mesh.vertices = std::move(points);
  }

  [[noreturn]] void throw_foreign(std::uint32_t vertex) const {
    throw FileError(input_name(path_), 0,
                    "vertex " + std::to_string(vertex) + " is none of the points of " +
                        input_name(points_path_));
  }

  Validation judge(Session& session, const MeshFile& file) const {
    const Meter meter("validating");
    const Stopwatch stopwatch(session.work_seconds());
    try {
      return validate(file.mesh, options_);
    } catch (const ArgumentError& error) {
      const std::string hint =
          file.info.is_dimension_assumed ? "; --dimension names another space" : "";
      throw FileError(input_name(path_), 0, error.what() + hint);
    }
  }

  static Report report_of(const Validation& result, std::size_t simplex_count) {
    Report report = {{"valid", result.is_valid()},
                     {"kind", result.is_boundary ? "boundary" : "filling"},
                     {"dimension", result.dimension},
                     {"simplices", simplex_count},
                     {"complete", result.is_complete},
                     {"parts", result.parts ? Report(*result.parts) : Report()},
                     {"cavities", result.cavities ? Report(*result.cavities) : Report()}};
    for (const auto& [symptom, finding] : result.findings) {
      report[std::string(symptom_name(symptom))] = {{"count", finding.count},
                                                    {"witnesses", finding.witnesses}};
    }
    return report;
  }

  static std::string text_of(const Report& report) {
    std::string text;
    for (const auto& entry : report.items()) {
      const Report& value = entry.value();
      if (value.is_null() || (entry.key() == "complete" && value == true)) continue;
      (text += entry.key()) += ": ";
      if (value.is_object()) {
        (text += value["count"].dump()) += witness_text(value["witnesses"], value["count"]);
      } else {
        text += value.is_string() ? value.get<std::string>() : value.dump();
      }
      text += '\n';
    }
    return text;
  }

  /// Such as " (3 7, 3 9, ...)".
  static std::string witness_text(const Report& witnesses, std::uint64_t count) {
    if (witnesses.empty()) return "";
    std::string text;
    for (const Report& witness : witnesses) {
      (text += text.empty() ? " (" : ", ") += witness[0].dump();
      if (witness.size() > 1) (text += ' ') += witness[1].dump();
    }
    return text + (witnesses.size() < count ? ", ...)" : ")");
  }

  std::string path_;
  std::string points_path_;
  bool has_weights_ = false;
  bool as_json_ = false;
  ValidateOptions options_;
};

const Registration<Validate> validate_command;

}  // namespace
}  // namespace exact4::cli
