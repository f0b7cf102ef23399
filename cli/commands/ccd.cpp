#include <algorithm>
#include <array>
#include <tuple>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <cli/mode.hpp>
#include <exact4/collision/moving_mesh.hpp>
#include <exact4/collision/moving_pairs.hpp>
#include <exact4/io/number_text.hpp>

namespace exact4::cli {
namespace {

void append_time(std::string& line, const std::optional<double>& time) {
  line += time ? to_decimal(*time) : "none";
  line += '\n';
}

std::string_view label_of(PairKind kind) {
  switch (kind) {
    case PairKind::edge_edge:
      return "ee ";
    case PairKind::edge_face:
      return "ef ";
    case PairKind::vertex_edge:
      return "ve ";
    case PairKind::vertex_face:
      return "vf ";
    case PairKind::vertex_vertex:
      break;
  }
  return "vv ";
}

class Ccd : public Command {
 public:
  Manual manual() const override {
    return {
        "ccd", "Find the collisions of a deforming mesh, or of single pairs",
        R"(Each vertex moves on a straight line while time runs from 0 to 1. Touching is colliding.
T is the exact time of first contact, rounded down to a double. Positions that are rounded at T may
have passed through a face, so a simulator must stop short, and test the step that it really takes.

With two frames, primitives that share a vertex are skipped. detect prints 1 or 0, count one
number, first the least T or none, and report sorted lines by vertex id:
  ee A0 A1 B0 B1 T       two edges, loose or of faces
  ef A0 A1 F0 F1 F2 0    an edge that passes through a face from the start
  ve V A0 A1 T           a particle and a loose edge
  vf V F0 F1 F2 T        a vertex and a face
  vv V0 V1 T             two particles
A particle is a vertex of no edge or face.

With --vertex-face or --edge-edge, a query is 24 numbers on a line (v f0 f1 f2, or a0 a1 b0 b1, at
time 0 and then at time 1), or eight rows of the collision benchmark's CSV. Each gets T or none.

Examples:
  exact4 ccd before.ply after.ply --mode first
  exact4 ccd before.obj after.obj -o contacts.txt
  echo 0 0 1  0 0 0  1 0 0  0 1 0   0 0 -3  0 0 0  1 0 0  0 1 0 | exact4 ccd --vertex-face -
  exact4 ccd --edge-edge data_0_0.csv)"};
  }

  void declare(Flags& flags) override {
    flags.optional_argument("FRAME0", start_path_, "Triangles, edges or points in R^3 at time 0");
    flags.optional_argument("FRAME1", end_path_, "The same mesh at time 1");
    declare_mode_flag(flags, mode_, Mode::first, "What to print for two frames (default: report)");
    flags.toggle("--ignore-piercing", ignore_piercing_,
                 "Leave out edges that pass through faces from the start");
    flags.path("--vertex-face", vertex_face_path_, "Queries of a vertex and a triangle");
    flags.path("--edge-edge", edge_edge_path_, "Queries of two edges");
  }

  void run(Session& session) override {
    check_usage();
    if (!vertex_face_path_.empty())
      return run_pairs(session, vertex_face_path_, PairKind::vertex_face);
    if (!edge_edge_path_.empty()) return run_pairs(session, edge_edge_path_, PairKind::edge_edge);
    run_mesh(session);
  }

 private:
  void check_usage() const {
    const std::array forms{!vertex_face_path_.empty(), !edge_edge_path_.empty(),
                           !start_path_.empty()};
    if (std::ranges::count(forms, true) != 1 || start_path_.empty() != end_path_.empty()) {
      throw UsageError("ccd takes one of: FRAME0 FRAME1, --vertex-face FILE, --edge-edge FILE");
    }
    if (start_path_.empty() && mode_) {
      throw UsageError("--mode is for two frames; single queries each get their time, or none");
    }
    if (start_path_.empty() && ignore_piercing_) {
      throw UsageError("--ignore-piercing is for two frames");
    }
    if (start_path_ == "-" && end_path_ == "-") {
      throw UsageError("only one frame can come from standard input");
    }
  }

  static void run_pairs(Session& session, const std::string& path, PairKind kind) {
    OutputFile& output = session.output();
    const std::vector<MovingPair> pairs = session.read_moving_pairs(path, kind);
    const ContactTimes found = work(session, [&](const Progress& progress) {
      return contact_times(pairs, session.settings().threads, progress);
    });
    session.record(found.statistics);
    std::string line;
    for (const std::optional<double>& time : found.times) {
      line.clear();
      append_time(line, time);
      output.write(line);
    }
  }

  void run_mesh(Session& session) const {
    OutputFile& output = session.output();
    const MovingMesh mesh = read_mesh(session);
    const auto search = [&](auto method) {
      return work(session, [&](const Progress& progress) { return (mesh.*method)(progress); });
    };
    std::string line;
    if (mode_ == Mode::detect) {
      output.write(search(&MovingMesh::detect) ? "1\n" : "0\n");
    } else if (mode_ == Mode::count) {
      output.write(std::to_string(search(&MovingMesh::count)) + '\n');
    } else if (mode_ == Mode::first) {
      append_time(line, search(&MovingMesh::first));
      output.write(line);
    } else {
      std::vector<MeshContact> contacts = search(&MovingMesh::report);
      std::ranges::sort(contacts, {}, [](const MeshContact& contact) {
        return std::tuple(label_of(contact.kind), contact.vertices, contact.fifth_vertex);
      });
      for (const MeshContact& contact : contacts) {
        line = label_of(contact.kind);
        for (const Id id : contact.ids()) line += std::to_string(id) + ' ';
        append_time(line, contact.time);
        output.write(line);
      }
    }
    session.record(mesh.statistics());
  }

  MovingMesh read_mesh(Session& session) const {
    const std::vector<Mesh> frames = session.read_frames({start_path_, end_path_});
    return work(session, [&](const Progress& /*progress*/) {
      return MovingMesh(
          frames[0], frames[1],
          {.threads = session.settings().threads, .ignore_piercing = ignore_piercing_});
    });
  }

  template <class Task>
  static std::invoke_result_t<Task, Progress> work(Session& session, const Task& task) {
    Meter meter("finding collisions");
    const Stopwatch stopwatch(session.work_seconds());
    return task(meter.progress());
  }

  std::string start_path_;
  std::string end_path_;
  std::string vertex_face_path_;
  std::string edge_edge_path_;
  std::optional<Mode> mode_;
  bool ignore_piercing_ = false;
};

const Registration<Ccd> ccd_command;

}  // namespace
}  // namespace exact4::cli
