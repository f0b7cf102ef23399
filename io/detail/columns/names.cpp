#include <exact4/io/detail/columns/names.hpp>

#include <array>
#include <set>
#include <utility>

namespace exact4::detail::columns {
namespace {

std::span<const Words> usual_axes() {
  static const std::array<Words, 5> axes{{{"x"}, {"y"}, {"z"}, {"w"}, {"t"}}};
  return axes;
}

}  // namespace

Names::Names(std::span<const Column> columns) : columns_(columns) {
  for (const Column& column : columns) {
    // pandas leaves its index without a name.
    const bool is_unnamed_index = column.name.empty() && (is_index_.empty() || is_index_.back());
    is_index_.push_back(is_unnamed_index || names_index(column.name));
    words_.push_back(words_of(column.name));
  }
}

std::size_t Names::find(const std::string& variable) const {
  const auto same = std::ranges::find(columns_, variable, &Column::name);
  if (same != columns_.end()) return static_cast<std::size_t>(same - columns_.begin());
  const auto alike = std::ranges::find(words_, words_of(variable));
  if (alike == words_.end() || alike->empty()) return no_column;
  return static_cast<std::size_t>(alike - words_.begin());
}

std::vector<NamedPoint> Names::points_in(std::span<const std::string> variables) const {
  if (variables.empty()) return {};
  std::vector<Words> axes;
  NamedPoint whole;
  for (const std::string& variable : variables) {
    axes.push_back(words_of(variable));
    whole.columns.push_back(find(variable));
  }
  const auto is_partial = [](const NamedPoint& point) {
    return std::ranges::count(point.columns, no_column) > 0;
  };
  std::vector<NamedPoint> points = points_named(words_, axes);
  std::erase_if(points, is_partial);
  const bool differ_only_in_case = std::set(axes.begin(), axes.end()).size() < axes.size();
  if ((points.size() < 2 || differ_only_in_case) && !is_partial(whole)) return {whole};
  return points;
}

std::vector<NamedPoint> Names::points() const {
  std::vector<NamedPoint> points = points_named(words_, usual_axes());
  std::erase_if(points, [](const NamedPoint& point) {
    const bool is_tensor = point.label.size() == 1 && is_among(point.label[0], {"x", "y", "z"});
    return is_tensor || std::ranges::count(std::span(point.columns).first(3), no_column) > 1;
  });
  return points;
}

Sources Names::numbered() const {
  Sources found;
  for (std::size_t column = 0; column < size(); ++column) {
    const Words& name = words_[column];
    if (name.size() == 2 && name[0] == "x" && is_number(name[1])) found.push_back(column);
  }
  std::ranges::sort(found, is_smaller_number,
                    [&](std::size_t column) { return words_[column][1]; });
  return found.size() > 1 ? found : Sources{};
}

Sources Names::others(const Sources& taken) const {
  const std::set<std::size_t> skipped(taken.begin(), taken.end());
  Sources found;
  for (std::size_t column = 0; column < size(); ++column) {
    if (is_index_[column] || columns_[column].has_text || skipped.contains(column)) continue;
    found.push_back(column);
  }
  return found;
}

std::optional<AxisReading> Names::plain_reading(std::size_t column) const {
  for (AxisReading& reading : readings_of(words_[column], usual_axes())) {
    if (reading.is_plain) return std::move(reading);
  }
  return std::nullopt;
}

}  // namespace exact4::detail::columns
