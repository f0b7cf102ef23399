#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <cli/settings.hpp>
#include <exact4/io/output_file.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/read_moving_pairs.hpp>
#include <exact4/io/read_points.hpp>
#include <exact4/io/write_hull.hpp>
#include <exact4/structures/index.hpp>
#include <exact4/structures/point_set.hpp>
#include <exact4/structures/range.hpp>

namespace exact4::cli {

/// One run of a command: its input, its output and the figures for --stats.
class Session {
 public:
  explicit Session(const Settings& settings);

  const Settings& settings() const { return settings_; }

  /// From here on, a table whose columns have these names is read by them.
  void name_axes(const std::vector<std::string>& variables) { reading_.variables = variables; }

  // These show progress, pass on the file's warnings and count towards read_seconds.
  SimplexFile read_simplices(const std::string& path, Header header = Header::automatic);
  MeshFile read_mesh(const std::string& path);
  /// For the commands that go by winding numbers, to which a signed sum does no harm.
  MeshFile read_solid_mesh(const std::string& path);
  /// For the commands that take nothing of R^4, so that rows of 12 numbers raise no doubt.
  MeshFile read_3d_mesh(const std::string& path);
  Bodies read_bodies(const std::string& path);
  /// One triangle mesh at several times. A file that does not match the first gets a FileError.
  std::vector<Mesh> read_frames(const std::vector<std::string>& paths);
  std::vector<MovingPair> read_moving_pairs(const std::string& path, PairKind kind);
  /// Points in any dimension: one a row, or so many of a given dimension.
  PointSet read_points(const std::string& path);
  PointSet read_point_rows(const std::string& path, std::size_t dimension,
                           std::size_t points_per_row, Header header = Header::automatic);
  /// The points of a hull or a mesh. Without `has_weights` there are no weights.
  WeightedPointFile read_cloud(const std::string& path, bool has_weights = false);
  /// Rows b a1 ... ad, from a table or a cdd file.
  PointSet read_halfspaces(const std::string& path);
  /// Formulas about these points. Without `variables`, they may use the names of their columns.
  std::vector<Range> read_ranges(const std::string& path, const PointSet& points,
                                 const std::vector<std::string>& variables);

  /// That of --dimension, or else the highest among the simplices read so far, or else 4.
  std::size_t dimension() const;

  /// Call before reading a file in any other way.
  void claim_input(const std::string& path);

  void warn(const std::string& path, const std::string& message) const;
  /// For simplices that were cut from cells, which a reader of 4OFF would expect to find again.
  void warn_of_cut_cells() const;

  /// Where text results go. Ask before long work, so that a bad -o is found at once.
  OutputFile& output();
  /// What the flags say about writing. Notices are blamed on -o.
  WriteOptions write_options() const;
  /// Writes to -o, in the format that its extension names. Dimension 0 means dimension().
  void write(const Shapes& simplices, std::size_t dimension = 0) const;
  void write(const Mesh& mesh, std::size_t dimension = 0) const;
  void write(const Hull& hull) const;
  void write_points(const PointSet& points, std::size_t points_per_row = 1) const;

  /// A result: exact, or with --round the nearest double, if it is in their range.
  std::string format(const Rational& value) const;
  // A typed decimal has its face value, unless it spells a coordinate of `input`. Parse once
  // without that, so that a mistake shows before a long file is read, and again with it.
  ReadOptions formula_options(const InputCoordinates& input) const;
  Rational parse_number(const std::string& flag, const std::string& text,
                        const InputCoordinates& input = {}) const;
  /// Two, three or four numbers with commas between.
  Point parse_vector(const std::string& flag, const std::string& text, std::size_t dimension,
                     const InputCoordinates& input = {}) const;

  /// The time spent on answers, for a Stopwatch. An index's build is taken off in the end.
  double& work_seconds() { return work_seconds_; }
  void record(const Statistics& statistics) { statistics_ = statistics; }
  /// For a command that has no other figures.
  void record_device(Device device) { device_ = device == Device::gpu ? device : Device::cpu; }

  /// For `check` and `verify`: the run ends as usual, but with status 1.
  void note_fault() { has_found_fault_ = true; }
  bool has_found_fault() const { return has_found_fault_; }

  /// Writes --stats and puts the outputs in place.
  void finish();

 private:
  /// Unless that is the dimension of --dimension.
  void refuse_other_dimension(const std::string& path, const PointSet& points) const;
  void protect_input(const std::string& path) const;
  void take_note_of(const std::string& path, const FileInfo& info) const;
  template <class Simplices>
  void note_dimension(const std::string& path, const FileInfo& info, const Simplices& simplices);
  template <class Reader>
  auto read(const Reader& reader, const std::string& path, Header header);
  void write_with(std::size_t dimension,
                  const std::function<void(const WriteOptions&)>& writer) const;

  /// A bare table whose rows would also be simplices of a lower dimension, and are not padded.
  struct Doubt {
    std::string path;
    std::size_t dimension;
    std::size_t other_dimension;
  };

  const Settings& settings_;
  std::set<std::size_t> dimensions_;
  std::vector<Doubt> doubts_;
  ReadOptions reading_;
  std::optional<OutputFile> output_;
  std::optional<OutputFile> stats_;
  std::optional<Statistics> statistics_;
  Device device_ = Device::cpu;
  double read_seconds_ = 0;
  double work_seconds_ = 0;
  bool has_read_standard_input_ = false;
  bool has_found_fault_ = false;
  mutable std::atomic<bool> has_warned_of_range_ = false;
};

}  // namespace exact4::cli
