#include <algorithm>
#include <utility>

#include <cli/command.hpp>
#include <cli/meter.hpp>
#include <cli/search.hpp>

namespace exact4::cli {
namespace {

enum class Mode { detect, count, report, first, hits };

void append(std::string& line, bool found, const Session&) { line += found ? '1' : '0'; }

void append(std::string& line, std::size_t count, const Session&) { line += std::to_string(count); }

void append(std::string& line, Id id, const Session&) { line += std::to_string(id); }

void append(std::string& line, const std::optional<Hit>& hit, const Session& session) {
  line += hit ? std::to_string(hit->id) + ' ' + session.format(hit->parameter) : "none";
}

void append(std::string& line, const Contact& piece, const Session& session) {
  line += session.format(piece.enter);
  if (piece.leave != piece.enter)
    line += ".." + (piece.leave ? session.format(*piece.leave) : "inf");
}

template <class Item>
void append(std::string& line, const std::vector<Item>& items, const Session& session) {
  for (const Item& item : items) {
    if (!line.empty()) line += ' ';
    append(line, item, session);
  }
}

/// How many queries to answer at once. Large slices are faster, but where the answers are lists
/// they must fit in memory, so the size follows the length of the answers so far.
class SliceSize {
 public:
  explicit SliceSize(bool holds_lists)
      : most_(holds_lists ? most_lists : most_numbers), size_(holds_lists ? least : most_) {}

  std::size_t get() const { return size_; }
  void adapt(std::size_t bytes_printed) {
    const std::size_t fitting = size_ * bytes_per_slice / std::max<std::size_t>(bytes_printed, 1);
    size_ = std::clamp(std::min(fitting, 4 * size_), least, most_);
  }

 private:
  static constexpr std::size_t least = 256;
  static constexpr std::size_t most_lists = std::size_t{1} << 15;
  static constexpr std::size_t most_numbers = std::size_t{1} << 18;
  static constexpr std::size_t bytes_per_slice = std::size_t{1} << 26;

  std::size_t most_;
  std::size_t size_;
};

/// Prints a line for each result of answer(shapes, cells, progress), slice after slice.
template <class Answer>
void print_answers(Session& session, const Operand& queries, bool holds_lists,
                   const Answer& answer) {
  Meter meter("answering");
  SliceSize slice_size(holds_lists);
  const auto share = [&](std::size_t cells) {
    return static_cast<double>(cells) / static_cast<double>(queries.cells.size());
  };
  std::string line;
  for (std::size_t first = 0; first < queries.cells.size();) {
    const Cells cells = queries.cells.slice(first, slice_size.get());
    const auto answers = [&] {
      const Stopwatch stopwatch(session.work_seconds());
      return answer(queries.shapes.slice(queries.cells.first_simplex(first), cells.simplex_count()),
                    cells, meter.progress(share(first), share(first + cells.size())));
    }();
    const auto hidden = meter.hide();
    std::size_t bytes_printed = 0;
    for (const auto& one : answers) {
      line.clear();
      append(line, one, session);
      line += '\n';
      session.output().write(line);
      bytes_printed += line.size();
    }
    session.output().flush();
    slice_size.adapt(bytes_printed);
    first += cells.size();
  }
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
  exact4 query polytope.off rays.txt --queries-as ray --mode first --by-cell)"};
  }

  void declare(Flags& flags) override {
    flags.argument("OBJECTS", search_.objects_path, "The simplices to search");
    flags.argument("QUERIES", search_.queries_path, "The simplices to search with");
    flags.choice("--mode", mode_,
                 {{"detect", Mode::detect},
                  {"count", Mode::count},
                  {"report", Mode::report},
                  {"first", Mode::first},
                  {"hits", Mode::hits}},
                 "What to print (default: report)");
    search_.declare(flags);
  }

  void run(Session& session) override {
    const bool needs_paths = mode_ == Mode::first || mode_ == Mode::hits;
    const std::string rule = "the modes first and hits need segments or rays, ";
    if (needs_paths && search_.queries_kind == ShapeKind::flat) {
      throw UsageError(rule + "not --queries-as flat");
    }
    session.output();
    Operand objects = search_.read_objects(session);
    const Operand queries = search_.read_queries(session);
    if (needs_paths && !queries.shapes.empty() && queries.shapes.points_per_shape() != 2) {
      throw FileError(input_name(search_.queries_path), 0,
                      rule + "but these are " + simplices_name(queries.shapes.points_per_shape()));
    }
    const Index index = build_index(session, std::move(objects.shapes),
                                    search_.options_for(session, queries.shapes));
    answer(session, index, objects.cells, queries);
    search_.record(session, index.statistics());
  }

 private:
  void answer(Session& session, const Index& index, const Cells& object_cells,
              const Operand& queries) const {
    const bool has_cells = !object_cells.is_trivial() || !queries.cells.is_trivial();
    switch (mode_) {
      case Mode::detect:
        return print_answers(session, queries, false,
                             [&](const auto&... slice) { return detect_by_cell(index, slice...); });
      case Mode::count:
        return print_answers(session, queries, has_cells, [&](const auto&... slice) {
          return count_by_cell(index, object_cells, slice...);
        });
      case Mode::report:
        return print_answers(session, queries, true, [&](const auto&... slice) {
          return report_by_cell(index, object_cells, slice...);
        });
      case Mode::first:
        return print_answers(session, queries, false,
                             [&](const Shapes& paths, const Cells&, const Progress& progress) {
                               return first_hit_by_cell(index, object_cells, paths, progress);
                             });
      case Mode::hits:
        return print_answers(session, queries, true,
                             [&](const Shapes& paths, const Cells&, const Progress& progress) {
                               return index.all_hits(paths, progress);
                             });
    }
  }

  Search search_;
  Mode mode_ = Mode::report;
};

const Registration<Query> registration;

}  // namespace
}  // namespace exact4::cli
