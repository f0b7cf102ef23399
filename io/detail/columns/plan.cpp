#include <exact4/io/detail/columns/plan.hpp>

#include <set>
#include <utility>

#include <exact4/io/detail/columns/clouds.hpp>
#include <exact4/io/detail/columns/unlettered.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail::columns {
namespace {

using Content = RowLayout::Content;

constexpr std::string_view axis_letters = "xyzwt";

[[noreturn]] void refuse(const std::string& cause) { throw ArgumentError(cause); }

/// How many of x, y, z and w it has before the first that it lacks.
std::size_t leading_axes(const NamedPoint& point) {
  std::size_t count = 0;
  while (count < t_axis && point.has(count)) ++count;
  return count;
}

ColumnList columns_of(std::span<const NamedPoint> points) {
  ColumnList all;
  for (const NamedPoint& point : points) {
    all.insert(all.end(), point.columns.begin(), point.columns.end());
  }
  return all;
}

bool has_speed(const NamedPoint& point) {
  return std::ranges::any_of(point.label, [](const std::string& word) {
    return is_among(word, {"v", "vel", "velocity", "speed"});
  });
}

class Planner {
 public:
  Planner(std::span<const TableColumn> columns, const RowLayout& layout)
      : names_(columns), layout_(layout) {}

  ColumnPlan plan(std::span<const std::string> variables) const {
    if (layout_.content == Content::halfspace) return halfspace_plan();
    std::vector<NamedPoint> points;
    if (has_any_dimension() || variables.size() == layout_.point_width ||
        (layout_.is_dimension_open && variables.size() == 3)) {
      points = names_.points_in(variables);
    }
    if (!points.empty()) {
      return checked(of_points(columns_of(vertices_among(std::move(points))), variables.size()),
                     variables);
    }
    ColumnPlan plan = checked(plan_by_usual_names(), variables);
    if (has_any_dimension() && variables.empty()) add_names_of_formulas(plan.sources);
    require_variables_in_place(plan, variables);
    return plan;
  }

 private:
  bool has_any_dimension() const { return layout_.widths.empty(); }

  ColumnPlan of_points(ColumnList sources, std::size_t dimension) const {
    if (layout_.content != Content::simplex) return {std::move(sources)};
    return {std::move(sources), true, dimension, dimension < layout_.point_width};
  }

  [[noreturn]] void refuse_layout(const std::string& what_is_named) const {
    refuse("the columns name " + what_is_named + ", but a row needs " + layout_.description);
  }

  std::string quoted(const NamedPoint& point) const { return names_.quoted(point.first_column()); }

  /// By position. Other programs put the constant last, as in nx ny nz d or a b c d.
  ColumnPlan halfspace_plan() const {
    ColumnList sources = names_.others({});
    if (sources.empty()) refuse_layout("no numbers");
    const Words& first = names_.words(sources[0]);
    const bool is_zeroth = !first.empty() && first.back() == "0";
    if (!first.empty() && !is_zeroth &&
        (is_among(first[0], {"a", "n", "nx", "ax", "x", "normal"}))) {
      refuse(names_.quoted(sources[0]) +
             " seems to name a coefficient, but a row is b a1 ... ad, "
             "with the constant first, and means b + a.x >= 0");
    }
    return {std::move(sources), false};
  }

  ColumnPlan plan_by_usual_names() const {
    if (layout_.content == Content::velocity && std::ranges::none_of(names_.points(), has_speed)) {
      if (ColumnList sources = velocity_among(names_.others({})); !sources.empty()) {
        return {std::move(sources)};
      }
    }
    // Past four, the axes have no usual letters.
    if (has_any_dimension() || layout_.point_width <= 4) {
      std::vector<NamedPoint> points = names_.points();
      if (ColumnList sources = from_x_to_y(points); !sources.empty())
        return of_points(std::move(sources), points.size());
      if (!points.empty()) return by_points(std::move(points));
    }
    if (ColumnList sources = by_numbers(names_, layout_); !sources.empty()) {
      return sources.size() <= 3 && sources.size() < layout_.point_width
                 ? of_points(sources, sources.size())
                 : ColumnPlan{sources};
    }
    return {by_position(names_, layout_), false};
  }

  ColumnPlan checked(ColumnPlan plan, std::span<const std::string> variables) const {
    if (plan.is_by_name) names_.refuse_rivals(plan.sources, variables);
    std::set<std::size_t> seen;
    for (const std::size_t column : plan.sources) {
      if (!seen.insert(column).second) {
        refuse("the name " + names_.quoted(column) + " fits two coordinates");
      }
    }
    const std::size_t width = plan.sources.size();
    if (plan.dimension != 0) {
      if (layout_.allows(width / plan.dimension, plan.dimension)) return plan;
      refuse_layout(std::to_string(width / plan.dimension) + " points of R^" +
                    std::to_string(plan.dimension));
    }
    if (layout_.allows(width) || (!plan.is_by_name && width == names_.size())) return plan;
    refuse_layout(std::to_string(seen.size()) + " coordinates, not counting an index or a label");
  }

  /// A formula's y or x1 would mean an axis if the column of that name were passed over.
  void add_names_of_formulas(ColumnList& sources) const {
    const std::set<std::size_t> taken(sources.begin(), sources.end());
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const Words& name = names_.words(column);
      const bool is_variable = name.size() == 1
                                   ? is_among(name[0], {"x", "y", "z", "w"})
                                   : name.size() == 2 && name[0] == "x" && is_number(name[1]);
      if (!is_variable || taken.contains(column)) continue;
      const std::string variable = name.size() == 1 ? name[0] : name[0] + name[1];
      if (names_[column].name != variable || names_[column].has_text) {
        refuse("a formula's " + variable + " would not mean the column " + names_.quoted(column) +
               "; rename it, or pick the columns with --variables");
      }
      sources.push_back(column);
    }
  }

  /// Variables may rename the axes, but none may take the name of another column.
  void require_variables_in_place(const ColumnPlan& plan,
                                  std::span<const std::string> variables) const {
    for (std::size_t axis = 0; axis < variables.size(); ++axis) {
      const std::size_t column = names_.find(variables[axis]);
      if (column == no_column || (axis < plan.sources.size() && plan.sources[axis] == column)) {
        continue;
      }
      const auto is_missing = [&](const std::string& name) {
        return names_.find(name) == no_column;
      };
      const auto missing = std::ranges::find_if(variables, is_missing);
      refuse("the variable " + excerpt(variables[axis]) + " names a column, but " +
             (missing != variables.end() ? excerpt(*missing) + " names none"
                                         : "there are too few variables to pick the columns"));
    }
  }

  /// In x1 x2 x3 x4 y1 y2 y3 y4, where points have four axes, the letters are the points.
  ColumnList from_x_to_y(std::vector<NamedPoint> points) const {
    const auto is_in_plane = [](const NamedPoint& point) {
      return point.label.size() == 1 && point.is_numbered() && point.has(0) && point.has(1) &&
             std::ranges::count(point.columns, no_column) == 3;
    };
    const bool may_be_triangle = layout_.is_dimension_open && points.size() == 3;
    const std::size_t dimension = may_be_triangle ? 3 : layout_.point_width;
    if (has_any_dimension() || dimension < 3 || points.size() != dimension ||
        !std::ranges::all_of(points, is_in_plane) || !sort_series(points)) {
      return {};
    }
    ColumnList sources;
    for (std::size_t k = 0; k < 2 * dimension; ++k) {
      sources.push_back(points[k % dimension].columns[k / dimension]);
    }
    // x1 y1 x2 y2 ... are points of the plane.
    const auto x = std::ranges::minmax(std::span(sources).first(dimension));
    const auto y = std::ranges::minmax(std::span(sources).last(dimension));
    if (x.max > y.min && y.max > x.min) return {};
    if (may_be_triangle) {
      refuse(
          "the names may mean a triangle of R^2, or a segment of R^3 from x to y; say "
          "--dimension 2 or 3");
    }
    return sources;
  }

  /// Beside u and v, a w is a velocity, unless nothing else could be the fourth coordinate.
  void leave_out_velocity_w(NamedPoint& point) const {
    if (!point.has(w_axis) || names_.velocity_ending_in(point.columns[w_axis]).empty()) return;
    if (!point.has(t_axis) && layout_.point_width == 4) {
      refuse(names_.quoted(point.columns[w_axis]) +
             " may be the fourth coordinate, or with u and v a velocity; call the coordinate t, "
             "or remove the columns that are none");
    }
    point.columns[w_axis] = no_column;
  }

  ColumnPlan by_points(std::vector<NamedPoint> points) const {
    for (NamedPoint& point : points) leave_out_velocity_w(point);
    ColumnList others = names_.others(columns_of(points));
    if (layout_.content == Content::moving_pair && points.size() == 2 && others.size() == 1) {
      return {benchmark_fractions(std::move(points), others[0])};
    }
    std::optional<NamedPoint> velocity;
    if (layout_.content == Content::body) velocity = take_velocity(points, others);
    if (points.empty()) refuse_layout("only a velocity");
    points = vertices_among(std::move(points));
    refuse_strays(points, others);
    if (points.size() == 1 && layout_.point_width == 4) adopt_fourth_axis(points[0], others);

    const std::size_t dimension = dimension_of(points[0]);
    const bool is_simplex = layout_.content == Content::simplex;
    if (is_simplex && dimension < layout_.point_width)
      refuse_doubtful_axis(points.size(), dimension, others);
    if (velocity) points.push_back(std::move(*velocity));
    ColumnList sources;
    for (const NamedPoint& point : points) {
      if (dimension_of(point) != dimension) {
        refuse("the points of " + quoted(points[0]) + " and " + quoted(point) +
               " have different axes");
      }
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        sources.push_back(point.columns[point.has(axis) ? axis : t_axis]);
      }
    }
    if (!has_any_dimension() && !is_simplex && dimension != layout_.point_width) {
      refuse_layout("points of R^" + std::to_string(dimension));
    }
    return of_points(std::move(sources), dimension);
  }

  /// t comes after the other axes, unless there is a w, or the points move and t is their time.
  std::size_t dimension_of(const NamedPoint& point) const {
    const std::size_t count = leading_axes(point);
    for (std::size_t axis = count; axis < t_axis; ++axis) {
      if (!point.has(axis)) continue;
      refuse(names_.quoted(point.columns[axis]) + " names an axis, but its point has no " +
             axis_letters[count]);
    }
    const bool moves = layout_.content != Content::points && layout_.content != Content::simplex;
    return count + (count <= w_axis && point.has(t_axis) && !moves ? 1 : 0);
  }

  /// Leaves out velocities, normals and the like, and puts the rest in order.
  std::vector<NamedPoint> vertices_among(std::vector<NamedPoint> points) const {
    const std::vector<Role> roles = roles_of(points);
    const bool wants_velocity =
        layout_.content == Content::velocity && std::ranges::count(roles, Role::velocity) > 0;
    const bool has_shapes = !has_any_dimension() && layout_.content != Content::body;
    std::vector<NamedPoint> kept;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (roles[k] == (wants_velocity ? Role::velocity : Role::position) || points.size() == 1) {
        kept.push_back(points[k]);
      } else if (roles[k] == Role::direction && has_shapes) {
        refuse(quoted(points[k]) +
               " names a direction, but a row needs points; add it to its start");
      }
    }
    if (kept.empty()) refuse_layout("only vectors, such as " + quoted(points[0]));
    leave_out_strangers(kept);
    if (has_any_dimension() && kept.size() > 1) {
      refuse(quoted(kept[0]) + " and " + quoted(kept[1]) +
             " belong to two points, but a row is one; --variables picks its columns");
    }
    if (layout_.content == Content::moving_pair && kept.size() == 8) {
      sort_by_time(kept);
      return kept;
    }
    number_plain_vertex(kept);
    if (!sort_series(kept)) {
      refuse(quoted(kept.back()) + " and " + quoted(kept.front()) +
             " are not plainly of one series, so either may belong to a further vertex or not; "
             "number the vertices, as in x1 and x2, and remove the other columns");
    }
    return kept;
  }

  /// A plain x starts the series x x1, or x x2 x3, or pandas' x x.1 x.2. Beside x1 and x2 it may be
  /// their centre.
  void number_plain_vertex(std::vector<NamedPoint>& points) const {
    const auto plain = std::ranges::find(points, Words{}, &NamedPoint::label);
    const auto one = std::ranges::find(points, Words{"1"}, &NamedPoint::label);
    if (plain == points.end() || std::ranges::none_of(points, &NamedPoint::is_numbered)) return;
    if (one == points.end()) {
      plain->label = {"1"};
    } else if (points.size() == 2 || names_[one->first_column()].name.ends_with(".1")) {
      plain->label = {"0"};
    }
  }

  /// Beside a plain x y z, a further vertex has a number or a word such as "end". Any other label
  /// with as many axes may be a vertex or not.
  void leave_out_strangers(std::vector<NamedPoint>& points) const {
    const auto found = std::ranges::find(points, Words{}, &NamedPoint::label);
    if (found == points.end()) return;
    const auto axis_count = [](const NamedPoint& point) {
      return point.columns.size() -
             static_cast<std::size_t>(std::ranges::count(point.columns, no_column));
    };
    const std::size_t plain_axes = axis_count(*found);
    const auto marks_vertex = [](const std::string& word) {
      return is_number(word) || (word.size() > 1 && (marks_start(word) || marks_end(word)));
    };
    std::erase_if(points, [&](const NamedPoint& point) {
      return !point.label.empty() && std::ranges::none_of(point.label, marks_vertex) &&
             (has_any_dimension() || axis_count(point) != plain_axes);
    });
  }

  NamedPoint take_velocity(std::vector<NamedPoint>& points, const ColumnList& others) const {
    const auto numbered = std::ranges::count_if(points, &NamedPoint::is_numbered);
    const auto is_velocity = [&](const NamedPoint& point) {
      const auto may_mark_one = [](const auto& word) { return is_among(word, {"u", "d", "dir"}); };
      return !point.is_numbered() &&
             (has_speed(point) || (numbered == 4 && points.size() == 5 &&
                                   std::ranges::any_of(point.label, may_mark_one)));
    };
    if (std::ranges::count_if(points, is_velocity) == 1) {
      const auto found = std::ranges::find_if(points, is_velocity);
      NamedPoint velocity = std::move(*found);
      points.erase(found);
      return velocity;
    }
    NamedPoint velocity{{}, velocity_among(others)};
    if (velocity.columns.empty()) refuse_layout("no single velocity, such as vx vy vz");
    velocity.columns.resize(axis_letters.size(), no_column);
    return velocity;
  }

  /// The columns u v w or v1 v2 v3, if there are such.
  ColumnList velocity_among(const ColumnList& columns) const {
    ColumnList found;
    for (const std::size_t column : columns) {
      ColumnList velocity = names_.velocity_ending_in(column);
      if (velocity.empty()) continue;
      if (!found.empty()) refuse_layout("several velocities");
      found = std::move(velocity);
    }
    if (!found.empty()) return found;
    for (const char* name : {"v0", "v1", "v2", "v3"}) {
      const std::size_t column = names_.find(name);
      if (std::ranges::count(columns, column) > 0) found.push_back(column);
    }
    return found.size() == 3 ? found : ColumnList{};
  }

  /// xnum, xden, ynum, ..., and the truth.
  ColumnList benchmark_fractions(std::vector<NamedPoint> parts, std::size_t truth) const {
    const auto is_denominator = [](const NamedPoint& part) {
      return std::ranges::any_of(part.label, [](const auto& word) { return word[0] == 'd'; });
    };
    if (is_denominator(parts[0])) std::swap(parts[0], parts[1]);
    if (!is_denominator(parts[1]) || leading_axes(parts[0]) != 3 || leading_axes(parts[1]) != 3) {
      refuse_layout("two points");
    }
    ColumnList sources;
    for (std::size_t i = 0; i < 6; ++i) sources.push_back(parts[i % 2].columns[i / 2]);
    sources.push_back(truth);
    return sources;
  }

  /// A lone x3 beside whole points x1 and x2 is what a slip has left of a third.
  void refuse_strays(std::span<const NamedPoint> points, const ColumnList& others) const {
    if (std::ranges::none_of(points, &NamedPoint::is_numbered)) return;
    const auto pattern = [](Words label) {
      std::ranges::replace_if(label, is_number, std::string("0"));
      return label;
    };
    std::set<Words> patterns;
    for (const NamedPoint& point : points) patterns.insert(pattern(point.label));
    for (const std::size_t column : others) {
      const auto reading = names_.plain_reading(column);
      if (reading && reading->axis != t_axis && patterns.contains(pattern(reading->label))) {
        refuse(names_.quoted(column) + " names an axis of a point that lacks the others");
      }
    }
  }

  /// As timestamp and t_ms do, but not t_start.
  bool names_time(std::size_t column) const {
    const Words& name = names_.words(column);
    return !name.empty() && is_among(name[0], {"t", "timestamp", "datetime"}) &&
           (name.size() == 1 ||
            (name.size() == 2 && is_among(name[1], {"s", "sec", "seconds", "ms", "us", "ns"})));
  }

  bool names_fourth_axis(std::size_t column) const {
    const auto reading = names_.plain_reading(column);
    return names_time(column) || (reading && reading->axis >= w_axis);
  }

  /// As in pos_x pos_y pos_z time, or x y z t_s. A time is adopted even if it is text, so that
  /// dates are refused and not lost.
  void adopt_fourth_axis(NamedPoint& point, const ColumnList& others) const {
    if (leading_axes(point) != 3 || point.has(t_axis)) return;
    ColumnList candidates;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (names_time(column) ||
          (std::ranges::binary_search(others, column) && names_fourth_axis(column) &&
           names_.velocity_ending_in(column).empty())) {
        candidates.push_back(column);
      }
    }
    if (candidates.size() > 1) {
      refuse(names_.quoted(candidates[0]) + " or " + names_.quoted(candidates[1]) +
             " may be the fourth coordinate; call it t, and rename or remove the other");
    }
    if (candidates.size() == 1 && (names_time(candidates[0]) || !point.label.empty())) {
      point.columns[t_axis] = candidates[0];
    }
  }

  void refuse_doubtful_axis(std::size_t points, std::size_t dimension,
                            const ColumnList& others) const {
    const bool would_fill =
        others.size() % points == 0 && dimension + others.size() / points <= layout_.point_width;
    const auto rival = std::ranges::find_if(
        others, [&](std::size_t column) { return would_fill || names_fourth_axis(column); });
    if (rival == others.end()) return;
    const std::string axis = dimension == 3 ? "w" : "z";
    refuse("the points have no " + axis + " or t, and " + names_.quoted(*rival) + " may be their " +
           (dimension == 3 ? "fourth" : "third") + " coordinate or not; give each point its " +
           axis + ", remove the column, or say --dimension " + std::to_string(dimension));
  }

  Names names_;
  const RowLayout& layout_;
};

}  // namespace

bool ColumnPlan::is_in_order(std::size_t first_column) const {
  for (std::size_t place = 0; place < sources.size(); ++place) {
    if (sources[place] != first_column + place) return false;
  }
  return true;
}

Evidence evidence_of(std::span<const TableColumn> columns, std::span<const std::string> variables) {
  const Names names(columns);
  ColumnList taken = columns_of(names.points_in(variables));
  const bool has_variables = !taken.empty();
  if (taken.empty()) taken = columns_of(names.points());
  if (taken.empty()) taken = names.numbered();
  std::erase(taken, no_column);
  return {taken.size(), names.others(taken).size(), has_variables};
}

ColumnPlan plan_for(std::span<const TableColumn> columns, const RowLayout& layout,
                    std::span<const std::string> variables) {
  if (layout.content == Content::weighted) return weighted_plan(columns, layout, variables);
  if (layout.content == Content::cloud) return cloud_plan(columns, layout, variables);
  return Planner(columns, layout).plan(variables);
}

}  // namespace exact4::detail::columns
