#include <algorithm>
#include <cmath>

#include <exact4/io/read.hpp>
#include <exact4/predicates/in_sphere.hpp>
#include <exact4/predicates/intersects.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/structures/index.hpp>
#include <exact4/structures/pairs.hpp>

#include "queries.hpp"

using namespace exact4;
using namespace exact4::detail::c_api;

namespace {

template <class Load>
exact4_status make_index(const Load& load, const char* engine, uint32_t threads,
                         exact4_index** index) {
  return guarded([&] {
    single(index, "index") = nullptr;
    const IndexOptions options{.engine = engine_from_name(engine == nullptr ? "auto" : engine),
                               .threads = threads};
    *index = new exact4_index(load(), options);
  });
}

using RowPredicate = std::vector<Sign> (*)(size_t, std::span<const double>, unsigned);

/// For rows of `dimension` + `extra_points` points.
exact4_status decide_rows(RowPredicate predicate, size_t extra_points, int32_t dimension,
                          const double* coordinates, size_t count, int8_t* signs) {
  return guarded([&] {
    if (dimension < 2 || dimension > 4) {
      throw ArgumentError("the dimension must be 2, 3 or 4, not " + std::to_string(dimension));
    }
    const size_t width = (dimension + extra_points) * dimension;
    const std::span output = array(signs, count, 1, "signs");
    const std::span input = array(coordinates, count, width, "coordinates");
    try {
      std::ranges::transform(predicate(dimension, input, 1), output.begin(),
                             [](Sign sign) { return static_cast<int8_t>(sign); });
    } catch (const ArgumentError&) {
      const auto fault = std::ranges::find_if(input, [](double x) { return !std::isfinite(x); });
      if (fault == input.end()) throw;
      throw ArgumentError("shape " + std::to_string((fault - input.begin()) / width) +
                          " has NaN or infinity in it");
    }
  });
}

}  // namespace

exact4_status exact4_orientation(const double* coordinates, size_t count, int8_t* signs) {
  return exact4_orientation_nd(4, coordinates, count, signs);
}

exact4_status exact4_orientation_nd(int32_t dimension, const double* coordinates, size_t count,
                                    int8_t* signs) {
  return decide_rows(orientation, 1, dimension, coordinates, count, signs);
}

exact4_status exact4_in_sphere_nd(int32_t dimension, const double* coordinates, size_t count,
                                  int8_t* signs) {
  return decide_rows(in_sphere, 2, dimension, coordinates, count, signs);
}

exact4_status exact4_intersects(const exact4_shapes* first, const exact4_shapes* second,
                                uint8_t* answers) {
  return guarded([&] {
    const Shapes one = to_shapes(first, "first");
    const Shapes other = to_shapes(second, "second");
    if (one.size() != other.size()) throw ArgumentError("first and second differ in their counts");
    const std::span output = array(answers, one.size(), 1, "answers");
    for (size_t i = 0; i < one.size(); ++i) output[i] = intersects(one[i], other[i]) ? 1 : 0;
  });
}

exact4_status exact4_index_create(const exact4_shapes* objects, const char* engine,
                                  uint32_t threads, exact4_index** index) {
  return make_index([&] { return to_shapes(objects, "objects"); }, engine, threads, index);
}

exact4_status exact4_index_read(const char* path, const char* engine, uint32_t threads,
                                exact4_index** index) {
  return make_index([&] { return read_simplices(&single(path, "path"), {.threads = threads}); },
                    engine, threads, index);
}

void exact4_index_destroy(exact4_index* index) { delete index; }

exact4_status exact4_index_detect(const exact4_index* index, const exact4_shapes* queries,
                                  uint8_t* answers) {
  return guarded([&] {
    const std::vector<bool> found = single(index, "index").detect(to_shapes(queries, "queries"));
    std::copy(found.begin(), found.end(), array(answers, found.size(), 1, "answers").begin());
  });
}

exact4_status exact4_index_count(const exact4_index* index, const exact4_shapes* queries,
                                 uint64_t* counts) {
  return guarded([&] {
    const std::vector<size_t> found = single(index, "index").count(to_shapes(queries, "queries"));
    std::ranges::copy(found, array(counts, found.size(), 1, "counts").begin());
  });
}

exact4_status exact4_index_report(const exact4_index* index, const exact4_shapes* queries,
                                  uint64_t* starts, uint32_t** ids) {
  return guarded([&] {
    single(ids, "ids") = nullptr;
    const auto found = single(index, "index").report(to_shapes(queries, "queries"));
    single(starts, "starts") = 0;
    for (size_t i = 0; i < found.size(); ++i) starts[i + 1] = starts[i] + found[i].size();
    *ids = static_cast<uint32_t*>(allocate(starts[found.size()] * sizeof(uint32_t)));
    for (size_t i = 0; i < found.size(); ++i) std::ranges::copy(found[i], *ids + starts[i]);
  });
}

exact4_status exact4_index_pairs(const exact4_index* index, const exact4_shapes* queries,
                                 uint32_t flags, uint32_t** pairs, uint64_t* count) {
  return guarded([&] {
    if (pairs != nullptr) *pairs = nullptr;
    single(count, "count") = 0;
    if (flags > EXACT4_IMPROPER) throw ArgumentError("there are no flags " + std::to_string(flags));
    if (flags != 0 && queries != nullptr)
      throw ArgumentError("improper pairs are those of one set, without queries");
    const Index& objects = single(index, "index");
    const Pairs search = queries != nullptr ? Pairs::between(objects, to_shapes(queries, "queries"))
                         : flags != 0       ? Pairs::improper(objects)
                                            : Pairs::within(objects);
    if (pairs == nullptr) {
      *count = search.count();
      return;
    }
    std::vector<uint32_t> ids;
    for (const auto& [first, second] : search.report()) ids.insert(ids.end(), {first, second});
    *pairs = handed_over(ids);
    *count = ids.size() / 2;
  });
}

exact4_status exact4_index_first_hit(const exact4_index* index, const exact4_shapes* paths,
                                     int64_t* ids, double* parameters, char** exact) {
  return guarded([&] {
    if (exact != nullptr) *exact = nullptr;
    const auto hits = single(index, "index").first_hit(to_shapes(paths, "paths"));
    const std::span id_of = array(ids, hits.size(), 1, "ids");
    const std::span parameter_of = array(parameters, hits.size(), 1, "parameters");
    std::string text;
    for (size_t i = 0; i < hits.size(); ++i) {
      id_of[i] = hits[i] ? int64_t{hits[i]->id} : -1;
      parameter_of[i] = hits[i] ? hits[i]->parameter.to_double() : never;
      if (exact != nullptr) text += (hits[i] ? hits[i]->parameter.to_string() : "none") + '\n';
    }
    if (exact != nullptr) *exact = handed_over(text);
  });
}
