#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/solids.hpp>
#include <exact4/io/hyperplane_text.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/render/write_slice.hpp>

namespace exact4::cli {
namespace {

constexpr std::uint64_t most_frames = 100'000;

/// film.png becomes film-007.png.
std::string frame_path(const std::string& output, std::size_t frame, std::size_t count) {
  std::string number = std::to_string(frame);
  number.insert(0, std::max<std::size_t>(3, std::to_string(count - 1).size()) - number.size(), '0');
  const std::string extension = std::filesystem::path(output).extension();
  return output.substr(0, output.size() - extension.size()) + '-' + number + extension;
}

bool has_extension(const std::string& path, std::string_view extension) {
  return in_lower_case(std::filesystem::path(path).extension().string()) == extension;
}

bool shows_only_surface(const std::string& path) {
  return path == "-" || has_extension(path, ".obj") || has_extension(path, ".off") ||
         has_extension(path, ".ply") || has_extension(path, ".stl") || has_extension(path, ".png");
}

bool is_table(const std::string& path) {
  constexpr std::array extensions{".txt", ".tsv", ".csv", ".dat", ".npy"};
  return std::ranges::any_of(extensions, [&](const char* one) { return has_extension(path, one); });
}

Slice cut(const Slicer& slicer, const Hyperplane& hyperplane, const Progress& progress = {}) {
  try {
    return slicer(hyperplane, progress);
  } catch (const CrossingLimitError& error) {
    throw LimitError(error.what() +
                     std::string("; --max-crossings raises the limit, and --raw keeps them"));
  } catch (const ArgumentError& error) {
    throw UsageError(std::string("--at: ") + error.what());
  } catch (const MemoryLimitError& error) {
    fail_naming_memory_flag(error);
  }
}

class SliceCommand : public Command {
 public:
  Manual manual() const override {
    return {
        "slice", "Cut a solid by a hyperplane, into a mesh or a picture",
        R"(The extension of -o chooses the format: .obj, .stl, .vtk (with source ids, and the tetrahedra
of a pentatope mesh) or another mesh, .png, or .txt for an exact table. Without -o it prints OBJ.
A solid of R^3 gives closed loops, which .svg draws. Without --at, a .png shows all of it.
A solid of R^2 gives a table of segments, and without --at it is drawn.
With --frames, only the direction of --at counts, and each file is listed with its offset.

Examples:
  exact4 generate tesseract | exact4 slice - --at x+y+z+w=0 -o octahedron.obj
  exact4 slice polytope.off --at w=1/2 -o slice.png
  exact4 slice part.stl --at z=2.5 -o layer.svg
  exact4 slice polytope.off --at w=0 --frames 30 -o film.png)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "Tetrahedra or pentatopes, or a mesh in R^3");
    flags.text("--at", "EQUATION", equation_, "A linear equation in x, y, z and w");
    flags.list("--variables", "X,Y,Z,W", variables_, "Other names for the axes");
    flags.natural(
        "--frames", "N", most_frames, [this](std::uint64_t count) { frames_ = count; },
        "Step through the solid, writing OUT-000, OUT-001, ...");
    declare_fill_flag(flags, options_.fill);
    flags.toggle("--raw", options_.raw,
                 "Keep each simplex's own section, with any crossings and inner faces");
    declare_crossings_flag(flags, options_.max_crossings);
    declare_memory_flag(flags, options_.max_bytes);
    flags.toggle("--in-plane", is_in_plane_,
                 "A table too drops one axis, so that it is a solid of the next lower space");
    flags.toggle("--by-cell", by_cell_, "Source ids count the file's own cells");
    flags.natural(
        "--size", "PIXELS", PictureOptions::max_size,
        [this](std::uint64_t size) { picture_.size = size; },
        "The picture's width and height (default: " + std::to_string(picture_.size) + ")");
    flags.text("--view", "AZIMUTH,ELEVATION", view_,
               "Where the camera stands, in degrees (default: 32,24)");
  }

  void run(Session& session) override {
    const std::string& output = session.settings().output;
    const bool is_drawing = has_extension(output, ".svg");
    const bool is_whole = !equation_ && !frames_ && (is_drawing || has_extension(output, ".png"));
    if (is_whole) equation_ = "0 = " + (variables_.size() == 4 ? variables_[3] : "w");
    parse_flags(session, {});
    session.name_axes(variables_);
    const MeshFile file = session.read_solid_mesh(path_);
    const bool is_in_3d = solid_dimension(file) <= 3;
    if (solid_dimension(file) == 2) {
      const Solid flat = to_solid(session, path_, file, options_.fill);
      return is_whole ? write(output, outline(flat), {}, session) : write_chords(flat, session);
    }
    if (is_whole && (is_drawing || !is_in_3d)) equation_.reset();
    options_.dimension = is_in_3d ? 3 : 4;
    picture_.smooth = is_in_3d;
    const Hyperplane hyperplane = parse_flags(session, file.mesh);
    const Stopwatch stopwatch(session.work_seconds());
    const Slicer slicer = make_slicer(file.mesh, session);
    if (!frames_) {
      Slice slice = [&] {
        Meter meter("slicing");
        return cut(slicer, hyperplane, meter.progress());
      }();
      if (slice.surface.size() == 0) session.warn(path_, "the slice is empty");
      const Meter meter(output == "-" ? "" : "writing");
      return write(output, std::move(slice), file.info, session);
    }
    if (has_extension(output, ".png") || has_extension(output, ".svg")) {
      picture_.framing = framing_of(file.mesh, hyperplane);
    }
    OutputFile listing("-");
    Meter meter("slicing");
    const std::vector<Hyperplane> steps = slicer.steps(hyperplane.normal, *frames_);
    for (std::size_t frame = 0; frame < steps.size(); ++frame) {
      const std::string path = frame_path(output, frame, steps.size());
      write(path, cut(slicer, steps[frame]), file.info, session);
      if (const Progress progress = meter.progress()) progress(frame + 1, steps.size());
      const auto hidden = meter.hide();
      listing.write(path + ' ' + session.format(steps[frame].offset) + '\n');
      listing.flush();
    }
    listing.commit();
  }

 private:
  Hyperplane parse_flags(const Session& session, const InputCoordinates& input) {
    if (!equation_) throw UsageError("slice needs a hyperplane, as in --at w=1/2");
    if (frames_ == 0U) throw UsageError("--frames: there must be at least one");
    if (frames_ && session.settings().output == "-") {
      throw UsageError("--frames needs -o, to name the files");
    }
    options_.threads = picture_.threads = session.settings().threads;
    options_.surface_only = shows_only_surface(session.settings().output);
    if (view_) {
      const std::vector<std::string> angles = split_at_commas(*view_);
      if (angles.size() != 2) throw UsageError("--view: '" + *view_ + "' is not two angles");
      picture_.azimuth = session.parse_number("--view", angles[0]).to_double();
      picture_.elevation = session.parse_number("--view", angles[1]).to_double();
    }
    try {
      return parse_hyperplane(*equation_, variables_, session.formula_options(input));
    } catch (const ArgumentError& error) {
      throw UsageError(std::string("--at: ") + error.what());
    }
  }

  void write_chords(const Solid& flat, const Session& session) {
    if (frames_) throw UsageError("--frames needs a solid of R^3 or R^4");
    const Hyperplane line = parse_flags(session, flat.tetrahedra());
    try {
      session.write(chords(flat, line), 2);
    } catch (const ArgumentError& error) {
      throw UsageError(std::string("--at: ") + error.what());
    }
  }

  Slicer make_slicer(const Mesh& mesh, const Session& session) const {
    try {
      Meter meter("preparing");
      Slicer slicer(mesh, options_, meter.progress());
      const auto hidden = meter.hide();
      if (std::cmp_greater(mesh.corners_per_simplex, options_.dimension)) return slicer;
      if (!is_closed(mesh)) {
        session.warn(path_, "not closed, so the slice need not be closed either");
      } else if (!options_.raw && !is_oriented(mesh)) {
        session.warn(path_, "closed but not oriented, so it is filled even-odd");
      }
      return slicer;
    } catch (const ArgumentError& error) {
      throw FileError(input_name(path_), 0, error.what());
    }
  }

  void write(const std::string& path, Slice slice, const FileInfo& info,
             const Session& session) const {
    refuse_overwrite("-o", path, path_);
    if (by_cell_ && !info.cell_of_simplex.empty()) {
      for (std::uint32_t& source : slice.surface_sources) source = info.cell_of_simplex[source];
      for (std::uint32_t& source : slice.interior_sources) source = info.cell_of_simplex[source];
    }
    try {
      WriteOptions options = session.write_options();
      if (is_in_plane_ && is_table(path)) {
        options.dimension = slice.surface.corners_per_simplex;
        return write_mesh(
            path,
            to_3d(slice.interior.size() > 0 ? slice.interior : slice.surface, slice.hyperplane),
            options);
      }
      write_slice(path, slice, options, picture_);
    } catch (const ArgumentError& error) {
      throw FileError(output_name(path), 0, error.what());
    }
  }

  std::string path_;
  std::optional<std::string> equation_;
  std::vector<std::string> variables_;
  std::optional<std::size_t> frames_;
  std::optional<std::string> view_;
  bool by_cell_ = false;
  bool is_in_plane_ = false;
  SliceOptions options_;
  PictureOptions picture_;
};

const Registration<SliceCommand> slice_command;

}  // namespace
}  // namespace exact4::cli
