#include <exact4/meshes/validate.hpp>

#include "queries.hpp"

namespace exact4::python {
namespace {

nb::tuple judge_mesh(nb::handle vertices, const InputArray<std::uint32_t>& corners,
                     std::size_t corners_per_simplex, std::size_t dimension, bool delaunay,
                     nb::handle weights, std::size_t max_witnesses, std::uint64_t max_pairs,
                     unsigned threads) {
  const Numbers coordinates(vertices);
  const Numbers loads(weights);
  const Validation result = released([&](const auto&) {
    const ValidateOptions options{.dimension = dimension,
                                  .delaunay = delaunay,
                                  .weights = loads.rationals(),
                                  .max_witnesses = max_witnesses,
                                  .max_pairs = max_pairs,
                                  .threads = threads};
    return validate({coordinates.points(4),
                     corners_per_simplex,
                     {corners.data(), corners.data() + corners.size()}},
                    options);
  });
  nb::list findings;
  for (const auto& [symptom, finding] : result.findings) {
    findings.append(nb::make_tuple(std::string(symptom_name(symptom)), is_fault(symptom),
                                   finding.count, finding.witnesses));
  }
  return nb::make_tuple(nb::make_tuple(result.dimension, result.is_boundary, result.is_complete,
                                       result.parts, result.cavities),
                        findings);
}

}  // namespace

void bind_validation(nb::module_& module) { module.def("validate", judge_mesh); }

}  // namespace exact4::python
