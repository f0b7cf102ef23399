#include <cli/dimension.hpp>

#include <string>
#include <utility>

#include <cli/answers.hpp>

namespace exact4::cli {
namespace {

FacetSearch read_beyond_4d(Session& session, const Search& search, std::size_t dimension) {
  const std::string flag = "--dimension " + std::to_string(dimension);
  if (search.queries_path.empty()) {
    throw UsageError(flag + " needs two files: simplices, and segments");
  }
  if (search.by_cell) throw UsageError(flag + " reads tables, which have no cells for --by-cell");
  if (search.objects_kind != ShapeKind::simplex) {
    throw UsageError(flag + " needs simplices, so it cannot go with --objects-as");
  }
  PointSet vertices = session.read_point_rows(search.objects_path, dimension, dimension);
  PointSet ends = session.read_point_rows(search.queries_path, dimension, 2, search.queries_header);
  return {session, search, std::move(vertices), std::move(ends)};
}

PointSet points_of(const Shapes& shapes, std::size_t dimension) {
  if (shapes.is_double()) {
    std::vector<double> coordinates;
    for (std::size_t at = 0; at < shapes.to_doubles().size(); ++at) {
      if (at % 4 < dimension) coordinates.push_back(shapes.to_doubles()[at]);
    }
    return {dimension, std::move(coordinates)};
  }
  PointSet points;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    for (const Point& point : shapes[id].points()) {
      const std::array numbers{point[0], point[1], point[2], point[3]};
      points.push_back(std::span(numbers).first(dimension));
    }
  }
  return points;
}

FacetIndex build_facet_index(Session& session, const Search& search, PointSet vertices,
                             const Segments& queries) {
  InputCoordinates input = vertices;
  input.add(queries.points);
  const IndexOptions options = search.options_for(session, input);
  return build<FacetIndex>(session, std::move(vertices), queries, options);
}

}  // namespace

FacetSearch::FacetSearch(Session& session, const Search& search, PointSet vertices, PointSet ends)
    : queries{std::move(ends), search.queries_kind},
      index(build_facet_index(session, search, std::move(vertices), queries)) {}

std::variant<Operands, FacetSearch> read_search(Session& session, const Search& search) {
  const std::size_t dimension = session.settings().dimension;
  if (dimension > 4) return read_beyond_4d(session, search, dimension);
  Operand objects = search.read_objects(session);
  if (search.queries_path.empty()) return Operands{std::move(objects), std::nullopt};
  Operand queries = search.read_queries(session);
  if ((dimension == 2 || dimension == 3) && objects.shapes.points_per_shape() == dimension &&
      queries.shapes.points_per_shape() == 2 && search.objects_kind == ShapeKind::simplex &&
      !search.by_cell && search.options.device != Device::gpu) {
    return FacetSearch(session, search, points_of(objects.shapes, dimension),
                       points_of(queries.shapes, dimension));
  }
  return Operands{std::move(objects), std::move(queries)};
}

}  // namespace exact4::cli
