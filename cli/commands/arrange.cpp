#include <algorithm>
#include <nlohmann/json.hpp>

#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <exact4/io/certificate.hpp>
#include <exact4/kernel/threads.hpp>
#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/overlaps.hpp>

namespace exact4::cli {
namespace {

class Arrange : public Command {
 public:
  Manual manual() const override {
    return {
        "arrange", "Build the arrangement of tetrahedra: its faces, and its cells' exact volumes",
        R"(f_vector counts the faces of dimension 0 to 4, the unbounded cell among them. cell_volumes are
those of the bounded cells, ascending. -o saves the whole arrangement as a certificate, which
exact4 verify checks; the summary is printed all the same.

Examples:
  exact4 generate 600-cell | exact4 arrange - --json
  exact4 arrange tetrahedra.txt -o tetrahedra.cert
  exact4 arrange tetrahedra.txt --intersections triples)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "Tetrahedra, or lower simplices");
    flags.toggle("--json", as_json_, "Print JSON");
    flags.toggle("--no-volumes", omits_volumes_, "Leave out the volumes, which can be very long");
    flags.choice("--intersections", tuple_size_, {{"pairs", 2}, {"triples", 3}, {"quadruples", 4}},
                 "Only list the ids that have a common point, in sorted lines");
    declare_engine_flag(flags, options_.engine);
    declare_memory_flag(flags, options_.max_bytes);
  }

  void run(Session& session) override {
    if (tuple_size_ != 0 && as_json_) throw UsageError("--intersections prints lines, not JSON");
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
    const std::string& certificate = session.settings().output;
    const OutputFile trial(certificate);
    const Arrangement arrangement = build(session, read(session));
    Search search;
    search.objects_path = path_;
    search.options.engine = options_.engine;
    search.record(session, arrangement.statistics());
    const std::string text = summary(session, arrangement);
    if (certificate != "-") {
      const Meter meter("writing");
      write_certificate(certificate, arrangement);
    }
    OutputFile output("-");
    output.write(text);
    output.commit();
  }

  Arrangement build(Session& session, Shapes tetrahedra) const {
    Meter meter("arranging");
    const Stopwatch stopwatch(session.work_seconds());
    return Arrangement(std::move(tetrahedra), options_, meter.progress());
  }

  static std::vector<std::string> sorted_volumes(Session& session, const Arrangement& arrangement) {
    const Meter meter("measuring cells");
    const Stopwatch stopwatch(session.work_seconds());
    std::vector<Rational> volumes;
    for (std::uint32_t cell = 1; cell < arrangement.f_vector()[4]; ++cell) {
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
    nlohmann::ordered_json facts = {{"tetrahedra", arrangement.tetrahedra().size()},
                                    {"f_vector", arrangement.f_vector()}};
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
  bool as_json_ = false;
  bool omits_volumes_ = false;
};

const Registration<Arrange> arrange_command;

}  // namespace
}  // namespace exact4::cli
