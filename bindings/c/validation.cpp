#include <algorithm>

#include <exact4/meshes/validate.hpp>

#include "queries.hpp"

using namespace exact4;
using namespace exact4::detail::c_api;

static_assert(static_cast<int>(Symptom::unused) == EXACT4_UNUSED &&
              EXACT4_UNUSED + 1 == EXACT4_SYMPTOM_COUNT);

exact4_status exact4_validate(int32_t dimension, const double* vertices, size_t vertex_count,
                              const uint32_t* corners, size_t simplex_count,
                              int32_t corners_per_simplex, uint32_t flags, const double* weights,
                              uint32_t threads, exact4_validation* validation) {
  return guarded([&] {
    exact4_validation& output = single(validation, "validation");
    if (flags > EXACT4_DELAUNAY) throw ArgumentError("unknown flags " + std::to_string(flags));
    const Mesh mesh =
        mesh_from(dimension, vertices, vertex_count, corners, simplex_count, corners_per_simplex);
    ValidateOptions options{
        .dimension = static_cast<size_t>(dimension), .delaunay = flags != 0, .threads = threads};
    if (weights != nullptr) options.weights.assign(weights, weights + vertex_count);

    const Validation result = validate(mesh, options);
    output.is_valid = result.is_valid() ? 1 : 0;
    output.is_complete = result.is_complete ? 1 : 0;
    output.parts = result.parts ? static_cast<int64_t>(*result.parts) : -1;
    output.cavities = result.cavities ? static_cast<int64_t>(*result.cavities) : -1;
    std::ranges::fill(output.counts, -1);
    for (auto& witness : output.witnesses) std::ranges::fill(witness, -1);
    for (const auto& [symptom, finding] : result.findings) {
      const auto at = static_cast<size_t>(symptom);
      output.counts[at] = static_cast<int64_t>(finding.count);
      if (finding.count > 0) std::ranges::copy(finding.witnesses[0], output.witnesses[at]);
    }
  });
}
