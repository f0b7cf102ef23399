#include <cli/command.hpp>
#include <cli/meshing.hpp>
#include <cli/solids.hpp>
#include <exact4/meshes/delaunay.hpp>
#include <exact4/structures/point_rounding.hpp>

namespace exact4::cli {
namespace {

class Delaunay : public Command {
 public:
  Manual manual() const override {
    return {
        "delaunay", "Mesh points in two to four dimensions, with no flat simplex",
        R"(The simplices fill the points' hull, meet face to face, and have no point inside their spheres.
Points on one empty sphere span a polytope, which is cut as a cone from its lexicographically least
corner, and so is each of its faces. Of equal points, the first is used.

Examples:
  exact4 delaunay points.csv -o mesh.vtu
  exact4 delaunay weighted.txt --weights --ids)"};
  }

  void declare(Flags& flags) override {
    flags.argument("POINTS", path_, "One a row, or the vertices of a mesh");
    flags.toggle("--weights", has_weights_,
                 "The last number of a row is a weight: a squared radius");
    flags.toggle("--ids", lists_ids_,
                 "Write the ids of each simplex's corners, not their coordinates");
    declare_variables_flag(flags, variables_);
    declare_memory_flag(flags, max_bytes_);
  }

  void run(Session& session) override {
    lists_ids_ ? try_id_output(session) : try_output(session.settings().output);
    session.name_axes(variables_);
    WeightedPointFile file = session.read_cloud(path_, has_weights_);
    const Mesh mesh = meshed(session, path_, max_bytes_, [&](const MeshingOptions& options) {
      // The mesh of the exact points need not be a Delaunay mesh of the rounded ones.
      if (session.settings().round && !lists_ids_)
        file.points = rounded_points(file.points).value_or(file.points);
      return has_weights_ ? delaunay(file.points, file.weights, options)
                          : delaunay(file.points, options);
    });
    if (lists_ids_) return write_id_rows(session, mesh.corners, mesh.corners_per_simplex);
    session.write(mesh, mesh.corners_per_simplex - 1);
  }

 private:
  std::string path_;
  std::vector<std::string> variables_;
  bool has_weights_ = false;
  bool lists_ids_ = false;
  std::size_t max_bytes_ = MeshingOptions().max_bytes;
};

const Registration<Delaunay> delaunay_command;

}  // namespace
}  // namespace exact4::cli
