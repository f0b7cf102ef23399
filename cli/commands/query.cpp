#include <utility>

#include <cli/answers.hpp>
#include <cli/command.hpp>
#include <cli/dimension.hpp>
#include <cli/search.hpp>

namespace exact4::cli {
namespace {

/// Prints a line for each result of answer(shapes, cells, progress).
template <class Answer>
void print_by_cell(Session& session, const Operand& queries, bool holds_lists,
                   const Answer& answer) {
  print_answers(session, queries.cells.size(), holds_lists,
                [&](std::size_t first, std::size_t size, const Progress& progress) {
                  const Cells cells = queries.cells.slice(first, size);
                  const std::size_t start = queries.cells.first_simplex(first);
                  return answer(queries.shapes.slice(start, cells.simplex_count()), cells,
                                progress);
                });
}

class Query : public Command {
 public:
  Manual manual() const override {
    return {"query", "Find the objects that each query meets",
            R"(One line is printed for each query:
  detect   1 or 0
  count    how many objects it meets
  report   their ids, ascending; an empty line for none
  first    for a segment or ray a + t(b-a): ID T, the least t and the least id there; or none
  hits     for a segment or ray: the pieces of contact in order, each T or T0..T1
  nearest  for a point: ID D2, the least id at the least squared distance; or none

Examples:
  exact4 query tetrahedra.txt segments.txt
  exact4 query tetrahedra.npy segments.csv --mode count -o counts.txt
  exact4 query polytope.off rays.txt --queries-as ray --mode first --by-cell
  exact4 query surface.obj points.xyz --mode nearest --round)"};
  }

  void declare(Flags& flags) override {
    flags.argument("OBJECTS", search_.objects_path, "The simplices to search");
    flags.argument("QUERIES", search_.queries_path, "The simplices to search with");
    auto modes = modes_up_to<std::optional<Mode>>(Mode::hits);
    modes.emplace_back("nearest", std::nullopt);
    flags.choice("--mode", mode_, modes, "What to print (default: report)");
    search_.declare(flags);
  }

  void run(Session& session) override {
    const bool needs_paths = mode_ == Mode::first || mode_ == Mode::hits;
    const std::string rule = "the modes first and hits need segments or rays, ";
    if (needs_paths && search_.queries_kind == ShapeKind::flat) {
      throw UsageError(rule + "not --queries-as flat");
    }
    search_.complete_options(session);
    session.output();
    if (!mode_) return find_nearest(session);
    auto input = read_search(session, search_);
    if (const auto* facets = std::get_if<FacetSearch>(&input))
      return answer(session, *facets, *mode_);
    Operand& objects = std::get<Operands>(input).objects;
    const Operand& queries = std::get<Operands>(input).queries.value();
    if (needs_paths && !queries.shapes.empty() && queries.shapes.points_per_shape() != 2) {
      throw FileError(input_name(search_.queries_path), 0,
                      rule + "but these are " + simplices_name(queries.shapes.points_per_shape()));
    }
    const IndexOptions options = search_.options_for(session, objects.shapes, queries.shapes);
    const Index index = build_index(session, std::move(objects.shapes), options);
    answer(session, index, objects.cells, queries, *mode_);
    search_.record(session, index.statistics());
  }

 private:
  void find_nearest(Session& session) const {
    if (search_.objects_kind != ShapeKind::simplex || search_.queries_kind != ShapeKind::simplex) {
      throw UsageError("the mode nearest cannot go with --objects-as or --queries-as");
    }
    if (session.settings().dimension > 4) throw UsageError("the mode nearest is for R^2 to R^4");
    if (search_.options.device == Device::gpu)
      throw UsageError("the mode nearest does not run on the GPU");
    Operand objects = search_.read_objects(session);
    const Shapes points = search_.read_queries(session).shapes;
    if (points.points_per_shape() > 1) {
      throw FileError(input_name(search_.queries_path), 0,
                      "the mode nearest needs points, but these are " +
                          simplices_name(points.points_per_shape()));
    }
    // No engine is asked, so none is built.
    const Index index(std::move(objects.shapes), {.threads = search_.options.threads});
    print_answers(session, points.size(), true,
                  [&](std::size_t first, std::size_t size, const Progress& progress) {
                    auto answers = index.nearest(points.slice(first, size), progress);
                    // The simplices are in the order of their cells.
                    for (std::optional<Nearest>& found : answers) {
                      if (found) found->id = objects.cells.cell_of(found->id);
                    }
                    return answers;
                  });
    session.record(index.statistics());
  }

  void answer(Session& session, const FacetSearch& facets, Mode mode) const {
    const FacetIndex& index = facets.index;
    const auto slice = [&](std::size_t first, std::size_t size) {
      return facets.slice(first, size);
    };
    if (mode == Mode::first) {
      print_answers(session, facets.size(), false,
                    [&](std::size_t first, std::size_t size, const Progress& progress) {
                      return index.first_hit(slice(first, size), progress);
                    });
    } else if (mode == Mode::hits) {
      print_answers(session, facets.size(), true,
                    [&](std::size_t first, std::size_t size, const Progress& progress) {
                      return index.all_hits(slice(first, size), progress);
                    });
    } else {
      print_answers(session, index, mode, facets.size(), slice);
    }
    search_.record(session, index.statistics());
  }

  void answer(Session& session, const Index& index, const Cells& object_cells,
              const Operand& queries, Mode mode) const {
    const bool has_cells = !object_cells.is_trivial() || !queries.cells.is_trivial();
    switch (mode) {
      case Mode::detect:
        return print_by_cell(session, queries, false,
                             [&](const auto&... slice) { return detect_by_cell(index, slice...); });
      case Mode::count:
        return print_by_cell(session, queries, has_cells, [&](const auto&... slice) {
          return count_by_cell(index, object_cells, slice...);
        });
      case Mode::any:
      case Mode::report:
        return print_by_cell(session, queries, true, [&](const auto&... slice) {
          return report_by_cell(index, object_cells, slice...);
        });
      case Mode::first:
        return print_by_cell(session, queries, false,
                             [&](const Shapes& paths, const Cells&, const Progress& progress) {
                               return first_hit_by_cell(index, object_cells, paths, progress);
                             });
      case Mode::hits:
        return print_by_cell(session, queries, true,
                             [&](const Shapes& paths, const Cells&, const Progress& progress) {
                               return index.all_hits(paths, progress);
                             });
    }
  }

  Search search_;
  std::optional<Mode> mode_ = Mode::report;  // Nothing for `nearest`.
};

const Registration<Query> query_command;

}  // namespace
}  // namespace exact4::cli
