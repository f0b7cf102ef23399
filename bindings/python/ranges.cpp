#include <exact4/io/range_text.hpp>
#include <exact4/structures/range_index.hpp>

#include "module.hpp"

namespace exact4::python {
namespace {

struct Formulas {
  std::vector<Range> ranges;
};

struct RangePoints {
  PointSet points;
};

RangePoints make_range_points(nb::handle coordinates, std::size_t dimension) {
  const Numbers numbers(coordinates);
  return released([&](const auto&) -> RangePoints {
    const std::span<const double> doubles = numbers.doubles();
    PointSet points(dimension, {doubles.begin(), doubles.end()});
    std::vector<Rational> point(dimension);
    for (std::size_t at = doubles.size(); at < numbers.size(); ++at) {
      point[at % dimension] = numbers[at];
      if ((at + 1) % dimension == 0) points.push_back(point);
    }
    return {std::move(points)};
  });
}

Formulas parse_formulas(const RangePoints& input, const std::vector<std::string>& texts,
                        const std::vector<std::string>& variables) {
  return released([&](const Progress& poll) {
    const ReadOptions options{.input = input.points};
    Formulas formulas;
    formulas.ranges.reserve(texts.size());
    for (const std::string& text : texts) {
      poll(0, 0);
      formulas.ranges.push_back(parse_range(text, variables, options));
    }
    return formulas;
  });
}

nb::tuple from_lists(const std::vector<std::vector<Id>>& lists) {
  std::vector<std::int64_t> starts(lists.size() + 1);
  std::vector<std::int64_t> ids;
  for (std::size_t k = 0; k < lists.size(); ++k) {
    ids.insert(ids.end(), lists[k].begin(), lists[k].end());
    starts[k + 1] = static_cast<std::int64_t>(ids.size());
  }
  return nb::make_tuple(to_array(std::move(starts)), to_array(std::move(ids)));
}

}  // namespace

void bind_ranges(nb::module_& module) {
  const nb::class_<Formulas> formulas(module, "Formulas");
  nb::class_<RangePoints>(module, "RangePoints")
      .def("parse", parse_formulas)
      .def("index",
           [](const RangePoints& input, const Formulas& typical, std::size_t expected,
              const std::string& engine, unsigned threads) {
             return released([&](const auto&) {
               return RangeIndex(input.points, typical.ranges,
                                 {.engine = engine_from_name(engine),
                                  .threads = threads,
                                  .expected_queries = expected});
             });
           })
      .def("enclose", [](const RangePoints& input, const Formulas& objects,
                         const std::string& engine, unsigned threads) {
        return from_lists(released([&](const Progress& poll) {
          return EnclosureIndex(objects.ranges, input.points,
                                {.engine = engine_from_name(engine), .threads = threads})
              .report(input.points, poll);
        }));
      });
  nb::class_<RangeIndex>(module, "RangeIndex")
      .def("detect",
           [](const RangeIndex& index, const Formulas& queries) {
             const auto found =
                 released([&](const Progress& poll) { return index.detect(queries.ranges, poll); });
             return to_array(std::vector<std::uint8_t>(found.begin(), found.end()));
           })
      .def("count",
           [](const RangeIndex& index, const Formulas& queries) {
             return to_array(
                 released([&](const Progress& poll) { return index.count(queries.ranges, poll); }));
           })
      .def("report", [](const RangeIndex& index, const Formulas& queries) {
        return from_lists(
            released([&](const Progress& poll) { return index.report(queries.ranges, poll); }));
      });
  module.def("make_range_points", make_range_points);
}

}  // namespace exact4::python
