// With t >= 0, the half-spaces b t + a.x >= 0 bound a cone, whose section at t = 1 is the polytope.
// Rows that are 0 all over the cone are equations, and first cut the space down to the cone's own.
// Then each other row, divided by its value at a vector inside, is a *polar point*. The facets of
// their hull are the rays of the cone, and its vertices are the cone's facets.

#include <algorithm>
#include <numeric>
#include <string>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/hull/body.hpp>
#include <exact4/meshes/detail/hull/interior.hpp>
#include <exact4/meshes/detail/hull/lattice.hpp>
#include <exact4/meshes/hull.hpp>

namespace exact4::detail::convex {
namespace {

class HalfspaceCone {
 public:
  explicit HalfspaceCone(const PointSet& halfspaces) : width_(halfspaces.dimension()) {
    rows_.reserve(halfspaces.size() + 1);
    for (std::size_t id = 0; id < halfspaces.size(); ++id) {
      poll_now_and_then(id);
      rows_.push_back(cleared(halfspaces[id]));
    }
    rows_.emplace_back(width_)[0] = 1;
    do {
      restrict_to_equations();
    } while (!is_empty() && !find_inside());
  }

  /// Whether the equations force t to be 0.
  bool is_empty() const { return active_.empty() || active_.back() + 1 != rows_.size(); }
  const std::vector<std::uint32_t>& equation_ids() const { return equation_ids_; }

  Body body(const MeshingOptions& options) const {
    Body result;
    if (inside_.size() == 1) {
      result.vertices.push_back(point_on(basis_[0]));
      return result;
    }
    const Body polar = body_of_points(polar_points(), options);
    std::vector<IntegerList> walls(polar.point_ids.size());
    result.halfspace_ids.resize(walls.size());
    for (std::size_t at = 0; at < walls.size(); ++at) {
      result.halfspace_ids[at] = active_[polar.point_ids[at]];
      walls[at] = rows_[result.halfspace_ids[at]];
    }
    if (const auto lines = null_space(width_, equations_, rows_, result.halfspace_ids);
        !lines.empty()) {
      fail_as_unbounded(lines[0], 1);
    }

    const std::vector<std::vector<Rational>> vertices = vertices_of(polar.facets, walls);
    std::vector<std::uint32_t> order(vertices.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(
        order, {}, [&](std::uint32_t at) -> const auto& { return vertices[at]; });
    FlatLists walls_at;
    for (const std::uint32_t at : order) {
      result.vertices.push_back(vertices[at]);
      walls_at.push_back(polar.facets[at]);
    }
    result.facets = transposed(walls_at, walls.size());
    return result;
  }

 private:
  void restrict_to_equations() {
    basis_ = null_space(width_, equations_);
    active_.clear();
    in_space_.clear();
    for (std::uint32_t id = 0; id < rows_.size(); ++id) {
      poll_now_and_then(id);
      IntegerList row(basis_.size());
      for (std::size_t at = 0; at < row.size(); ++at) row[at] = dot(rows_[id], basis_[at]);
      if (std::ranges::all_of(row, [](const mpz_class& entry) { return entry == 0; })) continue;
      active_.push_back(id);
      in_space_.push_back(std::move(row));
    }
  }

  /// False if it has found equations instead.
  bool find_inside() {
    Interior found = find_interior(in_space_);
    for (const std::uint32_t at : found.balanced) {
      equations_.push_back(rows_[active_[at]]);
      if (active_[at] + 1 != rows_.size()) equation_ids_.push_back(active_[at]);
    }
    inside_ = std::move(found.vector);
    return !inside_.empty();
  }

  /// They lie in one hyperplane, so one coordinate is left out.
  PointSet polar_points() const {
    const std::size_t omitted =
        std::ranges::max_element(inside_, {},
                                 [](const mpz_class& entry) { return bit_length(entry); }) -
        inside_.begin();
    PointSet points;
    std::vector<Rational> point(inside_.size() - 1);
    for (const IntegerList& row : in_space_) {
      poll_now_and_then(points.size());
      const mpz_class value = dot(row, inside_);
      for (std::size_t at = 0; at < point.size(); ++at)
        point[at] = to_rational(row[at < omitted ? at : at + 1], value);
      points.push_back(point);
    }
    return points;
  }

  std::vector<std::vector<Rational>> vertices_of(const FlatLists& meetings,
                                                 const std::vector<IntegerList>& walls) const {
    std::vector<std::vector<Rational>> vertices(meetings.size());
    parallel_for(vertices.size(), 256, [&](std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) {
        const IntegerList ray = null_space(width_, equations_, walls, meetings[at])[0];
        if (ray[0] != 0) vertices[at] = point_on(ray);
      }
    });
    // The least, as the order of the meetings depends on the threads.
    std::vector<std::uint32_t> at_infinity;
    for (std::uint32_t at = 0; at < vertices.size(); ++at) {
      if (vertices[at].empty()) at_infinity.push_back(at);
    }
    if (at_infinity.empty()) return vertices;
    meetings.sort_by_contents(at_infinity);
    const IntegerList ray = null_space(width_, equations_, walls, meetings[at_infinity[0]])[0];
    fail_as_unbounded(ray, sgn(dot(ray, walls[first_absent(meetings[at_infinity[0]])])));
  }

  static std::vector<Rational> point_on(const IntegerList& ray) {
    std::vector<Rational> point(ray.size() - 1);
    for (std::size_t axis = 0; axis < point.size(); ++axis)
      point[axis] = to_rational(ray[axis + 1], ray[0]);
    return point;
  }

  [[noreturn]] static void fail_as_unbounded(const IntegerList& ray, int sign) {
    // Long integers would tell a reader little.
    const mpz_class unit =
        longest_entry(ray) > 32 ? mpz_class(1) << (longest_entry(ray) - 14) : mpz_class(1);
    std::string direction;
    for (std::size_t at = 1; at < ray.size(); ++at)
      direction.append(at == 1 ? "" : ", ").append(mpz_class(sign * ray[at] / unit).get_str());
    throw UnboundedHullError("the intersection is unbounded: it goes on " +
                             std::string(unit == 1 ? "" : "roughly ") + "in the direction (" +
                             direction + ")");
  }

  std::size_t width_;
  /// The half-spaces, and last t >= 0.
  std::vector<IntegerList> rows_;
  std::vector<IntegerList> equations_;
  std::vector<std::uint32_t> equation_ids_;
  /// Of the space that those leave.
  std::vector<IntegerList> basis_;
  /// The rows that are not 0 on that, and their values on its basis.
  std::vector<std::uint32_t> active_;
  std::vector<IntegerList> in_space_;
  /// In the same basis.
  IntegerList inside_;
};

/// Names some of these rows that contradict each other, and none that is not needed for that.
[[noreturn]] void fail_as_empty(const PointSet& rows, std::vector<std::uint32_t> ids) {
  for (const std::uint32_t spared : std::vector(ids)) {
    PointSet others(rows.dimension(), {});
    for (const std::uint32_t id : ids) {
      if (id != spared) others.push_back(rows[id]);
    }
    if (HalfspaceCone(others).is_empty()) std::erase(ids, spared);
  }
  std::string list;
  for (const std::uint32_t id : ids)
    list.append(list.empty() ? "" : ", ").append(std::to_string(id));
  throw EmptyHullError("the intersection is empty: no point is in " +
                       std::string(ids.size() == 1 ? "half-space " : "all of the half-spaces ") +
                       list + " (counting from 0)");
}

}  // namespace

Body body_of_halfspaces(const PointSet& rows, const MeshingOptions& options) {
  const HalfspaceCone cone(rows);
  if (cone.is_empty()) fail_as_empty(rows, sorted(cone.equation_ids()));
  return cone.body(options);
}

}  // namespace exact4::detail::convex
