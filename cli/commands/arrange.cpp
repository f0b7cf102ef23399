#include <algorithm>
#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>

#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <cli/solids.hpp>
#include <exact4/io/certificate.hpp>
#include <exact4/kernel/threads.hpp>
#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/overlaps.hpp>
#include <exact4/solids/pieces.hpp>

namespace exact4::cli {
namespace {

bool is_mesh_path(const std::string& path) {
  constexpr std::array extensions{".obj", ".off", ".ply", ".stl", ".vtk", ".vtu", ".msh", ".mesh"};
  return std::ranges::count(extensions, in_lower_case(std::filesystem::path(path).extension())) > 0;
}

class Arrange : public Command {
 public:
  Manual manual() const override {
    return {
        "arrange", "Build the arrangement of simplices: its faces, and its cells' exact volumes",
        R"(f_vector counts the faces of each dimension, the unbounded cell among them. cell_volumes are those of
the bounded cells, ascending. Tetrahedra divide R^4, triangles R^3 and segments R^2: the space is the
file's, or that of --dimension. -o saves the whole arrangement as a certificate, which exact4 verify
checks; the summary is printed all the same. With --cell or --cut, -o takes that mesh instead.
Examples:
  exact4 generate 600-cell | exact4 arrange - --json
  exact4 arrange tetrahedra.txt -o tetrahedra.cert
  exact4 arrange tetrahedra.txt --intersections triples
  exact4 arrange soup.obj --dimension 3 --cell 1 --round -o room.obj)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "Tetrahedra, or lower simplices");
    flags.toggle("--json", as_json_, "Print JSON");
    flags.toggle("--no-volumes", omits_volumes_, "Leave out the volumes, which can be very long");
    flags.choice("--intersections", tuple_size_, {{"pairs", 2}, {"triples", 3}, {"quadruples", 4}},
                 "Only list the ids that have a common point, in sorted lines");
    flags.natural(
        "--cell", "N", (std::uint64_t{1} << 32) - 1, [this](std::uint64_t id) { cell_ = id; },
        "Write this cell as a solid; they count from 1, as in the certificate");
    flags.toggle("--cut", writes_pieces_, "Write the input, cut wherever it meets itself");
    declare_engine_flag(flags, options_.engine);
    declare_memory_flag(flags, options_.max_bytes);
  }

  void run(Session& session) override {
    if (tuple_size_ != 0 && as_json_) throw UsageError("--intersections prints lines, not JSON");
    if ((tuple_size_ != 0 ? 1 : 0) + (cell_ ? 1 : 0) + (writes_pieces_ ? 1 : 0) > 1) {
      throw UsageError("give only one of --intersections, --cell and --cut");
    }
    if (cell_ == 0U) throw UsageError("--cell: cell 0 is unbounded, and so no solid");
    refuse_overwrite("-o", session.settings().output, path_);
    options_.threads = session.settings().threads;
    try {
      if (tuple_size_ == 0) return arrange(session);
      OutputFile& output = session.output();
      const Shapes tetrahedra = read(session);
      const Meter meter("intersecting");
      const Stopwatch stopwatch(session.work_seconds());
      if (tuple_size_ == 2) print(intersecting_pairs(tetrahedra, options_), output);
      if (tuple_size_ == 3) print(intersecting_triples(tetrahedra, options_), output);
      if (tuple_size_ == 4) print(intersecting_quadruples(tetrahedra, options_), output);
    } catch (const MemoryLimitError& error) {
      fail_naming_memory_flag(error);
    }
  }

 private:
  Shapes read(Session& session) const {
    SimplexFile file = session.read_simplices(path_);
    if (file.simplices.points_per_shape() <= 4) return std::move(file.simplices);
    throw FileError(input_name(path_), 0,
                    "holds pentatopes, not tetrahedra; exact4 convert gives their 3-faces with "
                    "--skeleton 3, or their boundary with --boundary");
  }

  template <class Tuples>
  static void print(const Tuples& tuples, OutputFile& output) {
    for (const auto& tuple : tuples) {
      std::string line;
      for (const Id id : tuple) line += std::to_string(id) + ' ';
      line.back() = '\n';
      output.write(line);
    }
  }

  void arrange(Session& session) const {
    // A path that cannot be written is found before the work; this file itself is never committed.
    const std::string& path = session.settings().output;
    const bool writes_mesh = cell_ || writes_pieces_;
    if (writes_mesh) try_output(path);
    if (!writes_mesh && is_mesh_path(path))
      throw UsageError("-o " + path + " would be a certificate; --cell or --cut gives a mesh");
    const OutputFile trial(writes_mesh ? "-" : path);
    const Arrangement arrangement = build(session, read(session));
    Search search;
    search.objects_path = path_;
    search.options.engine = options_.engine;
    search.record(session, arrangement.statistics());
    if (writes_mesh && path == "-") return session.write(mesh_of(session, arrangement));
    const std::string text = summary(session, arrangement);
    if (writes_mesh) {
      session.write(mesh_of(session, arrangement));
    } else if (path != "-") {
      const Meter meter("writing");
      write_certificate(path, arrangement);
    }
    OutputFile output("-");
    output.write(text);
    output.commit();
  }

  Mesh mesh_of(Session& session, const Arrangement& arrangement) const {
    Meter meter("meshing");
    const Stopwatch stopwatch(session.work_seconds());
    if (!cell_) return cut_pieces(arrangement, meter.progress()).mesh;
    if (*cell_ >= cell_count(arrangement)) {
      throw UsageError("--cell: there is no cell " + std::to_string(*cell_) + " among the " +
                       std::to_string(cell_count(arrangement) - 1) + " bounded ones");
    }
    return cell_boundary(arrangement, {*cell_}, meter.progress()).mesh;
  }

  static std::size_t cell_count(const Arrangement& arrangement) {
    return arrangement.f_vector()[arrangement.dimension()];
  }

  Arrangement build(Session& session, Shapes tetrahedra) const {
    Meter meter("arranging");
    const Stopwatch stopwatch(session.work_seconds());
    ArrangementOptions options = options_;
    options.dimension = static_cast<int>(session.dimension());
    return Arrangement(std::move(tetrahedra), options, meter.progress());
  }

  static std::vector<std::string> sorted_volumes(Session& session, const Arrangement& arrangement) {
    const Meter meter("measuring cells");
    const Stopwatch stopwatch(session.work_seconds());
    std::vector<Rational> volumes;
    for (std::uint32_t cell = 1; cell < cell_count(arrangement); ++cell) {
      volumes.push_back(arrangement.volume({cell}));
    }
    std::ranges::sort(volumes);
    std::vector<std::string> texts(volumes.size());
    run_in_parallel(volumes.size(), 16, [&](std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) texts[at] = session.format(volumes[at]);
    });
    return texts;
  }

  std::string summary(Session& session, const Arrangement& arrangement) const {
    const int space = arrangement.dimension();
    const std::array<std::size_t, 5> counts = arrangement.f_vector();
    nlohmann::ordered_json facts = {
        {simplices_name(space), arrangement.tetrahedra().size()},
        {"f_vector", std::vector(counts.begin(), counts.begin() + space + 1)}};
    if (!omits_volumes_) facts["cell_volumes"] = sorted_volumes(session, arrangement);
    if (as_json_) return facts.dump(2) + '\n';
    std::string text;
    for (const auto& fact : facts.items()) {
      text += fact.key() + ':';
      for (const auto& value : fact.value()) {
        text += ' ' + (value.is_string() ? value.get<std::string>() : value.dump());
      }
      text += '\n';
    }
    return text;
  }

  std::string path_;
  ArrangementOptions options_;
  int tuple_size_ = 0;
  std::optional<std::uint32_t> cell_;
  bool writes_pieces_ = false;
  bool as_json_ = false;
  bool omits_volumes_ = false;
};

const Registration<Arrange> arrange_command;

}  // namespace
}  // namespace exact4::cli
