#include <filesystem>
#include <optional>
#include <utility>

#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <cli/solids.hpp>
#include <exact4/solids/boolean.hpp>

namespace exact4::cli {
namespace {

Operation parse_operation(const std::string& name) {
  if (name == "intersection") return Operation::intersect;
  if (name == "union") return Operation::unite;
  if (name == "difference") return Operation::subtract;
  if (name == "xor") return Operation::exclusive_or;
  throw UsageError("'" + name + "' is not one of intersection|union|difference|xor");
}

BooleanResult rounded(const BooleanResult& exact, Session& session) {
  const std::string& path = session.settings().output;
  const Meter meter("rounding");
  const Stopwatch stopwatch(session.work_seconds());
  try {
    RoundedMesh doubles = round_for_output(path, exact.mesh, session.write_options());
    BooleanResult result{std::move(doubles.mesh), {}};
    for (const std::uint32_t id : doubles.sources) result.sources.push_back(exact.sources[id]);
    return result;
  } catch (const ArgumentError& error) {
    throw FileError(output_name(path), 0, error.what());
  }
}

class Boolean : public Command {
 public:
  Manual manual() const override {
    return {
        "boolean", "Intersect, unite or subtract solids, exactly",
        R"(The result is a closed, outward boundary with exact coordinates, and can be fed back in: tetrahedra
for solids of R^4, triangles for those of R^3, and segments for those of R^2.
difference keeps what only the first solid holds, and xor what an odd number hold. With one solid,
the result is that solid without its crossings and inner walls. --round checks the rounded result
exactly, and mends what would cross, collapse or turn inside out; if it cannot, nothing is written.

Examples:
  exact4 boolean difference block.stl tool.obj --round -o part.obj
  exact4 boolean union a.off b.off c.off -o all.txt
  exact4 boolean difference block.txt drill.txt --round -o part.off --sources sources.txt)"};
  }

  void declare(Flags& flags) override {
    flags.argument("OPERATION", operation_, "intersection, union, difference or xor");
    flags.arguments("SOLIDS", paths_, "Closed boundaries, or meshes that fill them");
    declare_fill_flag(flags, fill_);
    flags.path("--sources", sources_path_,
               "Write each tetrahedron's operand, and the tetrahedron there that it comes from");
    flags.choice("--merge", merge_,
                 {{"none", Merge::none}, {"cut", Merge::cut}, {"all", Merge::all}},
                 "Which coplanar tetrahedra are meshed together (default: cut)");
    declare_engine_flag(flags, options_.engine);
    declare_memory_flag(flags, options_.max_bytes);
  }

  void run(Session& session) override {
    const Operation operation = parse_operation(operation_);
    try_output(session.settings().output);
    std::optional<OutputFile> sources;
    if (!sources_path_.empty()) {
      require_own_file(session.settings());
      sources.emplace(sources_path_);
    }
    std::vector<Solid> operands;
    operands.reserve(paths_.size());
    for (const std::string& path : paths_) operands.push_back(read_solid(session, path, fill_));
    require_one_dimension(operands);

    BooleanResult result = combine(operation, std::move(operands), session);
    if (session.settings().round) result = rounded(result, session);
    if (sources) {
      for (const auto& [operand, tetrahedron] : result.sources) {
        sources->write(std::to_string(operand) + ' ' + std::to_string(tetrahedron) + '\n');
      }
      sources->flush();
    }
    session.write(result.mesh);
    if (sources) sources->commit();
  }

 private:
  void require_one_dimension(const std::vector<Solid>& operands) const {
    std::optional<std::size_t> first;
    for (std::size_t at = 0; at < operands.size(); ++at) {
      if (operands[at].tetrahedra().size() == 0) continue;
      if (!first) first = at;
      if (operands[at].dimension() == operands[*first].dimension()) continue;
      throw FileError(input_name(paths_[at]), 0,
                      "a solid of R^" + std::to_string(operands[at].dimension()) + ", but " +
                          input_name(paths_[*first]) + " is one of R^" +
                          std::to_string(operands[*first].dimension()));
    }
  }

  void require_own_file(const Settings& settings) const {
    if (sources_path_ == settings.output || settings.clashes_with(sources_path_)) {
      throw UsageError("--sources must name a file of its own");
    }
    for (const std::string& path : paths_) refuse_overwrite("--sources", sources_path_, path);
  }

  BooleanResult combine(Operation operation, std::vector<Solid> operands, Session& session) {
    Meter meter("combining");
    const Stopwatch stopwatch(session.work_seconds());
    options_.threads = session.settings().threads;
    constexpr double arranged = 0.7;
    try {
      const Overlay overlay(std::move(operands), options_, meter.progress(0, arranged));
      session.record(overlay.arrangement().statistics());
      return overlay.combine(operation, merge_, meter.progress(arranged, 1));
    } catch (const MemoryLimitError& error) {
      fail_naming_memory_flag(error);
    }
  }

  std::string operation_;
  std::vector<std::string> paths_;
  std::string sources_path_;
  Fill fill_ = Fill::nonzero;
  Merge merge_ = Merge::cut;
  ArrangementOptions options_;
};

const Registration<Boolean> boolean_command;

}  // namespace
}  // namespace exact4::cli
