#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/collision/frames.hpp>

namespace exact4::cli {
namespace {

class Sweep : public Command {
 public:
  Manual manual() const override {
    return {
        "sweep", "Write the space-time tetrahedra of a moving triangle mesh",
        R"(Frame k lies at w = k, and each triangle gives three tetrahedra a step. They are exactly what the
triangle sweeps if each of its edges keeps its direction, as under translation and uniform scaling.
An edge that turns, if only by rounding, sweeps a curved surface, and needs --tolerance.
Loose edges and points sweep too. The extension of -o chooses the format, as for convert.

Examples:
  exact4 sweep frame0.ply frame1.ply frame2.ply --tolerance 0.001 -o motion.txt
  exact4 sweep a.obj b.obj | exact4 pairs - --improper --mode detect)"};
  }

  void declare(Flags& flags) override {
    flags.arguments("FRAMES", paths_, "One mesh in R^3 at two or more times");
    flags.text("--tolerance", "E", tolerance_,
               "Add frames until the mesh is within E of the true motion; inf adds none");
  }

  void run(Session& session) override {
    if (paths_.size() < 2) throw UsageError("sweep needs at least two frames");
    const SweepOptions options = options_of(session);
    const std::vector<Mesh> frames = session.read_frames(paths_);
    Mesh swept;
    {
      const Meter meter("sweeping");
      const Stopwatch stopwatch(session.work_seconds());
      swept = sweep(frames, options);
    }
    session.write(swept);
  }

 private:
  SweepOptions options_of(const Session& session) const {
    if (!tolerance_) return {};
    if (in_lower_case(*tolerance_) == "inf") return {.tolerance = std::nullopt};
    const Rational tolerance = session.parse_number("--tolerance", *tolerance_);
    if (tolerance.sign() == Sign::negative) {
      throw UsageError("--tolerance: a distance cannot be " + *tolerance_);
    }
    return {.tolerance = tolerance};
  }

  std::vector<std::string> paths_;
  std::optional<std::string> tolerance_;
};

const Registration<Sweep> sweep_command;

}  // namespace
}  // namespace exact4::cli
