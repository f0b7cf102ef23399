#include <utility>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <cli/mode.hpp>
#include <exact4/collision/collide.hpp>
#include <exact4/meshes/topology.hpp>

namespace exact4::cli {
namespace {

class Collide : public Command {
 public:
  Manual manual() const override {
    return {
        "collide", "Find when solids with constant velocities first touch",
        R"(BODIES is one table of 15 numbers a line: four vertices in R^3, then the velocity. Or it is 3D
meshes of tetrahedra or triangles, each with a --velocity; ids then run on from file to file, and
pairs within one mesh are left out. Closed triangles bound a solid, and what starts inside it touches
at 0. report prints sorted lines I J T, where T is the exact time of the pair's first contact; first
prints the line with the least (T, I, J), or none.
Examples:
  exact4 collide bodies.txt --until inf
  exact4 collide wall.msh --velocity 0,0,0 ball.vtk --velocity 0,0,-9.5 --mode first --round)"};
  }

  void declare(Flags& flags) override {
    flags.arguments("BODIES", paths_, "A table of bodies, or meshes");
    declare_mode_flag(flags, mode_, Mode::first);
    flags.text("--until", "T|inf", until_, "Time runs from 0 to T (default: 1)");
    flags.text("--velocity", "X,Y,Z", velocities_, "One for each mesh, in the same order");
  }

  void run(Session& session) override {
    parse_options(session, {});
    OutputFile& output = session.output();
    Bodies bodies = read_bodies(session);
    const CollideOptions options = parse_options(session, bodies);
    const BodyCollisions collisions(std::move(bodies), options);
    const Found found = search(session, collisions);
    session.record(collisions.statistics());
    if (mode_ == Mode::detect || mode_ == Mode::count) {
      return output.write(std::to_string(found.number) + '\n');
    }
    if (mode_ == Mode::first && found.contacts.empty()) return output.write("none\n");
    for (const auto& [first, second, time] : found.contacts) {
      output.write(std::to_string(first) + ' ' + std::to_string(second) + ' ' +
                   session.format(time) + '\n');
    }
  }

 private:
  struct Found {
    std::uint64_t number = 0;
    std::vector<BodyContact> contacts = {};
  };

  CollideOptions parse_options(const Session& session, const InputCoordinates& input) const {
    const unsigned threads = session.settings().threads;
    if (!until_) return {.threads = threads};
    if (in_lower_case(*until_) == "inf") return {std::nullopt, threads};
    const Rational until = session.parse_number("--until", *until_, input);
    if (until.sign() == Sign::negative) {
      throw UsageError("--until: time starts at 0, so it cannot end at " + *until_);
    }
    return {until, threads};
  }

  Bodies read_bodies(Session& session) const {
    if (velocities_.empty() && paths_.size() == 1) return session.read_bodies(paths_[0]);
    if (velocities_.size() != paths_.size()) {
      throw UsageError("give one table of bodies, or one --velocity for each mesh (files: " +
                       std::to_string(paths_.size()) +
                       ", velocities: " + std::to_string(velocities_.size()) + ")");
    }
    // Two numbers are right only for a mesh of the plane, which is not known yet.
    const auto axes_of = [](const std::string& text) {
      return split_at_commas(text).size() == 2 ? 2U : 3U;
    };
    for (const std::string& text : velocities_)
      session.parse_vector("--velocity", text, axes_of(text));
    std::vector<std::size_t> axes(paths_.size());
    std::vector<Mesh> meshes(paths_.size());
    InputCoordinates input;
    for (std::size_t k = 0; k < paths_.size(); ++k) {
      MeshFile file = session.read_3d_mesh(paths_[k]);
      const bool is_planar = file.info.space_dimension == 2;
      axes[k] = is_planar ? axes_of(velocities_[k]) : 3;
      meshes[k] = std::move(file.mesh);
      input.add(meshes[k]);
      if (!is_planar && meshes[k].corners_per_simplex == 3 && !is_closed(meshes[k])) {
        session.warn(paths_[k], "not closed, so it is a surface with no inside");
      }
    }
    Bodies bodies;
    for (std::size_t k = 0; k < paths_.size(); ++k) {
      try {
        bodies.add(meshes[k], session.parse_vector("--velocity", velocities_[k], axes[k], input));
      } catch (const ArgumentError& error) {
        throw FileError(input_name(paths_[k]), 0, error.what());
      }
    }
    if (paths_.size() == 1) {
      session.warn(paths_[0], "pairs within one mesh are left out, so nothing can collide");
    }
    return bodies;
  }

  Found search(Session& session, const BodyCollisions& collisions) const {
    Meter meter("finding collisions");
    const Stopwatch stopwatch(session.work_seconds());
    const Progress progress = meter.progress();
    if (mode_ == Mode::detect) return {collisions.detect(progress) ? 1U : 0U};
    if (mode_ == Mode::count) return {collisions.count(progress)};
    if (mode_ == Mode::report) return {0, collisions.report(progress)};
    const std::optional<BodyContact> first = collisions.first(progress);
    return first ? Found{0, {*first}} : Found{};
  }

  std::vector<std::string> paths_;
  std::vector<std::string> velocities_;
  std::optional<std::string> until_;
  Mode mode_ = Mode::report;
};

const Registration<Collide> collide_command;

}  // namespace
}  // namespace exact4::cli
