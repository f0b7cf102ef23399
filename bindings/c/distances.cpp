#include <algorithm>

#include <exact4/meshes/mesh_locator.hpp>
#include <exact4/predicates/distance.hpp>

#include "boundary.hpp"
#include "queries.hpp"

using namespace exact4;
using namespace exact4::detail::c_api;

// NOLINTNEXTLINE(readability-identifier-naming)
struct exact4_mesh_locator {
  MeshLocator locator;
  size_t dimension;
  size_t corners_per_simplex;
};

namespace {

/// Writes the nearest doubles to an array that may be null, and the exact numbers to lines of text
/// that may not be wanted.
class ResultRows {
 public:
  explicit ResultRows(char** exact) : exact_(exact) {
    if (exact != nullptr) *exact = nullptr;
  }

  void add(const Rational& value, double* numbers, size_t at) {
    if (numbers != nullptr) numbers[at] = value.to_double();
    if (exact_ != nullptr) (text_ += value.to_string()) += ' ';
  }
  void add(const Point& point, double* numbers, size_t at) {
    for (size_t axis = 0; axis < 4; ++axis) add(point[axis], numbers, at + axis);
  }
  void end_row() {
    if (exact_ != nullptr) text_.back() = '\n';
  }
  void add_empty_row(double* numbers, size_t at, size_t count) {
    if (numbers != nullptr)
      std::fill_n(numbers + at, count, std::numeric_limits<double>::quiet_NaN());
    if (exact_ != nullptr) text_ += "none\n";
  }

  void hand_over() {
    if (exact_ != nullptr) *exact_ = handed_over(text_);
  }

 private:
  char** exact_;
  std::string text_;
};

}  // namespace

exact4_status exact4_closest_points(const exact4_shapes* first, const exact4_shapes* second,
                                    double* squared_distances, double* points, char** exact) {
  return guarded([&] {
    ResultRows rows(exact);
    const auto pairs = closest_points(to_shapes(first, "first"), to_shapes(second, "second"), 1);
    array(squared_distances, pairs.size(), 1, "squared_distances");
    for (size_t i = 0; i < pairs.size(); ++i) {
      rows.add(pairs[i].squared_distance, squared_distances, i);
      rows.add(pairs[i].first, points, 8 * i);
      rows.add(pairs[i].second, points, 8 * i + 4);
      rows.end_row();
    }
    rows.hand_over();
  });
}

exact4_status exact4_index_nearest(const exact4_index* index, const exact4_shapes* points,
                                   int64_t* ids, double* squared_distances, double* closest,
                                   char** exact) {
  return guarded([&] {
    ResultRows rows(exact);
    const auto answers = single(index, "index").nearest(to_shapes(points, "points"));
    array(ids, answers.size(), 1, "ids");
    array(squared_distances, answers.size(), 1, "squared_distances");
    for (size_t i = 0; i < answers.size(); ++i) {
      if (const std::optional<Nearest>& found = answers[i]) {
        ids[i] = found->id;
        rows.add(found->squared_distance, squared_distances, i);
        rows.add(found->point, closest, 4 * i);
        rows.end_row();
      } else {
        ids[i] = -1;
        squared_distances[i] = never;
        rows.add_empty_row(closest, 4 * i, 4);
      }
    }
    rows.hand_over();
  });
}

exact4_status exact4_mesh_locator_create(int32_t dimension, const double* vertices,
                                         size_t vertex_count, const uint32_t* corners,
                                         size_t simplex_count, int32_t corners_per_simplex,
                                         uint32_t threads, exact4_mesh_locator** locator) {
  return guarded([&] {
    single(locator, "locator") = nullptr;
    const MeshLocator made(
        mesh_from(dimension, vertices, vertex_count, corners, simplex_count, corners_per_simplex),
        threads);
    *locator = new exact4_mesh_locator{made, static_cast<size_t>(dimension),
                                       static_cast<size_t>(corners_per_simplex)};
  });
}

void exact4_mesh_locator_destroy(exact4_mesh_locator* locator) { delete locator; }

exact4_status exact4_mesh_locate(const exact4_mesh_locator* locator, const double* points,
                                 size_t count, int64_t* ids, double* weights, char** exact) {
  return guarded([&] {
    ResultRows rows(exact);
    const auto& [inner, dimension, width] = single(locator, "locator");
    const Shapes queries(1, padded(array(points, count, dimension, "points"), dimension));
    const std::span id_of = array(ids, count, 1, "ids");
    if (weights == nullptr && exact == nullptr) {
      std::ranges::transform(inner.find(queries), id_of.begin(),
                             [](std::optional<Id> id) { return id ? int64_t{*id} : -1; });
      return;
    }
    const auto places = inner.locate(queries);
    for (size_t i = 0; i < count; ++i) {
      if (const std::optional<MeshPoint>& place = places[i]) {
        id_of[i] = place->id;
        for (size_t k = 0; k < width; ++k) rows.add(place->weights[k], weights, i * width + k);
        rows.end_row();
      } else {
        id_of[i] = -1;
        rows.add_empty_row(weights, i * width, width);
      }
    }
    rows.hand_over();
  });
}
