#include <algorithm>
#include <array>
#include <cmath>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/predicates/in_sphere.hpp>
#include <exact4/predicates/intersection.hpp>
#include <exact4/predicates/intersects.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/structures/pairs.hpp>

#include "queries.hpp"

namespace exact4::python {
namespace {

using Ids = std::vector<std::int64_t>;

Shapes make_shapes(nb::handle coordinates, std::size_t points, std::size_t kind) {
  const Numbers numbers(coordinates);
  constexpr std::array kinds{ShapeKind::simplex, ShapeKind::ray, ShapeKind::flat};
  return released([&](const auto&) { return numbers.shapes(points, kinds.at(kind)); });
}

/// It takes the objects over.
Index make_index(Shapes& objects, const std::string& engine, unsigned threads, double storage,
                 int degree, const std::vector<std::string>& cuts, const std::string& device) {
  return released([&](const auto&) {
    IndexOptions options{.engine = engine_from_name(engine),
                         .threads = threads,
                         .storage = storage,
                         .degree = degree,
                         .device = device_from_name(device)};
    const ReadOptions reading{.input = objects};
    for (const std::string& cut : cuts) options.cuts.push_back(parse_polynomial(cut, {}, reading));
    return Index(std::move(objects), options);
  });
}

Array<std::uint8_t> detect(const Index& index, const Shapes& queries) {
  return to_array(released([&](const Progress& progress) {
    const std::vector<bool> found = index.detect(queries, progress);
    return std::vector<std::uint8_t>(found.begin(), found.end());
  }));
}

Array<std::size_t> count(const Index& index, const Shapes& queries) {
  return to_array(released([&](const Progress& poll) { return index.count(queries, poll); }));
}

nb::tuple report(const Index& index, const Shapes& queries) {
  Ids starts{0};
  Ids ids;
  released([&](const Progress& progress) {
    for (const std::vector<Id>& met : index.report(queries, progress)) {
      ids.insert(ids.end(), met.begin(), met.end());
      starts.push_back(static_cast<std::int64_t>(ids.size()));
    }
  });
  return nb::make_tuple(to_array(std::move(starts)), to_array(std::move(ids)));
}

nb::tuple first_hit(const Index& index, const Shapes& paths, bool round) {
  const auto hits = released([&](const Progress& poll) { return index.first_hit(paths, poll); });
  Ids ids;
  std::vector<double> nearest;
  nb::list exact;
  for (const std::optional<Hit>& hit : hits) {
    ids.push_back(hit ? std::int64_t{hit->id} : -1);
    if (round) {
      nearest.push_back(hit ? hit->parameter.to_double() : HUGE_VAL);
    } else {
      exact.append(hit ? to_fraction(hit->parameter) : nb::float_(HUGE_VAL));
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    }
  }
  return nb::make_tuple(to_array(std::move(ids)),
                        round ? nb::cast(to_array(std::move(nearest))) : exact);
}

nb::list all_hits(const Index& index, const Shapes& paths) {
  nb::list all;
  for (const auto& pieces :
       released([&](const auto& poll) { return index.all_hits(paths, poll); })) {
    nb::list of_path;
    for (const Contact& piece : pieces) {
      of_path.append(nb::make_tuple(
          piece.enter, piece.leave ? to_fraction(*piece.leave) : nb::float_(HUGE_VAL)));
    }
    all.append(of_path);
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  }
  return all;
}

Array<std::int64_t> pairs(const Index& index, bool improper) {
  return to_array(released([&](const Progress& progress) {
    Ids ids;
    for (const auto& [i, j] :
         (improper ? Pairs::improper(index) : Pairs::within(index)).report(progress)) {
      ids.insert(ids.end(), {i, j});
    }
    return ids;
  }));
}

nb::dict statistics(const Index& index) {
  return to_dict(released([&](const auto&) { return index.statistics(); }));
}

/// Of each row of `width` points, `count` from `first` on, as a simplex. Further axes are 0.
Shapes simplices_in(const Numbers& numbers, std::size_t dimension, std::size_t width,
                    std::size_t first, std::size_t count) {
  Shapes simplices;
  std::vector<Point> points(count);
  for (std::size_t row = 0; row < numbers.size() / (width * dimension); ++row) {
    for (std::size_t i = 0; i < count; ++i) {
      const auto at = [&](std::size_t axis) {
        return axis < dimension ? numbers[(row * width + first + i) * dimension + axis]
                                : Rational();
      };
      points[i] = Point(at(0), at(1), at(2), at(3));
    }
    simplices.push_back(Shape(ShapeKind::simplex, points));
  }
  return simplices;
}

Array<std::int8_t> to_signs(const std::vector<Sign>& signs) {
  std::vector<std::int8_t> numbers(signs.size());
  std::ranges::transform(signs, numbers.begin(),
                         [](Sign sign) { return static_cast<std::int8_t>(sign); });
  return to_array(std::move(numbers));
}

Array<std::int8_t> orientations(nb::handle coordinates, std::size_t dimension, unsigned threads,
                                const std::string& name) {
  const Device device = device_from_name(name);
  const Numbers numbers(coordinates);
  return to_signs(released([&](const auto&) {
    if (!numbers.doubles().empty())
      return orientation(dimension, numbers.doubles(), threads, device);
    return orientation(simplices_in(numbers, dimension, dimension + 1, 0, dimension + 1), threads,
                       device);
  }));
}

Array<std::int8_t> sphere_sides(nb::handle coordinates, std::size_t dimension, unsigned threads) {
  const Numbers numbers(coordinates);
  return to_signs(released([&](const auto&) {
    if (!numbers.doubles().empty()) return in_sphere(dimension, numbers.doubles(), threads);
    return in_sphere(simplices_in(numbers, dimension, dimension + 2, 0, dimension + 1),
                     simplices_in(numbers, dimension, dimension + 2, dimension + 1, 1), threads);
  }));
}

Array<std::uint8_t> meetings(const Shapes& first, const Shapes& second) {
  return to_array(released([&](const Progress& progress) {
    std::vector<std::uint8_t> answers(first.size());
    for (std::size_t i = 0; i < answers.size(); ++i) {
      answers[i] = intersects(first[i], second[i]) ? 1 : 0;
      progress(i + 1, answers.size());
    }
    return answers;
  }));
}

nb::list common_vertices(const Shapes& first, const Shapes& second) {
  nb::list numbers;
  for (const Point& vertex : intersection(first[0], second[0]).vertices) {
    numbers.extend(from_point(vertex));
  }
  return numbers;
}

}  // namespace

void bind_queries(nb::module_& module) {
  const nb::class_<Shapes> shapes(module, "Shapes");
  nb::class_<Index>(module, "Index")
      .def("objects", [](const Index& index) { return from_shapes(index.objects()); })
      .def("size", [](const Index& index) { return index.objects().size(); })
      .def("detect", detect)
      .def("count", count)
      .def("report", report)
      .def("first_hit", first_hit)
      .def("all_hits", all_hits)
      .def("pairs", pairs)
      .def("statistics", statistics);
  module.def("make_shapes", make_shapes);
  module.def("make_index", make_index);
  module.def("orientation", orientations);
  module.def("in_sphere", sphere_sides);
  module.def("intersects", meetings);
  module.def("intersection", common_vertices);
  bind_distances(module);
  bind_validation(module);
}

}  // namespace exact4::python
