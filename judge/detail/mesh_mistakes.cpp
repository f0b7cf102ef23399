// A hull or a Delaunay mesh has many right forms, so it is checked, and not compared with ours.

#include <algorithm>
#include <map>

#include <exact4/judge/detail/judging.hpp>
#include <exact4/judge/detail/simplex_evidence.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/detail/hull/integer_rows.hpp>
#include <exact4/meshes/detail/insertion/span.hpp>
#include <exact4/meshes/hull.hpp>
#include <exact4/meshes/validate.hpp>

namespace exact4 {
namespace detail {
namespace {

using IdRows = std::vector<std::vector<Id>>;

std::string ids_text(std::span<const Id> ids) {
  std::string text;
  for (const Id id : ids.first(std::min<std::size_t>(ids.size(), 12)))
    (text += ' ') += std::to_string(id);
  return ids.size() > 12 ? text + " ..." : text;
}

void require_full_dimension(const PointSet& points) {
  if (points.dimension() < 2 || points.dimension() > 4) {
    throw ArgumentError("hulls and meshes are judged in 2 to 4 dimensions, not " +
                        std::to_string(points.dimension()));
  }
  if (points.empty() || insertion::span_of(points, insertion::distinct_points(points)).dimension() <
                            points.dimension()) {
    throw ArgumentError("the points are flat, so programs differ on what their answer should be");
  }
}

std::vector<Mistake> malformed_rows(const IdRows& rows, std::size_t point_count, std::size_t least,
                                    std::size_t most) {
  return judge_each(rows.size(), rows.size(), [&](std::size_t row) -> std::optional<Mistake> {
    if (rows[row].size() < least || rows[row].size() > most) {
      return Mistake{.explanation = "has " + std::to_string(rows[row].size()) + " ids, and not " +
                                    std::to_string(least)};
    }
    const Id last = std::ranges::max(rows[row]);
    if (last < point_count) return {};
    return Mistake{.explanation = "names point " + std::to_string(last) +
                                  ", but ids count from 0 to " + std::to_string(point_count - 1)};
  });
}

std::vector<Point> points_named(const std::vector<Point>& points, std::span<const Id> ids) {
  std::vector<Point> named(ids.size());
  std::ranges::transform(ids, named.begin(), [&](Id id) { return points[id]; });
  return named;
}

/// The faults of a mesh whose simplex i stands for rows[lines[i]].
void add_faults(const Mesh& mesh, const Validation& verdict, const IdRows& rows,
                std::span<const std::size_t> lines, std::vector<Mistake>& mistakes) {
  const auto explain = [&](Symptom symptom, const std::vector<Id>& ids) -> Mistake {
    const auto against = [&](const std::string& verb) {
      return Mistake{lines[ids[1]], verb + " the simplex" + ids_text(rows[lines[ids[0]]])};
    };
    const auto corners = [&] {
      return points_named(
          mesh.vertices, std::span(mesh.corners)
                             .subspan(ids[0] * mesh.corners_per_simplex, mesh.corners_per_simplex));
    };
    switch (symptom) {
      case Symptom::flat:
        return {lines[ids[0]], "is flat" + orientation_evidence(corners())};
      case Symptom::duplicate:
        return against("repeats");
      case Symptom::folded:
        return against("is folded onto");
      case Symptom::overlapping:
        return against("overlaps");
      case Symptom::nonconforming:
        return against("does not meet face to face with");
      case Symptom::encroached:
        return {lines[ids[0]], "has point " + std::to_string(ids[1]) + " inside its sphere" +
                                   sphere_evidence(corners(), mesh.vertices[ids[1]])};
      case Symptom::missing:
        return {rows.size(), "no simplex has point " + std::to_string(ids[0])};
      default:
        return {lines[ids[0]], "lies beside a part of the hull that is not filled"};
    }
  };
  for (const auto& [symptom, finding] : verdict.findings) {
    if (!is_fault(symptom) || finding.count == 0) continue;
    for (const std::vector<Id>& ids : finding.witnesses) mistakes.push_back(explain(symptom, ids));
    if (finding.count > finding.witnesses.size())
      mistakes.back().explanation +=
          "\nthere are more like this: " + std::to_string(finding.count) + " in all";
  }
}

class HullJudge {
 public:
  HullJudge(const PointSet& points, const IdRows& rows)
      : rows_(rows),
        dimension_(points.dimension()),
        truth_(hull(points)),
        vertex_ids_(truth_.point_ids()),
        padded_(to_points(points)),
        whole_(convex::homogeneous_rows(points)),
        rows_of_facet_(truth_.facet_count()) {
    const PointSet walls = truth_.halfspaces();
    for (std::size_t facet = 0; facet < walls.size(); ++facet)
      facet_by_wall_[convex::cleared(walls[facet])] = facet;
  }

  std::vector<Mistake> mistakes() {
    std::vector<Mistake> found =
        judge_each(rows_.size(), rows_.size(), [&](std::size_t row) { return place(row); });
    if (!found.empty()) return found;
    const std::vector<Id> corners = truth_.corners(), facet_of = truth_.facet_of_simplex();
    for (Id facet = 0; facet < rows_of_facet_.size(); ++facet) {
      InterruptAccess::poll();
      const auto simplices = std::ranges::equal_range(facet_of, facet);
      judge_facet(facet,
                  std::span(corners).subspan((simplices.begin() - facet_of.begin()) * dimension_,
                                             simplices.size() * dimension_),
                  found);
    }
    return found;
  }

 private:
  /// Notes the row's facet.
  std::optional<Mistake> place(std::size_t row) {
    std::vector<IntegerList> walls = convex::null_space(dimension_ + 1, {}, whole_, rows_[row]);
    if (walls.size() != 1)
      return Mistake{.explanation =
                         walls.empty() ? "has points that lie in no one hyperplane" : "is flat"};
    IntegerList& wall = walls[0];
    for (int side = 0; side < 2; ++side) {
      for (mpz_class& entry : wall) entry = -entry;
      if (const auto facet = facet_by_wall_.find(wall); facet != facet_by_wall_.end()) {
        rows_of_facet_[facet->second].push_back(row);
        return {};
      }
    }
    const auto on_side = [&](int sign) {
      return std::to_string(*std::ranges::find_if(
          vertex_ids_, [&](Id id) { return sgn(dot(wall, whole_[id])) == sign; }));
    };
    return Mistake{.explanation = "is not on the boundary\nthe points " + on_side(-1) + " and " +
                                  on_side(1) + " lie on opposite sides of it"};
  }

  /// Pieces cover a facet once if their cones from a vertex elsewhere form a mesh of the right
  /// volume.
  void judge_facet(Id facet, std::span<const Id> true_corners, std::vector<Mistake>& found) const {
    const std::vector<std::size_t>& lines = rows_of_facet_[facet];
    std::vector<Id> vertices = truth_.facet(facet);
    Id elsewhere = 0;
    while (std::ranges::binary_search(vertices, elsewhere)) ++elsewhere;
    for (Id& vertex : vertices) vertex = vertex_ids_[vertex];
    if (lines.size() == 1 && std::ranges::includes(sorted(points_named(padded_, rows_[lines[0]])),
                                                   sorted(points_named(padded_, vertices))))
      return;

    Mesh cones{{}, dimension_ + 1, {}};
    const auto cone_over = [&](std::vector<Id> ids) {
      ids.push_back(vertex_ids_[elsewhere]);
      return points_named(padded_, ids);
    };
    Rational uncovered;
    for (std::size_t first = 0; first < true_corners.size(); first += dimension_) {
      std::vector<Id> ids(dimension_);
      for (std::size_t k = 0; k < dimension_; ++k) ids[k] = vertex_ids_[true_corners[first + k]];
      uncovered += abs(edge_determinant(cone_over(ids)));
    }
    for (const std::size_t line : lines) {
      if (rows_[line].size() > dimension_) {
        found.push_back(
            {line, "is neither a simplex nor the one row for its facet, whose vertices are" +
                       ids_text(vertices)});
        return;
      }
      const std::vector<Point> cone = cone_over(rows_[line]);
      uncovered -= abs(edge_determinant(cone));
      for (const Point& corner : cone) {
        cones.corners.push_back(cones.vertices.size());
        cones.vertices.push_back(corner);
      }
    }
    const std::size_t before = found.size();
    if (!lines.empty())
      add_faults(cones, validate(cones, {.dimension = dimension_, .threads = 1}), rows_, lines,
                 found);
    if (found.size() > before || uncovered == 0) return;
    found.push_back(
        {rows_.size(), std::string(lines.empty() ? "nothing covers" : "there is a hole in") +
                           " the facet with the vertices" + ids_text(vertices)});
  }

  const IdRows& rows_;
  std::size_t dimension_;
  Hull truth_;
  std::vector<Id> vertex_ids_;
  std::vector<Point> padded_;
  std::vector<IntegerList> whole_;
  std::map<IntegerList, std::size_t> facet_by_wall_;
  std::vector<std::vector<std::size_t>> rows_of_facet_;
};

std::vector<Mistake> by_line(std::vector<Mistake> mistakes) {
  std::ranges::sort(mistakes, {}, [](const Mistake& mistake) {
    return std::tie(mistake.query, mistake.explanation);
  });
  return mistakes;
}

}  // namespace
}  // namespace detail

std::vector<Mistake> find_hull_mistakes(const PointSet& points,
                                        const std::vector<std::vector<Id>>& facets) {
  detail::require_full_dimension(points);
  const std::vector<Mistake> malformed =
      detail::malformed_rows(facets, points.size(), points.dimension(), SIZE_MAX);
  return malformed.empty() ? detail::by_line(detail::HullJudge(points, facets).mistakes())
                           : malformed;
}

std::vector<Mistake> find_delaunay_mistakes(const PointSet& points,
                                            const std::vector<std::vector<Id>>& simplices) {
  detail::require_full_dimension(points);
  const std::size_t width = points.dimension() + 1;
  std::vector<Mistake> mistakes = detail::malformed_rows(simplices, points.size(), width, width);
  if (!mistakes.empty()) return mistakes;
  if (simplices.empty()) return {{0, "there is no simplex"}};
  Mesh mesh{to_points(points), width, {}};
  std::vector<std::size_t> lines(simplices.size());
  for (std::size_t line = 0; line < lines.size(); ++line) {
    lines[line] = line;
    mesh.corners.insert(mesh.corners.end(), simplices[line].begin(), simplices[line].end());
  }
  detail::add_faults(mesh, validate(mesh, {.dimension = points.dimension(), .delaunay = true}),
                     simplices, lines, mistakes);
  return detail::by_line(std::move(mistakes));
}

}  // namespace exact4
