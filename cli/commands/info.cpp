#include <cmath>
#include <nlohmann/json.hpp>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/applications/topology.hpp>
#include <exact4/applications/volume.hpp>

namespace exact4::cli {
namespace {

using Json = nlohmann::ordered_json;

Json describe(const MeshFile& file, Session& session) {
  const Meter meter("measuring");
  const Stopwatch stopwatch(session.work_seconds());
  const Mesh& mesh = file.mesh;
  Json facts = {
      {"format", file.info.format},
      {"simplices", mesh.size()},
      {"dimension", mesh.size() > 0 ? Json(mesh.corners_per_simplex - 1) : Json()},
      {"vertices", mesh.vertices.size()},
      {"cells", file.info.cell_count},
      {"star_cells", file.info.star_cell_count},
      {"closed", is_closed(mesh)},
  };
  const bool closed = facts["closed"];
  facts["oriented"] = closed && is_oriented(mesh);
  if (mesh.size() > 0 && !(closed && is_solid(mesh))) return facts;
  const Rational exact = volume(mesh, session.settings().threads);
  facts["volume"] = session.format(exact);
  if (std::isfinite(exact.to_double())) facts["volume_rounded"] = exact.to_double();
  return facts;
}

class Info : public Command {
 public:
  Manual manual() const override {
    return {
        "info", "Describe a file: its simplices, whether it is closed, its exact volume",
        R"(A solid is a closed boundary of tetrahedra, or a mesh of pentatopes. Its volume is exact, and
counts each point with its winding number.

Examples:
  exact4 info polytope.off
  exact4 generate tesseract | exact4 info - --json)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "A table or a mesh");
    flags.toggle("--json", as_json_, "Print JSON");
  }

  void run(Session& session) override {
    detail::OutputFile& output = session.output();
    const MeshFile file = session.read_solid_mesh(path_);
    const Json facts = describe(file, session);
    if (facts["dimension"] == 3 && facts["closed"] == true && facts["oriented"] == false) {
      session.warn(path_, "closed but not oriented, so it is filled even-odd");
    }
    if (as_json_) return output.write(facts.dump(2) + '\n');
    for (const auto& fact : facts.items()) {
      const Json& value = fact.value();
      if (value.is_null()) continue;
      output.write(fact.key() + ": " +
                   (value.is_string() ? value.get<std::string>() : value.dump()) + '\n');
    }
  }

 private:
  std::string path_;
  bool as_json_ = false;
};

const Registration<Info> registration;

}  // namespace
}  // namespace exact4::cli
