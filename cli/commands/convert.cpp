#include <algorithm>
#include <utility>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/topology.hpp>

namespace exact4::cli {
namespace {

Transform parse_rotation(const std::string& text, const Session& session,
                         const InputCoordinates& input) {
  constexpr std::string_view axes = "xyzw";
  const std::vector<std::string> parts = split_at_commas(text);
  const std::string& plane = parts.front();
  if (parts.size() != 2 || plane.size() != 2 || plane[0] == plane[1] ||
      plane.find_first_not_of(axes) != std::string::npos) {
    throw UsageError("--rotate: '" + text +
                     "' is not two of the axes x, y, z, w and an angle, as in xw,30");
  }
  return Transform::rotation(axes.find(plane[0]), axes.find(plane[1]),
                             session.parse_number("--rotate", parts[1], input));
}

class Convert : public Command {
 public:
  Manual manual() const override {
    return {
        "convert", "Write a file in another format, or its boundary, skeleton or image",
        R"(The extension of -o chooses the format: .txt, .tsv or .csv for a table; .npy; .off (4OFF in R^4),
.4off, .4do, .obj, .ply, .stl, .vtk, .vtu, .msh (Gmsh), .mesh (Medit) or .mfem.
The steps run in the order of the options above. Nothing is rounded without --round: a rotation is
exactly orthogonal and rational, near the angle asked for. --round checks the doubles exactly, and
mends what would cross or collapse; if it cannot, nothing is written.

Examples:
  exact4 convert polytope.off -o tetrahedra.txt
  exact4 convert cube.mesh --boundary -o cube.4do
  exact4 convert part.msh --boundary -o part.stl
  exact4 convert polytope.off --skeleton 1 --rotate xw,30 --translate 0,0,0,1/2 -o edges.txt)"};
  }

  void declare(Flags& flags) override {
    flags.argument("IN", path_, "A table or a mesh");
    flags.toggle("--boundary", boundary_, "Keep the facets that do not cancel");
    flags.natural(
        "--skeleton", "K", 4, [this](std::uint64_t dimension) { skeleton_ = dimension; },
        "Keep each face of dimension K, once");
    flags.text("--scale", "S", scale_, "Scale about the origin");
    flags.text("--rotate", "xw,DEGREES", rotations_,
               "Turn the first axis towards the second; repeatable");
    flags.text("--translate", "X,Y[,Z[,W]]", translation_, "Move by this vector");
  }

  void run(Session& session) override {
    parse_transform(session, {}, 2);
    MeshFile file = session.read_mesh(path_);
    const Transform transform = parse_transform(session, file.mesh, file.info.space_dimension);
    const bool has_cut_cells = file.mesh.size() > file.info.cell_count;
    const Mesh mesh = converted(std::move(file.mesh), transform, session);
    if (boundary_ && mesh.size() == 0) {
      session.warn(path_,
                   "the boundary is empty: all facets cancel, as those of a closed surface do");
    }
    session.write(mesh);
    if (has_cut_cells && !boundary_ && !skeleton_) session.warn_of_cut_cells();
  }

 private:
  Transform parse_transform(const Session& session, const InputCoordinates& input,
                            std::size_t least_axes) const {
    Transform transform;
    if (scale_) transform = Transform::scaling(session.parse_number("--scale", *scale_, input));
    for (const std::string& text : rotations_) {
      transform = transform.then(parse_rotation(text, session, input));
    }
    if (!translation_) return transform;
    // Axes may be left out only where the mesh lacks them.
    const std::size_t axes =
        std::clamp<std::size_t>(split_at_commas(*translation_).size(), least_axes, 4);
    return transform.then(
        Transform::translation(session.parse_vector("--translate", *translation_, axes, input)));
  }

  Mesh converted(Mesh mesh, const Transform& transform, Session& session) const {
    const Settings& settings = session.settings();
    const Meter meter("converting");
    const Stopwatch stopwatch(session.work_seconds());
    try {
      if (boundary_) mesh = boundary(mesh);
      if (skeleton_) mesh = skeleton(mesh, *skeleton_);
      if (transform != Transform()) mesh = transform(std::move(mesh));
      if (settings.round) {
        mesh = round_for_output(settings.output, mesh, session.write_options()).mesh;
      }
      return mesh;
    } catch (const ArgumentError& error) {
      throw FileError(input_name(path_), 0, error.what());
    }
  }

  std::string path_;
  bool boundary_ = false;
  std::optional<std::size_t> skeleton_;
  std::optional<std::string> scale_;
  std::vector<std::string> rotations_;
  std::optional<std::string> translation_;
};

const Registration<Convert> convert_command;

}  // namespace
}  // namespace exact4::cli
