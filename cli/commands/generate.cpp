
#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/meshes/generate.hpp>

namespace exact4::cli {
namespace {

/// Whether it is a polytope whose cells are not tetrahedra.
bool has_cut_cells(const std::string& name) {
  return name == "tesseract" || name == "24-cell" || name == "120-cell" ||
         name.starts_with("duoprism");
}

class Generate : public Command {
 public:
  Manual manual() const override {
    constexpr std::size_t name_column = 20;
    std::string details = "Names:\n";
    for (const Generator& generator : generators()) {
      std::string line = "  " + std::string(generator.name) + ' ';
      line.resize(std::max(line.size(), name_column), ' ');
      details.append(line).append(generator.description) += '\n';
    }
    return {"generate", "Write a regular polytope, a duoprism or a random workload", details + R"(
Examples:
  exact4 generate 600-cell -o cell.off
  exact4 generate duoprism-5-7 -o duoprism.4do
  exact4 generate small --count 100000 --seed 7 -o tetrahedra.txt)"};
  }

  void declare(Flags& flags) override {
    flags.argument("NAME", name_, "One of the names below");
    flags.natural(
        "--count", "N", SIZE_MAX, [this](std::uint64_t count) { count_ = count; },
        "A workload's simplices (default: 1000), or a duoprism's sides");
    flags.natural(
        "--seed", "S", UINT64_MAX, [this](std::uint64_t seed) { seed_ = seed; },
        "The same seed gives the same file (default: 1)");
  }

  bool reads_geometry() const override { return false; }

  void run(Session& session) override {
    Shapes simplices;
    {
      const Meter meter("generating");
      const Stopwatch stopwatch(session.work_seconds());
      simplices = generate(name_, count_, seed_);
    }
    session.write(simplices);
    if (has_cut_cells(name_)) session.warn_of_cut_cells();
  }

 private:
  std::string name_;
  std::optional<std::size_t> count_;
  std::uint64_t seed_ = 1;
};

const Registration<Generate> generate_command;

}  // namespace
}  // namespace exact4::cli
