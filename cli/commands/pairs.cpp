#include <algorithm>
#include <numeric>
#include <utility>

#include <cli/answers.hpp>
#include <cli/command.hpp>
#include <cli/dimension.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>

namespace exact4::cli {
namespace {

class PairsCommand : public Command {
 public:
  Manual manual() const override {
    return {
        "pairs", "Find the intersecting pairs within one file, or between two",
        R"(detect prints 1 or 0, count one number, and report sorted lines I J. With one file, I < J.
With two, I is in A, the objects, and J in B, the queries.

Examples:
  exact4 pairs mesh.off --improper --mode detect
  exact4 pairs red.txt blue.txt -o pairs.txt
  exact4 pairs polytope.off --by-cell --mode count)"};
  }

  void declare(Flags& flags) override {
    flags.argument("A", search_.objects_path, "Simplices");
    flags.optional_argument("B", search_.queries_path, "Simplices to set against those of A");
    declare_mode_flag(flags, mode_, Mode::report);
    flags.toggle("--improper", improper_,
                 "Only pairs that meet beyond their shared vertices' hull");
    search_.declare(flags);
  }

  void run(Session& session) override {
    check_usage();
    search_.complete_options(session);
    OutputFile& output = session.output();
    auto input = read_search(session, search_);
    const Found found = std::visit([&](auto& files) { return find(session, files); }, input);
    if (mode_ == Mode::detect) return output.write(found.count > 0 ? "1\n" : "0\n");
    if (mode_ == Mode::count) return output.write(std::to_string(found.count) + '\n');
    const auto append_line = [&](std::size_t row, std::string& text) {
      const auto [first, second] = found.pairs[row];
      text += std::to_string(first) + ' ' + std::to_string(second) + '\n';
    };
    output.write_each(found.pairs.size(), append_line, session.settings().threads);
  }

 private:
  /// As much as the mode needs: for detect, `count` is only right about being zero.
  struct Found {
    std::uint64_t count = 0;
    std::vector<std::pair<Id, Id>> pairs = {};
  };

  bool has_queries() const { return !search_.queries_path.empty(); }

  void check_usage() const {
    if (improper_ && has_queries()) throw UsageError("--improper takes one file, not two");
    if (improper_ && search_.objects_kind != ShapeKind::simplex) {
      throw UsageError("--improper needs simplices, so it cannot go with --objects-as");
    }
    if (!has_queries() && (search_.queries_kind != ShapeKind::simplex ||
                           search_.queries_header != Header::automatic)) {
      throw UsageError(
          "flags for the queries need a second file; with one, use --objects-as or --header");
    }
  }

  Found find(Session& session, Operands& files) const {
    auto& [objects, queries] = files;
    const IndexOptions options =
        search_.options_for(session, objects.shapes, (queries ? *queries : objects).shapes);
    const Index index = build_index(session, std::move(objects.shapes), options);

    Found found = search(session, index, objects.cells, std::move(queries));
    search_.record(session, index.statistics());
    return found;
  }

  Found find(Session& session, const FacetSearch& facets) const {
    Meter meter("finding pairs");
    const Stopwatch stopwatch(session.work_seconds());
    Found found;
    if (mode_ == Mode::detect) {
      found.count = std::ranges::count(facets.index.detect(facets.queries, meter.progress()), true);
    } else if (mode_ == Mode::count) {
      const std::vector<std::size_t> counts = facets.index.count(facets.queries, meter.progress());
      found.count = std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
    } else {
      const auto reports = facets.index.report(facets.queries, meter.progress());
      for (Id query = 0; query < reports.size(); ++query) {
        for (const Id object : reports[query]) found.pairs.emplace_back(object, query);
      }
      std::ranges::sort(found.pairs);
    }
    search_.record(session, facets.index.statistics());
    return found;
  }

  Found search(Session& session, const Index& index, const Cells& object_cells,
               std::optional<Operand> queries) const {
    Meter meter("finding pairs");
    const Stopwatch stopwatch(session.work_seconds());
    const Progress progress = meter.progress();
    const Pairs pairs = queries     ? Pairs::between(index, std::move(queries->shapes))
                        : improper_ ? Pairs::improper(index)
                                    : Pairs::within(index);
    const bool has_cells = !object_cells.is_trivial() || (queries && !queries->cells.is_trivial());
    if (mode_ == Mode::detect && (queries || !has_cells)) return {pairs.detect(progress) ? 1U : 0U};
    if (mode_ == Mode::count && !has_cells) return {pairs.count(progress)};
    auto listed = queries ? pairs_by_cell(pairs, object_cells, queries->cells, progress)
                          : pairs_by_cell(pairs, object_cells, progress);
    return {listed.size(), std::move(listed)};
  }

  Search search_;
  Mode mode_ = Mode::report;
  bool improper_ = false;
};

const Registration<PairsCommand> pairs_command;

}  // namespace
}  // namespace exact4::cli
