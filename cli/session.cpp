#include <cli/session.hpp>

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <utility>

#include <cli/meter.hpp>
#include <exact4/io/number_text.hpp>
#include <exact4/io/range_text.hpp>
#include <exact4/io/read_frames.hpp>
#include <exact4/io/read_halfspaces.hpp>
#include <exact4/io/read_points.hpp>

namespace exact4::cli {
namespace {

std::size_t corners_of(const Shapes& simplices) { return simplices.points_per_shape(); }
std::size_t corners_of(const Mesh& mesh) { return mesh.corners_per_simplex; }

bool lies_in(std::size_t dimension, std::span<const double> coordinates) {
  for (std::size_t at = 0; at < coordinates.size(); ++at) {
    if (at % 4 >= dimension && coordinates[at] != 0) return false;
  }
  return true;
}

bool lies_in(std::size_t dimension, const Shapes& simplices) {
  return lies_in(dimension, simplices.to_doubles());
}

bool lies_in(std::size_t dimension, const Mesh& mesh) {
  return std::ranges::all_of(mesh.vertices, [&](const Point& point) {
    return point[3] == 0 && (dimension == 3 || point[2] == 0);
  });
}

}  // namespace

Session::Session(const Settings& settings) : settings_(settings), reading_(settings.reading) {
  if (settings.stats.empty()) return;
  if (would_replace_each_other(settings.stats, settings.output)) {
    throw UsageError("the results and --stats would go to the same file");
  }
  if (OutputFile::would_replace(settings.stats, "/dev/stdout") ||
      OutputFile::would_replace(settings.stats, "/dev/stderr")) {
    throw UsageError("--stats names the file that output is redirected to");
  }
  stats_.emplace(settings.stats);
}

void Session::protect_input(const std::string& path) const {
  if (stats_) refuse_overwrite("--stats", settings_.stats, path);
}

void Session::claim_input(const std::string& path) {
  if (path == "-" && std::exchange(has_read_standard_input_, true)) {
    throw UsageError("only one of the files can be standard input");
  }
  protect_input(path);
}

template <class Reader>
auto Session::read(const Reader& reader, const std::string& path, Header header) {
  claim_input(path);
  decltype(reader(path, reading_)) file;
  {
    const Stopwatch stopwatch(read_seconds_);
    const bool is_typed = path == "-" && isatty(STDIN_FILENO) != 0;
    Meter meter(
        is_typed ? "" : "reading " + std::filesystem::path(input_name(path)).filename().string());
    ReadOptions options = reading_;
    if (header != Header::automatic) options.header = header;
    options.progress = meter.progress();
    file = reader(path, options);
  }
  take_note_of(path, file.info);
  return file;
}

void Session::take_note_of(const std::string& path, const FileInfo& info) const {
  if (info.format == "TetGen") {
    for (const char* extension : {".node", ".ele"}) {
      protect_input(path.substr(0, path.rfind('.')) + extension);
    }
  }
  for (const std::string& warning : info.warnings) warn(path, warning);
}

// Beside a file of R^2, a row of four numbers is as likely a segment of the plane as a point of
// R^4.
template <class Simplices>
void Session::note_dimension(const std::string& path, const FileInfo& info,
                             const Simplices& simplices) {
  if (info.is_dimension_assumed && simplices.size() == 0) return;
  const std::size_t own = info.space_dimension;
  dimensions_.insert(own);
  const std::size_t width = own * corners_of(simplices);
  const std::size_t other = width == 12 ? 3 : width == 4 || width == 6 ? 2 : 0;
  if (info.is_dimension_assumed && other != 0 && !lies_in(other, simplices)) {
    doubts_.push_back({path, own, other});
  }
  std::erase_if(doubts_, [&](const Doubt& doubt) {
    if (!dimensions_.contains(doubt.other_dimension)) return false;
    const std::string high = std::to_string(doubt.dimension);
    if (doubt.other_dimension == 2) {
      throw FileError(input_name(doubt.path), 0,
                      "beside a file of R^2, these rows may be in R^2 or in R^" + high +
                          "; say which with --dimension");
    }
    warn(doubt.path,
         "rows of 12 numbers are read as triangles of R^4; for tetrahedra of R^3, say --dimension "
         "3");
    return true;
  });
}

SimplexFile Session::read_simplices(const std::string& path, Header header) {
  SimplexFile file = read(read_simplex_file, path, header);
  note_dimension(path, file.info, file.simplices);
  return file;
}

MeshFile Session::read_mesh(const std::string& path) {
  MeshFile file = read(read_mesh_file, path, Header::automatic);
  note_dimension(path, file.info, file.mesh);
  return file;
}

MeshFile Session::read_solid_mesh(const std::string& path) {
  const auto reader = [](const std::string& name, ReadOptions options) {
    options.signed_cells = true;
    return read_mesh_file(name, options);
  };
  MeshFile file = read(reader, path, Header::automatic);
  note_dimension(path, file.info, file.mesh);
  return file;
}

MeshFile Session::read_3d_mesh(const std::string& path) {
  MeshFile file = read(read_mesh_file, path, Header::automatic);
  dimensions_.insert(file.info.space_dimension);
  return file;
}

Bodies Session::read_bodies(const std::string& path) {
  return read(read_body_file, path, Header::automatic).bodies;
}

std::vector<Mesh> Session::read_frames(const std::vector<std::string>& paths) {
  for (const std::string& path : paths) claim_input(path);
  std::vector<MeshFile> files;
  {
    const Stopwatch stopwatch(read_seconds_);
    Meter meter("reading frames");
    ReadOptions options = settings_.reading;
    options.progress = meter.progress();
    files = read_frame_files(paths, options);
  }
  std::vector<Mesh> frames;
  for (std::size_t k = 0; k < paths.size(); ++k) {
    take_note_of(paths[k], files[k].info);
    dimensions_.insert(files[k].info.space_dimension);
    frames.push_back(std::move(files[k].mesh));
  }
  return frames;
}

std::vector<MovingPair> Session::read_moving_pairs(const std::string& path, PairKind kind) {
  const auto reader = [kind](const std::string& name, const ReadOptions& options) {
    return read_moving_pair_file(name, kind, options);
  };
  return read(reader, path, Header::automatic).pairs;
}

PointSet Session::read_points(const std::string& path) {
  const auto reader = [](const std::string& name, const ReadOptions& options) {
    return read_point_file(name, options);
  };
  PointFile file = read(reader, path, Header::automatic);
  refuse_other_dimension(path, file.points);
  if (reading_.variables.empty()) reading_.variables = std::move(file.names);
  return std::move(file.points);
}

PointSet Session::read_point_rows(const std::string& path, std::size_t dimension,
                                  std::size_t points_per_row, Header header) {
  const auto reader = [&](const std::string& name, const ReadOptions& options) {
    return read_point_file(name, dimension, points_per_row, options);
  };
  return read(reader, path, header).points;
}

WeightedPointFile Session::read_cloud(const std::string& path, bool has_weights) {
  WeightedPointFile file =
      has_weights
          ? read(read_weighted_point_file, path, Header::automatic)
          : WeightedPointFile{read(read_cloud_file, path, Header::automatic).points, {}, {}};
  refuse_other_dimension(path, file.points);
  return file;
}

void Session::refuse_other_dimension(const std::string& path, const PointSet& points) const {
  const std::size_t dimension = points.dimension();
  if (settings_.dimension == 0 || points.empty() || dimension == settings_.dimension) return;
  throw FileError(input_name(path), 0,
                  "the points have " + std::to_string(dimension) +
                      " coordinates, but --dimension is " + std::to_string(settings_.dimension));
}

PointSet Session::read_halfspaces(const std::string& path) {
  return read(read_halfspace_file, path, Header::automatic).points;
}

std::vector<Range> Session::read_ranges(const std::string& path, const PointSet& points,
                                        const std::vector<std::string>& variables) {
  const auto reader = [&](const std::string& name, ReadOptions options) {
    options.input = points;
    return read_range_file(name, points.dimension(), variables, options);
  };
  return read(reader, path, Header::automatic).ranges;
}

std::size_t Session::dimension() const {
  if (settings_.dimension != 0) return settings_.dimension;
  return dimensions_.empty() ? 4 : *dimensions_.rbegin();
}

void Session::warn(const std::string& path, const std::string& message) const {
  std::fprintf(stderr, "exact4: warning: %s: %s\n", input_name(path).c_str(), message.c_str());
}

void Session::warn_of_cut_cells() const {
  if (output_format(settings_.output, dimension()) != "4OFF") return;
  warn(settings_.output,
       "the original cells are not kept: each simplex is written as a cell of its own");
}

OutputFile& Session::output() {
  if (!output_) output_.emplace(settings_.output);
  return *output_;
}

void Session::write_with(std::size_t dimension,
                         const std::function<void(const WriteOptions&)>& writer) const {
  const bool is_on_screen = settings_.output == "-" && isatty(STDOUT_FILENO) != 0;
  Meter meter(is_on_screen ? "" : "writing");
  WriteOptions options = write_options();
  if (dimension != 0) options.dimension = dimension;
  options.progress = meter.progress();
  options.on_warning = [&](const std::string& message) {
    const auto hidden = meter.hide();
    warn(settings_.output, message);
  };
  writer(options);
}

WriteOptions Session::write_options() const {
  return {.round = settings_.round,
          .decimals = settings_.reading.decimals,
          .on_warning = [this](const std::string& message) { warn(settings_.output, message); },
          .allow_crossings = settings_.allow_crossings,
          .threads = settings_.threads,
          .dimension = dimension()};
}

void Session::write(const Shapes& simplices, std::size_t dimension) const {
  write_with(dimension,
             [&](const auto& options) { write_simplices(settings_.output, simplices, options); });
}

void Session::write(const Mesh& mesh, std::size_t dimension) const {
  write_with(dimension, [&](const auto& options) { write_mesh(settings_.output, mesh, options); });
}

void Session::write(const Hull& hull) const {
  write_with(0, [&](const auto& options) { write_hull(settings_.output, hull, options); });
}

void Session::write_points(const PointSet& points, std::size_t points_per_row) const {
  write_with(0, [&](const auto& options) {
    exact4::write_points(settings_.output, points, points_per_row, options);
  });
}

std::string Session::format(const Rational& value) const {
  if (!settings_.round) return value.to_string();
  const double nearest = value.to_double();
  if (!value.is_double() && (nearest == 0 || std::isinf(nearest))) {
    if (!has_warned_of_range_.exchange(true)) {
      warn("--round", "a result beyond the range of doubles is printed exactly");
    }
    return value.to_string();
  }
  return to_decimal(nearest);
}

ReadOptions Session::formula_options(const InputCoordinates& input) const {
  ReadOptions options = reading_;
  options.input = input;
  return options;
}

Rational Session::parse_number(const std::string& flag, const std::string& text,
                               const InputCoordinates& input) const {
  try {
    return exact4::parse_number(text, formula_options(input));
  } catch (const LimitError& error) {
    throw LimitError(flag + ": " + error.what());
  } catch (const ArgumentError& error) {
    throw UsageError(flag + ": " + error.what());
  }
}

Point Session::parse_vector(const std::string& flag, const std::string& text, std::size_t dimension,
                            const InputCoordinates& input) const {
  const std::vector<std::string> parts = split_at_commas(text);
  if (parts.size() != dimension) {
    throw UsageError(flag + ": '" + text + "' is not " +
                     (dimension == 2   ? "two numbers X,Y"
                      : dimension == 3 ? "three numbers X,Y,Z"
                                       : "four numbers X,Y,Z,W"));
  }
  const auto number = [&](std::size_t axis) {
    return axis < dimension ? parse_number(flag, parts[axis], input) : Rational();
  };
  return {number(0), number(1), number(2), number(3)};
}

void Session::finish() {
  if (output_) output_->flush();
  if (stats_) {
    const Statistics figures = statistics_.value_or(Statistics{});
    const nlohmann::ordered_json json = {
        {"engine", statistics_ ? std::string(engine_name(figures.engine)) : "none"},
        {"device", device_name(statistics_ ? figures.device : device_)},
        {"storage", figures.storage},
        {"read_seconds", read_seconds_},
        {"build_seconds", figures.build_seconds},
        {"query_seconds", std::max(0.0, work_seconds_ - figures.build_seconds)},
        {"index_bytes", figures.index_bytes},
        {"objects_placed", figures.objects_placed},
        {"nodes_visited", figures.nodes_visited},
        {"pair_tests", figures.pair_tests},
        {"exact_fallbacks", figures.exact_fallbacks},
        {"zero_set_queries", figures.zero_set_queries},
        {"scanned_queries", figures.scanned_queries},
    };
    stats_->write(json.dump(2) + "\n");
    stats_->commit();
  }
  if (output_) output_->commit();
}

}  // namespace exact4::cli
