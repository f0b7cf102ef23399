#include <algorithm>
#include <array>
#include <tuple>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <exact4/collision/contact_scene.hpp>
#include <exact4/collision/moving_mesh.hpp>
#include <exact4/collision/moving_pairs.hpp>
#include <exact4/io/number_text.hpp>

namespace exact4::cli {
namespace {

enum class CcdMode { detect, count, report, first, step };

std::string time_text(const std::optional<double>& time) {
  return time ? to_decimal(*time) : "none";
}

std::string point_text(const ContactPoint& point) {
  std::string text;
  for (const double coordinate : point.place) text += ' ' + to_decimal(coordinate);
  for (const double weight : point.weights) text += ' ' + to_decimal(weight);
  return text;
}

std::string_view label_of(PairKind kind) {
  switch (kind) {
    case PairKind::edge_edge:
      return "ee";
    case PairKind::edge_face:
      return "ef";
    case PairKind::vertex_edge:
      return "ve";
    case PairKind::vertex_face:
      return "vf";
    case PairKind::vertex_vertex:
      break;
  }
  return "vv";
}

std::string pair_text(const MeshContact& contact) {
  std::string text(label_of(contact.kind));
  for (const Id id : contact.ids()) text += ' ' + std::to_string(id);
  return text;
}

std::vector<double> positions_in(const Mesh& frame, const std::string& path) {
  std::vector<double> positions;
  positions.reserve(3 * frame.vertices.size());
  for (const Point& vertex : frame.vertices) {
    if (!vertex.is_double()) {
      throw FileError(path, 0,
                      "a safe step is for doubles, but vertex " +
                          std::to_string(positions.size() / 3) + " has other numbers");
    }
    positions.insert(positions.end(), vertex.to_doubles().begin(), vertex.to_doubles().end() - 1);
  }
  return positions;
}

class Ccd : public Command {
 public:
  Manual manual() const override {
    return {
        "ccd", "Find the collisions of a deforming mesh, or of single pairs",
        R"(Each vertex moves on a straight line while time runs from 0 to 1. Touching is colliding, and so is
a Euclidean distance of at most --min-distance. T is the exact time of first contact, rounded down
to a double.

With two frames, primitives that share a vertex are skipped. detect prints 1 or 0, count one
number, first the least T or none, and report sorted lines by vertex id:
  ee A0 A1 B0 B1 T       two edges, loose or of faces
  ef A0 A1 F0 F1 F2 0    an edge that passes through a face from the start
  ve V A0 A1 T           a particle and a loose edge
  vf V F0 F1 F2 T        a vertex and a face
  vv V0 V1 T             two particles
A particle is a vertex of no edge or face. With --points, each T is followed by X Y Z of the
contact's place, and a barycentric weight for each vertex.

Positions that are rounded at T may have passed through a face. step prints a share of the motion
that is safe even once rounded: 1, or a little under --fraction of T and the pair that limits it.
If that pair starts too near to move, the line ends with the word stuck.

With --vertex-face or --edge-edge, a query is 24 numbers on a line (v f0 f1 f2, or a0 a1 b0 b1, at
time 0 and then at time 1), or eight rows of the collision benchmark's CSV. Each gets T or none.

Examples:
  exact4 ccd before.ply after.ply --mode first
  exact4 ccd before.obj after.obj -o contacts.txt --points
  exact4 ccd before.obj after.obj --mode step --min-distance 0.001
  echo 0 0 1  0 0 0  1 0 0  0 1 0   0 0 -3  0 0 0  1 0 0  0 1 0 | exact4 ccd --vertex-face -
  exact4 ccd --edge-edge data_0_0.csv)"};
  }

  void declare(Flags& flags) override {
    flags.optional_argument("FRAME0", start_path_, "Triangles, edges or points in R^3 at time 0");
    flags.optional_argument("FRAME1", end_path_, "The same mesh at time 1");
    flags.choice<std::optional<CcdMode>>("--mode", mode_,
                                         {{"detect", CcdMode::detect},
                                          {"count", CcdMode::count},
                                          {"report", CcdMode::report},
                                          {"first", CcdMode::first},
                                          {"step", CcdMode::step}},
                                         "What to print for two frames (default: report)");
    flags.text("--min-distance", "D", min_distance_, "The thickness (default: 0)");
    flags.text("--fraction", "F", fraction_,
               "How much of the way to a contact a step goes (default: 0.9)");
    flags.toggle("--points", has_points_, "Print each contact's place and weights");
    flags.toggle("--ignore-piercing", ignore_piercing_,
                 "Leave out edges that pass through faces from the start");
    flags.path("--vertex-face", vertex_face_path_, "Queries of a vertex and a triangle");
    flags.path("--edge-edge", edge_edge_path_, "Queries of two edges");
    declare_device_flag(flags, device_);
  }

  void run(Session& session) override {
    check_usage();
    min_distance(session, {});
    require_device(device_);
    if (!vertex_face_path_.empty())
      return run_pairs(session, vertex_face_path_, PairKind::vertex_face);
    if (!edge_edge_path_.empty()) return run_pairs(session, edge_edge_path_, PairKind::edge_edge);
    if (mode_ == CcdMode::step) return run_step(session);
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
    if (fraction_ && mode_ != CcdMode::step) throw UsageError("--fraction is for --mode step");
    if (has_points_ && mode_.value_or(CcdMode::report) != CcdMode::report) {
      throw UsageError("--points is for --mode report, and for single queries");
    }
    if (start_path_ == "-" && end_path_ == "-") {
      throw UsageError("only one frame can come from standard input");
    }
  }

  Rational min_distance(const Session& session, const InputCoordinates& input) const {
    if (!min_distance_) return 0;
    Rational distance = session.parse_number("--min-distance", *min_distance_, input);
    if (distance.sign() == Sign::negative)
      throw UsageError("--min-distance: it must not be negative");
    return distance;
  }

  Rational min_distance_for(const Session& session, const std::vector<Mesh>& frames) const {
    InputCoordinates input(frames[0]);
    input.add(frames[1]);
    return min_distance(session, input);
  }

  void run_pairs(Session& session, const std::string& path, PairKind kind) const {
    OutputFile& output = session.output();
    const std::vector<MovingPair> pairs = session.read_moving_pairs(path, kind);
    const Rational distance = min_distance(session, pairs);
    const ContactTimes found = work(session, [&](const Progress& progress) {
      return contact_times_within(pairs, distance, session.settings().threads, progress, device_);
    });
    session.record(found.statistics);
    const auto append_line = [&](std::size_t i, std::string& text) {
      const std::optional<double>& time = found.times[i];
      const std::string point = has_points_ && time ? point_text(pairs[i].point_at(*time)) : "";
      text += time_text(time) + point + '\n';
    };
    output.write_each(pairs.size(), append_line, session.settings().threads);
  }

  void run_mesh(Session& session) const {
    OutputFile& output = session.output();
    const MovingMesh mesh = read_mesh(session);
    const auto search = [&](auto method) {
      return work(session, [&](const Progress& progress) { return (mesh.*method)(progress); });
    };
    if (mode_ == CcdMode::detect) {
      output.write(search(&MovingMesh::detect) ? "1\n" : "0\n");
    } else if (mode_ == CcdMode::count) {
      output.write(std::to_string(search(&MovingMesh::count)) + '\n');
    } else if (mode_ == CcdMode::first) {
      output.write(time_text(search(&MovingMesh::first)) + '\n');
    } else {
      std::vector<MeshContact> contacts = search(&MovingMesh::report);
      std::ranges::sort(contacts, {}, [](const MeshContact& contact) {
        return std::tuple(label_of(contact.kind), contact.vertices, contact.fifth_vertex);
      });
      const auto append_line = [&](std::size_t row, std::string& text) {
        const MeshContact& contact = contacts[row];
        const std::string point = has_points_ ? point_text(mesh.point(contact)) : "";
        text += pair_text(contact) + ' ' + to_decimal(contact.time) + point + '\n';
      };
      output.write_each(contacts.size(), append_line, session.settings().threads);
    }
    session.record(mesh.statistics());
  }

  MovingMesh read_mesh(Session& session) const {
    const std::vector<Mesh> frames = session.read_frames({start_path_, end_path_});
    const MovingMeshOptions options{.threads = session.settings().threads,
                                    .ignore_piercing = ignore_piercing_,
                                    .min_distance = min_distance_for(session, frames),
                                    .device = device_};
    return work(session, [&](const auto&) { return MovingMesh(frames[0], frames[1], options); });
  }

  void run_step(Session& session) const {
    const Rational fraction = session.parse_number("--fraction", fraction_.value_or("0.9"));
    if (fraction.to_double() <= 0 || fraction > 1) {
      throw UsageError("--fraction: it must be above 0, and at most 1");
    }
    OutputFile& output = session.output();
    const std::vector<Mesh> frames = session.read_frames({start_path_, end_path_});
    const std::vector<double> start = positions_in(frames[0], start_path_);
    const std::vector<double> end = positions_in(frames[1], end_path_);
    const ContactOptions options{.min_distance = min_distance_for(session, frames),
                                 .allow_intersections = ignore_piercing_,
                                 .threads = session.settings().threads,
                                 .device = device_};
    const ContactScene scene =
        work(session, [&](const auto&) { return scene_of(frames[0], start, options); });
    const Step step = work(session, [&](const Progress& progress) {
      return scene.safe_step(start, end, fraction.to_double(), progress);
    });
    session.record(scene.statistics());
    output.write(to_decimal(step.time) + (step.pair ? ' ' + pair_text(*step.pair) : "") +
                 (step.stuck ? " stuck\n" : "\n"));
  }

  ContactScene scene_of(const Mesh& frame, std::span<const double> start,
                        const ContactOptions& options) const {
    const auto with_corners = [&](std::size_t count) {
      return std::span(frame.corners)
          .first(frame.corners_per_simplex == count ? frame.corners.size() : 0);
    };
    try {
      return {start, with_corners(3), with_corners(2), options};
    } catch (const ArgumentError& error) {
      // The frame and the flags have passed all the scene's other checks.
      throw FileError(start_path_, 0,
                      std::string(error.what()) + "; --ignore-piercing allows that");
    }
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
  std::optional<std::string> min_distance_;
  std::optional<std::string> fraction_;
  std::optional<CcdMode> mode_;
  Device device_ = Device::automatic;
  bool has_points_ = false;
  bool ignore_piercing_ = false;
};

const Registration<Ccd> ccd_command;

}  // namespace
}  // namespace exact4::cli
