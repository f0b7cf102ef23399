#include <cli/dimension.hpp>

#include <string>
#include <utility>

#include <cli/answers.hpp>

namespace exact4::cli {
namespace {

PointSet read_vertices(Session& session, const Search& search, std::size_t dimension) {
  if (search.by_cell)
    throw UsageError("--dimension reads tables, which have no cells for --by-cell");
  if (search.objects_kind != ShapeKind::simplex) {
    throw UsageError("--dimension needs simplices, so it cannot go with --objects-as");
  }
  return session.read_point_rows(search.objects_path, dimension, dimension);
}

FacetIndex build_facet_index(Session& session, const Search& search, PointSet vertices,
                             const Segments& queries) {
  InputCoordinates input = vertices;
  input.add(queries.points);
  const IndexOptions options = search.options_for(session, input);
  return build<FacetIndex>(session, std::move(vertices), queries, options);
}

}  // namespace

void declare_dimension_flag(Flags& flags, std::size_t& dimension) {
  flags.option(
      "--dimension", "D",
      [&dimension](const std::string& text) {
        if (text.size() != 1 || text[0] < '2' || text[0] > '6') {
          throw UsageError("'" + text + "' is not a whole number from 2 to 6");
        }
        dimension = text[0] - '0';
      },
      "Segments amid (D-1)-simplices in R^D, from tables");
}

FacetSearch::FacetSearch(Session& session, const Search& search, std::size_t dimension)
    : FacetSearch(session, search, read_vertices(session, search, dimension)) {}

FacetSearch::FacetSearch(Session& session, const Search& search, PointSet vertices)
    : queries{session.read_point_rows(search.queries_path, vertices.dimension(), 2,
                                      search.queries_header),
              search.queries_kind},
      index(build_facet_index(session, search, std::move(vertices), queries)) {}

}  // namespace exact4::cli
