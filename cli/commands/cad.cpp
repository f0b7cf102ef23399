#include <algorithm>
#include <atomic>
#include <limits>
#include <numeric>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <exact4/algebra/cad.hpp>
#include <exact4/io/cad_text.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <exact4/io/range_text.hpp>
#include <exact4/render/cad_picture.hpp>
#include <exact4/structures/satisfy.hpp>

namespace exact4::cli {
namespace {

constexpr std::size_t cells_in_a_slice = 1 << 15;

std::vector<Rational> parse_numbers(const std::string& flag, const std::string& text,
                                    std::size_t count, const Session& session) {
  const std::vector<std::string> parts = split_at_commas(text);
  if (parts.size() != count) {
    throw UsageError(flag + ": '" + text + "' is not " + std::to_string(count) +
                     " numbers with commas between them");
  }
  std::vector<Rational> numbers(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = session.parse_number(flag, parts[i]);
  return numbers;
}

std::vector<SignCondition> parse_conditions(const std::string& text,
                                            const std::vector<Polynomial>& polynomials) {
  const std::vector<std::string> parts = split_at_commas(text);
  const auto is_sign_set = [](const std::string& part) {
    return !part.empty() && part.find_first_not_of("-0+") == std::string::npos;
  };
  if (parts.size() != polynomials.size() || !std::ranges::all_of(parts, is_sign_set)) {
    throw UsageError("--find: '" + text + "' must give some of the signs - 0 + for each of the " +
                     std::to_string(polynomials.size()) + " polynomials, with commas between them");
  }
  std::vector<SignCondition> conditions(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    conditions[i].polynomial = polynomials[i];
    for (const char c : parts[i]) {
      conditions[i].allowed.push_back(c == '0'   ? Sign::zero
                                      : c == '+' ? Sign::positive
                                                 : Sign::negative);
    }
  }
  return conditions;
}

class Decompose : public Command {
 public:
  Manual manual() const override {
    return {"cad", "Cut space into cells on which polynomials keep their signs",
            R"(Prints a line for each cell: its id, its dimension, the polynomials' signs and the
coordinates of a point in it, separated by tabs. The last variable is projected first.
--find and --satisfy look for one point, and choose the order themselves.

Examples:
  exact4 cad --variables x,y 'x^2 + y^2 - 1' --round
  exact4 cad --variables x,y,z 'x^2 + y^2 + z^2 - 1' 'x*z - y' --json
  exact4 cad --variables x,y 'x^2 + y^2 - 2' 'x*y - 1' --summary --svg cells.svg
  exact4 cad --variables x,y 'x^2 + y^2 - 2' 'x*y - 1' --find -0,0+
  exact4 cad --satisfy 'x^2 + y^2 = 1 and (x*y > 1/3 or x < -1)')"};
  }

  void declare(Flags& flags) override {
    flags.formulas("POLYNOMIAL", texts_, "Such as 'x^2*y - 3/2*(z + 1)'");
    flags.list("--variables", "X,Y,...", variables_,
               "The axes (default: x,y,z,w or x1,x2,..., up to the last that occurs)");
    flags.toggle("--json", json_, "Print JSON");
    flags.toggle("--no-samples", no_samples_, "Leave out the sample points, which cost the most");
    flags.natural(
        "--sample-degree", "D", std::numeric_limits<int>::max(),
        [this](std::uint64_t degree) { max_degree_ = static_cast<int>(degree); },
        "Past this degree, give a coordinate over those before it (default: " +
            std::to_string(max_degree_) + ")");
    flags.toggle("--summary", summary_, "Only count the cells of each sign vector");
    flags.toggle("--strata", strata_, "Only the cells where the first polynomial is zero");
    flags.text("--locate", "X,Y,...", points_,
               "Only the cell that holds this point; can be repeated");
    flags.text("--find", "SIGNS,...", wanted_,
               "Only a point where each polynomial has one of its signs, or 'none'");
    flags.text("--satisfy", "FORMULA", formula_,
               "In place of polynomials: a point where the formula holds, or 'none'");
    flags.path("--svg", picture_path_, "Also draw the cells of a plane");
    flags.text("--window", "X0,X1,Y0,Y1", window_, "The part of the plane to draw");
    flags.natural(
        "--budget", "STEPS", std::numeric_limits<std::uint64_t>::max(),
        [this](std::uint64_t steps) { options_.budget = steps; },
        "Stop after about this many microseconds of work (default: " +
            std::to_string(options_.budget) + ")");
  }

  bool reads_geometry() const override { return false; }

  void run(Session& session) override {
    if (texts_.empty() != formula_.has_value()) {
      throw UsageError("give either each POLYNOMIAL, or --satisfy FORMULA");
    }
    if (formula_ && variables_.empty()) variables_ = variables_of(*formula_);
    const ReadOptions& reading = session.settings().reading;
    PolynomialSystem system = parse_polynomials(texts_, variables_, reading);
    polynomials_ = std::move(system.polynomials);
    variables_ = std::move(system.variables);
    check_flags(session.settings());
    options_.threads = session.settings().threads;
    format_ = {variables_, json_, session.settings().round, strata_,
               [this] { has_overflowed_ = true; }};
    try {
      if (formula_) {
        const Range range = parse_range(*formula_, variables_, reading);
        find(session, [&] { return satisfy(range, variables_.size(), options_); });
      } else if (wanted_) {
        const std::vector<SignCondition> conditions = parse_conditions(*wanted_, polynomials_);
        find(session, [&] { return find_point(conditions, variables_.size(), options_); });
      } else {
        decompose(session);
      }
    } catch (const BudgetError& error) {
      throw LimitError(error.what() + std::string("; --budget raises it") +
                       (is_sampling_ ? ", and --no-samples leaves them out" : ""));
    }
    if (has_overflowed_) {
      session.warn("--round", "a result beyond the range of doubles is printed exactly");
    }
  }

 private:
  void check_flags(const Settings& settings) const {
    if (std::ranges::count(std::vector{summary_, strata_, !points_.empty(), wanted_.has_value(),
                                       formula_.has_value()},
                           true) > 1) {
      throw UsageError("give only one of --summary, --strata, --locate, --find and --satisfy");
    }
    if (picture_path_.empty()) {
      if (window_) throw UsageError("--window needs --svg");
      return;
    }
    if (wanted_ || formula_)
      throw UsageError("--find and --satisfy make no decomposition for --svg to draw");
    if (variables_.size() != 2)
      throw UsageError("--svg needs exactly two variables, as in --variables x,y");
    if (settings.clashes_with(picture_path_)) {
      throw UsageError("--svg names the same file as -o or --stats");
    }
  }

  template <class Search>
  void find(Session& session, const Search& search) const {
    OutputFile& output = session.output();
    std::string text = json_ ? "null" : "none";
    {
      const Meter meter("searching");
      const Stopwatch stopwatch(session.work_seconds());
      if (const auto point = search()) text = format_.point(*point);
    }
    output.write(json_ ? "{\"point\": " + text + "}\n" : text + '\n');
  }

  void decompose(Session& session) {
    std::vector<std::vector<Rational>> points(points_.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = parse_numbers("--locate", points_[i], variables_.size(), session);
    }
    std::optional<PictureWindow> window;
    if (window_) {
      const std::vector<Rational> ends = parse_numbers("--window", *window_, 4, session);
      window = {ends[0].to_double(), ends[1].to_double(), ends[2].to_double(), ends[3].to_double()};
    }
    OutputFile& output = session.output();
    std::optional<OutputFile> picture;
    if (!picture_path_.empty()) picture.emplace(picture_path_);

    const Stopwatch stopwatch(session.work_seconds());
    const Cad cad = [&] {
      Meter meter("decomposing");
      return Cad(polynomials_, variables_.size(),
                 {options_.budget, options_.threads, meter.progress()});
    }();
    if (picture) picture->write(to_svg(cad, variables_, window));
    // A picture on standard output stands alone.
    if (picture_path_ != "-" || session.settings().output != "-") {
      if (summary_) {
        output.write(format_.summary(cad));
      } else {
        print_cells(cad, chosen_cells(cad, points), output);
      }
    }
    output.flush();
    if (picture) picture->commit();
  }

  std::vector<std::size_t> chosen_cells(const Cad& cad,
                                        const std::vector<std::vector<Rational>>& points) const {
    std::vector<std::size_t> cells;
    if (strata_) {
      for (const Stratum& stratum : cad.strata(0)) cells.push_back(stratum.cell);
    } else if (points.empty()) {
      cells.resize(cad.cell_count());
      std::iota(cells.begin(), cells.end(), 0);
    } else {
      for (const std::vector<Rational>& point : points) cells.push_back(cad.locate(point));
    }
    return cells;
  }

  void print_cells(const Cad& cad, std::span<const std::size_t> cells, OutputFile& output) {
    Meter meter("describing cells");
    const Progress progress = meter.progress();
    std::size_t done = 0;
    const auto print = [&](std::span<const std::size_t> slice,
                           std::span<const std::vector<SampleCoordinate>> samples) {
      const std::vector<std::string> lines = format_.cells(cad, slice, samples);
      {
        const auto hidden = meter.hide();
        if (json_ && done == 0) output.write("{\"cells\": [\n");
        for (const std::string& line : lines) {
          output.write(line);
          output.write(++done < cells.size() && json_ ? ",\n" : "\n");
        }
        output.flush();
      }
      if (progress) progress(done, cells.size());
    };
    if (no_samples_) {
      while (done < cells.size())
        print(cells.subspan(done, std::min(cells_in_a_slice, cells.size() - done)), {});
    } else {
      is_sampling_ = true;
      cad.visit_samples(cells, max_degree_, print);
    }
    if (json_) output.write(cells.empty() ? "{\"cells\": []}\n" : "]}\n");
  }

  std::vector<std::string> texts_;
  std::vector<Polynomial> polynomials_;
  std::vector<std::string> variables_;
  std::vector<std::string> points_;
  std::optional<std::string> wanted_;
  std::optional<std::string> formula_;
  std::optional<std::string> window_;
  std::string picture_path_;
  CadOptions options_;
  CadText format_;
  std::atomic<bool> has_overflowed_ = false;
  int max_degree_ = 128;
  bool json_ = false;
  bool no_samples_ = false;
  bool summary_ = false;
  bool strata_ = false;
  bool is_sampling_ = false;
};

const Registration<Decompose> cad_command;

}  // namespace
}  // namespace exact4::cli
