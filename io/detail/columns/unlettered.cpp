#include <exact4/io/detail/columns/unlettered.hpp>

#include <algorithm>
#include <map>
#include <optional>

#include <exact4/kernel/error.hpp>

namespace exact4::detail::columns {
namespace {

/// a1 a2 a3 b1 b2 b3 ... are hardly points of R^4.
void refuse_short_runs(const Names& names, const ColumnList& sources, std::size_t dimension) {
  const auto stem = [&](std::size_t place) {
    const Words& name = names.words(sources[place]);
    return name.size() > 1 && is_number(name.back()) ? Words(name.begin(), name.end() - 1)
                                                     : Words();
  };
  for (std::size_t run = 2; run < dimension; ++run) {
    bool has_runs = sources.size() % run == 0 && sources.size() <= run * (run + 1);
    for (std::size_t place = 1; has_runs && place < sources.size(); ++place) {
      has_runs = !stem(place).empty() && (stem(place) == stem(place - 1)) == (place % run != 0);
    }
    if (!has_runs) continue;
    throw ArgumentError("the names may mean points of R^" + std::to_string(run) + " or of R^" +
                        std::to_string(dimension) + "; say which with --dimension");
  }
}

void refuse_early_velocity(const Names& names, const ColumnList& sources) {
  const auto may_be_velocity = [&](std::size_t column) {
    const Words& name = names.words(column);
    return !name.empty() && is_among(name[0], {"v", "vel", "velocity", "speed"});
  };
  if (may_be_velocity(sources.front()) && !may_be_velocity(sources[3])) {
    throw ArgumentError(
        names.quoted(sources.front()) +
        " seems to name the velocity, which by position comes last; name the columns as in "
        "x0 y0 z0 ... vx vy vz");
  }
}

}  // namespace

ColumnList by_numbers(const Names& names, const RowLayout& layout) {
  ColumnList sources = names.numbered();
  if (sources.empty()) return {};
  for (std::size_t k = 1; k < sources.size(); ++k) {
    if (names.words(sources[k - 1]) != names.words(sources[k])) continue;
    return {};  // They start again with each point.
  }
  const ColumnList others = names.others(sources);
  if (sources.size() == 3 && (layout.widths.empty() || layout.point_width == 4)) {
    const std::size_t fourth = names.find(names.find("w") != no_column ? "w" : "t");
    if (fourth != no_column) sources.push_back(fourth);
  }
  if (layout.content == RowLayout::Content::simplex && sources.size() % layout.point_width != 0) {
    // Any other column may then be a further coordinate.
    const bool fits = sources.size() == 3 || layout.allows(sources.size());
    return others.empty() && fits ? sources : ColumnList{};
  }
  // In x1 x2 x3 x4 u1 u2 u3 u4, the letters are the points.
  const auto is_alike = [&](std::size_t column) {
    return names.words(column).size() == 2 && is_number(names.words(column)[1]);
  };
  const bool has_more_points =
      static_cast<std::size_t>(std::ranges::count_if(others, is_alike)) >= sources.size();
  return layout.allows(sources.size()) && (layout.widths.empty() || !has_more_points)
             ? sources
             : ColumnList{};
}

ColumnList by_position(const Names& names, const RowLayout& layout) {
  ColumnList sources = names.others({});
  if (!layout.allows(sources.size())) return sources;
  if (layout.content == RowLayout::Content::body) refuse_early_velocity(names, sources);
  const std::size_t dimension =
      layout.widths.empty() ? sources.size() : layout.dimension_for(sources.size());
  if (layout.is_dimension_open) refuse_short_runs(names, sources, dimension);
  std::map<std::size_t, std::size_t> uses_of_axis;
  std::optional<std::size_t> misplaced;
  for (std::size_t place = 0; place < sources.size(); ++place) {
    const auto reading = names.plain_reading(sources[place]);
    if (!reading) continue;
    ++uses_of_axis[reading->axis];
    const bool is_free = (reading->axis >= w_axis && dimension < 4) ||
                         (reading->axis == t_axis && (layout.widths.empty() || dimension > 4));
    if (!is_free && std::min(reading->axis, w_axis) != place % dimension && !misplaced) {
      misplaced = place;
    }
  }
  // In x1_1 x1_2 ..., the letter is no axis.
  if (!misplaced ||
      (uses_of_axis.size() == 1 && uses_of_axis.begin()->second >= dimension && dimension > 1)) {
    return sources;
  }
  throw ArgumentError("the names do not make whole points, and by position " +
                      names.quoted(sources[*misplaced]) + " would be coordinate " +
                      std::to_string(*misplaced % dimension + 1) + " of " +
                      std::to_string(dimension) + "; rename the columns" +
                      (layout.widths.empty() ? ", or pick them with --variables" : ""));
}

}  // namespace exact4::detail::columns
