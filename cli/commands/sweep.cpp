#include <algorithm>
#include <utility>

#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/solids.hpp>

#include <exact4/collision/frames.hpp>
#include <exact4/solids/extrude.hpp>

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
With --closed the result is a solid, for boolean, slice and project.
Loose edges and points sweep too. A mesh of R^2 sweeps in R^3, where frame k lies at z = k.
The extension of -o chooses the format, as for convert.

Examples:
  exact4 sweep frame0.ply frame1.ply frame2.ply --tolerance 0.001 -o motion.txt
  exact4 sweep tool.stl --path moves.txt --closed | exact4 project - --round -o swept.obj
  exact4 sweep a.obj b.obj | exact4 pairs - --improper --mode detect)"};
  }

  void declare(Flags& flags) override {
    flags.arguments("FRAMES", paths_,
                    "One mesh in R^3 at two or more times; or just once, with --path");
    flags.path("--path", path_of_shifts_, "Move the mesh by each row x y z of this table in turn");
    flags.toggle("--closed", is_closed_, "Add the two ends, so that the result is a solid");

    declare_memory_flag(flags, max_bytes_);
    flags.text("--tolerance", "E", tolerance_,
               "Add frames until the mesh is within E of the true motion; inf adds none");
  }

  void run(Session& session) override {
    SweepOptions options = options_of(session);
    options.closed = is_closed_;
    try_output(session.settings().output);
    Mesh swept = path_of_shifts_.empty() ? through_frames(session, options) : along_path(session);
    if (session.dimension() != 2) return session.write(swept, 4);
    // The time of an open sweep is on w, and that of a solid's on z already.
    for (Point& at : swept.vertices) at = {at[0], at[1], at[2] + at[3], 0};
    session.write(swept, 3);
  }

 private:
  Mesh through_frames(Session& session, const SweepOptions& options) const {
    if (paths_.size() < 2) throw UsageError("sweep needs at least two frames, or one and a --path");
    const std::vector<Mesh> frames = session.read_frames(paths_);
    const Meter meter("sweeping");
    const Stopwatch stopwatch(session.work_seconds());
    return sweep(frames, options);
  }

  Mesh along_path(Session& session) const {
    if (paths_.size() != 1)
      throw UsageError("--path moves one mesh, not " + std::to_string(paths_.size()));
    MeshFile file = session.read_3d_mesh(paths_[0]);
    file.info.space_dimension = std::min<std::size_t>(file.info.space_dimension, 3);
    const std::vector<Point> path = read_path(session, file.info.space_dimension);
    try {
      if (!is_closed_ && file.mesh.corners_per_simplex < 4) return sweep(file.mesh, path);
      const Solid solid = to_solid(session, paths_[0], std::move(file), Fill::nonzero);
      Meter meter("sweeping");
      const Stopwatch stopwatch(session.work_seconds());
      if (!is_closed_) return sweep(solid.tetrahedra(), path);
      return sweep(solid, path, {.threads = session.settings().threads, .max_bytes = max_bytes_},
                   meter.progress());
    } catch (const MemoryLimitError& error) {
      fail_naming_memory_flag(error);
    } catch (const ArgumentError& error) {
      throw FileError(input_name(paths_[0]), 0, error.what());
    }
  }

  std::vector<Point> read_path(Session& session, std::size_t dimension) const {
    const PointSet rows = session.read_point_rows(path_of_shifts_, dimension, 1);
    if (rows.size() < 2)
      throw FileError(input_name(path_of_shifts_), 0, "a path needs at least two rows");
    std::vector<Point> path(rows.size());
    for (std::size_t row = 0; row < path.size(); ++row) {
      const std::vector<Rational> shift = rows[row];
      path[row] = {shift[0], shift[1], dimension == 2 ? 0 : shift[2], 0};
    }
    return path;
  }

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
  std::string path_of_shifts_;
  bool is_closed_ = false;
  std::size_t max_bytes_ = ArrangementOptions().max_bytes;
};

const Registration<Sweep> sweep_command;

}  // namespace
}  // namespace exact4::cli
