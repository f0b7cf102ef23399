#include <optional>
#include <string>

#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/solids.hpp>
#include <exact4/solids/project.hpp>

namespace exact4::cli {
namespace {

class Project : public Command {
 public:
  Manual manual() const override {
    return {
        "project", "Write the shadow of a solid along an axis, such as a swept volume",
        R"(A solid of R^4 gives one of R^3, and that one of R^2: a closed, outward boundary with exact
coordinates, as boolean would write it. The other axes keep their order. A sweep is a solid only
with --closed.
Examples:
  exact4 sweep tool.stl --path moves.txt --closed | exact4 project - --round -o swept.obj
  exact4 project motion.txt --until 3/2 -o so_far.txt)"};
  }

  void declare(Flags& flags) override {
    flags.argument("SOLID", path_, "A closed boundary, or a mesh that fills it");
    flags.choice("--along", options_.along, {{"x", 0}, {"y", 1}, {"z", 2}, {"w", 3}},
                 "The axis to drop (default: the last)");
    flags.text("--until", "T", until_, "Only the part up to T on that axis casts a shadow");
    declare_fill_flag(flags, fill_);
    declare_memory_flag(flags, options_.max_bytes);
  }

  void run(Session& session) override {
    parse_until(session, {});
    try_output(session.settings().output);
    const Solid solid = read_solid(session, path_, fill_);
    parse_until(session, solid.tetrahedra());
    session.write(shadow_of(solid, session), solid.dimension() - 1);
  }

 private:
  void parse_until(const Session& session, const InputCoordinates& input) {
    if (until_ && in_lower_case(*until_) != "inf")
      options_.until = session.parse_number("--until", *until_, input);
  }

  Mesh shadow_of(const Solid& solid, Session& session) {
    Meter meter("projecting");
    const Stopwatch stopwatch(session.work_seconds());
    options_.threads = session.settings().threads;
    try {
      return project(solid, options_, meter.progress());
    } catch (const MemoryLimitError& error) {
      fail_naming_memory_flag(error);
    } catch (const ArgumentError& error) {
      throw FileError(input_name(path_), 0, error.what());
    }
  }

  std::string path_;
  std::optional<std::string> until_;
  Fill fill_ = Fill::nonzero;
  ProjectOptions options_;
};

const Registration<Project> project_command;

}  // namespace
}  // namespace exact4::cli
