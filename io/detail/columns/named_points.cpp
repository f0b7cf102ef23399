#include <exact4/io/detail/columns/named_points.hpp>

#include <array>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include <exact4/kernel/error.hpp>

namespace exact4::detail::columns {
namespace {

Words without_position_words(Words label) {
  std::erase_if(label, [](const std::string& word) {
    return is_among(word, {"p", "pos", "position", "o", "origin", "r"});
  });
  return label;
}

Role role_of(const Words& label, const std::set<Words>& positions) {
  for (std::size_t at = 0; at < label.size(); ++at) {
    const std::string& word = label[at];
    Words rest = label;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(at));
    const bool is_derived = positions.contains(without_position_words(rest));
    if (is_among(word, {"vel", "velocity", "speed"}) || (is_derived && word == "v")) {
      return Role::velocity;
    }
    if (is_among(word, {"dir", "direction", "delta", "disp", "displacement"}) ||
        (is_derived && word == "d")) {
      return Role::direction;
    }
    if (is_among(word, {"normal", "force", "acc", "accel", "acceleration", "err", "error", "std",
                        "sigma", "size", "scale"}) ||
        (is_derived && word == "n")) {
      return Role::attribute;
    }
  }
  return Role::position;
}

/// The one place at which the labels have different words, if no two are equal there.
std::optional<std::size_t> telling_place(std::span<const NamedPoint> points) {
  const Words& first = points.front().label;
  const auto place = static_cast<std::size_t>(
      std::ranges::mismatch(first, points.back().label).in1 - first.begin());
  if (place == first.size()) return std::nullopt;
  std::set<std::string> seen;
  for (const NamedPoint& point : points) {
    Words label = point.label;
    if (label.size() != first.size() || !seen.insert(label[place]).second) return std::nullopt;
    label[place] = first[place];
    if (label != first) return std::nullopt;
  }
  return place;
}

/// As in a b c, or pa pb pc.
bool are_letters_in_a_row(Words words) {
  std::ranges::sort(words);
  for (std::size_t k = 1; k < words.size(); ++k) {
    ++words[k - 1].back();
    if (words[k - 1] != words[k]) return false;
  }
  return true;
}

/// Of two points. One may go unmarked, but not beside a mere letter: sx and ex may be errors of x.
bool sort_start_and_end(std::span<NamedPoint> points) {
  const auto lateness = [](const NamedPoint& point) {
    return std::ranges::count_if(point.label, marks_end) -
           std::ranges::count_if(point.label, marks_start);
  };
  const auto first = lateness(points[0]);
  const auto second = lateness(points[1]);
  const auto unmarked = [&](Words label) {
    std::erase_if(label, [&](const std::string& word) {
      return (marks_start(word) || marks_end(word)) && (word.size() > 1 || first * second != 0);
    });
    return without_position_words(std::move(label));
  };
  if (first == second || unmarked(points[0].label) != unmarked(points[1].label)) return false;
  if (first > second) std::swap(points[0], points[1]);
  return true;
}

/// Where in its label a moving point may have its time: as t0 or a word such as "end", or as the
/// first or last number.
enum class Clock { word, first_number, last_number };

/// Takes the time out of the label. Without one, the time is 0.
std::string take_time(Words& label, Clock clock) {
  for (std::size_t step = 0; step < label.size(); ++step) {
    const std::size_t at = clock == Clock::last_number ? label.size() - 1 - step : step;
    const auto word = label.begin() + static_cast<std::ptrdiff_t>(at);
    const bool follows_t = at > 0 && label[at - 1] == "t";
    if (is_number(*word) && (clock != Clock::word || follows_t)) {
      std::string time = *word;
      label.erase(follows_t ? word - 1 : word, word + 1);
      return time;
    }
    if (clock == Clock::word && (marks_start(*word) || marks_end(*word))) {
      const bool is_late = marks_end(*word);
      label.erase(word);
      return is_late ? "1" : "0";
    }
  }
  return "0";
}

/// Whether one of four points stands apart from a face, and has been put before it.
bool sort_vertex_and_face(std::span<NamedPoint> points) {
  const auto is_letter_alone = [](const NamedPoint& point) {
    return point.label.size() == 1 && point.label[0].size() == 1;
  };
  const auto is_called_vertex = [](const NamedPoint& point) {
    return point.label.size() == 1 && is_among(point.label[0], {"v", "p", "pt", "vertex", "point"});
  };
  for (std::size_t lone = 0; lone < 4; ++lone) {
    std::vector<NamedPoint> order(points.begin(), points.end());
    std::ranges::rotate(std::span(order).first(lone + 1), std::span(order).subspan(lone).begin());
    const std::span face = std::span(order).subspan(1);
    // In a b p q, the p ends an edge.
    if (sort_series(face) ||
        (is_called_vertex(order[0]) && std::ranges::none_of(face, is_letter_alone))) {
      std::ranges::move(order, points.begin());
      return true;
    }
  }
  return false;
}

/// Of four points at one time. Labels with one stem, such as f0 f1 f2 or a0 a1, belong together.
void sort_pair(std::span<NamedPoint> points) {
  if (sort_series(points) || sort_vertex_and_face(points)) return;
  const auto stem = [](const NamedPoint& point) {
    return point.label.empty() || is_number(point.label[0]) ? std::string() : point.label[0];
  };
  // Without stems in common, a b p q are two edges by their letters.
  const bool has_stems = std::ranges::count(points, stem(points[0]), stem) == 2;
  const auto are_akin = [&](std::size_t left, std::size_t right) {
    std::array ends{points[left], points[right]};
    return has_stems ? stem(ends[0]) == stem(ends[1]) : sort_series(ends);
  };
  if (are_akin(0, 1) && are_akin(2, 3)) return;
  if ((are_akin(0, 2) && are_akin(1, 3)) || (are_akin(0, 3) && are_akin(1, 2))) {
    throw ArgumentError("the names do not tell which two points make an edge; use a0 a1 b0 b1");
  }
}

/// If each label comes twice, its first point is the earlier.
std::optional<std::vector<NamedPoint>> by_repetition(const std::vector<NamedPoint>& points) {
  std::vector<NamedPoint> early;
  std::vector<NamedPoint> late;
  for (auto point = points.begin(); point != points.end(); ++point) {
    if (std::ranges::count(points, point->label, &NamedPoint::label) != 2) return std::nullopt;
    const auto again = std::ranges::find(point + 1, points.end(), point->label, &NamedPoint::label);
    if (again == points.end()) continue;
    early.push_back(*point);
    late.push_back(*again);
  }
  early.insert(early.end(), late.begin(), late.end());
  return early;
}

/// The points by time, without it in their labels, if this clock finds the same four at two times.
std::optional<std::vector<NamedPoint>> by_time(std::vector<NamedPoint> points, Clock clock) {
  std::map<std::string, std::vector<NamedPoint>, decltype(&is_smaller_number)> times(
      is_smaller_number);
  for (NamedPoint& point : points) {
    const std::string time = take_time(point.label, clock);
    times[time].push_back(std::move(point));
  }
  std::vector<NamedPoint> sorted = times.begin()->second;
  if (times.size() != 2 || sorted.size() != 4) return std::nullopt;
  std::vector<NamedPoint>& late = times.rbegin()->second;
  if (!std::ranges::is_permutation(sorted, late, {}, &NamedPoint::label, &NamedPoint::label)) {
    return std::nullopt;
  }
  for (std::size_t k = 0; k < 4; ++k) {
    const auto same = std::ranges::find(late, sorted[k].label, &NamedPoint::label);
    sorted.push_back(std::move(*same));
    late.erase(same);
  }
  return sorted;
}

}  // namespace

std::vector<NamedPoint> points_named(std::span<const Words> names, std::span<const Words> axes) {
  std::vector<NamedPoint> points;
  std::map<std::pair<Words, std::size_t>, std::size_t> uses_of_axis;
  std::map<Words, std::vector<std::size_t>> points_of_label;
  for (std::size_t column = 0; column < names.size(); ++column) {
    for (const AxisReading& reading : readings_of(names[column], axes)) {
      const std::size_t use = uses_of_axis[{reading.label, reading.axis}]++;
      std::vector<std::size_t>& ids = points_of_label[reading.label];
      if (use == ids.size()) {
        ids.push_back(points.size());
        points.push_back({reading.label, std::vector(axes.size(), no_column)});
      }
      points[ids[use]].columns[reading.axis] = column;
    }
  }
  return points;
}

std::vector<Role> roles_of(std::span<const NamedPoint> points) {
  std::set<Words> positions;
  for (const NamedPoint& point : points) positions.insert(without_position_words(point.label));
  std::vector<Role> roles;
  const bool has_numbers = positions.contains({"1"}) && positions.contains({"2"});
  for (const NamedPoint& point : points) {
    const bool is_common_velocity = has_numbers && point.label == Words{"v"};
    roles.push_back(is_common_velocity ? Role::velocity : role_of(point.label, positions));
  }
  return roles;
}

bool sort_series(std::span<NamedPoint> points) {
  const auto is_like_first = [&](const NamedPoint& point) {
    return point.label == points[0].label;
  };
  if (std::ranges::all_of(points, is_like_first)) return true;
  if (const auto place = telling_place(points)) {
    const auto word = [at = *place](const NamedPoint& point) { return point.label[at]; };
    Words words;
    for (const NamedPoint& point : points) words.push_back(word(point));
    if (std::ranges::all_of(words, is_number) || are_letters_in_a_row(words)) {
      std::ranges::sort(points, is_smaller_number, word);
      return true;
    }
  }
  return points.size() == 2 && sort_start_and_end(points);
}

void sort_by_time(std::vector<NamedPoint>& points) {
  auto sorted = by_time(points, Clock::word);
  if (!sorted) sorted = by_repetition(points);
  if (!sorted) {
    const auto by_first = by_time(points, Clock::first_number);
    const auto by_last = by_time(points, Clock::last_number);
    const auto is_as_given = [&](const std::vector<NamedPoint>& order) {
      return std::ranges::equal(order, points, {}, &NamedPoint::columns, &NamedPoint::columns);
    };
    sorted = by_last ? by_last : by_first;
    // As in a0_0 a0_1, where either number may be the time.
    if (by_first && by_last &&
        !std::ranges::equal(*by_first, *by_last, {}, &NamedPoint::columns, &NamedPoint::columns)) {
      if (is_as_given(*by_first)) sorted = by_first;
      if (!is_as_given(*sorted)) {
        throw ArgumentError("the names do not tell which number is the time; write it t0 or t1");
      }
    }
  }
  if (!sorted) {
    if (sort_series(points)) return;
    throw ArgumentError("the names do not give four points at two times; end them in _t0 and _t1");
  }
  points = std::move(*sorted);
  sort_pair(std::span(points).first(4));
  sort_pair(std::span(points).last(4));
}

}  // namespace exact4::detail::columns
