#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

#include <cli/command.hpp>
#include <cli/measure.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/solids.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/solids/volume.hpp>

namespace exact4::cli {
namespace {

using Json = nlohmann::ordered_json;

/// Nothing past a limit, and then `reason` names it.
std::optional<Rational> volume_within_limits(const Solid& solid, const VolumeOptions& options,
                                             const Progress& progress, std::string& reason) {
  try {
    return volume(solid, options, progress);
  } catch (const CrossingLimitError& error) {
    reason = error.what() + std::string("; --max-crossings raises the limit");
  } catch (const MemoryLimitError& error) {
    reason = error.what() + std::string("; --max-memory raises it");
  }
  return std::nullopt;
}

bool has_one_orientation(const Mesh& mesh) {
  const std::vector<Sign> signs = orientation(to_shapes(mesh), 1);
  return std::ranges::count(signs, Sign::positive) == 0 ||
         std::ranges::count(signs, Sign::negative) == 0;
}

bool is_filled_by_parity(const MeshFile& file, const Json& facts) {
  return std::cmp_equal(file.mesh.corners_per_simplex, solid_dimension(file)) &&
         facts["oriented"] == false;
}

Json describe(const MeshFile& file, Fill fill, const VolumeOptions& options, Session& session) {
  Meter meter("measuring");
  const Stopwatch stopwatch(session.work_seconds());
  const Mesh& mesh = file.mesh;
  Json facts = {
      {"format", file.info.format},
      {"simplices", mesh.size()},
      {"dimension", mesh.size() > 0 ? Json(mesh.corners_per_simplex - 1) : Json()},
      {"vertices", mesh.vertices.size()},
      {"cells", file.info.cell_count},
      {"star_cells", file.info.star_cell_count},
  };
  const int space = solid_dimension(file);
  const bool fills_space = space < 4 && std::cmp_equal(mesh.corners_per_simplex, space + 1);
  facts["closed"] = fills_space || is_closed(mesh);
  const bool closed = facts["closed"];
  facts["oriented"] = closed && (fills_space ? has_one_orientation(mesh) : is_oriented(mesh));
  if (mesh.size() > 0 && !(closed && is_solid(mesh, space))) return facts;
  const Solid solid(mesh, fill, space);
  std::string reason;
  const std::optional<Rational> once =
      volume_within_limits(solid, options, meter.progress(), reason);
  add_measure("volume", once, session, facts);
  if (!once) facts["volume_reason"] = reason;
  const bool has_only_parity = is_filled_by_parity(file, facts);
  add_measure("winding_volume", has_only_parity ? once : winding_volume(solid.tetrahedra()),
              session, facts);
  return facts;
}

class Info : public Command {
 public:
  Manual manual() const override {
    return {
        "info", "Describe a file: its simplices, whether it is closed, its exact volume",
        R"(A solid is a closed boundary, or a mesh that fills it, in R^4, R^3 or R^2. Its volume is exact, and
counts each of its points once; it is null if the boundary crosses itself beyond --max-crossings.
winding_volume counts each point with its winding number, as is usual for star polytopes.

Examples:
  exact4 info polytope.off
  exact4 generate tesseract | exact4 info - --json)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "A table or a mesh");
    flags.toggle("--json", as_json_, "Print JSON");
    declare_fill_flag(flags, fill_);
    flags.natural(
        "--max-crossings", "N", std::uint64_t{1} << 62,
        [this](std::uint64_t most) { max_crossings_ = most; },
        "Resolve up to N pairs of simplices that cross (default: " +
            std::to_string(default_max_crossings(4)) + ", or " +
            std::to_string(default_max_crossings(3)) + " below R^4)");
    declare_memory_flag(flags, options_.max_bytes);
  }

  void run(Session& session) override {
    OutputFile& output = session.output();
    const MeshFile file = session.read_solid_mesh(path_);
    options_.threads = session.settings().threads;
    options_.max_crossings = max_crossings_.value_or(default_max_crossings(solid_dimension(file)));
    const Json facts = describe(file, fill_, options_, session);
    if (facts.contains("volume") && is_filled_by_parity(file, facts)) {
      session.warn(path_, "closed but not oriented, so it is filled even-odd");
    }
    if (as_json_) return output.write(facts.dump(2) + '\n');
    for (const auto& fact : facts.items()) {
      const Json& value = fact.value();
      if (value.is_null() && fact.key() == "dimension") continue;
      output.write(fact.key() + ": " +
                   (value.is_string() ? value.get<std::string>() : value.dump()) + '\n');
    }
  }

 private:
  std::string path_;
  bool as_json_ = false;
  Fill fill_ = Fill::nonzero;
  VolumeOptions options_;
  std::optional<std::size_t> max_crossings_;
};

const Registration<Info> info_command;

}  // namespace
}  // namespace exact4::cli
