#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cli/command.hpp>
#include <cli/memory_limit.hpp>
#include <cli/meter.hpp>
#include <cli/solids.hpp>
#include <exact4/solids/extrude.hpp>

namespace exact4::cli {
namespace {

class Extrude : public Command {
 public:
  Manual manual() const override {
    return {
        "extrude", "Make a solid of R^4 from one of R^3 and an interval of w",
        R"(The result is a closed, outward boundary of tetrahedra with exact coordinates. As an operand
beside a sweep, it is a body that stands still. A solid of R^2 gives one of R^3, with the interval on z.
Examples:
  exact4 extrude cube.obj --w 0,1 -o tesseract.txt
  exact4 extrude block.stl --w 0,3 | exact4 boolean difference - tool_path.txt -o machining.txt)"};
  }

  void declare(Flags& flags) override {
    flags.argument("MESH", path_, "Closed triangles, or tetrahedra in R^3");
    flags.text("--w", "A,B", interval_, "The ends of the interval (required)");
    declare_fill_flag(flags, fill_);
    declare_memory_flag(flags, options_.max_bytes);
  }

  void run(Session& session) override {
    parse_ends(session, {});
    try_output(session.settings().output);
    MeshFile file = session.read_solid_mesh(path_);
    file.info.space_dimension = std::min<std::size_t>(file.info.space_dimension, 3);
    const Solid solid = to_solid(session, path_, std::move(file), fill_);
    session.write(extruded(solid, session), solid.dimension() == 2 ? 3 : 4);
  }

 private:
  std::pair<Rational, Rational> parse_ends(const Session& session,
                                           const InputCoordinates& input) const {
    if (!interval_) throw UsageError("extrude needs an interval, as in --w 0,1");
    const std::vector<std::string> ends = split_at_commas(*interval_);
    if (ends.size() != 2) throw UsageError("--w: '" + *interval_ + "' is not two numbers A,B");
    const Rational from = session.parse_number("--w", ends[0], input);
    const Rational to = session.parse_number("--w", ends[1], input);
    if (from == to) throw UsageError("--w: the ends must differ");
    return {from, to};
  }

  Mesh extruded(const Solid& solid, Session& session) {
    const auto [from, to] = parse_ends(session, solid.tetrahedra());
    Meter meter("extruding");
    const Stopwatch stopwatch(session.work_seconds());
    options_.threads = session.settings().threads;
    try {
      return extrude(solid, from, to, options_, meter.progress());
    } catch (const MemoryLimitError& error) {
      fail_naming_memory_flag(error);
    } catch (const ArgumentError& error) {
      throw FileError(input_name(path_), 0, error.what());
    }
  }

  std::string path_;
  std::optional<std::string> interval_;
  Fill fill_ = Fill::nonzero;
  ArrangementOptions options_;
};

const Registration<Extrude> extrude_command;

}  // namespace
}  // namespace exact4::cli
