#include <cli/search.hpp>

#include <array>
#include <utility>

#include <cli/meter.hpp>

namespace exact4::cli {
namespace {

Operand read_operand(Session& session, const std::string& path, ShapeKind kind, Header header,
                     bool by_cell) {
  SimplexFile file = session.read_simplices(path, header);
  session.warn_of_star_cells(path, file.info);
  if (file.simplices.empty()) file.simplices = {};
  const std::size_t corners = file.simplices.points_per_shape();
  if (kind == ShapeKind::ray && corners != 0 && corners != 2) {
    throw FileError(input_name(path), 0,
                    "only segments can be read as rays, but these are " + simplices_name(corners));
  }
  file.simplices.set_kind(kind);
  Cells cells = by_cell ? Cells(std::move(file.info.cells), file.info.cell_count)
                        : Cells(file.simplices.size());
  return {std::move(file.simplices), std::move(cells)};
}

}  // namespace

void Search::declare(Flags& flags) {
  const std::vector<std::pair<std::string, ShapeKind>> kinds = {
      {"simplex", ShapeKind::simplex}, {"ray", ShapeKind::ray}, {"flat", ShapeKind::flat}};
  flags.choice("--queries-as", queries_kind, kinds,
               "A ray runs from a through b; a flat is the affine hull");
  flags.choice("--objects-as", objects_kind, kinds, "The same, for the objects");
  flags.toggle("--by-cell", by_cell, "Answer for a file's own cells, not their simplices");
  flags.option(
      "--engine", "auto|scan|bvh",
      [this](const std::string& name) { engine = engine_from_name(name); },
      "How to search; the answers are the same");
  declare_header_flags(flags, "queries-", queries_header, "the queries");
}

Operand Search::read_objects(Session& session) const {
  if (objects_path == "-" && queries_path == "-") {
    throw UsageError("only one of the two files can be standard input");
  }
  return read_operand(session, objects_path, objects_kind, Header::automatic, by_cell);
}

Operand Search::read_queries(Session& session) const {
  return read_operand(session, queries_path, queries_kind, queries_header, by_cell);
}

Index Search::build_index(Session& session, Shapes objects, std::size_t expected_queries) const {
  const Meter meter("building the index");
  const Stopwatch stopwatch(session.work_seconds());
  IndexOptions options;
  options.engine = engine;
  options.threads = session.settings().threads;
  options.expected_queries = expected_queries;
  return Index(std::move(objects), options);
}

std::string simplices_name(std::size_t corners) {
  constexpr std::array names{"points", "segments", "triangles", "tetrahedra", "pentatopes"};
  return names.at(corners - 1);
}

}  // namespace exact4::cli
