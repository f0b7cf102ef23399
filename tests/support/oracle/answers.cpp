#include <tests/support/oracle/answers.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include <exact4/predicates/intersects.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

bool are_paths(const Shapes& queries) {
  return queries.points_per_shape() == 2 &&
         (queries.kind() == ShapeKind::simplex || queries.kind() == ShapeKind::ray);
}

// Rounding is monotone, so shapes miss if the boxes of their nearest doubles lie strictly apart.
struct Box {
  explicit Box(const Shape& shape) {
    const detail::ShapeView points = detail::view(shape);
    const bool is_ray = points.kind == ShapeKind::ray;
    const bool is_hull = points.kind == ShapeKind::simplex || points.kind == ShapeKind::swept;
    for (int axis = 0; axis < 4; ++axis) {
      const double start = points[0].nearest[axis];
      low[axis] = is_hull || (is_ray && points[1].nearest[axis] > start) ? start : -HUGE_VAL;
      high[axis] = is_hull || (is_ray && points[1].nearest[axis] < start) ? start : HUGE_VAL;
      for (int index = 1; index < points.size; ++index) {
        low[axis] = std::min(low[axis], points[index].nearest[axis]);
        high[axis] = std::max(high[axis], points[index].nearest[axis]);
      }
    }
  }

  bool touches(const Box& other) const {
    for (int axis = 0; axis < 4; ++axis) {
      if (high[axis] < other.low[axis] || other.high[axis] < low[axis]) return false;
    }
    return true;
  }

  std::array<double, 4> low{};
  std::array<double, 4> high{};
};

std::vector<Contact> connected_pieces(std::vector<Contact> contacts) {
  std::sort(contacts.begin(), contacts.end(),
            [](const Contact& left, const Contact& right) { return left.enter < right.enter; });
  std::vector<Contact> pieces;
  for (const Contact& next : contacts) {
    if (pieces.empty() || (pieces.back().leave && *pieces.back().leave < next.enter)) {
      pieces.push_back(next);
    } else if (std::optional<Rational>& leave = pieces.back().leave) {
      leave = next.leave ? std::max(leave, next.leave) : std::nullopt;
    }
  }
  return pieces;
}

void add_hits(const std::vector<Shape>& objects, const Shape& path, Judge judge, Answers& answers) {
  std::optional<Hit>& first = answers.first_hits.emplace_back();
  std::vector<Contact> contacts;
  for (const Id id : answers.reports.back()) {
    const Contact& piece = contacts.emplace_back(
        (judge == Judge::oracle ? oracle::contact(path, objects[id]) : contact(path, objects[id]))
            .value());
    if (!first || piece.enter < first->parameter) first = Hit{id, piece.enter};
  }
  answers.all_hits.push_back(connected_pieces(contacts));
}

template <class List>
std::size_t first_difference(const List& left, const List& right) {
  return std::mismatch(left.begin(), left.end(), right.begin(), right.end()).first - left.begin();
}

std::string describe(const std::optional<Hit>& hit) {
  return hit ? std::to_string(hit->id) + " at " + hit->parameter.to_string() : "none";
}

}  // namespace

Answers try_every_pair(const Shapes& objects, const Shapes& queries, Judge judge) {
  std::vector<Shape> shapes;
  shapes.reserve(objects.size());
  for (std::size_t id = 0; id < objects.size(); ++id) shapes.push_back(objects[id]);
  const std::vector<Box> boxes(shapes.begin(), shapes.end());
  Answers answers;
  for (std::size_t position = 0; position < queries.size(); ++position) {
    const Shape query = queries[position];
    const Box box(query);
    std::vector<Id>& ids = answers.reports.emplace_back();
    for (Id id = 0; id < shapes.size(); ++id) {
      if (judge == Judge::oracle ? oracle::meet(query, shapes[id])
                                 : box.touches(boxes[id]) && intersects(query, shapes[id])) {
        ids.push_back(id);
      }
    }
    answers.detected.push_back(!ids.empty());
    answers.counts.push_back(ids.size());
    if (are_paths(queries)) add_hits(shapes, query, judge, answers);
  }
  return answers;
}

Answers ask_in_batches(const Index& index, const Shapes& queries) {
  Answers answers{index.detect(queries), index.count(queries), index.report(queries), {}, {}};
  if (are_paths(queries)) {
    answers.first_hits = index.first_hit(queries);
    answers.all_hits = index.all_hits(queries);
  }
  return answers;
}

Answers ask_singly(const Index& index, const Shapes& queries) {
  Answers answers;
  for (std::size_t position = 0; position < queries.size(); ++position) {
    const Shape query = queries[position];
    answers.detected.push_back(index.detect(query));
    answers.counts.push_back(index.count(query));
    answers.reports.push_back(index.report(query));
    if (!are_paths(queries)) continue;
    answers.first_hits.push_back(index.first_hit(query));
    answers.all_hits.push_back(index.all_hits(query));
  }
  return answers;
}

std::string fault(const Answers& given, const Answers& expected, const Shapes& objects,
                  const Shapes& queries) {
  const auto blame = [&](const std::string& mode, auto member) -> std::string {
    if ((given.*member).size() != (expected.*member).size()) return mode + ": too few or too many";
    const std::size_t at = first_difference(given.*member, expected.*member);
    if (at == (given.*member).size()) return "";
    std::string text = mode + " of query " + std::to_string(at) + ", " + describe(queries[at]);
    if (mode == "first_hit") {
      text += "\n" + describe(given.first_hits[at]) + ", not " + describe(expected.first_hits[at]);
    }
    std::vector<Id> disputed;
    std::set_symmetric_difference(given.reports[at].begin(), given.reports[at].end(),
                                  expected.reports[at].begin(), expected.reports[at].end(),
                                  std::back_inserter(disputed));
    return disputed.empty() ? text : text + "\nagainst " + describe(objects[disputed.front()]);
  };
  if (std::string text = blame("report", &Answers::reports); !text.empty()) return text;
  return blame("detect", &Answers::detected) + blame("count", &Answers::counts) +
         blame("first_hit", &Answers::first_hits) + blame("all_hits", &Answers::all_hits);
}

}  // namespace exact4::test
