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

Examples:
  exact4 query tetrahedra.txt segments.txt
  exact4 query tetrahedra.npy segments.csv --mode count -o counts.txt
  exact4 query polytope.off rays.txt --queries-as ray --mode first --by-cell
  exact4 query triangles.txt segments.txt --dimension 3)"};
  }

  void declare(Flags& flags) override {
    flags.argument("OBJECTS", search_.objects_path, "The simplices to search");
    flags.argument("QUERIES", search_.queries_path, "The simplices to search with");
    declare_mode_flag(flags, mode_, Mode::hits);
    search_.declare(flags);
    declare_dimension_flag(flags, dimension_);
  }

  void run(Session& session) override {
    const bool needs_paths = mode_ == Mode::first || mode_ == Mode::hits;
    const std::string rule = "the modes first and hits need segments or rays, ";
    if (needs_paths && search_.queries_kind == ShapeKind::flat) {
      throw UsageError(rule + "not --queries-as flat");
    }
    search_.complete_options(session);
    session.output();
    if (dimension_ != 0) return run_in_dimension(session);
    Operand objects = search_.read_objects(session);
    const Operand queries = search_.read_queries(session);
    if (needs_paths && !queries.shapes.empty() && queries.shapes.points_per_shape() != 2) {
      throw FileError(input_name(search_.queries_path), 0,
                      rule + "but these are " + simplices_name(queries.shapes.points_per_shape()));
    }
    const IndexOptions options = search_.options_for(session, objects.shapes, queries.shapes);
    const Index index = build_index(session, std::move(objects.shapes), options);
    answer(session, index, objects.cells, queries);
    search_.record(session, index.statistics());
  }

 private:
  void run_in_dimension(Session& session) const {
    const FacetSearch facets(session, search_, dimension_);
    const FacetIndex& index = facets.index;
    const auto slice = [&](std::size_t first, std::size_t size) {
      return facets.slice(first, size);
    };
    if (mode_ == Mode::first) {
      print_answers(session, facets.size(), false,
                    [&](std::size_t first, std::size_t size, const Progress& progress) {
                      return index.first_hit(slice(first, size), progress);
                    });
    } else if (mode_ == Mode::hits) {
      print_answers(session, facets.size(), true,
                    [&](std::size_t first, std::size_t size, const Progress& progress) {
                      return index.all_hits(slice(first, size), progress);
                    });
    } else {
      print_answers(session, index, mode_, facets.size(), slice);
    }
    search_.record(session, index.statistics());
  }

  void answer(Session& session, const Index& index, const Cells& object_cells,
              const Operand& queries) const {
    const bool has_cells = !object_cells.is_trivial() || !queries.cells.is_trivial();
    switch (mode_) {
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
  Mode mode_ = Mode::report;
  std::size_t dimension_ = 0;
};

const Registration<Query> query_command;

}  // namespace
}  // namespace exact4::cli
