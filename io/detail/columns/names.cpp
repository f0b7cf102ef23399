#include <exact4/io/detail/columns/names.hpp>

#include <array>
#include <set>
#include <utility>

#include <exact4/kernel/error.hpp>

namespace exact4::detail::columns {
namespace {

std::span<const Words> usual_axes() {
  static const std::array<Words, 5> axes{{{"x"}, {"y"}, {"z"}, {"w"}, {"t"}}};
  return axes;
}

}  // namespace

Names::Names(std::span<const TableColumn> columns) : columns_(columns) {
  for (const TableColumn& column : columns) {
    // pandas leaves its index without a name.
    const bool is_unnamed_index = column.name.empty() && (is_index_.empty() || is_index_.back());
    is_index_.push_back(is_unnamed_index || names_index(column.name));
    words_.push_back(words_of(column.name));
  }
  // Relativity calls the time ct, but beside cx that belongs to a point c.
  const auto has_cx = [](const Words& name) { return std::ranges::count(name, "cx") > 0; };
  if (std::ranges::none_of(words_, has_cx)) {
    for (Words& name : words_) std::ranges::replace(name, std::string("ct"), std::string("t"));
  }
  pass_over_capitals();
  for (std::size_t column = 0; column < size(); ++column) {
    first_column_.emplace(words_[column], column);
  }
}

/// Among axes in lower case, X beside x is R's row number, and T beside time a temperature.
void Names::pass_over_capitals() {
  std::set<std::string> in_capitals;
  std::set<std::string> in_small;
  const auto is_axis = [&](std::size_t column) {
    return std::ranges::count(usual_axes(), words_[column]) > 0;
  };
  const auto is_capital = [&](std::size_t column) {
    const std::string& name = columns_[column].name;
    return is_among(name.substr(0, 1), {"X", "Y", "Z", "W", "T"}) &&
           (name.size() == 1 || !is_letter(name[1]));
  };
  for (std::size_t column = 0; column < size(); ++column) {
    if (is_axis(column)) (is_capital(column) ? in_capitals : in_small).insert(words_[column][0]);
  }
  const auto has_plane = [](const auto& axes) { return axes.contains("x") && axes.contains("y"); };
  if (!has_plane(in_small) || has_plane(in_capitals)) return;
  for (std::size_t column = 0; column < size(); ++column) {
    if (!is_axis(column) || !is_capital(column) || !in_small.contains(words_[column][0])) continue;
    words_[column].clear();
    is_index_[column] = true;
  }
}

std::size_t Names::find(const std::string& variable) const {
  const auto same = std::ranges::find(columns_, variable, &TableColumn::name);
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

ColumnList Names::numbered() const {
  ColumnList found;
  for (std::size_t column = 0; column < size(); ++column) {
    const Words& name = words_[column];
    if (name.size() == 2 && name[0] == "x" && is_number(name[1])) found.push_back(column);
  }
  std::ranges::sort(found, is_smaller_number,
                    [&](std::size_t column) { return words_[column][1]; });
  return found.size() > 1 ? found : ColumnList{};
}

ColumnList Names::others(const ColumnList& taken) const {
  const std::set<std::size_t> skipped(taken.begin(), taken.end());
  ColumnList found;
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

ColumnList Names::velocity_ending_in(std::size_t column) const {
  Words name = words_[column];
  const auto letter = std::ranges::find(name, "w");
  if (letter == name.end()) return {};
  ColumnList found;
  for (const char* component : {"u", "v"}) {
    *letter = component;
    const auto entry = first_column_.find(name);
    if (entry == first_column_.end()) return {};
    found.push_back(entry->second);
  }
  found.push_back(column);
  return found;
}

void Names::refuse_rivals(const ColumnList& taken, std::span<const std::string> variables) const {
  // pos_x and x_pos have other words, but one label and axis.
  const auto meanings = [&](std::size_t column) {
    std::vector<std::pair<Words, std::size_t>> all;
    if (!words_[column].empty()) all.emplace_back(words_[column], no_column);
    for (AxisReading& reading : readings_of(words_[column], usual_axes())) {
      all.emplace_back(std::move(reading.label), reading.axis);
    }
    return all;
  };
  const std::set<std::size_t> is_taken(taken.begin(), taken.end());
  std::map<std::pair<Words, std::size_t>, std::size_t> owners;
  for (const std::size_t column : taken) {
    if (column == no_column) continue;
    for (auto& meaning : meanings(column)) owners.emplace(std::move(meaning), column);
  }
  for (std::size_t rival = 0; rival < size(); ++rival) {
    if (is_taken.contains(rival)) continue;
    for (const auto& meaning : meanings(rival)) {
      const auto owner = owners.find(meaning);
      if (owner == owners.end()) continue;
      const std::string& name = columns_[owner->second].name;
      if (name != columns_[rival].name && std::ranges::count(variables, name) > 0) continue;
      throw ArgumentError(quoted(owner->second) + " and " + quoted(rival) +
                          " name the same coordinate; rename or remove one");
    }
  }
}

}  // namespace exact4::detail::columns
