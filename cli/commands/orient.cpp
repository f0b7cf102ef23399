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
        "orient", "Print the exact orientation of each simplex",
        R"(For each line of five points a b c d e, prints -1, 0 or 1: the sign of det[b-a, c-a, d-a, e-a].
Four points of R^3 and three of R^2 get the like.

Examples:
  echo 0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1 | exact4 orient -
  exact4 orient pentatopes.mesh -o signs.txt
  echo 0 0  1 0  0 1 | exact4 orient - --dimension 2)"};
  }

  void declare(Flags& flags) override {
    flags.argument("FILE", path_, "Pentatopes of R^4, tetrahedra of R^3 or triangles of R^2");
    declare_device_flag(flags, device_);
  }

  void run(Session& session) override {
    require_device(device_);
    session.record_device(device_);
    OutputFile& output = session.output();
    const Shapes simplices = session.read_simplices(path_).simplices;
    if (simplices.empty()) return;
    if (const std::size_t axes = session.dimension(); simplices.points_per_shape() != axes + 1) {
      throw FileError(
          input_name(path_), 0,
          "in R^" + std::to_string(axes) + " orient needs " + simplices_name(axes + 1) + " (" +
              std::to_string(axes * (axes + 1)) + " numbers a line), but these are " +
              simplices_name(simplices.points_per_shape()) + "; --dimension names another space");
    }
    std::vector<Sign> signs;
    {
      const Meter meter("orienting");
      const Stopwatch stopwatch(session.work_seconds());
      signs = orientation(simplices, session.settings().threads, device_);
    }
    for (const Sign sign : signs) output.write(std::to_string(static_cast<int>(sign)) + '\n');
  }

 private:
  std::string path_;
  Device device_ = Device::automatic;
};

const Registration<Orient> orient_command;

}  // namespace
}  // namespace exact4::cli
