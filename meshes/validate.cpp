#include <exact4/meshes/validate.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/validation/clashes.hpp>
#include <exact4/meshes/detail/validation/enclosure.hpp>
#include <exact4/meshes/detail/validation/sifting.hpp>
#include <exact4/meshes/detail/validation/spheres.hpp>
#include <exact4/predicates/detail/axes_in_use.hpp>

namespace exact4::detail::validation {
namespace {

std::size_t checked_dimension(const Mesh& mesh, const ValidateOptions& options) {
  const auto axes = static_cast<std::size_t>(axes_in_use(mesh.vertices));
  const std::size_t width = mesh.corners_per_simplex;
  const std::size_t dimension =
      options.dimension != 0 ? options.dimension : std::max(axes + 1, width) - 1;
  const std::string space = "R^" + std::to_string(dimension);
  if (dimension < 2 || dimension > 4) {
    throw ArgumentError("the dimension must be 2, 3 or 4, not " + std::to_string(dimension));
  }
  if (axes > dimension) {
    throw ArgumentError("the mesh is not in " + space + ": its " + "xyzw"[axes - 1] + " is not 0");
  }
  if (mesh.size() == 0 || width == dimension + 1) return dimension;
  if (width == dimension && !options.delaunay) return dimension;
  throw ArgumentError((options.delaunay
                           ? "a Delaunay mesh in " + space + " has " + std::to_string(dimension + 1)
                           : "a mesh in " + space + " has " + std::to_string(dimension + 1) +
                                 ", and a closed boundary " + std::to_string(dimension) + ",") +
                      " corners to a simplex, but this has " + std::to_string(width));
}

class Validator {
 public:
  Validator(const Mesh& mesh, const ValidateOptions& options, Validation& result)
      : mesh_(mesh),
        options_(options),
        result_(result),
        record_(result, options.max_witnesses),
        sifted_(mesh, result.dimension, result.dimension + (result.is_boundary ? 0 : 1), record_) {}

  void run() {
    record_.look_for({Symptom::flat, Symptom::duplicate, Symptom::folded, Symptom::overlapping,
                      Symptom::nonconforming, Symptom::unused});
    const std::vector<std::uint32_t> unused = unused_vertices();
    for (const std::uint32_t vertex : unused) record_.add(Symptom::unused, {vertex});
    result_.is_boundary ? judge_boundary() : judge_filling(unused);
  }

 private:
  std::vector<std::uint32_t> unused_vertices() const {
    std::vector<bool> is_used(mesh_.vertices.size());
    for (const std::uint32_t corner : mesh_.corners) is_used[sifted_.first_equal[corner]] = true;
    std::vector<std::uint32_t> unused;
    for (std::uint32_t vertex = 0; vertex < is_used.size(); ++vertex) {
      if (!is_used[vertex] && sifted_.first_equal[vertex] == vertex) unused.push_back(vertex);
    }
    return unused;
  }

  /// Those whose sign, with the corners in the mesh's order, is `wrong`.
  void record_reversed(std::span<const Sign> signs, Sign wrong) {
    record_.look_for({Symptom::reversed});
    for (std::size_t at = 0; at < signs.size(); ++at) {
      const std::uint32_t id = record_.ids[at];
      if (signs[at] * sifted_.permutations[id] == wrong) record_.add(Symptom::reversed, {id});
    }
  }

  /// `owner` gives the simplex that a use in the surface belongs to.
  template <class Owner>
  void record_solid(const Enclosure& enclosure, const Rings& rings, const Owner& owner) {
    result_.parts = enclosure.parts;
    result_.cavities = enclosure.cavities;
    record_.look_for({Symptom::nonmanifold});
    rings.for_each([&](std::span<const Use> uses) {
      if (uses.size() > 2) record_.add(Symptom::nonmanifold, {record_.ids[owner(uses[0])]});
    });
  }

  void judge_boundary() {
    const Rings rings(complex_);
    record_.look_for({Symptom::open});
    rings.for_each([&](std::span<const Use> uses) {
      if (uses.size() % 2 != 0)
        record_.add(Symptom::open, {record_.ids[complex_.simplex(uses[0])]});
    });
    if (result_.count(Symptom::open) > 0) {
      if (is_embedded(complex_, options_.threads)) return;
    } else if (const auto enclosure = enclosure_of(complex_, rings, options_.threads)) {
      // In the plane, an outline runs counterclockwise.
      record_reversed(enclosure->inner, complex_.dimension == 2 ? Sign::negative : Sign::positive);
      return record_solid(*enclosure, rings, [&](Use use) { return complex_.simplex(use); });
    }
    result_.is_complete = record_clashes(complex_, options_.max_pairs, record_);
  }

  void judge_filling(std::span<const std::uint32_t> unused) {
    record_reversed(sifted_.signs, Sign::negative);
    const Filling filling(complex_, std::move(sifted_.signs));
    if (const std::optional<SoundRim> rim = sound_rim(filling, options_.threads)) {
      record_solid(rim->enclosure, rim->rings,
                   [&](Use use) { return filling.owner(filling.rim.simplex(use)); });
      if (options_.delaunay) record_unfilled(filling, *rim, record_);
    } else {
      result_.is_complete = record_clashes(filling, options_.max_pairs, record_);
    }
    if (!options_.delaunay) return;
    std::vector<Rational> weights = options_.weights;
    for (std::size_t vertex = 0; vertex < weights.size(); ++vertex) {
      Rational& greatest = weights[sifted_.first_equal[vertex]];
      if (weights[vertex] > greatest) greatest = weights[vertex];
    }
    record_encroached(filling, weights, record_);
    record_missing(filling, unused, weights, record_);
  }

  const Mesh& mesh_;
  const ValidateOptions& options_;
  Validation& result_;
  Record record_;
  Sifted sifted_;
  const Complex& complex_ = sifted_.complex;
};

}  // namespace
}  // namespace exact4::detail::validation

namespace exact4 {

std::string_view symptom_name(Symptom symptom) {
  constexpr std::array names{"flat",          "duplicate", "folded",      "overlapping",
                             "nonconforming", "open",      "encroached",  "unfilled",
                             "missing",       "reversed",  "nonmanifold", "unused"};
  const auto at = static_cast<std::size_t>(symptom);
  if (at >= names.size()) throw ArgumentError("there is no symptom " + std::to_string(at));
  return names[at];
}

bool Validation::is_valid() const {
  return std::ranges::none_of(
      findings, [](const auto& entry) { return is_fault(entry.first) && entry.second.count > 0; });
}

std::uint64_t Validation::count(Symptom symptom) const {
  const auto found = findings.find(symptom);
  return found != findings.end() ? found->second.count : 0;
}

Validation validate(const Mesh& mesh, const ValidateOptions& options) {
  detail::require_valid(mesh);
  if (!options.weights.empty() && !options.delaunay) {
    throw ArgumentError("weights are only for a Delaunay mesh");
  }
  if (!options.weights.empty() && options.weights.size() != mesh.vertices.size()) {
    throw ArgumentError("there are " + std::to_string(options.weights.size()) + " weights for " +
                        std::to_string(mesh.vertices.size()) + " vertices");
  }
  Validation result;
  result.dimension = detail::validation::checked_dimension(mesh, options);
  result.is_boundary = mesh.size() > 0 && mesh.corners_per_simplex == result.dimension;
  detail::with_threads(options.threads,
                       [&] { detail::validation::Validator(mesh, options, result).run(); });
  return result;
}

}  // namespace exact4
