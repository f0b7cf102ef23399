#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/applications/frames.hpp>

namespace exact4::cli {
namespace {

class Sweep : public Command {
 public:
  Manual manual() const override {
    return {
        "sweep", "Write the space-time tetrahedra of a moving triangle mesh",
        R"(Frame k lies at w = k, and each triangle gives three tetrahedra a step. They are exactly what the
triangle sweeps if each of its edges keeps its direction, as under translation and uniform scaling.
The extension of -o chooses the format, as for convert.

Examples:
  exact4 sweep frame0.ply frame1.ply frame2.ply -o motion.4do
  exact4 sweep a.obj b.obj | exact4 pairs - --improper --mode detect)"};
  }

  void declare(Flags& flags) override {
    flags.arguments("FRAMES", paths_, "One triangle mesh at two or more times");
  }

  void run(Session& session) override {
    if (paths_.size() < 2) throw UsageError("sweep needs at least two frames");
    const std::vector<Mesh> frames = session.read_frames(paths_);
    Mesh swept;
    {
      const Meter meter("sweeping");
      const Stopwatch stopwatch(session.work_seconds());
      swept = sweep(frames);
    }
    session.write(swept);
  }

 private:
  std::vector<std::string> paths_;
};

const Registration<Sweep> registration;

}  // namespace
}  // namespace exact4::cli
