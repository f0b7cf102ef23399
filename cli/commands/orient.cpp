#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4::cli {
namespace {

class Orient : public Command {
 public:
  Manual manual() const override {
    return {
        "orient", "Print the exact orientation of each five points",
        R"(For each line of five points a b c d e, prints -1, 0 or 1: the sign of det[b-a, c-a, d-a, e-a].

Examples:
  echo 0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1 | exact4 orient -
  exact4 orient pentatopes.mesh -o signs.txt)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "20 numbers a line, or a mesh of pentatopes");
  }

  void run(Session& session) override {
    OutputFile& output = session.output();
    const Shapes pentatopes = session.read_simplices(path_).simplices;
    if (pentatopes.empty()) return;
    if (pentatopes.points_per_shape() != 5) {
      throw FileError(input_name(path_), 0,
                      "orient needs five points (20 numbers) a line, but these are " +
                          simplices_name(pentatopes.points_per_shape()));
    }
    std::vector<Sign> signs;
    {
      const Meter meter("orienting");
      const Stopwatch stopwatch(session.work_seconds());
      signs = orientation(pentatopes, session.settings().threads);
    }
    for (const Sign sign : signs) output.write(std::to_string(static_cast<int>(sign)) + '\n');
  }

 private:
  std::string path_;
};

const Registration<Orient> orient_command;

}  // namespace
}  // namespace exact4::cli
